#load "../ddm.fsx"
open Ddm

// Voters by Sood and Redner (2005): do ten hubs win as often as their number says, or their share of the ties?
let wins = chance "hubs_win" (fun run -> run.FinalPlus = 1.0)
let ends (run: Run) agent = if run.StanceAt(0, agent) = 1 then float (run.Graph.Degree agent) else 0.0
let shareOfTies =
    metric "share_of_ties" (fun run -> List.sumBy (ends run) [ 0..99 ] / float (2 * run.Graph.Edges))

let voters = scenario {
    network (scaleFree 100 4)
    set Dynamics voter
    set Schedule inTurns
    set InitialStances [ plusAt (top 10 hubs); minus 0.9 ]
    steps 600
}

let classic = experiment "sood-redner" {
    start voters
    runs 2000
    series [ PlusShare ]
    expect "exit" "The hubs win as often as their share of the ties" [ mean wins - mean shareOfTies |> near 0.0 0.05 ]
}

run classic
