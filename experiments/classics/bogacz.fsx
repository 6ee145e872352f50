#load "../ddm.fsx"
open Ddm

// The drift-diffusion of one decision (Bogacz and others, 2006), with drift, noise and threshold 1: how wrong, and how slow?
let dt = 0.001

let decide (me: Self<float>) _ =
    me.State <- me.State + dt + sqrt dt * me.Normal()
    if me.Stance = 0 && abs me.State >= 1.0 then sign me.State else me.Stance

let error = metric "error" (fun run -> run.FinalMinus)
let time = metric "time" (fun run -> dt * List.sumBy run.SilentAt [ 0..10000 ])

// A step overshoots, which in effect moves the threshold out by 0.5826 √dt.
let bound = 1.0 + 0.5826 * sqrt dt

let people = scenario {
    set Dynamics (rule "decision" [] decide)
    steps 10000
}

let classic = experiment "bogacz" {
    start people
    runs 500
    expect "error" "The error rate is the formula's" [ mean error |> near (1.0 / (1.0 + exp (2.0 * bound))) 0.007 ]
    expect "time" "So is the mean time" [ mean time |> near (bound * tanh bound) 0.015 ]
}

classic |> histogram FirstSharing [ 0.0..100.0..4000.0 ] |> run
