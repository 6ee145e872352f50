#load "ddm.fsx"
open Ddm

// Is the τ-ζ boundary a staircase? A formula with nothing fitted, tested across N.
// A source gives each neighbour S = (1 − (1 − δ)^(τ+1)) / δ, so an agent needs m = ⌊ρ / S⌋ + 1 of its 4 neighbours.
// About N C(4, m) ζ^m agents have so many, and there is an even chance of one when that number is ln 2.
let formula (cell: Point) =
    let keep = 1.0 - cell.Value Decay
    let evidence = (1.0 - pown keep (cell.Value Commitment + 1)) / (1.0 - keep)
    let m = int (cell.Value Threshold / evidence) + 1
    let agents = float (cell.Value Agents)
    let share = (log 2.0 / (agents * [ 1.0; 4.0; 6.0; 4.0; 1.0 ][m])) ** (1.0 / float m)
    // Less than half a source rounds to none.
    max share (0.5 / agents)

// ρ = 10 has four stairs. At the paper's ρ = 5, noise alone soon starts a cascade in the larger networks.
let study = experiment "boundary" {
    title "The share of sources that wins as often as not, and the staircase formula"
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
