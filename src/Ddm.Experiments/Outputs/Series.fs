/// Means over runs at each step, with a band.
module internal Ddm.Series

open Ddm.Figures

/// More curves than this cannot be told apart in one panel.
[<Literal>]
let private MostCurves = 12

/// Their moments take 24 bytes each, and their rows about 60.
[<Literal>]
let private MostRows = 50_000_000L

let private columnOf (metric: Metric) : string = (Metric.seriesOf metric).Column

/// The metrics that one stands for, each with a series.
let private partsOf (plan: Plan) (metric: Metric) : Metric list =
    Metric.seriesOf metric |> ignore
    Measures.each plan.Cells metric

/// Prepares a table with a row for each cell, metric and step. `draw` gets each cell's series of each metric.
let private prepare
    (plan: Plan)
    (file: string)
    (cells: Planned list)
    (metrics: Metric list)
    (draw: (Planned -> Metric -> Estimate[]) -> Product)
    : Prepared =
    let rows =
        cells
        |> List.sumBy (fun cell -> (int64 cell.Cell.Steps + 1L) * int64 metrics.Length)

    if rows > MostRows then
        refuse
            $"""{file} would have {Numbers.counted rows "row"}, and the limit is {Numbers.counted MostRows "row"}; `trace` a few cells, or take fewer steps."""

    // One job of each cell takes the plain metrics, and one the contrasts with each baseline.
    let batches = metrics |> List.groupBy Metric.baseline |> Map.ofList

    let jobs =
        [| for KeyValue(value, batch) in batches do
               let find = value |> Option.map (Baselines.finder plan)

               for cell in cells do
                   let baseline = find |> Option.map (fun index -> plan.Cells[index cell.Position])
                   (value, cell.Position), Probes.seriesJob plan cell baseline batch |]

    Output.fromJobs (Array.map snd jobs) (fun context ->
        let samples = Seq.zip (Seq.map fst jobs) context.Samples |> Map.ofSeq

        let series (cell: Planned) (metric: Metric) =
            let value = Metric.baseline metric

            let place =
                batches[value] |> List.findIndex (fun known -> columnOf known = columnOf metric)

            Probes.series metric place samples[value, cell.Position]

        let notes =
            [ for metric in metrics do
                  yield!
                      cells
                      |> Seq.filter (fun cell -> samples[Metric.baseline metric, cell.Position].LacksValues)
                      |> Seq.map (fun cell -> cell, series cell metric |> Array.maxBy _.Missing)
                      |> Measures.missingNote $"At some steps, {columnOf metric}" ]

        let countsMissing = not notes.IsEmpty || metrics |> List.exists _.MayBeMissing

        let table =
            seq {
                for cell in cells do
                    let swept = Plan.sweptFields plan cell

                    for metric in metrics do
                        for step, estimate in Array.indexed (series cell metric) do
                            swept
                            @ [ columnOf metric; Numbers.whole (int64 step) ]
                            @ Table.estimateFields estimate
                            @ [ if countsMissing then
                                    Numbers.whole (int64 estimate.Missing) ]
            }
            |> Table.named
                file
                (Plan.sweptColumns plan
                 @ [ "metric"; "step" ]
                 @ Table.estimateColumns
                 @ [ if countsMissing then
                         "missing" ])

        let drawn = draw series

        { drawn with
            Files = [ table ]
            Notes = notes @ drawn.Notes })

let private inkOf (metric: Metric) : Ink =
    if columnOf metric = columnOf PlusShare then Ink.Plus
    elif columnOf metric = columnOf MinusShare then Ink.Minus
    else Ink.Nth 0

/// The curves of a panel, each with its name. A curve that is alone has its stance's colour.
let private curves (metric: Metric) (named: (string * Estimate[]) list) : Curve list =
    [ for number, (name, estimates) in List.indexed named do
          let ink = if named.Length = 1 then inkOf metric else Ink.Nth number
          Charts.banded name ink Stroke.Line (Charts.steps (estimates.Length - 1)) estimates ]

let private chart (metric: Metric) (range: (float * float) option) (lines: Curve list) : Chart =
    let y =
        { Charts.scale (Metric.seriesOf metric).Symbol with
            Range = range }

    Chart.Curves(Charts.time, y, lines, Charts.guidesOf metric)

/// The cells to draw. A baseline's contrast with itself would only be a flat line.
let private worthDrawing (plan: Plan) (metric: Metric) : Planned list =
    match Metric.baseline metric with
    | Some value ->
        let axis, step = Baselines.locate plan value

        plan.Cells
        |> Seq.filter (fun cell -> cell.Position[axis] <> step || plan.Axes[axis].Length = 1)
        |> List.ofSeq
    | None -> List.ofArray plan.Cells

/// Every cell. A panel for each metric, with a curve for each cell; or, for groups, a panel for each cell.
let everywhere (named: Metric list) : Output =
    let file = "series.csv"

    Output.create "series" (List.map box named) (fun plan ->
        for column, alike in List.groupBy columnOf named do
            if alike |> List.exists (fun other -> not (Metric.sharesCode other alike.Head)) then
                refuse $"two series are named \"{column}\"; give your metric another name."

        let families =
            named
            |> List.distinctBy columnOf
            |> List.map (fun metric -> metric, partsOf plan metric)

        let metrics = families |> List.collect snd |> List.distinctBy columnOf

        prepare plan file (List.ofArray plan.Cells) metrics (fun series ->
            let panels (metric: Metric, parts: Metric list) =
                let cells = worthDrawing plan metric |> List.truncate MostCurves

                if Metric.isByGroup metric then
                    let lines (cell: Planned) =
                        curves
                            metric
                            [ for part in List.truncate MostCurves parts -> Metric.groupName part, series cell part ]

                    let all = List.map lines cells
                    let range = Charts.spanOfCurves (List.concat all)

                    [ for cell, own in List.zip cells all ->
                          Output.panel file cell.Label (chart metric (Some range) own) ]
                else
                    [ Output.panel
                          file
                          ""
                          (chart metric None (curves metric [ for cell in cells -> cell.Label, series cell metric ])) ]

            { Output.nothing with
                Panels = List.collect panels families
                Notes =
                    [ if
                          families
                          |> List.exists (fun (metric, _) -> (worthDrawing plan metric).Length > MostCurves)
                      then
                          $"The figure shows the series of the first {MostCurves} cells; {file} has them all."
                      if families |> List.exists (fun (_, parts) -> parts.Length > MostCurves) then
                          $"The figure shows the series of the first {MostCurves} groups; {file} has them all." ] }))

/// A panel for each chosen cell, all on one scale.
let trace (metric: Metric) (chosen: obj list) : Output =
    Output.create "trace" (box metric :: chosen) (fun plan ->
        let parts = partsOf plan metric
        let found = chosen |> List.map (fun values -> Plan.matching values plan.Cells)
        refuseAny (List.collect mistakesOf found)
        let cells = found |> List.collect (Result.defaultValue [||] >> List.ofArray)

        // The name may hold a user's text, such as an arm's.
        let stem =
            columnOf metric
            |> String.map (fun letter -> if System.Char.IsLetterOrDigit letter then letter else '_')

        let file = $"trace_{stem}.csv"

        prepare plan file cells parts (fun series ->
            let name (part: Metric) =
                if Metric.isByGroup metric then
                    Metric.groupName part
                else
                    ""

            let all =
                [ for cell in cells -> curves metric [ for part in parts -> name part, series cell part ] ]

            let range = Charts.spanOfCurves (List.concat all)

            let panel (cell: Planned) (lines: Curve list) =
                { Output.panel file cell.Label (chart metric (Some range) lines) with
                    Shows = Some cell }

            { Output.nothing with
                Panels = List.map2 panel cells all }))
