#load "ddm.fsx"
open Ddm

// What does confirmation bias do to the phase diagram of two opposing sources?
// An agent who shares a stance ignores the share γ of the evidence against it.
let study = experiment "confirmation" {
    title "The commonest behaviour and the chance of polarisation, by the strength of confirmation bias"
    sweep Commitment [ 0..10 ]
    sweep Sources [ 0.02..0.04..0.5 ]
    sweep Discount [ 0.0; 0.1; 0.5; 1.0 ]
    runs 256
    phases
    heatmaps [ Polarisation ]
    measure [ Polarisation |> against (Discount => 0.0); FinalDisagreement |> against (Discount => 0.0) ]
}

run study
