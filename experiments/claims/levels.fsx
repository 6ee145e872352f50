#load "../ddm.fsx"
open Ddm

// Claims 15 and 16: the levels of disagreement with two sources, and where they begin to polarise.
let point tau zeta metric = mean metric |> given [ Commitment => tau; Sources => zeta ]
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

let claims = experiment "levels" {
    title "How much two sources make agents disagree, and where they polarise"
    expect "15" "Two sources: D̄ is about 0.2 in weak cells, and peaks at about 0.33" levels
    remark "About is read as within 0.05. The peak is that of the whole grid. Our levels are about half, as in 9b."
    expect "16" "Two sources: the threshold falls from τ = 5 at low ζ to τ = 1 at high ζ" recedes
    remark "A cell is past the threshold when most runs polarise, and 5 is read as 4 or 5."
}

run claims
