#load "ddm.fsx"
open Ddm

// Does a spread of bias or of threshold among the agents feed polarisation, or damp it?
// `widen` makes both uniform, that far to either side of the paper's values. `narrow` then puts one of them back.
let widen width s = scenario {
    start s
    bias (uniform -width width)
    threshold (uniform (5.0 - width) (5.0 + width))
}

let narrow name s = scenario {
    start s
    set (if name = "bias" then Threshold else Bias) (if name = "bias" then 5.0 else 0.0)
}

let study = experiment "diversity" {
    title "Two opposing campaigns among agents that differ"
    start (scenario { sources (opposing 0.02) })
    sweep (parameter "spread" widen) [ 0.0..0.5..4.0 ]
    sweep Commitment [ 0; 3; 8 ]
    sweep (parameter "varied" narrow) [ "bias"; "threshold" ]
    runs 2048
    lines [ Polarisation; FinalDisagreement ]
}

run study
