#load "ddm.fsx"
open Ddm

// Is the τ-ζ boundary a staircase? The theory of ignition, with nothing fitted, tested across N.
let formula (cell: Point) = Theory.Of(cell.Scenario).Boundary()

// ρ = 10 has four stairs. At the paper's ρ = 5, noise alone soon starts a cascade in the larger networks.
let study = experiment "boundary" {
    title "The share of sources that wins as often as not, and the theory of ignition"
    start (scenario { steps 200 })
    sweep Commitment [ 1..11 ]
    sweep Agents [ 100; 400; 1600; 100 ]
    together Threshold [ 10; 10; 10; 5 ]
    where (fun cell ->
        if cell.Value Threshold = 5.0 then
            cell.Value Commitment < 7
        else
            cell.Value Commitment > 1)
    runs 256
    tipping Plus (0.0, 0.48) PlusWins 0.5 formula
}

run study
