/// Gives each cell the runs that it needs. The rounds depend on the cell's own results alone, so they repeat exactly.
module internal Ddm.RunsByPrecision

open Ddm.Core

/// Fewer runs would judge the deviation too poorly to stop on.
[<Literal>]
let private Round = 64

/// How many times too wide each cell's interval is, or the widest of its groups'. Infinite while it has none.
let private excess (precision: Precision) (plan: Plan) (ensembles: Ensemble[]) : float[] =
    let ratio (estimate: Estimate) =
        let width = (estimate.High - estimate.Low) / 2.0 / precision.HalfWidth
        if System.Double.IsNaN width then infinity else width

    Measures.each plan.Cells precision.Metric
    |> List.map (Measures.estimates plan ensembles >> Array.map ratio)
    |> List.reduce (Array.map2 max)

/// A contrast pairs runs, so a baseline needs as many as any cell that is compared with it.
let private withBaselines (precision: Precision) (plan: Plan) (cells: Planned[]) : Planned[] =
    let raised = Array.copy cells

    for value in Option.toList (Metric.baseline precision.Metric) do
        for cell, baseline in Array.zip cells (Baselines.indices plan value) do
            if raised[baseline].Runs < cell.Runs then
                raised[baseline] <-
                    { raised[baseline] with
                        Runs = cell.Runs }

    raised

/// The width falls with the root of the runs. An early guess is rough, so a round at most quadruples them.
let private grow (cap: int) (cell: Planned) (ratio: float) : Planned =
    let growth =
        if ratio <= 1.0 then
            1.0
        else
            max 1.1 (min 4.0 (ratio * ratio))

    let wanted = ceil (float cell.Runs * growth / float Round) * float Round

    { cell with
        Runs = int (min wanted (float cap)) }

/// The cells with their final numbers of runs, and a note on those that the cap stopped.
let settle (precision: Precision) (evaluate: Job[] -> Ensemble[]) (plan: Plan) : Planned[] * Note list =
    let total (cells: Planned[]) =
        cells |> Array.sumBy (fun cell -> int64 cell.Runs)

    let mutable cells, ratios = [||], [||]

    let mutable next =
        plan.Cells |> Array.map (fun cell -> { cell with Runs = min Round plan.Runs })

    while total next > total cells do
        cells <- next

        let round = { plan with Cells = cells }
        ratios <- excess precision round (evaluate (Probes.summaryJobs round))
        next <- Array.map2 (grow plan.Runs) cells ratios |> withBaselines precision plan

    let capped = ratios |> Array.filter (fun ratio -> ratio > 1.0)

    let stopped, goal =
        Numbers.counted capped.LongLength "cell", Numbers.exact precision.HalfWidth

    let range = precision.Metric.Range

    cells,
    [ if capped.Length > 0 then
          $"{stopped} reached the cap of {plan.Runs} runs before {precision.Metric} had a half-width of {goal}."
      if System.Double.IsInfinity(range.Most plan.Cells[0].Cell - range.Least) then
          $"{precision.Metric} has no finite range, so `precision` may stop before a rare outcome shows; state one with `bounded`." ]
    |> List.map Note
