/// What is printed when a result has been written.
module internal Ddm.Announcement

open System
open Ddm.Reports

let private claim (row: ClaimRow) : unit =
    Console.Out.WriteLine $"claim {row.Claim}: {row.Verdict}. {row.Paper}"

    if row.Verdict <> Verdict.Reproduced then
        for expectation in row.Expectations do
            let mark =
                match expectation.Outcome with
                | Verdict.Reproduced -> "holds"
                | Verdict.NotReproduced -> "FAILS"
                | _ -> "undecided"

            Console.Out.WriteLine $"  {mark}: {expectation.Evidence}"

            if not expectation.FailsAt.IsEmpty then
                Console.Out.WriteLine("    " + ClaimText.reason expectation)

        Console.Out.WriteLine("  " + ClaimText.Intervals)

    for control in Option.toList row.Control do
        Console.Out.WriteLine("  Without sources: " + ClaimText.control row control)

let findings (computed: Computed) (result: Published) : unit =
    List.iter Notices.note (Notes.merge computed.Notes)

    for finding in computed.Products |> List.collect _.Findings do
        Console.Out.WriteLine finding

    List.iter claim result.Claims

/// For a command that has judged several claims.
let tally (results: Published list) : unit =
    match results |> List.map _.Section |> ClaimsView.ordered |> List.map snd with
    | []
    | [ _ ] -> ()
    | claims ->
        Console.Out.WriteLine(Tally.sentence claims)

        for sentence in Option.toList (Tally.withoutSources claims) do
            Console.Out.WriteLine sentence

let effort (result: Published) (computed: Computed) (fresh: int64, reused: int64) (time: TimeSpan) : unit =
    let runs (count: int64) = Numbers.counted count "run"

    let cells =
        if result.Claims.IsEmpty then
            Numbers.counted computed.Plan.Cells.LongLength "cell"
        else
            Numbers.counted (Presentation.cellCount computed.Plan (Presentation.survey computed)) "cell"

    Notices.say
        $"{computed.Plan.Name}: {cells}, {runs fresh} computed, {runs reused} reused, {Numbers.duration time.TotalSeconds} -> {result.Folder}"
