#load "ddm.fsx"
open Ddm

// Is the boundary between delayed and early consensus exponential in τ, or a power law?
// From τ = ρ one source is enough. So the paper's ρ = 5 leaves four points, and ρ = 10 tests the shape on more.
// At ρ = 10 and τ = 1, no share of sources is enough.
let study = experiment "boundary" {
    title "The share of sources that makes early consensus as likely as not"
    sweep Commitment [ 1..9 ]
    sweep Threshold [ 5; 10 ]
    where (fun cell -> float (cell.Value Commitment) < cell.Value Threshold)
    where (fun cell -> cell.Value Threshold = 5.0 || cell.Value Commitment > 1)
    runs 2048
    fitBoundary Plus (0.0, 0.48) EarlyConsensus 0.5
}

run study
