#load "../ddm.fsx"
open Ddm

// The hoax of Tambuscio and others (2015): how often must believers check facts, for it to die out?
// Believers are at +1 and fact-checkers at −1. Both spread with chance 0.5, and forget with chance 0.1.
let Verification = setting "verification" 0.05

let hoax (me: Self<float>) (heard: Heard<float>) =
    let luck, believing, checking = me.Random.NextDouble(), 1.3 * heard.Plus, 0.7 * heard.Minus
    if me.Stance <> 0 && luck < 0.1 then 0
    elif me.Stance = 1 && luck < 0.1 + 0.9 * me[Verification] then -1
    elif me.Stance <> 0 || luck >= 0.5 || believing + checking = 0.0 then me.Stance
    elif luck < 0.5 * believing / (believing + checking) then 1
    else -1

let meanField check = max 0.0 (5.0 / 6.0 * (0.13 / (0.1 + 0.9 * check) - 0.7) / 0.6)
let believers = metric "believers" _.FinalPlus
let isNear (check, share) = mean believers |> inArm check |> near share 0.01

let web = scenario {
    network (regular 1000 100)
    set Dynamics (rule "hoax" [ Verification ] hoax)
    set InitialPlus 0.1
    steps 1000
}

let classic = experiment "tambuscio" {
    start web
    sweep Verification [ 0.02; 0.05; 0.08; 0.1 ]
    runs 400
    lines [ believers ]
    expect "ends" "At both ends they follow the mean field" (List.map isNear [ 0.02, 0.558; 0.1, 0.0 ])
    expect "middle" "Between, they follow a program of this size" (List.map isNear [ 0.05, 0.2685; 0.08, 0.0359 ])
}

classic |> addCurve "mean field" meanField |> yLabel "final share of believers" |> run
