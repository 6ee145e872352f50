#load "../ddm.fsx"
open Ddm

// The committed minority of Xie and others (2011): how many must hold a word for good, to win the naming game?
// An agent holds the word +1, the word −1, or, if it is silent, both. Anyone can meet anyone.
let naming =
    meeting "naming game" [] ignore (fun me ->
        let word =
            if me.Stance = 0 then
                2 * me.Random.Next 2 - 1
            else
                me.Stance

        for other in me.Anyone 1 do
            if other.Stance = -word then
                other.Stance <- 0
            else
                me.Stance <- word
                other.Stance <- word)

let wins = chance "minority_wins" (fun run -> run.FinalPlus = 1.0)
let atShare share = mean wins |> inArm share
let tips = [ atShare 0.1 |> near 0.92 0.12; atShare 0.09 |> below 0.05 ]

let classic = experiment "xie" {
    title "The chance that a committed minority wins the naming game"
    start (
        scenario {
            agents 1000
            set Dynamics naming
            sources (plus 0.1 |> permanent)
            steps 200
        }
    )
    sweep Plus [ 0.09; 0.095; 0.1 ]
    together InitialMinus [ 0.91; 0.905; 0.9 ]
    runs 200
    lines [ wins ]
    expect "tipping" "A minority of 10% wins with chance 0.92, and one of 9% hardly ever" tips
}

run classic
