#load "../ddm.fsx"
open Ddm

// The best seeds of an independent cascade (Kempe, Kleinberg and Tardos, 2003): why not simply take the hubs?
// All the hubs here are in the largest of four cliques. On cliques, the mean size of a cascade is known exactly.
let reached = metric "agents_reached" (fun run -> 52.0 * run.Reach)

let cascade = scenario {
    network (blocks (List.map complete [ 10; 12; 14; 16 ]) 0.0)
    set Dynamics (sir 0.1 1.0)
    steps 16
}

let seeding = plusAt (top 4 anywhere) |> lasting 0
let search = experiment "kempe-search" { start cascade } |> bestSources seeding (highest reached) |> run
let found = ids search.BestAgents.Head.Ids

let classic = experiment "kempe" {
    start cascade
    sweep InitialStances [ [ plusAt (top 4 hubs) ]; [ plusAt found ] ]
    runs 20000
    seed 2
    series [ Reach ]
    expect "hubs" "Four hubs reach 12.12 agents" [ mean reached |> inArm [ plusAt (top 4 hubs) ] |> near 12.12 0.2 ]
    expect
        "best"
        "Those found reach 20.36, the most possible"
        [ mean reached |> inArm [ plusAt found ] |> near 20.36 0.3 ]
}

classic |> legend [ "hubs"; "found" ] |> run
