#load "../ddm.fsx"
open Ddm

// Claim 10: sources of unequal size, at both commitments of figure 6.
let shares up down = mean Disagreement |> given [ Plus => up; Minus => down ]
let mirrored = [ for lesser in [ 0.1; 0.2 ] -> shares 0.3 lesser - shares lesser 0.3 |> near 0.0 0.02 ]
let falling = rising [ shares 0.3 0.1; shares 0.3 0.2; shares 0.3 0.3 ]

let claims = experiment "unequal-sources" {
    title "Opposing sources of unequal size"
    sweep Commitment [ 1; 5 ]
    expect "10" "D̄ is symmetric in ζ⁺ and ζ⁻, and falls away from the diagonal" (mirrored @ falling)
}

run claims
