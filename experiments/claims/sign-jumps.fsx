#load "../ddm.fsx"
open Ddm

// Claim 14: the bound on sign jumps, at the paper's settings and where jumps are common.
let bounded sigma delta horizon =
    mean SignJumps
    |> given [ Noise => sigma; Decay => delta; Steps => horizon ]
    |> below (Appendix.SignJumpBound(4, 5.0, sigma, 0.0))

let statement = "P(a stance jumps from one sign to the other in one step) ≤ 2 Φ((degree + |β| − ρ) / σ)"

let claims = experiment "sign-jumps" {
    title "How often a stance jumps from one sign to the other"
    expect "14" statement [ bounded 0.2 0.01 3000; bounded 4.0 1.0 100 ]
}

run claims
