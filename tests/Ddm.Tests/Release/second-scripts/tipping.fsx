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

let candidates =
    [ candidate "ddm, δ = 0.01" driftDiffusion |> fixing [ Decay => 0.01 ]
      candidate "ddm" driftDiffusion
      candidate "ddm, δ = 1" driftDiffusion |> fixing [ Decay => 1.0 ]
      candidate "ddm as published" driftDiffusion |> fixing paper
      candidate "voter" voter |> idling
      candidate "majority" (majority 0.5) |> idling
      candidate "sis" (sis 0.1 0.1) ]

let study = experiment "tipping" {
    title "Rules fitted to ten naming games (data of Centola and others, 2018)"
    runs 400
}

run (study |> fitTo groups candidates)
