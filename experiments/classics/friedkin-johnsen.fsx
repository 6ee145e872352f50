#load "../ddm.fsx"
open Ddm

// Friedkin and Johnsen's opinions (1990): how much of a first opinion lasts? With a susceptibility of 1 it is DeGroot's model.
let Susceptibility = setting "susceptibility" 0.5
let prejudice (me: Self) = cos (System.Math.Tau * float me.Agent.Index / 12.0)

let average (me: Self<float>) (heard: Heard<float>) =
    let around = heard |> Seq.averageBy _.State
    me.State <- me[Susceptibility] * around + (1.0 - me[Susceptibility]) * prejudice me
    sign me.State

// On a ring, a cosine keeps its shape and only shrinks.
let exact s = (1.0 - s) / (1.0 - s * cos (System.Math.Tau / 12.0))
let opinion = metric "opinion" (fun run -> run.ConfidenceAt(200, 0))
let values = [ 0.0..0.1..1.0 ]

let ring = scenario {
    network (custom "ring" 12 (fun _ -> [ for i in 0..11 -> i, (i + 1) % 12 ]))
    set Dynamics (ruleFrom "averaging" [ Susceptibility ] prejudice average)
    steps 200
}

let classic = experiment "friedkin-johnsen" {
    start ring
    sweep Susceptibility values
    runs 32
    lines [ opinion ]
    expect "exact" "It is exact to 8 digits" [ for s in values -> mean opinion |> inArm s |> near (exact s) 1e-8 ]
}

classic |> addCurve "exact" exact |> run
