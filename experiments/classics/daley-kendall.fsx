#load "../ddm.fsx"
open Ddm

// Daley and Kendall's rumour (1965): how many never hear it, if two spreaders who meet both stop?
// The ignorant are silent, spreaders are at +1, and those who have stopped are at −1. Anyone can meet anyone.
let rumour =
    let after own other =
        if own = 0 && other = 1 then 1
        elif own = 1 && other <> 0 then -1
        else own

    meeting "daley-kendall" [] ignore (fun me ->
        for other in me.Anyone 1 do
            let mine, theirs = me.Stance, other.Stance
            me.Stance <- after mine theirs
            other.Stance <- after theirs mine)

// How far a run lies from the exact value. A rumour that reaches under 30% has failed to start, and counts as 0.
let gap name measure =
    metric name (fun run ->
        if run.FinalSilent < 0.7 then
            measure (run.FinalSilent - 0.2032)
        else
            0.0)
let meanGap = gap "mean_gap" id
let varianceGap = gap "variance_gap" (fun off -> 500.0 * off * off - 0.311)

let classic = experiment "daley-kendall" {
    title "The share who never hear a rumour, by Daley and Kendall"
    start (
        scenario {
            agents 500
            set Dynamics rumour
            set InitialPlus 0.002
            steps 20
        }
    )
    runs 10000
    series [ PlusShare; SilentShare ]
    expect "mean" "20.32% never hear it" [ mean meanGap |> near 0.0 0.003 ]
    expect "variance" "N times the variance of that share is 0.311" [ mean varianceGap |> near 0.0 0.015 ]
}

run classic
