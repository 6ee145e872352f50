#load "ddm.fsx"
open Ddm

// Can known parameters be recovered from one simulated run's shares over time?
let truth = [ Commitment => 3; Plus => 0.12; Minus => 0.08; Decay => 0.01 ]
let ranges = [ vary Commitment 1 10; vary Plus 0.0 0.3; vary Minus 0.0 0.3; vary Decay 0.0 0.03 ]

let study = experiment "calibration" {
    title "Known parameters, recovered from simulated observations"
    start (scenario { steps 40 })
    runs 2048
    recover truth ranges
}

run study
