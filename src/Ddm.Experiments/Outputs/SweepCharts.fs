/// Charts of the summary over the first axes. Further axes give further panels, on one scale.
module internal Ddm.SweepCharts

open Ddm.Figures

/// An output of panels alone, over so many sweeps.
let private over (count: int) (keyword: string) (metrics: Metric list) (draw: Plan -> Context -> Draft list) : Output =
    Output.ofSummary keyword metrics (fun plan ->
        if plan.Axes.Length < count then
            refuse
                $"""`{keyword}` needs {Numbers.counted count "sweep"}, and {plan.Name} has {plan.Axes.Length}; add one, or choose another output."""

        fun context ->
            { Output.nothing with
                Panels = draw plan context
                Notes =
                    [ if count = 1 then
                          yield! Theories.lacking plan (Theories.ofMetric plan.Classifier >> Option.isSome) metrics ] })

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

/// Some cells' values, by their places on the first two axes. Cells that a filter has left out get `absent`.
let private placed (plan: Plan) (indices: int[]) (absent: 'T) (value: int -> 'T) : 'T[,] =
    let cells = Array2D.create plan.Axes[0].Length plan.Axes[1].Length absent

    for index in indices do
        cells[plan.Cells[index].Position[0], plan.Cells[index].Position[1]] <- value index

    cells

/// One panel for each facet.
let private maps
    (plan: Plan)
    (context: Context)
    (table: string)
    (title: string)
    (absent: 'T)
    (value: int -> 'T)
    (chart: Grid -> 'T[,] -> Chart)
    : Draft list =
    let across, up = plan.Axes[0], plan.Axes[1]

    let chances =
        [ if plan.HasTheory then
              for name, read in Theories.divides -> name, Theories.each context.Threads read plan.Cells ]

    [ for facet, indices in Charts.facets plan 2 do
          let grid (boxed: (Planned * string) list) =
              { XLabel = Charts.axisLabel across
                YLabel = Charts.axisLabel up
                Columns = across |> List.map Charts.stepLabel |> Array.ofList
                Rows = up |> List.map Charts.stepLabel |> Array.ofList
                Colours = []
                HasLogColours = false
                Divides = [ for name, all in chances -> name, placed plan indices nan (Array.get all) ]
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
                    Chart = chart (grid boxed) (placed plan indices absent value) } } ]

let private tableOf (metric: Metric) : string =
    if metric.Form.IsContrast then
        Contrasts.File
    else
        Summary.File

let private heatmapPanels (plan: Plan) (context: Context) (metric: Metric) : Draft list =
    let parts =
        [ for part in Measures.each plan.Cells metric -> part, Measures.estimates plan context.Summary.Value part ]

    let range = parts |> Seq.collect snd |> Seq.map _.Mean |> Charts.span

    let chart (grid: Grid) (cells: Shade[,]) =
        Chart.Heatmap(grid, metric.Symbol, range, cells)

    [ for part, estimates in parts do
          yield!
              maps plan context (tableOf metric) (Charts.metricLabel part) unknown (Array.get estimates >> shade) chart ]

let heatmaps (metrics: Metric list) : Output =
    over 2 "heatmaps" metrics (fun plan context -> List.collect (heatmapPanels plan context) metrics)

let private phaseMaps: Output =
    over 2 "phases" [] (fun plan context ->
        let shares =
            behaviourMetrics |> List.map (Measures.estimates plan context.Summary.Value)

        let commonest (index: int) =
            shares
            |> List.mapi (fun kind estimates -> kind, shade estimates[index])
            |> List.maxBy (snd >> _.Value)

        maps plan context Summary.File "commonest behaviour" (-1, unknown) commonest (fun grid cells ->
            Chart.Categories(grid, behaviourNames, cells)))

let phases: Output =
    { phaseMaps with
        Prepare =
            fun plan ->
                NarrativeChecks.refuseBehaviours "`phases`" plan.Cells
                phaseMaps.Prepare plan }

/// A curve over the first axis for each combination of the others.
let private curves (plan: Plan) (context: Context) (metric: Metric) : Curve list =
    let all = Measures.estimates plan context.Summary.Value metric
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

          let curve =
              Charts.banded name (Ink.Nth number) stroke (Array.map place cells) estimates

          if metric.Form.IsStatistic then
              { curve with BandName = "95% interval" }
          else
              Spreads.attach estimates (fun () -> Spreads.ofSummary plan context metric cells) curve ]

let private predicted (plan: Plan) (context: Context) (metric: Metric) : Curve list =
    match Theories.ofMetric plan.Classifier metric with
    | Some read when plan.HasTheory ->
        let x, positions = Charts.along plan.Axes.Head
        let values = Theories.each context.Threads read plan.Cells

        [ for _, indices in Charts.curveCells plan do
              yield!
                  [| for index in indices -> positions[plan.Cells[index].Position.Head], values[index] |]
                  |> Array.sortBy fst
                  |> Array.unzip
                  ||> Theories.curve (x.Names.Length = 0) ]
    | _ -> []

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
        [ panel "" None (List.collect snd parts @ predicted plan context metric) ]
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
    over 1 "lines" metrics (fun plan context -> List.collect (linePanels plan context) metrics)
