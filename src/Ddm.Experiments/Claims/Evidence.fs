namespace Ddm

open System.Collections.Generic
open Ddm.Core

/// What the runs say of some expectations.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Evidence =
    { Reading: Comparison -> Reading
      Mean: Summand -> Estimate }

/// The runs that some expectations need.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Inquiry =
    {
        Jobs: Job[]
        /// The most that pairing may add.
        FurtherRuns: int64
        /// From the ensembles of `Jobs`, and a way to get more.
        Gather: Ensemble[] -> (Job[] -> Ensemble[]) -> Evidence
    }

module internal Inquiry =
    let private distinct (jobs: Job[]) : Job[] =
        jobs |> Array.distinctBy (fun job -> job.Key, job.Runs)

    /// `claims` holds each claim's expectations with their conditions. Comparisons that `isZero` need no pairing.
    let create (plan: Plan) (isZero: Comparison -> bool) (claims: (Expectation * Condition) list list) : Inquiry =
        // A statistic has no value in a single run, and so cannot be paired.
        let isSum (comparison: Comparison) =
            comparison.Summands.Length > 1
            && not (isZero comparison)
            && not (comparison.Summands |> List.exists _.Measured.Form.IsStatistic)

        // Sums are paired. But `allOf` and `anyOf` often span a whole figure's cells, whose summaries decide most of
        // their parts, so those are run again for pairing only if they need it.
        let pairedAtOnce, summarised =
            [ for expectation, condition in List.concat claims do
                  for comparison in Comparisons.leaves condition ->
                      comparison, isSum comparison && (plan.KeepsRuns || expectation.IsWithin) ]
            |> List.partition snd
            |> fun (first, second) -> List.map fst first, List.map fst second

        let unpaired = List.filter isSum summarised
        let sums = pairedAtOnce @ unpaired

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

        let keeping = Probes.ofMetrics plan.Classifier true kept
        Probes.refuseIfTooManyKept "the claims' differences" (distinct (jobs keeping sums))

        let gather (known: Ensemble[]) (evaluate: Job[] -> Ensemble[]) : Evidence =
            let readings = Dictionary<Comparison, Reading>()
            let means = Dictionary<Summand, Estimate>(HashIdentity.Reference)

            let pair (ensembles: Queue<Ensemble>) (comparison: Comparison) =
                let values (summand: Summand) =
                    let ensemble = ensembles.Dequeue()

                    let column =
                        kept |> List.findIndex (fun metric -> metric.Column = summand.Measured.Column)

                    means[summand] <- Probes.estimate summand.Measured column ensemble
                    fun run -> ensemble.Value(run, column)

                readings[comparison] <- Readings.paired comparison (List.map values comparison.Summands)

            let ensembles = Queue known

            for comparison in summarised do
                for summand in comparison.Summands do
                    let column = Measures.columnOf plan (Metric.compared summand.Measured)
                    means[summand] <- Probes.statistic summand.Measured column (ensembles.Dequeue())

                readings[comparison] <-
                    if isZero comparison then
                        Readings.zero
                    else
                        Readings.ofEstimates comparison [ for summand in comparison.Summands -> means[summand] ]

            List.iter (pair ensembles) pairedAtOnce
            let read (comparison: Comparison) = readings[comparison]

            let undecided =
                claims
                |> List.collect (List.map snd >> Judgements.ofEach read)
                |> List.collect _.Undecided
                |> List.filter (HashSet unpaired).Contains

            if not undecided.IsEmpty then
                List.iter (pair (Queue(evaluate (jobs keeping undecided)))) undecided

            { Reading = read
              Mean = fun summand -> means[summand] }

        // The summary's own probe, so that a claim on a cell of a sweep costs no runs.
        { Jobs = Array.append (jobs (Probes.summaryProbe plan) summarised) (jobs keeping pairedAtOnce)
          FurtherRuns = distinct (jobs keeping unpaired) |> Array.sumBy (fun job -> int64 job.Runs)
          Gather = gather }
