/// Judges expectations by where their intervals lie.
module internal Ddm.Judgements

open System

/// How many chances a claim has to be confirmed, and to be refuted, by luck. Each part of an `allOf` could refute it,
/// and each part of an `anyOf` could confirm it. Intervals widen with that number, on that side alone.
type private Chances = { ToConfirm: float; ToRefute: float }

[<NoEquality; NoComparison>]
type Judgement =
    {
        Outcome: Verdict
        /// How far the deciding interval is inside the expected range. Below 0, it reaches outside.
        Clearance: float
        Evidence: Lazy<string>
        /// The comparisons that leave it inconclusive.
        Undecided: Comparison list
        /// Why the deciding comparison fails, if it does.
        Reason: Lazy<string>
        /// Each part that must hold, with its outcome. An `anyOf` is one part.
        Cases: (Condition * Verdict) list
    }

let private clearance (comparison: Comparison) (struct (low: float, high: float)) : float =
    let margin (limit: float) (distance: float) =
        if Double.IsInfinity limit then infinity else distance

    min (margin comparison.AtLeast (low - comparison.AtLeast)) (margin comparison.AtMost (comparison.AtMost - high))

let private isOutside (comparison: Comparison) (struct (low: float, high: float)) : bool =
    high < comparison.AtLeast || low > comparison.AtMost

let private describe (chances: Chances) (comparison: Comparison) (reading: Reading) : string =
    let between (struct (low: float, high: float)) =
        $"{Numbers.brief low} to {Numbers.brief high}"

    let alone, value = reading.Among 1.0, Numbers.brief reading.Observed

    let found =
        if reading.IsCertain then
            $"exactly {value}, since its terms cancel"
        elif reading.Lacking = 0 && reading.LeftOut > 0 then
            $"{value} ({between alone}), leaving out {reading.LeftOut} of {reading.OutOf} runs without a value"
        elif reading.Lacking = 0 then
            $"{value} ({between alone})"
        elif reading.Lacking = reading.OutOf then
            $"no value in any of {reading.OutOf} runs ({between alone})"
        else
            $"no finite value in {reading.Lacking} of {reading.OutOf} runs, and {value} in the others ({between alone} over all)"

    let expected =
        if comparison.AtMost = infinity then
            "above " + Numbers.brief comparison.AtLeast
        elif comparison.AtLeast = -infinity then
            "below " + Numbers.brief comparison.AtMost
        else
            between (struct (comparison.AtLeast, comparison.AtMost))

    // The wider interval is shown where it, and not the usual one, decides.
    let among =
        if reading.IsCertain then
            1.0
        elif isOutside comparison alone then
            chances.ToRefute
        elif clearance comparison alone >= 0.0 then
            chances.ToConfirm
        else
            1.0

    $"{comparison.Subject.Value}: {found}, expected {expected}"
    + (if among > 1.0 then
           $" (as one of {Numbers.brief among} comparisons: {between (reading.Among among)})"
       else
           "")

let private reason (comparison: Comparison) (reading: Reading) : string =
    let struct (_, high) = reading.Among 1.0

    let value =
        if reading.Lacking = 0 && Double.IsNaN reading.Observed then
            "the quantile"
        elif reading.Lacking = 0 then
            Numbers.brief reading.Observed
        else
            "the mean over all runs"

    if high <= comparison.AtLeast then
        $"{value} is too low, where at least {Numbers.brief comparison.AtLeast} is needed"
    else
        $"{value} is too high, where at most {Numbers.brief comparison.AtMost} is allowed"

let private worstFirst: Verdict list =
    [ Verdict.NotReproduced; Verdict.Inconclusive; Verdict.Reproduced ]

/// The first of these outcomes that a part has, from the part that `pick` takes among those.
let private decide (outcomes: Verdict list) (pick: Judgement list -> Judgement) (parts: Judgement list) : Judgement =
    let outcome =
        outcomes
        |> List.find (fun outcome -> parts |> List.exists (fun part -> part.Outcome = outcome))

    let deciding = parts |> List.filter (fun part -> part.Outcome = outcome)

    { pick deciding with
        Undecided = deciding |> List.collect _.Undecided }

let worst (parts: Judgement list) : Judgement =
    { decide worstFirst (List.minBy _.Clearance) parts with
        Cases = List.collect _.Cases parts }

let private best (whole: Condition) (parts: Judgement list) : Judgement =
    let nearest = decide (List.rev worstFirst) (List.maxBy _.Clearance) parts

    { nearest with
        Reason = lazy $"{nearest.Reason.Value}, and no alternative comes closer"
        Cases = [ whole, nearest.Outcome ] }

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private judge (read: Comparison -> Reading) (chances: Chances) (condition: Condition) : Judgement =
    match condition with
    | Condition.All parts ->
        parts
        |> List.map (
            judge
                read
                { chances with
                    ToRefute = chances.ToRefute * float parts.Length }
        )
        |> worst
    | Condition.Any parts ->
        parts
        |> List.map (
            judge
                read
                { chances with
                    ToConfirm = chances.ToConfirm * float parts.Length }
        )
        |> best condition
    | Condition.One comparison ->
        let reading = read comparison
        let inside = clearance comparison (reading.Among chances.ToConfirm)

        let outcome =
            if inside > 0.0 || (inside = 0.0 && comparison.IncludesLimits) then
                Verdict.Reproduced
            elif reading.IsCertain || isOutside comparison (reading.Among chances.ToRefute) then
                Verdict.NotReproduced
            else
                Verdict.Inconclusive

        { Outcome = outcome
          Clearance = inside
          Evidence = lazy (describe chances comparison reading)
          Reason = lazy (reason comparison reading)
          Cases = [ condition, outcome ]
          Undecided =
            [ if outcome = Verdict.Inconclusive then
                  comparison ] }

/// Each of a claim's expectations. Any of them could refute it.
let ofEach (read: Comparison -> Reading) (parts: Condition list) : Judgement list =
    parts
    |> List.map (
        judge
            read
            { ToConfirm = 1.0
              ToRefute = float parts.Length }
    )
