/// What the report and the terminal say beside a verdict.
module internal Ddm.Reports.ClaimText

open Ddm

[<Literal>]
let Intervals = "Brackets hold 95% intervals."

/// "It fails in 12 of 25 cases, at ζ± = 0.28 to 0.5 in steps of 0.02. In the case shown, 0.1 is too low."
let reason (row: ExpectationRow) : string =
    match row.FailsAt with
    | [] -> ""
    | _ when row.Cases = 1 -> row.Reason + "."
    | places ->
        let shared =
            [ for symbol, found in List.concat places |> List.groupBy fst do
                  if found.Length = places.Length then
                      $"{symbol} = {Listing.values (List.map snd found)}" ]

        $"It fails in {places.Length} of {row.Cases} cases"
        + (if shared.IsEmpty then
               ""
           else
               ", which have " + String.concat ", and " shared)
        + $". In the one shown, {row.Reason}."

/// What follows "Without sources: ".
let control (claim: ClaimRow) (found: ControlRow) : string =
    if Tally.needsNoSource claim then
        "reproduced too, so this test does not show an effect of the sources."
    elif found.Outcome = Verdict.NotRun then
        $"""{found.Outcome}, since it needs them. {String.concat " " found.Evidence}"""
    else
        $"{found.Outcome}."
