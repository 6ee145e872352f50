#load "ddm.fsx"
open Ddm

// Figure 4: one source, over commitment and share.
let fig4 = experiment "fig4" {
    title "One source on random regular graphs"
    start (scenario { network (regular 100 4) })
    sweep Commitment [ 0..10 ]
    sweep Plus [ 0.0..0.02..0.5 ]
    runs 1024
    heatmaps [ TemporalEntropy; SpatialEntropy; Disagreement ]
    trace Disagreement [ 1, 0.02; 3, 0.04; 8, 0.3 ]
}

run fig4
