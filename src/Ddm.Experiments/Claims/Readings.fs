namespace Ddm

open System
open Ddm.Core

/// What the runs say of a comparison's quantity.
[<NoEquality; NoComparison>]
type internal Reading =
    {
        /// The mean over the runs that have a value.
        Observed: float
        Lacking: int
        /// Runs without a value that a statistic is not about, so that the interval need not cover them.
        LeftOut: int
        OutOf: int
        /// It is known without any run.
        IsCertain: bool
        /// The interval, as one of so many that must hold together. It covers whatever the lacking runs might have given.
        Among: float -> struct (float * float)
    }

module internal Readings =
    /// Of a sum whose terms cancel.
    let zero: Reading =
        { Observed = 0.0
          Lacking = 0
          LeftOut = 0
          OutOf = 0
          IsCertain = true
          Among = fun _ -> struct (0.0, 0.0) }

    /// The least and the most that a run without a value might stand for.
    let private possible (summand: Summand) : float * float =
        let support = Metric.support summand.Source.Cell summand.Measured

        if summand.Measured.Range.IsWaitingTime then
            support.Most, infinity
        else
            support.Least, support.Most

    /// From the estimates with the lacking runs at their least and at their most. An infinite one leaves that side open.
    let private spanning
        (support: Support)
        (lower: Estimate)
        (upper: Estimate)
        (comparisons: float)
        : struct (float * float) =
        let struct (low, _) =
            Estimate.intervalAmong comparisons support lower.Moments lower.Extremes

        let struct (_, high) =
            Estimate.intervalAmong comparisons support upper.Moments upper.Extremes

        struct ((if lower.Missing > 0 then -infinity else low), (if upper.Missing > 0 then infinity else high))

    let private filled (value: float) (estimate: Estimate) : Estimate =
        let mutable moments, extremes = estimate.Moments, estimate.Extremes

        for _ in 1 .. estimate.Missing do
            moments.Add value

        if estimate.Missing > 0 && not (Double.IsNaN extremes.Least) then
            extremes.Add value

        { estimate with
            Moments = moments
            Extremes = extremes }

    /// A statistic is of the runs that have a value. It stays unknown if others were cut short, or infinite.
    let private leavesOut (summand: Summand, estimate: Estimate) : bool =
        estimate.Statistic.IsSome
        && (estimate.Missing = 0
            || not summand.Measured.Range.IsWaitingTime && estimate.Extremes.Infinite = 0)

    /// From each summand's own estimate. The ends of a sum's terms are added, which is cautious whatever their correlation.
    let ofEstimates (comparison: Comparison) (estimates: Estimate list) : Reading =
        let terms =
            [ for summand, estimate in List.zip comparison.Summands estimates do
                  let least, most = possible summand
                  let support = Metric.support summand.Source.Cell summand.Measured

                  match estimate.Statistic with
                  | Some found when leavesOut (summand, estimate) -> summand.Factor, found.Among
                  | Some _ -> summand.Factor, (fun _ -> struct (-infinity, infinity))
                  | None -> summand.Factor, spanning support (filled least estimate) (filled most estimate) ]

        let mostMissing (isLeftOut: bool) =
            List.zip comparison.Summands estimates
            |> List.filter (leavesOut >> (=) isLeftOut)
            |> List.fold (fun most (_, estimate) -> max most estimate.Missing) 0

        let among (comparisons: float) =
            let add (struct (low: float, high: float)) (factor: float, interval: float -> struct (float * float)) =
                let struct (least, most) = interval comparisons

                if factor > 0.0 then
                    struct (low + factor * least, high + factor * most)
                elif factor < 0.0 then
                    struct (low + factor * most, high + factor * least)
                else
                    struct (low, high)

            List.fold add (struct (0.0, 0.0)) terms

        { Observed =
            List.fold2 (fun sum (factor, _) (estimate: Estimate) -> sum + factor * estimate.Mean) 0.0 terms estimates
          Lacking = mostMissing false
          LeftOut = mostMissing true
          OutOf = estimates.Head.AllRuns
          IsCertain = false
          Among = among }

    /// From the sum in each run. Run r of every cell has the same random numbers, so most of their noise cancels.
    /// `values` gives each summand's value in a run.
    let paired (comparison: Comparison) (values: (int -> float) list) : Reading =
        let runs = comparison.Summands.Head.Source.Runs

        let support =
            Estimate.supportOfSum
                [ for summand in comparison.Summands ->
                      summand.Factor, Metric.support summand.Source.Cell summand.Measured ]

        let sum (inPlaceOfNone: Summand -> float) =
            let terms =
                List.map2 (fun summand value -> summand.Factor, value, inPlaceOfNone summand) comparison.Summands values

            Estimate.ofRuns support runs (fun run ->
                terms
                |> List.sumBy (fun (factor, value, fallback) ->
                    let found = value run
                    factor * (if Double.IsFinite found then found else fallback)))

        let towards (sign: float) (summand: Summand) =
            possible summand |> if sign * summand.Factor > 0.0 then snd else fst

        let observed = sum (fun _ -> nan)

        { Observed = observed.Mean
          Lacking = observed.Missing
          LeftOut = 0
          OutOf = runs
          IsCertain = false
          Among =
            if observed.Missing = 0 then
                spanning support observed observed
            else
                spanning support (sum (towards -1.0)) (sum (towards 1.0)) }
