#load "ddm.fsx"
open Ddm

// How does the final state depend on the distance between two opposing sources?
// Each side has one source. With 400 agents, there is room to put them 6 edges apart.
let pair = scenario {
    sources (opposing 0.0025)
    commitment 8
}

let margin = metric "winner's margin" (fun run -> abs (run.FinalPlus - run.FinalMinus))

let study = experiment "placement" {
    title "Two single sources, by the number of edges between them"
    start pair
    sweep Distance [ 1..6 ]
    sweep Network [ regular 400 4; torus 20 20 ]
    runs 4096
    lines [ Polarisation; FinalDisagreement; margin ]
}

run study
