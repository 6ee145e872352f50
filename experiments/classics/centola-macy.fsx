#load "../ddm.fsx"
open Ddm

// Centola and Macy's long ties (2007): they speed a contagion that needs 1 neighbour of 8. What if it needs 3?
let simple, complex = complexContagion 0.125, complexContagion 0.375
let time = metric "time" (fun run -> List.sumBy (fun t -> if run.ReachAt t < 1.0 then 1.0 else 0.0) [ 0..300 ])
let under metric rule rewiring = mean metric |> inArm rule |> inArm rewiring

let ring = scenario {
    network (smallWorld 1000 8)
    set InitialStances [ plusAt (ids [ 0..8 ]) ]
    steps 300
}

let classic = experiment "centola-macy" {
    start ring
    sweep Rewiring [ 0.0; 0.1 ]
    sweep Dynamics [ simple; complex ]
    series [ Reach ]
    expect "ring" "On a ring the simple one takes 124 steps" [ under time simple 0.0 |> near 124 0.5 ]
    expect "slower" "The complex one takes 248" [ under time complex 0.0 |> near 248 0.5 ]
    expect "simple" "Long ties cut the first to 9.15" [ under time simple 0.1 |> near 9.15 0.3 ]
    expect "complex" "They hold the second to 5.8% of the agents" [ under Reach complex 0.1 |> near 0.058 0.015 ]
}

run classic
