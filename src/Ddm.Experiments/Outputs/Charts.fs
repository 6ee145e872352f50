/// Small pieces of charts.
module internal Ddm.Charts

open Ddm.Figures

let scale (label: string) : Scale =
    { Label = label
      Names = [||]
      Range = None
      Limits = None
      IsLog = false }

let shareScale (label: string) : Scale =
    { scale label with
        Range = Some(0.0, 1.0) }

let time: Scale = scale "step t"

let curve (name: string) (ink: Ink) (stroke: Stroke) (xs: float[]) (ys: float[]) : Curve =
    { Name = name
      Ink = ink
      Stroke = stroke
      X = xs
      Y = ys
      Low = [||]
      High = [||]
      BandName = ""
      Spread = None
      Missing = [||]
      Colour = None
      Pattern = None }

let banded (name: string) (ink: Ink) (stroke: Stroke) (xs: float[]) (estimates: Estimate[]) : Curve =
    { curve name ink stroke xs (estimates |> Array.map _.Mean) with
        Low = estimates |> Array.map _.Low
        High = estimates |> Array.map _.High
        Missing = estimates |> Array.map _.MissingShare }

let steps (last: int) : float[] = Array.init (last + 1) float

/// From 0, or the lowest value if that is below, to the highest.
let span (values: float seq) : float * float =
    values
    |> Seq.filter System.Double.IsFinite
    |> Seq.fold (fun (low, high) value -> min low value, max high value) (0.0, 0.0)

/// "disagreement D̄" for the paper's metrics, whose symbols say little alone.
let metricLabel (metric: Metric) : string =
    if metric.Symbol.Length <= 2 && metric.Code.IsNone then
        metric.Column.Replace('_', ' ') + " " + metric.Symbol
    else
        metric.Symbol

/// From 0 to the farthest point or band of some curves.
let spanOfCurves (curves: Curve list) : float * float =
    curves
    |> Seq.collect (fun curve -> Seq.concat [ curve.Y; curve.Low; curve.High ])
    |> span

/// A contrast is read against a line at 0.
let guidesOf (metric: Metric) : (string * float) list =
    [ if metric.Form.IsContrast then
          "", 0.0 ]

let axisLabel (axis: Axis) : string =
    List.concat axis
    |> List.map _.Naming.Label
    |> List.distinct
    |> String.concat ", "

let stepLabel (step: Setting list) : string =
    step |> List.map _.Text |> String.concat ", "

/// An axis as a chart's x, with each step's position: its first value where those are distinct numbers.
let along (axis: Axis) : Scale * float[] =
    let firsts =
        axis
        |> List.map (List.tryHead >> Option.map _.Number >> Option.defaultValue nan)
        |> Array.ofList

    if
        Array.forall System.Double.IsFinite firsts
        && (Array.distinct firsts).Length = firsts.Length
    then
        scale axis.Head.Head.Naming.Label, firsts
    else
        { scale (axisLabel axis) with
            Names = axis |> List.map stepLabel |> Array.ofList },
        Array.init axis.Length float

/// Swept values as a legend gives them. Arms, networks and rules have names that speak for themselves.
let legendName (settings: Setting list) : string =
    let named = [ Arm.Naming; Parameters.Network.Naming; Parameters.Dynamics.Naming ]

    let words (setting: Setting) =
        if
            named |> List.exists (fun naming -> naming.Column = setting.Naming.Column)
            && Seq.exists System.Char.IsLetter setting.Text
        then
            setting.Text
        else
            Setting.describe [ setting ]

    settings |> List.map words |> String.concat ", "

let private grouped (describe: Setting list -> string) (plan: Plan) (shown: int) : (string * int[]) list =
    [ 0 .. plan.Cells.Length - 1 ]
    |> List.groupBy (fun index -> List.skip shown plan.Cells[index].Position)
    |> List.sortBy fst
    |> List.map (fun (position, indices) ->
        List.map2 List.item position (List.skip shown plan.Axes)
        |> List.concat
        |> describe,
        Array.ofList indices)

/// The cells' indices, grouped by their values on the axes after the first `shown`, with those values in words.
let facets (plan: Plan) (shown: int) : (string * int[]) list = grouped Setting.describe plan shown

/// The cells of each curve over the first axis, with its name in the legend.
let curveCells (plan: Plan) : (string * int[]) list = grouped legendName plan 1

let titled (parts: string list) : string =
    parts |> List.filter ((<>) "") |> String.concat ", "
