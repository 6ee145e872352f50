#load "../ddm.fsx"
open System.IO
open Ddm

// Does the model predict choices in the convention games of Ye, Zino and others (2021)? Needs --set data=FOLDER.
let data = pathArgument "data" "ye2021-convention/published"
let refuse (message: string) = raise (Ddm.Core.BadInputException message)

// Below the row "Participant", each player has a row: a number, a type, and a 0 or 1 for each round.
// One game's bots have no number, and some rows go on past the last round, with remarks or stale cells.
let game (path: string) =
    let rows = sheetCells path |> List.indexed
    let from (label: string) =
        match rows |> List.skipWhile (fun (_, cells) -> List.tryHead cells <> Some label) with
        | (_, _ :: value :: _) :: below -> value, below
        | _ -> refuse $"{path}: no row starts with {label}; give the folder of the authors' workbooks."
    let rounds =
        match System.Int32.TryParse(fst (from "Rounds")) with
        | true, count -> count
        | _ -> refuse $"{path}: the row Rounds has no whole number; fetch the workbook again."
    [ for player, (row, cells) in snd (from "Participant") |> List.filter (snd >> List.exists ((<>) "")) |> List.indexed do
          // Choices were filled in for those who dropped out (D) or missed rounds (M).
          let kind =
              match List.tryItem 1 cells with
              | Some "C" -> AnswerKind.Bot
              | Some("D" | "M") -> AnswerKind.Unfitted
              | _ -> AnswerKind.Person
          for round in 1..rounds do
              let stance =
                  match List.tryItem (round + 1) cells with
                  | Some "1" -> 1
                  | Some "0" -> -1
                  | _ -> refuse $"{path}, row {row + 1}: round {round} is neither 0 nor 1; fetch the workbook again."
              Path.GetFileNameWithoutExtension path, string (player + 1), round, Some stance, kind ]

let workbooks =
    [ if Directory.Exists data then
          for path in Directory.GetFiles(data, "*.xlsx", SearchOption.AllDirectories) |> Array.sort do
              // Excel keeps such a file beside a workbook that is open.
              if not (Path.GetFileName(path).StartsWith "~$") then
                  path ]

if workbooks.IsEmpty then
    refuse $"{data} has no workbook; give the folder data_split_for_trials of github.com/lzino90/diffusion."

let games =
    answersOf "the convention games" (List.collect game workbooks)
    |> allHearAll
    |> forcedChoice
    |> playedUpTo 24
    |> tippedAt 1.0

let paper = [ Decay => 0.01; Noise => 0.2; Threshold => 12.0; Bias => 0.0 ]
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

experiment "conventions" {
    title "Rules fitted to twenty convention games (data of Ye, Zino and others, 2021)"
    runs 1000
}
|> fitTo games candidates
|> run
