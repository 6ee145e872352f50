#load "ddm.fsx"
open Ddm

// Figure 3: runs on the plane of the two entropies, by behaviour.
let fig3 = experiment "fig3" {
    title "Runs with no, weak and strong opposing sources, by temporal and spatial entropy"
    sweep Commitment [ 0; 3; 8 ]
    together Sources [ 0.0; 0.04; 0.3 ]
    scatter TemporalEntropy SpatialEntropy
}

run fig3
