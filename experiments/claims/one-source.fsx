#load "../ddm.fsx"
open Ddm

// Claims 1, 2 and 4: one source.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Plus => zeta ]
let weak = point 1 0.02
let delay tau zeta = point tau zeta Disagreement
let grid =
    [ for tau in 1..10 do
          for zeta in 0.02..0.02..0.5 -> point tau zeta ]
let entropies =
    [ weak SpatialEntropy |> below 0.05; weak TemporalEntropy - 10.0 * weak SpatialEntropy |> above 0.0 ]
let boundary = [ delay 3 0.02 |> above 0.01; delay 5 0.02 |> below 0.01; delay 1 0.5 |> below 0.01 ]

let claims = experiment "one-source" {
    title "Consensus and its delay with one source"
    expect "1" "One source leads to consensus" [ allOf [ for cell in grid -> cell Consensus |> above 0.95 ] ]
    expect "2" "Weak commitments delay consensus: D̄ < 0.2, X̄ ≫ Ȳ ≈ 0" (entropies @ [ delay 1 0.02 |> below 0.2 ])
    expect "4" "The threshold is near τ = 5 at ζ = 0.02, and falls to τ = 1 at high ζ" boundary
    remark "A cell is past the threshold when D̄ < 0.01, and near 5 is read as 4 or 5."
}

run claims
