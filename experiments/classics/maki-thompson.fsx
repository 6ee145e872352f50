#load "../ddm.fsx"
open Ddm

// Maki and Thompson's rumour (1973): how many never hear it, if a spreader stops on telling one who knows?
// The ignorant are silent, spreaders are at +1, and those who have stopped are at −1.
let tell (me: Party<unit>) =
    for other in me.Anyone 1 do
        if me.Stance = 1 then if other.Stance = 0 then other.Stance <- 1 else me.Stance <- -1

// A rumour that reaches under 30% has failed to start, and is left out.
let never = metric "never_hear" (fun run -> if run.FinalSilent < 0.7 then run.FinalSilent else nan)

let town = scenario {
    agents 500
    set Dynamics (meeting "maki-thompson" [] ignore tell)
    set InitialPlus 0.002
    steps 40
}

let classic = experiment "maki-thompson" {
    start town
    runs 10000
    expect "share" "20.32% never hear it" [ mean (never |> quantile 0.5) |> near 0.2032 0.003 ]
    expect "variance" "N × the variance is 0.273" [ 500.0 * mean (never |> variance) |> near 0.273 0.015 ]
}

classic |> histogram never [ 0.101..0.01..0.311 ] |> run
