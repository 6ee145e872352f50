#load "../ddm.fsx"
open Ddm

// Zealots by Mobilia and others (2007): how far does the lead swing among voters, with four zealots on each side?
let squareLead =
    metric "square_lead" (fun run -> List.averageBy (fun t -> (run.PlusAt t - run.MinusAt t) ** 2.0) [ 100..500 ])

let zealots = scenario {
    network (complete 100)
    set Dynamics voter
    set Schedule inTurns
    sources [ plus 0.04 |> permanent; minus 0.04 |> permanent ]
    set InitialStances [ plus 0.46; minus 0.46 ]
    steps 500
}

let classic = experiment "mobilia" {
    title "The swing of the lead among voters with zealots"
    start zealots
    runs 400
    series [ Disagreement ]
    expect "swing" "The mean square lead is 0.1022" [ mean squareLead |> near 0.1022 0.005 ]
}

run classic
