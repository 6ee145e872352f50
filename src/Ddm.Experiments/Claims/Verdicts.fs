/// Judges claims by where their intervals lie.
module internal Ddm.Verdicts

open System
open System.Collections.Generic
open Ddm.Core

[<Literal>]
let File = "claims.csv"

[<Literal>]
let Reproduced = "reproduced"

[<Literal>]
let NotReproduced = "not reproduced"

[<Literal>]
let Inconclusive = "inconclusive"

/// How many chances a claim has to be confirmed, and to be refuted, by luck. Each part of an `allOf` could refute it,
/// and each part of an `anyOf` could confirm it. Intervals widen with that number, on that side alone.
type private Chances = { ToConfirm: float; ToRefute: float }

[<NoEquality; NoComparison>]
type private Judgement =
    {
        Outcome: string
        /// How far the deciding interval is inside the expected range. Below 0, it reaches outside.
        Clearance: float
        Evidence: Lazy<string>
        /// The comparisons that leave it inconclusive.
        Undecided: Comparison list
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
        if reading.Lacking = 0 then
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
        if isOutside comparison alone then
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

let private worstFirst: string list = [ NotReproduced; Inconclusive; Reproduced ]

/// The first of these outcomes that a part has, from the part that `pick` takes among those.
let private decide (outcomes: string list) (pick: Judgement list -> Judgement) (parts: Judgement list) : Judgement =
    let outcome =
        outcomes
        |> List.find (fun outcome -> parts |> List.exists (fun part -> part.Outcome = outcome))

    let deciding = parts |> List.filter (fun part -> part.Outcome = outcome)

    { pick deciding with
        Undecided = deciding |> List.collect _.Undecided }

let private worst: Judgement list -> Judgement =
    decide worstFirst (List.minBy _.Clearance)

let private best: Judgement list -> Judgement =
    decide (List.rev worstFirst) (List.maxBy _.Clearance)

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
        |> best
    | Condition.One comparison ->
        let reading = read comparison
        let inside = clearance comparison (reading.Among chances.ToConfirm)

        let outcome =
            if inside >= 0.0 then
                Reproduced
            elif isOutside comparison (reading.Among chances.ToRefute) then
                NotReproduced
            else
                Inconclusive

        { Outcome = outcome
          Clearance = inside
          Evidence = lazy (describe chances comparison reading)
          Undecided =
            [ if outcome = Inconclusive then
                  comparison ] }

let table (rows: ClaimRow list) : Artifact =
    rows
    |> List.map (fun row -> [ row.Claim; row.Paper; row.Measured; row.Verdict; row.Remark ])
    |> Table.named File [ "claim"; "paper"; "measured"; "verdict"; "remark" ]

let rec private hasEmptyList (expectation: Expectation) : bool =
    match expectation with
    | Expectation.Within _ -> false
    | Expectation.All parts
    | Expectation.Any parts -> parts.IsEmpty || List.exists hasEmptyList parts

let private mistakes (claim: Claim) : string list =
    let whole = Expectation.All claim.Expectations

    [ if hasEmptyList whole then
          $"the claim \"{claim.Name}\" expects nothing; give it a list such as [ mean Consensus |> above 0.9 ]."
      if not (Comparisons.ranges whole |> List.forall (fun (_, least, most) -> least <= most)) then
          $"the claim \"{claim.Name}\" expects an empty range; its limits must be numbers, and a tolerance 0 or more." ]

let private isSum (comparison: Comparison) : bool = comparison.Summands.Length > 1

let private prepare (claims: Claim list) (plan: Plan) : Prepared =
    refuseAny (List.collect mistakes claims)

    let conditions =
        [ for claim in claims -> claim.Expectations |> List.map (Comparisons.condition plan) ]

    // Sums are paired. But `allOf` and `anyOf` often span a whole figure's cells, whose summaries decide most of
    // their parts, so those are run again for pairing only if they need it.
    let pairedAtOnce, summarised =
        [ for expectation, condition in List.zip (List.collect _.Expectations claims) (List.concat conditions) do
              for comparison in Comparisons.leaves condition ->
                  comparison, isSum comparison && (plan.KeepsRuns || expectation.IsWithin) ]
        |> List.partition snd
        |> fun (first, second) -> List.map fst first, List.map fst second

    let sums = List.filter isSum (pairedAtOnce @ summarised)

    let kept =
        if plan.KeepsRuns then
            plan.Metrics
        else
            sums
            |> List.collect _.Summands
            |> List.map _.Measured
            |> List.distinctBy _.Column

    let jobs (probe: Probe) (comparisons: Comparison list) =
        comparisons
        |> List.collect _.Summands
        |> List.map (_.Source >> Probes.job plan probe)
        |> Array.ofList

    let distinct (all: Job[]) =
        all |> Array.distinctBy (fun job -> job.Key, job.Runs)

    let keeping = Probes.ofMetrics plan.Classifier true kept
    Probes.refuseIfTooManyKept "the claims' differences" (distinct (jobs keeping sums))

    // The summary's own probe, so that a claim on a cell of a sweep costs no runs.
    let known =
        Array.append (jobs (Probes.summaryProbe plan) summarised) (jobs keeping pairedAtOnce)

    let make (context: Context) =
        let readings = Dictionary<Comparison, Reading>()

        let pair (samples: Queue<Ensemble>) (comparison: Comparison) =
            let values (summand: Summand) =
                let sample = samples.Dequeue()

                let column =
                    kept |> List.findIndex (fun metric -> metric.Column = summand.Measured.Column)

                fun run -> sample.Value(run, column)

            readings[comparison] <- Readings.paired comparison (List.map values comparison.Summands)

        let samples = Queue context.Samples

        for comparison in summarised do
            let estimate (summand: Summand) =
                Probes.estimate summand.Measured (Measures.columnOf plan summand.Measured) (samples.Dequeue())

            readings[comparison] <- Readings.ofEstimates comparison (List.map estimate comparison.Summands)

        List.iter (pair samples) pairedAtOnce

        let judgeEach (parts: Condition list) =
            parts
            |> List.map (
                judge
                    (fun comparison -> readings[comparison])
                    { ToConfirm = 1.0
                      ToRefute = float parts.Length }
            )

        let unpaired = HashSet(List.filter isSum summarised)

        let undecided =
            conditions
            |> List.collect judgeEach
            |> List.collect _.Undecided
            |> List.filter unpaired.Contains

        if not undecided.IsEmpty then
            List.iter (pair (Queue(context.Evaluate(jobs keeping undecided)))) undecided

        let row (claim: Claim) (parts: Condition list) =
            let judgements = judgeEach parts

            { Claim = claim.Name
              Paper = claim.Statement
              Measured = judgements |> List.map _.Evidence.Value |> String.concat "; "
              Verdict = (worst judgements).Outcome
              Remark = claim.Remark }

        let rows = List.map2 row claims conditions

        { Output.nothing with
            Files = [ table rows ]
            Values = List.map box rows }

    { Output.fromJobs known make with
        SearchRuns =
            distinct (jobs keeping (List.filter isSum summarised))
            |> Array.sumBy (fun job -> int64 job.Runs) }

let output (claims: Claim list) : Output =
    { Output.create "expect" [ for claim in claims -> claim.Name ] (prepare claims) with
        Metrics =
            claims
            |> List.collect _.Expectations
            |> List.collect Comparisons.termsOf
            |> List.map _.Metric
            |> List.distinctBy (fun metric -> metric.Column, Option.toObj metric.Code) }
