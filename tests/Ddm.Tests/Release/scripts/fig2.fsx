#load "ddm.fsx"
open Ddm

// Figure 2: the four behaviours, in single runs without sources.
let fig2 = experiment "fig2" {
    title "The first run of each behaviour, without sources"
    examples
}

run fig2
