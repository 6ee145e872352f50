#load "../ddm.fsx"
open Ddm

// Claim 13: the equilibrium of an agent whose neighbours never change.
let surrounded = scenario {
    network (complete 5)
    sources [ plus 0.6 |> at (ids [ 1; 2; 3 ]) |> permanent; minus 0.2 |> at (ids [ 4 ]) |> permanent ]
    threshold 8
    bias 1.5
}

let settled = metric "confidence" (fun run -> run.ConfidenceAt(3000, 0))
let equilibrium = Appendix.EquilibriumConfidence(3, 1, 0.01, 1.5)
let statement = "With its neighbours fixed, an agent's mean confidence tends to (N⁺ − N⁻) / δ + β"

let claims = experiment "equilibrium" {
    title "The confidence of an agent whose neighbours never change"
    start surrounded
    // The fast engine skips settled agents by this very formula, so it would be no check.
    engine Engine.Reference
    expect "13" statement [ mean settled |> near equilibrium 0.25 ]
}

run claims
