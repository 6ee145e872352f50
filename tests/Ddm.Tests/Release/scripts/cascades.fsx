#load "ddm.fsx"
open Ddm

// Two cascades meet: their number and size over time, and a replay in the report.
let meeting = scenario {
    sources (opposing 0.02)
    commitment 5
    steps 200
}

let cascades = experiment "cascades" {
    title "Two cascades meet"
    start meeting
    series [ Cascades; LargestCascade ]
    replay 0
}

run cascades
