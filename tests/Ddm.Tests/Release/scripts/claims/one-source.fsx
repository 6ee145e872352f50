#load "../ddm.fsx"
open Ddm

// Claims 1, 2, 4 and 5: one source.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Plus => zeta ]
let weak = point 1 0.02
let delay tau zeta = point tau zeta Disagreement
let boxed = [ weak; point 3 0.04; point 8 0.3 ]
let entropies =
    [ weak SpatialEntropy |> below 0.05; weak TemporalEntropy - 10.0 * weak SpatialEntropy |> above 0.0 ]
let boundary = [ delay 3 0.02 |> above 0.01; delay 5 0.02 |> below 0.01; delay 1 0.5 |> below 0.01 ]
let fourfold = rising [ delay 4 0.02; delay 1 0.08 ]

let claims = experiment "one-source" {
    expect "1" "One source leads to consensus" [ for cell in boxed -> cell Consensus |> above 0.95 ]
    expect "2" "Weak commitments delay consensus: D̄ < 0.2, X̄ ≫ Ȳ ≈ 0" (entropies @ [ delay 1 0.02 |> below 0.2 ])
    expect "4" "The threshold is near τ = 5 at ζ = 0.02, and falls to τ = 1 at high ζ" boundary
    remark "A cell is past the threshold when D̄ < 0.01, and near 5 is read as 4 or 5."
    expect "5" "τ matters more than ζ" fourfold
    remark "Read as: from the weakest cell, four times the τ cuts D̄ more than four times the ζ does."
}

run claims
