#load "../ddm.fsx"
open Ddm

// Waves of decisions (Karamched and others, 2020): what do 100 rational observers make of the first choice among them?
// Each gathers evidence until someone chooses. That choice is worth a threshold; then the size of its wave is evidence too.
let dt, bound = 0.0001, 0.7

let observe (me: Self<float * int>) (heard: Heard<float * int>) =
    let lead = heard.Plus - heard.Minus
    let wave = if lead = 0.0 then 0 else snd me.State + 1
    let ofWave = (2.0 * abs lead - 100.0) * 2.0 * sqrt (float me.Step * dt / System.Math.PI)
    let social = float (sign lead) * (if wave = 1 then bound else (if wave = 2 then ofWave else 0.0))
    let belief = fst me.State + (if wave = 0 then dt + sqrt (2.0 * dt) * me.Normal() else social)
    me.State <- belief, wave
    if me.Stance = 0 && abs belief >= bound then sign belief else me.Stance

let first (run: Run) = List.find (fun step -> run.SilentAt step < 1.0) [ 0..800 ]
let firstRight = chance "first_right" (fun run -> run.PlusAt(first run) > run.MinusAt(first run))
let followers (run: Run) step = if run.MinusAt step = 0.0 then (run.PlusAt(step + 1) - 0.01) / 0.99 else nan
let wave = metric "wave" (fun run -> followers run (first run))

let clique = scenario {
    network (complete 100)
    set Dynamics (ruleFrom "observer" [] (fun _ -> 0.0, 0) observe)
    steps 800
}

let classic = experiment "karamched" {
    start clique
    runs 2000
    expect "first" "The first choice is right with chance 0.668" [ mean firstRight |> near 0.668 0.05 ]
    expect "wave" "54.6% follow a right one at once" [ mean (wave |> quantile 0.5) |> near 0.546 0.015 ]
    expect "end" "71.9% are right after two waves" [ mean (PlusShare |> atStep 800) |> near 0.719 0.045 ]
}

classic |> histogram wave [ 0.36..0.03..0.72 ] |> run
