#load "../ddm.fsx"
open Ddm

// Zealots by Mobilia and others (2007): how far does the lead swing among voters, with four zealots on each side?
let squareAt (run: Run) step = (run.PlusAt step - run.MinusAt step) ** 2.0
let squareLead = metric "square_lead" (fun run -> List.averageBy (squareAt run) [ 100..500 ])

let zealots = scenario {
    network (complete 100)
    set Dynamics voter
    set Schedule inTurns
    sources [ plus 0.04 |> permanent; minus 0.04 |> permanent ]
    set InitialStances [ plus 0.46; minus 0.46 ]
    steps 500
}

let classic = experiment "mobilia" {
    start zealots
    runs 400
    expect "swing" "The mean square lead is 0.1022" [ mean squareLead |> near 0.1022 0.005 ]
}

classic |> histogram (PlusShare |> atStep 500) [ 0.0..0.1..1.0 ] |> run
