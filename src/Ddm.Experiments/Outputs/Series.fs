/// Means over runs at each step, with a band.
module internal Ddm.Series

open System
open System.Collections.Generic
open Ddm.Core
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
    NarrativeChecks.check plan.Cells metric
    Measures.each plan.Cells metric

/// One metric of an ensemble that `Probes.seriesJob` took, given its baseline and its place among the job's metrics.
let estimates (baseline: Planned option) (metric: Metric) (place: int) (ensemble: Ensemble) : Estimate[] =
    let found = Probes.series metric place ensemble
    let startsFixed = (Metric.seriesOf metric).StartsFixed

    if
        found[0].Deviation = 0.0
        && startsFixed ensemble.Cell
        && baseline |> Option.forall (_.Cell >> startsFixed)
    then
        found[0] <- Estimate.exactly found[0]

    found

/// What one `series` or `trace` asks for.
[<NoEquality; NoComparison>]
type private Request =
    { Cells: Planned list
      Metrics: Metric list }

/// One job of each cell takes the plain metrics, and one the contrasts with each baseline.
let private batchesOf
    (plan: Plan)
    (request: Request)
    : Map<SweptValue option, Metric list * (Planned -> Planned option)> =
    Map
        [ for value, batch in List.groupBy Metric.baseline request.Metrics do
              let find = value |> Option.map (Baselines.finder plan)
              value, (batch, (fun (cell: Planned) -> find |> Option.map (fun index -> plan.Cells[index cell.Position]))) ]

let private jobsOf (plan: Plan) (request: Request) : ((SweptValue option * int list) * Job)[] =
    [| for KeyValue(value, (batch, baselineOf)) in batchesOf plan request do
           for cell in request.Cells -> (value, cell.Position), Probes.seriesJob plan cell (baselineOf cell) batch |]

let private predicting (plan: Plan) (metric: Metric) : (Theory -> int -> float) option =
    if plan.HasTheory then Theories.overTime metric else None

/// A request's series, from the ensembles of its jobs.
type private Answer(plan: Plan, context: Context, request: Request, evaluate: Job[] -> Ensemble[]) =
    let keys, jobs = Array.unzip (jobsOf plan request)
    let ensembles = Seq.zip keys (evaluate jobs) |> Map.ofSeq
    let batches = batchesOf plan request

    let series (cell: Planned) (metric: Metric) =
        let value = Metric.baseline metric
        let batch, baselineOf = batches[value]
        let place = batch |> List.findIndex (fun known -> columnOf known = columnOf metric)
        estimates (baselineOf cell) metric place ensembles[value, cell.Position]

    member _.Request: Request = request

    member _.Series(cell: Planned, metric: Metric) : Estimate[] = series cell metric

    member _.Curve (cell: Planned, metric: Metric) (name: string) (ink: Ink) : Curve =
        let found = series cell metric

        let values () =
            let _, baselineOf = batches[Metric.baseline metric]

            let ensemble =
                Spreads.kept context [| Probes.seriesJob plan cell (baselineOf cell) [ metric ] |]

            Seq.init found.Length (fun step -> Spreads.column step ensemble[0])

        Charts.banded name ink Stroke.Line (Charts.steps cell.Cell.Steps) found
        |> Spreads.attach found values

    /// Theory's curve of a metric in each of these cells that has one.
    member _.Predicted(cells: Planned list, metric: Metric) : Curve list =
        [ for cell in cells do
              for at in Option.toList (predicting plan metric) do
                  let values = Array.init (cell.Cell.Steps + 1) (at (Theories.ofCell cell.Cell))
                  yield! Theories.curve true (Charts.steps cell.Cell.Steps) values ]

    member _.TheoryNotes: Note list =
        [ yield! Theories.lacking plan (Theories.overTime >> Option.isSome) request.Metrics
          if request.Metrics |> List.exists (predicting plan >> Option.isSome) then
              yield!
                  Theories.notes
                      context.Threads
                      (_.CourseNote >> Option.ofObj >> Option.toList >> Seq.ofList)
                      (Array.ofList request.Cells) ]

    member val Notes: Note list =
        [ for metric in request.Metrics do
              yield!
                  request.Cells
                  |> Seq.filter (fun cell -> ensembles[Metric.baseline metric, cell.Position].LacksValues)
                  |> Seq.map (fun cell -> cell, series cell metric |> Array.maxBy _.Missing)
                  |> Measures.missingNote $"At some steps, {columnOf metric}" ]

/// A row for each cell, metric and step. What an earlier request has written is not repeated.
let private table (plan: Plan) (file: string) (answers: Answer list) : Artifact =
    let countsMissing =
        answers
        |> List.exists (fun answer -> not answer.Notes.IsEmpty || answer.Request.Metrics |> List.exists _.MayBeMissing)

    seq {
        let written = HashSet<int list * string>()

        for answer in answers do
            let fresh =
                [ for cell in answer.Request.Cells do
                      for metric in answer.Request.Metrics do
                          if not (written.Contains((cell.Position, columnOf metric))) then
                              cell, metric ]

            for cell, metric in fresh do
                written.Add((cell.Position, columnOf metric)) |> ignore
                let swept = Plan.sweptFields plan cell

                let predicted =
                    predicting plan metric |> Option.map (fun at -> at (Theories.ofCell cell.Cell))

                for step, estimate in Array.indexed (answer.Series(cell, metric)) do
                    swept
                    @ [ columnOf metric; Numbers.whole (int64 step) ]
                    @ Table.estimateFields estimate
                    @ [ if countsMissing then
                            Numbers.whole (int64 estimate.Missing)
                        if plan.HasTheory then
                            predicted |> Option.fold (fun _ at -> Theories.field (at step)) "" ]
    }
    |> Table.named
        file
        (Plan.sweptColumns plan
         @ [ "metric"; "step" ]
         @ Table.estimateColumns
         @ [ if countsMissing then
                 "missing"
             if plan.HasTheory then
                 "theory" ])

let private refuseNamesakes (metrics: Metric list) : unit =
    for column, alike in List.groupBy columnOf metrics do
        if alike |> List.exists (fun other -> not (Metric.sharesCode other alike.Head)) then
            refuse $"two series are named \"{column}\"; give your metric another name."

/// Draws one request, and writes the rows of `written`, which is empty or starts with that request.
let private prepare
    (plan: Plan)
    (file: string)
    (request: Request)
    (written: Request list)
    (draw: Answer -> Product)
    : Prepared<unit> =
    let rows =
        written
        |> List.sumBy (fun each ->
            each.Cells
            |> List.sumBy (fun cell -> (int64 cell.Cell.Steps + 1L) * int64 each.Metrics.Length))

    if rows > MostRows then
        refuse
            $"""{file} would have {Numbers.counted rows "row"}, and the limit is {Numbers.counted MostRows "row"}; `trace` a few cells, or take fewer steps."""

    Output.fromJobs (Array.map snd (jobsOf plan request)) (fun context ->
        let own = Answer(plan, context, request, fun _ -> context.Ensembles)
        let gaps = own.TheoryNotes
        let drawn = draw own

        { drawn with
            Files =
                match written with
                | [] -> []
                // The later requests' jobs are those of their own outputs, so their runs have been saved.
                | _ :: later ->
                    [ table plan file (own :: [ for other in later -> Answer(plan, context, other, context.Evaluate) ]) ]
            Notes = own.Notes @ gaps @ drawn.Notes })

let private inkOf (metric: Metric) : Ink =
    if columnOf metric = columnOf PlusShare then Ink.Plus
    elif columnOf metric = columnOf MinusShare then Ink.Minus
    else Ink.Nth 0

/// The curves of a panel, each with its name. A curve that is alone has its stance's colour.
let private curves (metric: Metric) (named: (string * (string -> Ink -> Curve)) list) : Curve list =
    [ for number, (name, curve) in List.indexed named do
          let ink = if named.Length = 1 then inkOf metric else Ink.Nth number
          curve name ink ]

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

[<Literal>]
let File = "series.csv"

let private isNarrativeShare (metric: Metric) : bool =
    metric.Narrative.IsSome && metric.Group.IsNone && metric.Form.IsPlain

/// Every cell. A panel for each metric, with a curve for each cell; or, for groups and for several narratives' shares, a
/// panel for each cell.
let everywhere (named: Metric list) (written: Metric list list) : Output =
    Output.create OutputKind.Series ("series" :: List.map string named) (fun plan ->
        refuseNamesakes (List.concat written)

        let familiesOf (metrics: Metric list) =
            metrics
            |> List.distinctBy columnOf
            |> List.map (fun metric -> metric, partsOf plan metric)

        let request (metrics: Metric list) : Request =
            { Cells = List.ofArray plan.Cells
              Metrics = familiesOf metrics |> List.collect snd |> List.distinctBy columnOf }

        let families = familiesOf named

        let rivals, others =
            match families |> List.partition (fun (metric, _) -> isNarrativeShare metric) with
            | [ _ ], _ -> [], families
            | shares, rest -> List.map fst shares, rest

        prepare plan File (request named) (List.map request written) (fun answer ->
            let contest (cell: Planned) =
                let narratives = cell.Cell.Narratives

                let lines =
                    [ for metric in rivals do
                          let stance = narratives.StanceOf metric.Narrative.Value

                          if narratives.Has stance then
                              answer.Curve (cell, metric) (narratives.LabelOf stance) (Ink.OfStance stance)
                      for metric in rivals do
                          yield! answer.Predicted([ cell ], metric) ]

                Output.panel
                    File
                    cell.Label
                    (Chart.Curves(Charts.time, Charts.shareScale "share of agents", lines, []))

            let panels (metric: Metric, parts: Metric list) =
                let cells = worthDrawing plan metric |> List.truncate MostCurves

                if Metric.isByGroup metric then
                    let lines (cell: Planned) =
                        curves
                            metric
                            [ for part in List.truncate MostCurves parts ->
                                  Metric.groupName part, answer.Curve(cell, part) ]

                    let all = List.map lines cells
                    let range = Charts.spanOfCurves (List.concat all)

                    [ for cell, own in List.zip cells all ->
                          Output.panel File cell.Label (chart metric (Some range) own) ]
                else
                    [ Output.panel
                          File
                          ""
                          (chart
                              metric
                              None
                              (curves
                                  metric
                                  [ for cell in cells -> Charts.legendName cell.Settings, answer.Curve(cell, metric) ]
                               @ answer.Predicted(cells, metric))) ]

            { Output.nothing with
                Panels =
                    [ if not rivals.IsEmpty then
                          yield! plan.Cells |> Seq.truncate MostCurves |> Seq.map contest
                      yield! List.collect panels others ]
                Notes =
                    [ if
                          families
                          |> List.exists (fun (metric, _) -> (worthDrawing plan metric).Length > MostCurves)
                      then
                          Note $"The figure shows the series of the first {MostCurves} cells; {File} has them all."
                      if families |> List.exists (fun (_, parts) -> parts.Length > MostCurves) then
                          Note $"The figure shows the series of the first {MostCurves} groups; {File} has them all." ] }))

/// The name may hold a user's text, such as an arm's.
let traceFile (metric: Metric) : string =
    let stem =
        metric.OverTime
        |> Option.fold (fun _ series -> series.Column) metric.Column
        |> String.map (fun letter -> if Char.IsLetterOrDigit letter then letter else '_')

    $"trace_{stem}.csv"

/// A panel for each chosen cell, all on one scale.
let trace (metric: Metric, chosen: CellName list) (written: (Metric * CellName list) list) : Output =
    Output.create OutputKind.Series ("trace" :: string metric :: List.map string chosen) (fun plan ->
        refuseNamesakes (List.map fst written)

        let request (metric: Metric, chosen: CellName list) : Request =
            let parts = partsOf plan metric
            let found = chosen |> List.map (Plan.matching plan.Cells)
            refuseAny (List.collect mistakesOf found)

            { Cells = found |> List.collect (Result.defaultValue [||] >> List.ofArray)
              Metrics = parts }

        let own, file = request (metric, chosen), traceFile metric
        let cells, parts = own.Cells, own.Metrics

        prepare plan file own (List.map request written) (fun answer ->
            let name (part: Metric) =
                if Metric.isByGroup metric then
                    Metric.groupName part
                else
                    ""

            let all =
                [ for cell in cells ->
                      curves metric [ for part in parts -> name part, answer.Curve(cell, part) ]
                      @ answer.Predicted([ cell ], metric) ]

            let range = Charts.spanOfCurves (List.concat all)

            let panel (cell: Planned) (lines: Curve list) =
                { Output.panel file cell.Label (chart metric (Some range) lines) with
                    Shows = Some cell }

            { Output.nothing with
                Panels = List.map2 panel cells all }))
