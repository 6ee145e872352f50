#load "ddm.fsx"
open Ddm

// Figure 1: one agent's confidence and stance over time.
let contested = scenario {
    sources (opposing 0.1)
    commitment 8
    steps 60
}

// This agent of this run is chosen because it passes through all three stances.
let fig1 = experiment "fig1" {
    title "One agent between two cascades: its confidence, the thresholds and its stance"
    start contested
    follow 669 "7"
}

run fig1
