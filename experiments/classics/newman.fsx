#load "../ddm.fsx"
open Ddm

// Newman's epidemic (2002): how likely and how large is an outbreak at degree 4, if each tie transmits with chance ½?
let outbreak = chance "outbreak" (fun run -> run.Reach > 0.05)

// How far an outbreak's size lies from the exact value. A run without one counts as 0.
let sizeGap = metric "size_gap" (fun run -> if run.Reach > 0.05 then run.Reach - 0.7968 else 0.0)

let classic = experiment "newman" {
    title "An outbreak on a random network, by Newman"
    start (
        scenario {
            network (erdosRenyi 10000 4.0)
            set Dynamics (sir 0.5 1.0)
            set InitialPlus 0.0001
            steps 60
        }
    )
    runs 2000
    series [ Reach ]
    expect "chance" "An outbreak has the chance 0.797" [ mean outbreak |> near 0.797 0.045 ]
    expect "size" "It reaches 79.68%" [ mean sizeGap |> near 0.0 0.002 ]
}

run classic
