open Ddm
open MathNet.Numerics.Distributions

let brief = scenario { network (regular 20 4); commitment 1; steps 200 }
let late = scenario { start brief; commitment 6; sources [ minus 0.2; plus 0.1 |> at hubs |> startingAt 100 ] }
let ratio = metric "ratio" (fun run -> if run.Index = 3 then -infinity else run.Disagreement)

run (experiment "labels" {
    start (scenario { start brief; sources (opposing 0.1); noise 0.5 })
    sweep Commitment [ 1; 6 ]
    runs 12
    measure [ ratio ]
    eachRun
    expect "c" "Disagreement falls" [ mean Disagreement |> below 0.9 ]
})

run (experiment "campaigns" { start late; sweep Plus [ 0.0; 0.1 ]; runs 12 })
run (experiment "drawn" { start (scenario { start brief; bias (drawn (NegativeBinomial(2.0, 0.8))) }); runs 12 })
run (experiment "precise" { start (scenario { start brief; sources (plus 0.1) }); precision Disagreement 0.05 2000 })
run (experiment "methods" {
    start (scenario { start brief; commitment 6; sources (plus 0.1) })
    runs 16
    tipping Plus (0.0, 0.5) PlusWins 0.5
    sensitivity Disagreement [ vary Commitment 1 6; vary Decay 0.01 0.02 ]
})

run (experiment "misread" { start (scenario { network (file "timed.csv"); sources (plus 0.25); commitment 6; steps 20 }); runs 4 })
run (experiment "typed" { start (scenario { network (file "ring.csv" |> attributes "ages.csv"); steps 20 }); runs 2; eachNode })
run (experiment "polls" { start (scenario { start brief; steps 20; commitment 3 }); runs 2; calibrate "polls.csv" [ vary Plus 0.0 0.3 ] })
