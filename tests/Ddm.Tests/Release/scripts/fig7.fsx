#load "ddm.fsx"
open Ddm

// Figure 7: disagreement over time among 1000 agents.
let fig7 = experiment "fig7" {
    title "Disagreement among 1000 agents, with one weak source and with two strong ones"
    start (scenario { agents 1000 })
    sweep Commitment [ 1; 8 ]
    together Plus [ 0.02; 0.3 ]
    together Minus [ 0.0; 0.3 ]
    trace Disagreement [ 1; 8 ]
}

run fig7
