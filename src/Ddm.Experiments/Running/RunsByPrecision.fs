/// Gives each cell the runs that it needs. The rounds depend on the cell's own results alone, so they repeat exactly.
module internal Ddm.RunsByPrecision

open Ddm.Core

/// Fewer runs would judge the deviation too poorly to stop on.
[<Literal>]
let private Round = 64

/// How many times too wide a cell's interval is. Infinite while it has none.
let private excess (precision: Precision) (column: int) (sample: Ensemble) : float =
    let estimate = Probes.estimate precision.Metric column sample
    let ratio = (estimate.High - estimate.Low) / 2.0 / precision.HalfWidth
    if System.Double.IsNaN ratio then infinity else ratio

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
let settle (precision: Precision) (evaluate: Job[] -> Ensemble[]) (plan: Plan) : Planned[] * string list =
    let column = Output.columnOf plan precision.Metric

    let total (cells: Planned[]) =
        cells |> Array.sumBy (fun cell -> int64 cell.Runs)

    let mutable cells, ratios = [||], [||]

    let mutable next =
        plan.Cells |> Array.map (fun cell -> { cell with Runs = min Round plan.Runs })

    while total next > total cells do
        cells <- next

        ratios <-
            evaluate (Probes.summaryJobs { plan with Cells = cells })
            |> Array.map (excess precision column)

        next <- Array.map2 (grow plan.Runs) cells ratios

    let capped = ratios |> Array.filter (fun ratio -> ratio > 1.0)

    let stopped, goal =
        Numbers.counted capped.LongLength "cell", Numbers.exact precision.HalfWidth

    cells,
    [ if capped.Length > 0 then
          $"{stopped} reached the cap of {plan.Runs} runs before {precision.Metric} had a half-width of {goal}." ]
