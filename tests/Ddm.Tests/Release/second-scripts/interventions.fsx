#load "ddm.fsx"
open Ddm

// What works against a rumour in a network of two communities, by budget and by delay, under three models?
// Budgets are equal in agents and time: each arm acts on the same number of hubs, from the same step to the end.
let rumour = scenario {
    network (twoBlocks 200 4)
    sources [ minus 0.04 |> at (block 0) ]
    commitment 8
    steps 60
}

// A change applies under the rule that has its setting. Friction doubles an agent's resistance.
// In the paper's model the inoculated lean against the rumour, too little to share, and gather no evidence.
let targets = top 10 hubs
let changes settings = [ for setting, value in settings -> change setting value targets ]

let arms =
    [ "nothing", []
      "correction", [ launch (plusAt targets |> permanent) ]
      "deplatforming", [ remove targets ]
      "inoculation", changes [ Bias, 4.0; Decay, 1.0; Transmission, 0.0; Quorum, 1.0 ]
      "friction", changes [ Threshold, 10.0; Transmission, 0.05; Quorum, 0.5 ]
      "broadcast", [ broadcast 1.0 targets ] ]

// The final share misses an intervention that only slows the rumour.
let exposure = metric "exposure" (fun run -> List.averageBy run.MinusAt [ 1..60 ]) |> bounded 0.0 1.0

let study = experiment "interventions" {
    title "The change in a rumour's final share, by intervention, budget and delay"
    start rumour
    sweep Arm arms
    sweep EventCount [ 5; 15; 40 ]
    sweep EventStep [ 0; 5; 15 ]
    sweep Dynamics [ driftDiffusion; sis 0.1 0.1; complexContagion 0.25 ]
    runs 256
    heatmaps [ MinusShare |> against "nothing" ]
    measure [ exposure |> against "nothing" ]
}

run study
