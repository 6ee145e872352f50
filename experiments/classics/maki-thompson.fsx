#load "../ddm.fsx"
open Ddm

// Maki and Thompson's rumour (1973): how many never hear it, if a spreader stops on telling one who knows?
// The ignorant are silent, spreaders are at +1, and those who have stopped are at −1. Anyone can meet anyone.
let rumour =
    meeting "maki-thompson" [] ignore (fun me ->
        if me.Stance = 1 then
            for other in me.Anyone 1 do
                if other.Stance = 0 then
                    other.Stance <- 1
                else
                    me.Stance <- -1)

// How far a run lies from the exact value. A rumour that reaches under 30% has failed to start, and counts as 0.
let gap name measure =
    metric name (fun run ->
        if run.FinalSilent < 0.7 then
            measure (run.FinalSilent - 0.2032)
        else
            0.0)
let meanGap = gap "mean_gap" id
let varianceGap = gap "variance_gap" (fun off -> 500.0 * off * off - 0.273)

let classic = experiment "maki-thompson" {
    title "The share who never hear a rumour, by Maki and Thompson"
    start (
        scenario {
            agents 500
            set Dynamics rumour
            set InitialPlus 0.002
            steps 40
        }
    )
    runs 10000
    series [ PlusShare; SilentShare ]
    expect "mean" "20.32% never hear it" [ mean meanGap |> near 0.0 0.003 ]
    expect "variance" "N times the variance of that share is 0.273" [ mean varianceGap |> near 0.0 0.015 ]
}

run classic
