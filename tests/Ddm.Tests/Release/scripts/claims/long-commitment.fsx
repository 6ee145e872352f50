#load "../ddm.fsx"
open Ddm

// Claim 3: one source with a long commitment, in every such cell of figure 4.
let claims = experiment "long-commitment" {
    sweep Commitment [ 6..10 ]
    sweep Plus [ 0.02..0.02..0.5 ]
    expect "3" "One source: Ȳ is 0 for τ > 5" [ mean SpatialEntropy |> below 0.01 ]
    remark "The few steps of the cascade itself keep Ȳ above 0 exactly."
}

run claims
