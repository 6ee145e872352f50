namespace Ddm

open System
open Ddm.Core
open MathNet.Numerics.Distributions

/// A statistic across runs, other than their mean.
[<RequireQualifiedAccess>]
type internal RunStatistic =
    | Variance
    | Quantile of share: float
    | Binder of centre: float

/// Their values and intervals. docs/how-to/distributions.md gives the measured coverage.
module internal RunStatistic =
    /// Bonett's trimmed mean needs this many, and fewer say nothing of a fourth moment.
    [<Literal>]
    let private FewestRuns = 5

    let private unknown: struct (float * float) = struct (nan, nan)

    let private sumOfPowers (power: int) (centre: float) (values: float[]) : float =
        values |> Array.sumBy (fun value -> pown (value - centre) power)

    /// Bonett's interval, which follows the runs' kurtosis. Its top allows for unseen runs at the range's far end.
    let private variance (support: Support) (sorted: float[]) : Reckoned =
        let runs = float sorted.Length
        let plain = Estimate.ofRuns support sorted.Length (Array.get sorted)
        let value = plain.Deviation * plain.Deviation

        let among (comparisons: float) =
            let z = -Normal.InvCDF(0.0, 1.0, Estimate.tail comparisons)

            if sorted.Length < FewestRuns || runs <= z then
                unknown
            elif value = 0.0 && support.IsFixed then
                struct (0.0, 0.0)
            else
                let cut = int (runs / (2.0 * sqrt (runs - 4.0)))
                let trimmed = Array.average sorted[cut .. sorted.Length - 1 - cut]
                let kurtosis = runs * sumOfPowers 4 trimmed sorted / pown (value * (runs - 1.0)) 2
                let shift = runs / (runs - z)

                let factor =
                    if value = 0.0 then
                        1.0
                    else
                        exp (z * shift * sqrt ((kurtosis - (runs - 3.0) / runs) / (runs - 1.0)))

                let room =
                    [ plain.Mean - support.Least; support.Most - plain.Mean ]
                    |> List.filter (fun distance -> Double.IsFinite distance && support.UnseenRuns > 0.0)
                    |> List.fold max 0.0

                let unseen = (support.UnseenRuns + log comparisons) * room * room / runs
                struct (min value (shift * value / factor), max (shift * value * factor) (value + unseen))

        { Value = value
          Counted = sorted.Length
          Among = among }

    /// The chances of 0 to `trials` successes, built outwards from the likeliest so that none overflows.
    let private binomial (trials: int) (chance: float) : float[] =
        let weights, odds = Array.zeroCreate<float> (trials + 1), chance / (1.0 - chance)
        let likeliest = int (float trials * chance)
        weights[likeliest] <- 1.0

        for count in likeliest + 1 .. trials do
            weights[count] <- weights[count - 1] * odds * float (trials - count + 1) / float count

        for count in likeliest - 1 .. -1 .. 0 do
            weights[count] <- weights[count + 1] / odds * float (count + 1) / float (trials - count)

        let total = Array.sum weights
        weights |> Array.map (fun weight -> weight / total)

    /// By NumPy's and R's default rule. The interval runs between two of the values, and holds for any distribution.
    let private quantile (share: float) (support: Support) (sorted: float[]) : Reckoned =
        let value =
            if sorted.Length = 0 then
                nan
            else
                let place = Numbers.tidy (share * float (sorted.Length - 1))
                let before, after = sorted[int (floor place)], sorted[int (ceil place)]
                before + place % 1.0 * (after - before)

        let among (comparisons: float) =
            let chances = binomial sorted.Length share

            let inTail (fromEnd: float seq) =
                Seq.scan (+) 0.0 fromEnd
                |> Seq.skip 1
                |> Seq.takeWhile (fun sum -> sum <= Estimate.tail comparisons)
                |> Seq.length

            let below, above = inTail chances, inTail (Array.rev chances)

            struct ((if below = 0 then support.Least else sorted[below - 1]),
                    (if above = 0 then
                         support.Most
                     else
                         sorted[sorted.Length - above]))

        { Value = if Double.IsFinite value then value else nan
          Counted = sorted.Length
          Among = among }

    /// The jackknife's values take a mean's interval. Its bottom allows for unseen runs at the centre.
    let private binder (centre: float) (values: float[]) : Reckoned =
        let runs = float values.Length
        let second, fourth = sumOfPowers 2 centre values, sumOfPowers 4 centre values

        let cumulant (count: float) (squares: float) (fourths: float) =
            1.0 - count * fourths / (3.0 * squares * squares)

        let value = cumulant runs second fourth

        let without =
            values
            |> Array.map (fun own ->
                cumulant (runs - 1.0) (second - pown (own - centre) 2) (fourth - pown (own - centre) 4))

        let unbounded =
            { Least = -infinity
              Most = infinity
              IsChance = false
              UnseenRuns = 0.0
              IsFixed = false }

        let middle = Array.sum without / runs

        let jackknife =
            Estimate.ofRuns unbounded values.Length (fun run -> value + (runs - 1.0) * (middle - without[run]))

        let among (comparisons: float) =
            if jackknife.Runs < FewestRuns then
                unknown
            else
                let struct (low, high) =
                    Estimate.intervalAmong comparisons unbounded jackknife.Moments jackknife.Extremes

                let diluted =
                    cumulant (runs + Estimate.UnseenRunsOfMean + log comparisons) second fourth

                struct (min low diluted, max value (min high (2.0 / 3.0)))

        { Value = value
          Counted = values.Length
          Among = among }

    /// Over the runs that have a value. But a quantile of a waiting time counts the others, as longer than any seen.
    let estimate (statistic: RunStatistic) (support: Support) (isWaitingTime: bool) (values: float[]) : Estimate =
        let finite = Array.filter Double.IsFinite values

        let found =
            match statistic with
            | RunStatistic.Variance -> variance support (Array.sort finite)
            | RunStatistic.Binder centre -> binder centre finite
            | RunStatistic.Quantile share when isWaitingTime ->
                let late =
                    Array.append (Array.sort finite) (Array.create (values.Length - finite.Length) infinity)
                    |> quantile share { support with Most = infinity }

                { late with
                    Among = late.Among >> fun (struct (low, high)) -> struct (min low support.Most, high) }
            | RunStatistic.Quantile share ->
                values
                |> Array.filter (Double.IsNaN >> not)
                |> Array.sort
                |> quantile share support

        { Estimate.ofRuns support values.Length (Array.get values) with
            Statistic = Some found
            Interval = found.Among 1.0 }
