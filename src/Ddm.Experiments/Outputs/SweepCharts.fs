/// Charts of the summary over the first axes. Further axes give further panels, on one scale.
module internal Ddm.SweepCharts

open Ddm.Figures

let private needAxes (count: int) (keyword: string) (plan: Plan) : unit =
    if plan.Axes.Length < count then
        refuse
            $"""`{keyword}` needs {Numbers.counted count "sweep"}, and {plan.Name} has {plan.Axes.Length}; add one, or choose another output."""

let private shade (estimate: Estimate) : Shade =
    { Value = estimate.Mean
      Low = estimate.Low
      High = estimate.High
      Missing = estimate.MissingShare }

let private unknown: Shade =
    { Value = nan
      Low = nan
      High = nan
      Missing = 0.0 }

/// One panel for each facet. Cells that a filter has left out get `absent`.
let private maps
    (plan: Plan)
    (table: string)
    (title: string)
    (absent: 'T)
    (value: int -> 'T)
    (chart: Grid -> 'T[,] -> Chart)
    : Draft list =
    let across, up = plan.Axes[0], plan.Axes[1]

    [ for facet, indices in Charts.facets plan 2 do
          let cells = Array2D.create across.Length up.Length absent

          for index in indices do
              cells[plan.Cells[index].Position[0], plan.Cells[index].Position[1]] <- value index

          let grid (boxed: (Planned * string) list) =
              { XLabel = Charts.axisLabel across
                YLabel = Charts.axisLabel up
                Columns = across |> List.map Charts.stepLabel |> Array.ofList
                Rows = up |> List.map Charts.stepLabel |> Array.ofList
                Colours = []
                HasLogColours = false
                Boxes =
                  [ for cell, letter in boxed do
                        if
                            indices
                            |> Array.exists (fun index -> plan.Cells[index].Position = cell.Position)
                        then
                            cell.Position[0], cell.Position[1], letter ] }

          { Shows = None
            Table = table
            Draw =
              fun boxed ->
                  { Title = Charts.titled [ title; facet ]
                    Chart = chart (grid boxed) cells } } ]

let private tableOf (metric: Metric) : string =
    if metric.Form.IsContrast then
        Contrasts.File
    else
        Summary.File

let heatmaps (metrics: Metric list) : Output =
    Output.ofSummary "heatmaps" metrics (fun plan ->
        needAxes 2 "heatmaps" plan

        fun context ->
            let panels (metric: Metric) =
                let parts =
                    [ for part in Measures.each plan.Cells metric -> part, Output.estimates plan context part ]

                let range = parts |> Seq.collect snd |> Seq.map _.Mean |> Charts.span

                [ for part, estimates in parts do
                      yield!
                          maps
                              plan
                              (tableOf metric)
                              (Charts.metricLabel part)
                              unknown
                              (fun index -> shade estimates[index])
                              (fun grid cells -> Chart.Heatmap(grid, metric.Symbol, range, cells)) ]

            { Output.nothing with
                Panels = List.collect panels metrics })

let phases: Output =
    Output.ofSummary "phases" [] (fun plan ->
        needAxes 2 "phases" plan

        fun context ->
            let shares =
                behaviourMetrics |> List.map (Output.estimates plan context) |> List.indexed

            let commonest (index: int) =
                let kind, estimates =
                    shares |> List.maxBy (fun (_, estimates) -> estimates[index].Mean)

                kind, shade estimates[index]

            { Output.nothing with
                Panels =
                    maps plan Summary.File "commonest behaviour" (-1, unknown) commonest (fun grid cells ->
                        Chart.Categories(grid, behaviourNames, cells)) })

/// A curve over the first axis for each combination of the others.
let private curves (plan: Plan) (context: Context) (metric: Metric) : Curve list =
    let all = Output.estimates plan context metric
    let x, positions = Charts.along plan.Axes.Head

    let stroke =
        if x.Names.Length = 0 then
            Stroke.LineWithMarkers
        else
            Stroke.Whiskers

    [ for number, (name, indices) in List.indexed (Charts.curveCells plan) do
          let place (index: int) =
              positions[plan.Cells[index].Position.Head]

          let cells = Array.sortBy place indices
          let estimates = Array.map (Array.get all) cells

          Charts.banded name (Ink.Nth number) stroke (Array.map place cells) estimates
          |> Spreads.attach estimates (fun () -> Spreads.ofSummary plan context metric cells) ]

/// Groups share a panel, unless further sweeps need its lines. Then each has its own, all on one scale.
let private linePanels (plan: Plan) (context: Context) (metric: Metric) : Draft list =
    let parts =
        [ for part in Measures.each plan.Cells metric -> Metric.groupName part, curves plan context part ]

    let panel (title: string) (range: (float * float) option) (lines: Curve list) =
        let y =
            { Charts.scale (Charts.metricLabel metric) with
                Range = range }

        Output.panel
            (tableOf metric)
            title
            (Chart.Curves(fst (Charts.along plan.Axes.Head), y, lines, Charts.guidesOf metric))

    if not (Metric.isByGroup metric) then
        [ panel "" None (List.collect snd parts) ]
    elif plan.Axes.Length = 1 then
        [ panel
              ""
              None
              (parts
               |> List.mapi (fun number (name, lines) ->
                   { lines.Head with
                       Name = name
                       Ink = Ink.Nth number })) ]
    else
        let range = Charts.spanOfCurves (List.collect snd parts)
        [ for name, lines in parts -> panel name (Some range) lines ]

let lines (metrics: Metric list) : Output =
    Output.ofSummary "lines" metrics (fun plan ->
        needAxes 1 "lines" plan

        fun context ->
            { Output.nothing with
                Panels = List.collect (linePanels plan context) metrics })
