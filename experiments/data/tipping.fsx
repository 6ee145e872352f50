#load "../ddm.fsx"
open System.IO
open Ddm

// Does the model predict names in the tipping experiment of Centola and others (2018)? Needs --set data=FOLDER.
let data = pathArgument "data" "centola2018-tipping"

// Before the confederates begin, players still settle on a name among many, which two stances cannot describe.
// In one group that the source counts as tipped, fewer than half ended at the new name. So a third counts as tipped here.
let groups =
    answers (Path.Combine(data, "observed.csv"))
    |> withColumn "step" "event"
    |> withPeople (Path.Combine(data, "nodes.csv"))
    |> withContacts (Path.Combine(data, "edges.csv"))
    |> takingTurns
    |> forcedChoice
    |> missingUnheard
    |> fromOnset
    |> tippedAt (1.0 / 3.0)

let paper = [ Decay => 0.01; Noise => 0.2; Threshold => 2.0; Bias => 0.0 ]
let idling = estimating [ vary Activity 0.0 1.0 ]

// The last three candidates were added after the results of the others were seen.
let intercept, own, recent, older =
    setting "intercept" 0.0, setting "own" 0.0, setting "heard" 0.0, setting "older" 0.0
let ownMemory, heardMemory = setting "own_memory" 0.5, setting "heard_memory" 0.5
let logistic (score: float) = 1.0 / (1.0 + exp -score)
let lead (heard: Heard<'State>) = (heard.Plus - heard.Minus) / max heard.Weight 1.0

// Its state is the lead of +1 in the round before. At first there is none, and the latest stands in.
let twoRounds =
    choiceRule "two rounds" [ intercept; own; recent; older ] (fun _ -> nan) (fun me heard ->
        let isFirst = System.Double.IsNaN me.State
        let before = if isFirst then lead heard else me.State
        me.State <- lead heard
        logistic (me[intercept] + me[own] * float me.Stance + me[recent] * me.State + me[older] * before))

let decayingSums =
    choiceRule "decaying sums" [ intercept; own; recent; ownMemory; heardMemory ] (fun _ -> 0.0, 0.0) (fun me heard ->
        let mine = me[ownMemory] * fst me.State + float me.Stance
        let theirs = me[heardMemory] * snd me.State + lead heard
        me.State <- mine, theirs
        logistic (me[intercept] + me[own] * mine + me[recent] * theirs))

let weighing settings = estimating [ for weight in settings -> vary weight -10.0 10.0 ]

let candidates =
    [ candidate "ddm, δ = 0.01" driftDiffusion |> fixing [ Decay => 0.01 ]
      candidate "ddm" driftDiffusion
      candidate "ddm, δ = 1" driftDiffusion |> fixing [ Decay => 1.0 ]
      candidate "ddm as published" driftDiffusion |> fixing paper
      candidate "voter" voter |> idling
      candidate "majority" (majority 0.5) |> idling
      candidate "sis" (sis 0.1 0.1)
      candidate "logistic, two rounds" twoRounds |> weighing [ intercept; own; recent; older ]
      candidate "logistic, sums" decayingSums
      |> weighing [ intercept; own; recent ]
      |> estimating [ vary ownMemory 0.0 1.0; vary heardMemory 0.0 1.0 ]
      candidate "ddm with trend" driftDiffusionWithTrend |> weighing [ Trend ] ]

let study = experiment "tipping" {
    title "Rules fitted to ten naming games (data of Centola and others, 2018)"
    runs 400
}

run (study |> fitTo groups candidates)
