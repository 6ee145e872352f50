#load "ddm.fsx"
open Ddm

// Does τ outweigh ζ, and how do both compare with δ, σ and ρ?
// τ and ζ span the paper's grid. δ and σ go from half to twice the paper's values, and ρ from 4 to 6.
let one = [ vary Commitment 1 10; vary Plus 0.02 0.5 ]
let two = [ vary Commitment 1 10; vary Sources 0.02 0.5 ]
let others = [ vary Decay 0.005 0.02; vary Noise 0.1 0.4; vary Threshold 4.0 6.0 ]

let study = experiment "sensitivity" {
    title "What mean disagreement depends on, with one source (a, c) and with two (b, d)"
    runs 8192
    sensitivity Disagreement one
    sensitivity Disagreement two
    sensitivity Disagreement (one @ others)
    sensitivity Disagreement (two @ others)
}

run study
