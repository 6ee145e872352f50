#load "../ddm.fsx"
open Ddm

// Claims 6, 7 and 9: two opposing sources.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Sources => zeta ]
let strong = point 8 0.3
let gap metric = point 1 0.02 metric - (mean metric |> given [ Commitment => 1; Plus => 0.02 ])
let alike = [ gap Disagreement |> near 0.0 0.02; gap TemporalEntropy |> near 0.0 0.05 ]
let settling = strong (Disagreement |> atStep 2500) - strong FinalDisagreement |> near 0.0 0.02
let apart =
    [ strong SpatialEntropy - strong TemporalEntropy |> above 0.0; strong FinalDisagreement |> above 0.05 ]
let final size = strong FinalDisagreement |> given [ Agents => size ]
let sizes = [ final 100 |> near 0.16 0.01; final 1000 |> near 0.19 0.01 ]

let claims = experiment "two-sources" {
    title "Two opposing sources, weak and strong"
    expect "6" "Two weak sources behave like one" alike
    expect "7" "Two strong sources polarise: Ȳ > X̄, and D settles above 0" (apart @ [ settling ])
    expect "9a" "D* is 0.16 at N = 100 and 0.19 at N = 1000" sizes
    expect "9b" "D* is about 0.33 at τ = 8, ζ± = 0.3" [ final 100 |> near 0.33 0.01 ]
    remark "The paper gives 0.16 too, as its equation does. Dividing by 2E, not 4E, would double that to 0.33."
}

run claims
