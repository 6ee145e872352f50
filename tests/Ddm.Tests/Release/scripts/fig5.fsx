#load "ddm.fsx"
open Ddm

// Figure 5: two opposing sources, over commitment and share.
let fig5 = experiment "fig5" {
    title "Two opposing sources on random regular graphs"
    start (scenario { network (regular 100 4) })
    sweep Commitment [ 0..10 ]
    sweep Sources [ 0.0..0.02..0.5 ]
    runs 1024
    heatmaps [ TemporalEntropy; SpatialEntropy; Disagreement ]
    trace Disagreement [ 1, 0.02; 3, 0.04; 8, 0.3 ]
}

run fig5
