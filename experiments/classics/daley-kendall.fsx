#load "../ddm.fsx"
open Ddm

// Daley and Kendall's rumour (1965): how many never hear it, if two spreaders who meet both stop?
// The ignorant are silent, spreaders are at +1, and those who have stopped are at −1.
let after own other =
    if own = 0 && other = 1 then 1
    elif own = 1 && other <> 0 then -1
    else own

let meet (me: Party<unit>) =
    for other in me.Anyone 1 do
        let mine = me.Stance
        me.Stance <- after mine other.Stance
        other.Stance <- after other.Stance mine

// A rumour that reaches under 30% has failed to start, and is left out.
let never = metric "never_hear" (fun run -> if run.FinalSilent < 0.7 then run.FinalSilent else nan)

let town = scenario {
    agents 500
    set Dynamics (meeting "daley-kendall" [] ignore meet)
    set InitialPlus 0.002
    steps 20
}

let classic = experiment "daley-kendall" {
    start town
    runs 10000
    expect "share" "20.32% never hear it" [ mean (never |> quantile 0.5) |> near 0.2032 0.003 ]
    expect "variance" "N × the variance is 0.311" [ 500.0 * mean (never |> variance) |> near 0.311 0.015 ]
}

classic |> histogram never [ 0.101..0.01..0.311 ] |> run
