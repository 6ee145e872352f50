#load "ddm.fsx"
open Ddm

// Figure 8: two opposing sources on four kinds of network.
let fig8 = experiment "fig8" {
    title "Disagreement on regular, scale-free, small-world and two-block networks"
    sweep Commitment [ 0..10 ]
    sweep Sources [ 0.0..0.02..0.5 ]
    sweep Network [ regular 100 4; scaleFree 100 4; smallWorld 100 4; twoBlocks 100 4 ]
    heatmaps [ Disagreement ]
}

run fig8
