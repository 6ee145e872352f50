#load "../ddm.fsx"
open Ddm

// Newman's epidemic (2002): how likely and how large is an outbreak at degree 4, if each tie transmits with chance ½?
let outbreak = chance "outbreak" (fun run -> run.Reach > 0.05)
let size = metric "size" (fun run -> if run.Reach > 0.05 then run.Reach else nan)

let epidemic = scenario {
    network (erdosRenyi 10000 4.0)
    set Dynamics (sir 0.5 1.0)
    set InitialPlus 0.0001
    steps 60
}

let classic = experiment "newman" {
    start epidemic
    runs 2000
    series [ Reach ]
    expect "chance" "An outbreak has the chance 0.797" [ mean outbreak |> near 0.797 0.045 ]
    expect "size" "It reaches 79.68%" [ mean (size |> quantile 0.5) |> near 0.7968 0.002 ]
}

run classic
