/// Tipping points beside the values that a formula predicts. Nothing is fitted.
module internal Ddm.Prediction

open Ddm.Figures

[<NoEquality; NoComparison>]
type private Pair =
    {
        Cell: Planned
        Predicted: float
        /// Unknown unless the cell has exactly one crossing.
        Measured: Interval
    }

    member this.Ratio: float = this.Measured.Value / this.Predicted

let private table (file: string) (plan: Plan) (pairs: Pair[]) : Artifact =
    [ for pair in pairs ->
          Plan.sweptFields plan pair.Cell
          @ Interval.fields pair.Measured
          @ List.map Numbers.measured [ pair.Predicted; pair.Ratio ] ]
    |> Table.named file (Plan.sweptColumns plan @ Interval.columns "value" @ [ "predicted"; "ratio" ])

let private finding (pairs: Pair[]) : string option =
    match pairs |> Array.filter (fun pair -> System.Double.IsFinite pair.Ratio) with
    | [||] -> None
    | known ->
        let ratios = known |> Array.map _.Ratio |> Array.sort
        let met = known |> Array.filter (fun pair -> pair.Measured.Covers pair.Predicted)

        Some(
            $"The crossings are {Numbers.brief ratios[0]} to {Numbers.brief (Array.last ratios)} times the formula's values. "
            + $"It meets {met.Length} of their {known.Length} intervals."
        )

let private panel (file: string) (plan: Plan) (y: Naming) (pairs: Pair[]) (facet: string, indices: int[]) : Draft =
    let x, positions = Charts.along plan.Axes.Head

    let points =
        indices
        |> Array.map (fun index -> positions[pairs[index].Cell.Position.Head], pairs[index])
        |> Array.sortBy fst

    let measured = points |> Array.map (fun (at, pair) -> at, pair.Measured)
    let predicted = points |> Array.map (fun (_, pair) -> pair.Predicted)

    let curves =
        [ Interval.curve "measured" (Ink.Nth 0) Stroke.Whiskers measured
          Charts.curve "formula" (Ink.Nth 1) Stroke.Line (Array.map fst points) predicted ]

    Output.panel file (Charts.titled [ "formula"; facet ]) (Chart.Curves(x, Charts.scale y.Label, curves, []))

let private make
    (tipping: Tipping)
    (plan: Plan)
    (predicted: float[])
    (answers: Crossings.Answer[])
    : Product<TippingPoint> =
    let file = tipping.Stem + "_predicted.csv"

    let pairs =
        (plan.Cells, predicted, answers)
        |||> Array.map3 (fun cell value answer ->
            { Cell = cell
              Predicted = value
              Measured =
                match answer.Found with
                | [ only ] -> only.Where
                | _ -> Interval.unknown })

    let facets = if plan.Axes.IsEmpty then [] else Charts.facets plan 1
    let found = Tipping.product tipping plan answers

    { found with
        Files = found.Files @ [ table file plan pairs ]
        Panels =
            found.Panels
            @ List.map (panel file plan tipping.Variation.Naming pairs) (Design.shown facets)
        Findings = Option.toList (finding pairs) @ found.Findings }

let output (formula: Point -> float) (tipping: Tipping) : Output<TippingPoint> =
    Tipping.output "tipping" tipping (fun plan -> make tipping plan (Array.map (Design.pointOf >> formula) plan.Cells))
