/// The one way in which verdicts are counted.
module internal Ddm.Tally

open System.Text.RegularExpressions

/// 9a and 9b are parts of claim 9.
let private wholeOf (name: string) : string =
    Regex.Replace(name, "^([0-9]+)[a-z]$", "$1")

let private verdictOf (parts: ClaimRow list) : Verdict =
    let has (verdict: Verdict) =
        parts |> List.exists (fun part -> part.Verdict = verdict)

    match has Verdict.Reproduced, has Verdict.NotReproduced with
    | true, true -> Verdict.InPart
    | false, true -> Verdict.NotReproduced
    | _ when has Verdict.Inconclusive -> Verdict.Inconclusive
    | _ -> Verdict.Reproduced

/// Each verdict that occurs, the best first, with the names of its whole claims.
let verdicts (rows: ClaimRow list) : (Verdict * string list) list =
    let wholes =
        [ for name, parts in List.groupBy (_.Claim >> wholeOf) rows do
              // Several experiments may each have a claim of this very name.
              if parts |> List.forall (fun part -> part.Claim = name) then
                  for part in parts do
                      part.Verdict, name
              else
                  verdictOf parts, name ]

    [ for verdict, found in List.groupBy fst wholes |> List.sortBy fst -> verdict, List.map snd found ]

/// Whether its test passes with sources and without them alike.
let needsNoSource (row: ClaimRow) : bool =
    row.Verdict = Verdict.Reproduced
    && row.Control
       |> Option.exists (fun control -> control.Outcome = Verdict.Reproduced)

/// "18 claims: 13 reproduced, 3 reproduced in part (9, 17, 18), 2 not reproduced (8, 15)."
let sentence (rows: ClaimRow list) : string =
    let counted = verdicts rows

    let parts =
        [ for verdict, names in counted ->
              $"{names.Length} {verdict}"
              + (if verdict = Verdict.Reproduced then
                     ""
                 else
                     $""" ({String.concat ", " names})""") ]

    $"""{Numbers.counted (int64 (List.sumBy (snd >> List.length) counted)) "claim"}: {String.concat ", " parts}."""

/// Names the claims that need no source, if there are any.
let withoutSources (rows: ClaimRow list) : string option =
    match List.filter needsNoSource rows with
    | [] -> None
    | found ->
        Some $"""Reproduced just as well with no source at all: {found |> List.map _.Claim |> String.concat ", "}."""
