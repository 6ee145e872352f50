namespace Ddm

open System
open System.Collections.Concurrent
open Ddm.Core
open MathNet.Numerics.Distributions

/// What is known of a quantity's values before any run.
[<NoEquality; NoComparison>]
type internal Support =
    {
        /// Infinite where there is no limit.
        Least: float
        Most: float
        /// Its values are 0 and 1.
        IsChance: bool
        /// An interval allows for this many runs at either end of the range, though none was seen there.
        UnseenRuns: float
        /// The settings decide it, so every run has the same value.
        IsFixed: bool
    }

/// A statistic across runs, such as their variance.
[<NoEquality; NoComparison>]
type internal Reckoned =
    {
        Value: float
        /// The runs that it rests on.
        Counted: int
        /// Its interval, as one of so many that must hold together.
        Among: float -> struct (float * float)
    }

/// A mean over runs, or another statistic of them. What too few runs cannot tell is NaN.
[<NoEquality; NoComparison>]
type Estimate =
    internal
        { Moments: Moments
          Extremes: Extremes
          AllRuns: int
          Statistic: Reckoned option
          Interval: struct (float * float) }

    /// The mean, or the value of a statistic such as `variance`.
    member this.Mean: float =
        this.Statistic |> Option.fold (fun _ found -> found.Value) this.Moments.Mean

    /// The standard deviation between runs. A statistic such as `variance` has none.
    member this.Deviation: float =
        if this.Statistic.IsSome then
            nan
        else
            this.Moments.Deviation

    /// The lower end of the mean's 95% interval.
    member this.Low: float = let struct (low, _) = this.Interval in low

    /// The upper end of the mean's 95% interval.
    member this.High: float = let struct (_, high) = this.Interval in high

    /// The number of runs that had a value.
    member this.Runs: int =
        this.Statistic |> Option.fold (fun _ found -> found.Counted) this.Moments.Count

    /// The number of runs that had no value, or an infinite one. The mean leaves them out.
    member this.Missing: int = this.AllRuns - this.Runs

    member internal this.MissingShare: float = float this.Missing / float this.AllRuns

    /// "0.163 (0.159 to 0.167)"
    override this.ToString() : string =
        $"{Numbers.brief this.Mean} ({Numbers.brief this.Low} to {Numbers.brief this.High})"
        + (if this.Missing > 0 then
               $", leaving out {this.Missing} of {this.AllRuns} runs without a value"
           else
               "")

/// Intervals of means. docs/reference/statistics.md gives their reasons and their measured coverage.
module internal Estimate =
    /// The normal distribution's 97.5% point.
    [<Literal>]
    let Z = 1.959963984540054

    /// An outcome that is expected in this many runs is absent from 8% of samples. With 3, for 5%, the intervals of
    /// calm cells would be up to 1.6 times Student's.
    [<Literal>]
    let UnseenRunsOfMean = 2.5

    /// Paired runs seldom differ by the whole range, and a larger allowance would undo the gain from pairing them.
    [<Literal>]
    let private UnseenRunsOfDifference = 1.0

    /// The rule of three: the farthest value seen may be expected in this many more runs than showed it.
    [<Literal>]
    let private RepeatsOfFarthest = 3.0

    /// With this many runs, a mean without a known range is taken to lie between the values seen.
    [<Literal>]
    let private RunsToTrustExtremes = 10

    let private quantiles = ConcurrentDictionary<struct (int * float), float>()

    let tail (comparisons: float) : float = 0.025 / comparisons

    /// MathNet looks for a quantile only up to 800. Beyond this point, the tail is a power of the degrees of freedom.
    [<Literal>]
    let private FarPoint = 700.0

    let studentAmong (comparisons: float) (freedom: int) : float =
        quantiles.GetOrAdd(
            struct (freedom, comparisons),
            fun _ ->
                match StudentT.CDF(0.0, 1.0, float freedom, -FarPoint) / tail comparisons with
                | excess when excess > 1.0 -> FarPoint * excess ** (1.0 / float freedom)
                | _ -> StudentT.InvCDF(0.0, 1.0, float freedom, 1.0 - tail comparisons)
        )

    /// Student's 97.5% point.
    let student (freedom: int) : float = studentAmong 1.0 freedom

    let private wilsonAt (z: float) (share: float) (runs: int) : struct (float * float) =
        let pull = z * z / float runs
        let middle = (share + pull / 2.0) / (1.0 + pull)
        let half = sqrt (pull * (share * (1.0 - share) + pull / 4.0)) / (1.0 + pull)
        struct ((if share = 0.0 then 0.0 else middle - half), (if share = 1.0 then 1.0 else middle + half))

    /// Wilson's interval, which stays honest when every run agrees.
    let wilson (share: float) (runs: int) : struct (float * float) = wilsonAt Z share runs

    /// Student's interval, widened on each side for the skew that the runs show, and for that which they may have missed.
    let private widened
        (comparisons: float)
        (support: Support)
        (moments: Moments)
        (extremes: Extremes)
        : struct (float * float) =
        let runs, mean, variance =
            float moments.Count, moments.Mean, moments.Deviation * moments.Deviation

        let usual =
            studentAmong comparisons (moments.Count - 1) * moments.Deviation / sqrt runs

        let side (room: float) (oppositeRoom: float) (toExtreme: float) =
            // Where the extremes are not kept, some value must lie at least this far out, to give the variance.
            let farthest =
                if not (Double.IsNaN toExtreme) then
                    max 0.0 toExtreme
                elif oppositeRoom > 0.0 then
                    min room (variance / oppositeRoom)
                else
                    0.0

            let shown =
                Double.Hypot(usual, (RepeatsOfFarthest + log comparisons) * farthest / runs)

            if Double.IsFinite room && support.UnseenRuns > 0.0 then
                max shown ((support.UnseenRuns + log comparisons) * room / runs)
            elif
                Double.IsInfinity room
                && moments.Count >= RunsToTrustExtremes
                && not (Double.IsNaN toExtreme)
            then
                min shown farthest
            else
                shown

        let below, above = max 0.0 (mean - support.Least), max 0.0 (support.Most - mean)

        struct (max support.Least (mean - side below above (mean - extremes.Least)),
                min support.Most (mean + side above below (extremes.Greatest - mean)))

    /// An interval wide enough that this many of them all hold together, 95 times in 100 (Bonferroni).
    let intervalAmong
        (comparisons: float)
        (support: Support)
        (moments: Moments)
        (extremes: Extremes)
        : struct (float * float) =
        if support.IsChance && comparisons = 1.0 then
            wilson moments.Mean moments.Count
        elif support.IsChance then
            wilsonAt (-Normal.InvCDF(0.0, 1.0, tail comparisons)) moments.Mean moments.Count
        elif moments.Count < 2 then
            struct (nan, nan)
        elif support.IsFixed && moments.Deviation = 0.0 then
            struct (moments.Mean, moments.Mean)
        else
            widened comparisons support moments extremes

    let create (support: Support) (allRuns: int) (moments: Moments) (extremes: Extremes) : Estimate =
        { Moments = moments
          Extremes = extremes
          AllRuns = allRuns
          Statistic = None
          Interval = intervalAmong 1.0 support moments extremes }

    let ofColumn (support: Support) (column: int) (sample: Ensemble) : Estimate =
        create support sample.Runs (sample.Column column) (sample.ExtremesOf column)

    /// From each run's value.
    let ofRuns (support: Support) (runs: int) (value: int -> float) : Estimate =
        let mutable moments, extremes = Moments(), Extremes()

        for run in 0 .. runs - 1 do
            let found = value run
            moments.Add found
            extremes.Add found

        create support runs moments extremes

    /// The support of a weighted sum that is taken run by run.
    let supportOfSum (terms: (float * Support) list) : Support =
        let ends (weight: float, support: Support) =
            if weight = 0.0 then
                0.0, 0.0
            elif weight > 0.0 then
                weight * support.Least, weight * support.Most
            else
                weight * support.Most, weight * support.Least

        // Chances that differ at all differ by their whole range.
        let unseen (_, support: Support) =
            if support.IsChance then
                support.UnseenRuns
            else
                min support.UnseenRuns UnseenRunsOfDifference

        { Least = terms |> List.sumBy (ends >> fst)
          Most = terms |> List.sumBy (ends >> snd)
          IsChance = false
          IsFixed = terms |> List.forall (snd >> _.IsFixed)
          UnseenRuns = terms |> List.map unseen |> List.min }

    let supportOfDifference (left: Support) (right: Support) : Support = supportOfSum [ 1.0, left; -1.0, right ]

    /// For a value that cannot vary, such as the difference of a cell from itself.
    let exactly (estimate: Estimate) : Estimate =
        { estimate with
            Interval = struct (estimate.Mean, estimate.Mean) }
