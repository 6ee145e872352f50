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

let candidates =
    [ candidate "ddm, δ = 0.01" driftDiffusion |> fixing [ Decay => 0.01 ]
      candidate "ddm" driftDiffusion
      candidate "ddm, δ = 1" driftDiffusion |> fixing [ Decay => 1.0 ]
      candidate "ddm as published" driftDiffusion |> fixing paper
      candidate "voter" voter |> idling
      candidate "majority" (majority 0.5) |> idling
      candidate "sis" (sis 0.1 0.1) ]

let study = experiment "conventions" {
    title "Rules fitted to twenty convention games (data of Ye, Zino and others, 2021)"
    runs 1000
}

run (study |> fitTo games candidates)
