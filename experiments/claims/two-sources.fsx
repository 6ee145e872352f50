#load "../ddm.fsx"
open Ddm

// Claims 6, 7, 9, 15 and 16: two opposing sources.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Sources => zeta ]
let strong = point 8 0.3
let gap metric = point 1 0.02 metric - (mean metric |> given [ Commitment => 1; Plus => 0.02 ])
let alike = [ gap Disagreement |> near 0.0 0.02; gap TemporalEntropy |> near 0.0 0.05 ]
let settling = strong (Disagreement |> atStep 2500) - strong FinalDisagreement |> near 0.0 0.02
let apart =
    [ strong SpatialEntropy - strong TemporalEntropy |> above 0.0; strong FinalDisagreement |> above 0.05 ]
let final size = strong FinalDisagreement |> given [ Agents => size ]
let sizes = [ final 100 |> near 0.16 0.01; final 1000 |> near 0.19 0.01 ]

let shares = [ 0.02..0.02..0.5 ]
let grid =
    [ for tau in 1..10 do
          for zeta in shares -> point tau zeta Disagreement ]
let peak = [ anyOf (List.map (above 0.28) grid); allOf (List.map (below 0.38) grid) ]
let levels = (point 1 0.02 Disagreement |> near 0.2 0.05) :: peak

let polarised tau zeta = point tau zeta Polarisation
let recedes =
    [ allOf [ for tau in 1..3 -> polarised tau 0.02 |> below 0.5 ]
      allOf [ for tau in 5..10 -> polarised tau 0.02 |> above 0.5 ]
      allOf [ for tau in 1..10 -> polarised tau 0.5 |> above 0.5 ]
      allOf
          [ for tau in 1..10 do
                for fewer, more in List.pairwise shares -> polarised tau more - polarised tau fewer |> above -0.1 ] ]

let claims = experiment "two-sources" {
    expect "6" "Two weak sources behave like one" alike
    expect "7" "Two strong sources polarise: Ȳ > X̄, and D settles above 0" (apart @ [ settling ])
    expect "9a" "D* is 0.16 at N = 100 and 0.19 at N = 1000" sizes
    expect "9b" "D* is about 0.33 at τ = 8, ζ± = 0.3" [ final 100 |> near 0.33 0.01 ]
    remark "The paper gives 0.16 too, as its equation does. Dividing by 2E, not 4E, would double that to 0.33."
    expect "15" "Two sources: D̄ is about 0.2 in weak cells, and peaks at about 0.33" levels
    remark "About is read as within 0.05. The peak is that of the whole grid."
    expect "16" "Two sources: the threshold falls from τ = 5 at low ζ to τ = 1 at high ζ" recedes
    remark "A cell is past the threshold when most runs polarise, and 5 is read as 4 or 5."
}

run claims
