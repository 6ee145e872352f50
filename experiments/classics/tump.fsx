#load "../ddm.fsx"
open Ddm

// Social drift (Tump and others, 2020): do ten people decide better, if each drifts towards the majority of those who have decided?
let Social = setting "social" 0.4

let decide (me: Self<float>) (heard: Heard<float>) =
    let majority = heard.Plus - heard.Minus
    let drift = 0.6 + me[Social] * float (sign majority) * abs majority ** 0.7
    me.State <- me.State + 0.01 * drift + 0.1 * me.Normal()
    if me.Stance = 0 && abs me.State >= 1.0 then sign me.State else me.Stance

let right = metric "right" (fun run -> run.FinalPlus)

let group = scenario {
    network (complete 10)
    set Dynamics (rule "social drift" [ Social ] decide)
    steps 1000
}

let classic = experiment "tump" {
    start group
    sweep Social [ 0.0; 0.2; 0.4; 0.8; 1.6 ]
    runs 4000
    lines [ right ]
    expect "alone" "Alone, 78.1% are right" [ mean right |> inArm 0.0 |> near 0.781 0.01 ]
    expect "together" "Together, 87.8% are" [ mean right |> inArm 0.4 |> near 0.878 0.02 ]
}

run classic
