/// The output of `expect`: the runs that claims need, and their table.
module internal Ddm.Verdicts

open System.Collections.Generic
open Ddm.Core

[<Literal>]
let File = "claims.csv"

[<Literal>]
let Reproduced = Judgements.Reproduced

[<Literal>]
let NotReproduced = Judgements.NotReproduced

[<Literal>]
let Inconclusive = Judgements.Inconclusive

let table (rows: ClaimRow list) : Artifact =
    rows
    |> List.map (fun row -> [ row.Claim; row.Paper; row.Measured; row.Verdict; row.Remark ])
    |> Table.named File [ "claim"; "paper"; "measured"; "verdict"; "remark" ]

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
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

        let judgeEach = Judgements.ofEach (fun comparison -> readings[comparison])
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
              Verdict = (Judgements.worst judgements).Outcome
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
