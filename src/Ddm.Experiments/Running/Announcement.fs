/// What is printed when a result has been written.
module internal Ddm.Announcement

open System

let findings (computed: Computed) (result: Published) : unit =
    List.iter Notices.note (Reports.Notes.merge computed.Notes)

    for finding in computed.Products |> List.collect _.Findings do
        Console.Out.WriteLine finding

    for claim in result.Claims do
        Console.Out.WriteLine $"claim {claim.Claim}: {claim.Verdict}. {claim.Paper}"

        if claim.Verdict <> Verdicts.Reproduced then
            Console.Out.WriteLine("  " + claim.Measured)

let effort (result: Published) (computed: Computed) (fresh: int64, reused: int64) (time: TimeSpan) : unit =
    let runs (count: int64) = Numbers.counted count "run"
    let cells = Numbers.counted computed.Plan.Cells.LongLength "cell"

    Notices.say
        $"{computed.Plan.Name}: {cells}, {runs fresh} computed, {runs reused} reused, {Numbers.duration time.TotalSeconds} -> {result.Folder}"
