#load "ddm.fsx"
open Ddm

// Figure 6: sources of unequal size.
let fig6 = experiment "fig6" {
    title "Disagreement between sources of unequal size"
    sweep Plus [ 0.0..0.02..0.5 ]
    sweep Minus [ 0.0..0.02..0.5 ]
    sweep Commitment [ 1; 5 ]
    heatmaps [ Disagreement ]
}

run fig6
