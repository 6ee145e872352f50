#load "../ddm.fsx"
open Ddm

// The committed minority of Xie and others (2011): how many must hold a word for good, to win the naming game?
// An agent holds the word +1, the word −1, or, if it is silent, both.
let speak (me: Party<unit>) =
    let word = if me.Stance = 0 then 2 * me.Random.Next 2 - 1 else me.Stance
    for other in me.Anyone 1 do
        if other.Stance <> -word then me.Stance <- word
        other.Stance <- if other.Stance = -word then 0 else word

let wins = chance "minority_wins" (fun run -> run.FinalPlus = 1.0)
let tips = [ mean wins |> inArm 0.1 |> near 0.92 0.12; mean wins |> inArm 0.09 |> below 0.05 ]

let game = scenario {
    agents 1000
    set Dynamics (meeting "naming game" [] ignore speak)
    sources (plus 0.1 |> permanent)
    steps 200
}

let classic = experiment "xie" {
    start game
    sweep Plus [ 0.09; 0.095; 0.1 ]
    together InitialMinus [ 0.91; 0.905; 0.9 ]
    runs 200
    lines [ wins ]
    expect "tipping" "A minority of 10% wins with chance 0.92, and one of 9% hardly ever" tips
}

run classic
