namespace Ddm

open System
open Ddm.Figures
open MathNet.Numerics.Statistics

/// What the band around a curve of means shows, as `standardErrors` and `quantiles` make.
[<Sealed>]
type Band internal (name: string, ends: float[] -> Spread -> (float * float)[]) =
    /// None for a chart without means over runs.
    member internal _.Apply(chart: Chart) : Chart option =
        let banded (curve: Curve) =
            match curve.Spread with
            | Some spread ->
                let low, high = Array.unzip (ends curve.Y spread)

                { curve with
                    Low = low
                    High = high
                    BandName = name }
            | None -> curve

        match chart with
        | Chart.Curves(x, y, curves, guides) when curves |> List.exists _.Spread.IsSome ->
            Some(Chart.Curves(x, y, List.map banded curves, guides))
        | _ -> None

module internal Bands =
    let standardErrors (count: float) : Band =
        let around (mean: float) (error: float) =
            mean - count * error, mean + count * error

        Band(
            $"""mean ± {Numbers.exact count} standard error{if count = 1.0 then "" else "s"}""",
            fun means spread -> Array.map2 around means spread.Errors
        )

    /// By NumPy's and R's default rule, among the runs that have a finite value.
    let quantiles (low: float) (high: float) : Band =
        let ends (values: float[]) =
            let sorted = values |> Array.filter Double.IsFinite |> Array.sort

            let at (share: float) =
                SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7)

            at low, at high

        Band(
            $"quantiles {Numbers.exact low} to {Numbers.exact high} of the runs",
            fun _ spread -> spread.Values() |> Seq.map ends |> Array.ofSeq
        )

    /// Panels that shared a scale get a new one, from 0 to the farthest of their points and bands.
    let rescaled (charts: Chart list) : Chart list =
        let shared (chart: Chart) =
            match chart with
            | Chart.Curves(_, y, curves, _) when y.Range.IsSome && curves |> List.exists _.Spread.IsSome ->
                Some(y, curves)
            | _ -> None

        let span (scale: Scale) =
            Ticks.extremes
                [ yield [| 0.0 |]
                  for other, curves in List.choose shared charts do
                      if other = scale then
                          for curve in curves do
                              yield! [ curve.Y; curve.Low; curve.High ] ]

        [ for chart in charts do
              match chart with
              | Chart.Curves(x, y, curves, guides) when (shared chart).IsSome ->
                  Chart.Curves(x, { y with Range = Some(span y) }, curves, guides)
              | _ -> chart ]
