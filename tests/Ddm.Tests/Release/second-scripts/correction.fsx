#load "ddm.fsx"
open Ddm

// How late can a correction start and still beat a rumour, from hubs and from random places?
// It starts after the rumour and chooses among the other agents, so the rumour's sources are the same in every cell.
let rumour = scenario {
    network (scaleFree 100 4)
    threshold degreePlusOne
    sources [ minus 0.02; plus 0.1 ]
    commitment 8
}

let ahead = chance "correction ahead" (fun run -> run.FinalPlus > run.FinalMinus)

let study = experiment "correction" {
    title "The latest start from which a correction is as likely as not to end ahead of a rumour"
    start rumour
    sweep Plus [ 0.02; 0.05; 0.1; 0.2 ]
    sweep Placement [ hubs; anywhere ]
    runs 2048
    tipping Start (1, 32) ahead 0.5
}

run study
