#load "../ddm.fsx"
open Ddm

// Watts's global cascades (2002): at which degrees can one agent turn a random network, if each follows 18% of its ties?
let isGlobal = chance "global_cascade" (fun run -> run.Reach > 0.05)
let exact = [ 0.8, 0.0; 1.5, 0.549; 3.0, 0.874; 5.0, 0.695; 6.5, 0.0 ]
let window = [ for z, value in exact -> mean isGlobal |> inArm z |> near value 0.07 ]

let shock = scenario {
    network (erdosRenyi 10000 3.0)
    set Dynamics (complexContagion 0.18)
    set InitialPlus 0.0001
    steps 200
}

let classic = experiment "watts" {
    start shock
    sweep Degree (List.map fst exact)
    runs 1600
    lines [ isGlobal ]
    expect "window" "The chance follows the theory, and vanishes on both sides" window
}

classic |> addPoints "exact" exact |> run
