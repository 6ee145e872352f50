namespace Ddm

open Ddm.Figures
open MathNet.Numerics.Statistics

/// What observations say about one parameter.
[<Sealed>]
type Posterior internal (cell: Point, variation: Variation, draws: float[], truth: float, fitsData: bool) =
    /// An interval that takes more of the range than this says little that the range did not.
    static let loose = 2.0 / 3.0

    let estimate =
        if variation.IsWhole then
            let quantile (part: float) =
                Statistics.QuantileCustom(draws, part, QuantileDefinition.EmpiricalInvCDF)

            Interval(quantile 0.5, quantile 0.025, quantile 0.975)
        else
            Interval.ofDraws draws

    /// The cell of the sweep.
    member _.Cell: Point = cell

    /// The parameter that was estimated.
    member _.Parameter: Parameter = variation.Parameter

    /// The median and the middle 95% of the kept draws.
    member _.Estimate: Interval = estimate

    /// The kept draws. Those of one cell's parameters are in the same order, so they show trade-offs.
    member _.Draws: float[] = Array.copy draws

    /// The share of the range that the interval takes.
    member internal _.Spread: float =
        Variation.width
            { variation with
                Least = estimate.Low
                Most = estimate.High }
        / Variation.width variation

    member internal this.IsNarrow: bool = this.Spread <= loose

    /// False if the interval takes more than two thirds of the range, or if no simulation comes near the data.
    member this.IsPinnedDown: bool = fitsData && this.IsNarrow

    member internal _.Variation: Variation = variation

    /// NaN unless the observations were simulated.
    member internal _.Truth: float = truth

module internal Posterior =
    [<Literal>]
    let private Bars = 20

    let columns: string list =
        [ "parameter"; "from"; "to" ]
        @ Interval.columns "median"
        @ [ "pinned_down"; "truth" ]

    let fields (posterior: Posterior) : string list =
        let variation = posterior.Variation

        [ variation.Naming.Column
          Numbers.exact variation.Least
          Numbers.exact variation.Most ]
        @ Interval.fields posterior.Estimate
        @ [ (if posterior.IsPinnedDown then "1" else "0"); Numbers.exact posterior.Truth ]

    let describe (posterior: Posterior) : string =
        $"{posterior.Variation.Naming.Symbol} = {posterior.Estimate}"

    let warning (posterior: Posterior) : string option =
        let variation, median = posterior.Variation, posterior.Estimate.Value

        if not posterior.IsNarrow then
            Some(
                $"The data do not pin down {variation.Naming.Label}: its interval takes {round (100.0 * posterior.Spread)}%% "
                + "of its range. Fix it from other knowledge, or observe more."
            )
        elif min (median - variation.Least) (variation.Most - median) < 0.05 * Variation.width variation then
            Some
                $"The estimate of {variation.Naming.Label} lies at an end of its range; widen the range, if the model allows."
        else
            None

    /// A histogram over the whole range, against the flat prior.
    let chart (posterior: Posterior) : Chart =
        let variation, draws = posterior.Variation, posterior.Draws
        let width = Variation.width variation

        let bar =
            if variation.IsWhole then
                ceil (width / float Bars)
            else
                width / float Bars

        let count = int (ceil (width / bar - 1e-9))
        let first = variation.Least - (if variation.IsWhole then 0.5 else 0.0)
        let heights = Array.zeroCreate<float> count

        for draw in draws do
            let index = min (count - 1) (int ((draw - first) / bar))
            heights[index] <- heights[index] + 1.0 / float draws.Length

        let edges = Array.init (count + 1) (fun index -> first + bar * float index)

        let curves =
            [ Charts.curve "posterior" (Ink.Nth 0) Stroke.Steps edges (Array.append heights [| Array.last heights |])
              if not (System.Double.IsNaN posterior.Truth) then
                  Charts.curve
                      "true value"
                      (Ink.Nth 1)
                      Stroke.Line
                      (Array.create 2 posterior.Truth)
                      [| 0.0; Array.max heights |] ]

        Chart.Curves(
            Charts.scale variation.Naming.Label,
            Charts.scale "share of kept draws",
            curves,
            [ "prior", bar / width ]
        )
