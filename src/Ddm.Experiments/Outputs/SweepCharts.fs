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
      Missing = 0.0 }

let private unknown: Shade =
    { Value = nan
      Low = nan
      High = nan
      Missing = 0.0 }

/// One panel for each facet. Cells that a filter has left out get `absent`.
let private maps
    (plan: Plan)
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
            Table = Summary.File
            Draw =
              fun boxed ->
                  { Title = Charts.titled [ title; facet ]
                    Chart = chart (grid boxed) cells } } ]

let heatmaps (metrics: Metric list) : Output =
    Output.ofSummary "heatmaps" metrics (fun plan ->
        needAxes 2 "heatmaps" plan

        fun context ->
            let panels (metric: Metric) =
                let estimates = Output.estimates plan context metric
                let range = estimates |> Seq.map _.Mean |> Charts.span

                maps plan (Charts.metricLabel metric) unknown (fun index -> shade estimates[index]) (fun grid cells ->
                    Chart.Heatmap(grid, metric.Symbol, range, cells))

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
                    maps plan "commonest behaviour" (-1, unknown) commonest (fun grid cells ->
                        Chart.Categories(grid, behaviourNames, cells)) })

/// A curve over the first axis for each combination of the others.
let curves (plan: Plan) (estimate: int -> Shade) : Scale * Curve list =
    let x, positions = Charts.along plan.Axes.Head

    let stroke =
        if x.Names.Length = 0 then
            Stroke.LineWithMarkers
        else
            Stroke.Whiskers

    x,
    Charts.facets plan 1
    |> List.mapi (fun number (facet, indices) ->
        let xs, shades =
            indices
            |> Array.map (fun index -> positions[plan.Cells[index].Position.Head], estimate index)
            |> Array.sortBy fst
            |> Array.unzip

        { Charts.curve facet (Ink.Nth number) stroke xs (shades |> Array.map _.Value) with
            Low = shades |> Array.map _.Low
            High = shades |> Array.map _.High
            Missing = shades |> Array.map _.Missing })

let lines (metrics: Metric list) : Output =
    Output.ofSummary "lines" metrics (fun plan ->
        needAxes 1 "lines" plan

        fun context ->
            let panel (metric: Metric) =
                let estimates = Output.estimates plan context metric
                let x, curves = curves plan (fun index -> shade estimates[index])
                Output.panel Summary.File "" (Chart.Curves(x, Charts.scale (Charts.metricLabel metric), curves, []))

            { Output.nothing with
                Panels = List.map panel metrics })
