namespace Ddm

open Ddm.Figures
open MathNet.Numerics.Statistics

/// A method's estimate with its 95% interval. What is unknown is NaN.
[<Sealed>]
type Interval internal (value: float, low: float, high: float) =
    /// The estimate.
    member _.Value: float = value

    /// The lower end.
    member _.Low: float = low

    /// The upper end.
    member _.High: float = high

    /// Whether the interval holds this number.
    member _.Covers(number: float) : bool = low <= number && number <= high

    /// "0.163 (0.159 to 0.167)"
    override _.ToString() : string =
        $"{Numbers.brief value} ({Numbers.brief low} to {Numbers.brief high})"

module internal Interval =
    let unknown: Interval = Interval(nan, nan, nan)

    let ofEstimate (estimate: Estimate) : Interval =
        Interval(estimate.Mean, estimate.Low, estimate.High)

    /// An estimate with the middle 95% of some draws.
    let around (value: float) (draws: float[]) : Interval =
        Interval(value, Statistics.Quantile(draws, 0.025), Statistics.Quantile(draws, 0.975))

    /// The median and the middle 95%.
    let ofDraws (draws: float[]) : Interval = around (Statistics.Median draws) draws

    /// Cut to a range in which the truth is known to lie.
    let within (least: float) (most: float) (interval: Interval) : Interval =
        let cut (value: float) = System.Math.Clamp(value, least, most)
        Interval(cut interval.Value, cut interval.Low, cut interval.High)

    let columns (name: string) : string list = [ name; name + "_low"; name + "_high" ]

    let fields (interval: Interval) : string list =
        List.map Numbers.measured [ interval.Value; interval.Low; interval.High ]

    let curve (name: string) (ink: Ink) (stroke: Stroke) (points: (float * Interval)[]) : Curve =
        let xs, intervals = Array.unzip points

        { Charts.curve name ink stroke xs (intervals |> Array.map _.Value) with
            Low = intervals |> Array.map _.Low
            High = intervals |> Array.map _.High }
