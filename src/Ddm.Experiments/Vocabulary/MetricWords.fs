namespace Ddm

open Ddm.Core

/// Words that make series, ranges, groups and contrasts of metrics.
[<AutoOpen>]
module MetricWords =
    /// Your own metric at each step, for `series` and `atStep`. In the summary it is its value at the last step.
    /// `metricOverTime "lead" (fun run step -> run.PlusAt step - run.MinusAt step)`
    let metricOverTime (name: string) (measure: Run -> int -> float) : Metric =
        { metric name (fun run -> measure run run.Scenario.Steps) with
            Code = Some measure }
        |> Metric.overTime name name (fun run step -> Metric.calling name (fun () -> measure run step))

    /// States the range of your own metric, so that its intervals allow for rare runs at the ends: `|> bounded -1.0 1.0`.
    /// An end may be `infinity`.
    let bounded (least: float) (most: float) (own: Metric) : Metric =
        let checkedValue (name: string) (value: float) =
            if value < least || value > most then
                refuse
                    $"the metric \"{name}\" gave {Numbers.exact value}, outside its range of {Numbers.exact least} to {Numbers.exact most}; widen `bounded`."

            value

        let bound (inner: Metric) =
            if inner.Form.IsOfAgents then
                refuse $"{inner.Column} has a value for each agent; leave out `bounded`, which is for a metric of runs."

            if inner.Code.IsNone || inner.IsChance then
                refuse $"{inner.Column} has a range already; `bounded` is for a metric of your own."

            if least >= most || System.Double.IsNaN least || System.Double.IsNaN most then
                refuse $"`bounded` gives {inner.Column} an empty range; put the lower end first."

            let limited =
                { inner with
                    Range = MetricRange.between least most
                    Measure = fun classifier run -> checkedValue inner.Column (inner.Measure classifier run) }

            match inner.OverTime with
            | Some series ->
                limited
                |> Metric.overTime series.Column series.Symbol (fun run step ->
                    checkedValue inner.Column (series.At run step))
            | None -> limited

        Metric.beneathContrast bound own

    let private inGroups (metric: Metric) : Group -> Metric =
        match metric.InGroup, metric.Form with
        | Some within, (MetricForm.Plain | MetricForm.OfAgents _) -> within
        | _ when metric.Group.IsSome || metric.Form.IsByGroup ->
            refuse $"{metric.Column} is in groups already; for pairs of values, add an attribute that joins them."
        | _ ->
            refuse (
                $"{metric.Column} cannot be taken in a group; choose PlusShare, MinusShare, SilentShare, Reach, "
                + "Disagreement, FinalDisagreement or a value of each agent, or read `run.Agent(index)` in a metric of your own."
            )

    /// A metric for each value of an attribute or of a rule's label: `MinusShare |> by "party"`, or `by "block"`.
    let by (attribute: string) (metric: Metric) : Metric =
        metric
        |> Metric.beneathContrast (fun whole ->
            inGroups whole |> ignore
            Metric.byGroup attribute whole)

    /// A metric in one group: `MinusShare |> inGroup "party" "left"`, or `inGroup "block" 0`.
    let inGroup (attribute: string) (value: 'Value) (metric: Metric) : Metric =
        metric
        |> Metric.beneathContrast (fun whole -> inGroups whole (Group(attribute, Values.text value)))

    /// A metric's difference, run by run, from an arm or another swept value: `MinusShare |> against "nothing"`,
    /// `against 0.1` or `against (Commitment => 0)`.
    let against (baseline: 'Value) (metric: Metric) : Metric =
        if metric.Form.IsContrast then
            refuse $"{metric.Column} is a contrast already; use `against` once."

        if metric.Form.IsStatistic || metric.Form.IsOfAgents then
            refuse
                $"`against` pairs one value from each run, and {metric.Column} is not that; compare statistics with `inArm` in a claim."

        Metric.contrast (SweptValue.create baseline) metric
