#load "../ddm.fsx"
open Ddm

// Claim 3: perturbed consensus with one source, under weak and under long commitments.
// It is rare at best, so telling it from none takes many runs.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Plus => zeta ]
let occurs = anyOf [ for tau in 1..2 -> point tau 0.02 PerturbedConsensus |> above 0.001 ]
let long =
    [ for tau in 6..10 do
          for zeta in [ 0.02; 0.1; 0.5 ] -> point tau zeta ]
let vanishes = allOf [ for cell in long -> cell PerturbedConsensus |> below 0.001 ]
let flat = allOf [ for cell in long -> cell SpatialEntropy |> below 0.01 ]
let statement =
    "One source: perturbed consensus occurs under weak commitments and vanishes for τ > 5, where Ȳ is 0"

let claims = experiment "long-commitment" {
    title "Perturbed consensus under weak and under long commitments"
    start (
        scenario {
            sources [ plus 0.02 ]
            commitment 6
        }
    )
    runs 16384
    expect "3" statement [ occurs; vanishes; flat ]
    remark "It occurs above one run in 1000, and has vanished below that. The cascade's own steps keep Ȳ above 0."
}

run claims
