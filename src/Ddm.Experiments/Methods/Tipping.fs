namespace Ddm

open System
open System.Collections.Generic
open Ddm.Core
open Ddm.Figures

/// What `tipping` and `fitBoundary` look for.
[<NoEquality; NoComparison>]
type internal Tipping =
    {
        Variation: Variation
        Metric: Metric
        Level: float
        /// The start of its files' names.
        Stem: string
    }

    member this.File: string = this.Stem + ".csv"

    member this.TrialsFile: string = this.Stem + "_trials.csv"

    member this.Event: string = $"{this.Metric.Symbol} crosses {Numbers.exact this.Level}"

/// A value of a parameter at which a metric's mean crosses a level.
[<Sealed>]
type TippingPoint internal (cell: Point, sought: Tipping, found: Crossings.Found) =
    /// The cell of the sweep.
    member _.Cell: Point = cell

    /// The parameter that was searched.
    member _.Parameter: Parameter = sought.Variation.Parameter

    /// The metric that crosses.
    member _.Metric: Metric = sought.Metric

    /// The level that it crosses.
    member _.Level: float = sought.Level

    /// The parameter's value there. For whole numbers, it lies on the line between two neighbours.
    member _.At: Interval = found.Where

    /// Whether the metric rises through the level as the parameter grows.
    member _.Rises: bool = found.Rises

module internal Tipping =
    /// Each cell has runs of its own, so that a curve's points are independent. They follow from its values alone.
    let private firstRun (cell: Planned) : int =
        int (UInt128.op_Explicit (Fingerprint().Add(cell.Label).Value): uint64)
        &&& 0x3FFFFFC0

    /// The answer, with the greatest share of a trial's runs that had no value.
    let private search (tipping: Tipping) (plan: Plan) (context: Context) (cell: Planned) : Crossings.Answer * float =
        let probe = Probes.ofMetrics plan.Classifier false [ tipping.Metric ]

        // Shares that round to the same number of sources make one cell.
        let known = Dictionary<string * int, Estimate>()

        let respond (value: float) (runs: int) =
            let varied = Variation.cellAt [ tipping.Variation ] cell [| value |]
            let job = Job(varied, probe, plan.Seed, runs, plan.Engine, firstRun cell)

            if not (known.ContainsKey(job.Key, runs)) then
                known[(job.Key, runs)] <- context.Evaluate [| job |] |> Array.head |> Probes.estimate tipping.Metric 0

            Interval.ofEstimate known[(job.Key, runs)]

        let answer =
            Crossings.search
                { Least = tipping.Variation.Least
                  Most = tipping.Variation.Most
                  IsWhole = tipping.Variation.IsWhole
                  Level = tipping.Level
                  Runs = cell.Runs
                  Respond = respond }

        answer, known.Values |> Seq.map _.MissingShare |> Seq.max

    let private tables (tipping: Tipping) (plan: Plan) (answers: Crossings.Answer[]) : Artifact list =
        let table (file: string) (columns: string list) (rows: Crossings.Answer -> string list list) =
            let question =
                [ tipping.Variation.Naming.Column
                  tipping.Metric.Column
                  Numbers.exact tipping.Level ]

            Seq.zip plan.Cells answers
            |> Seq.collect (fun (cell, answer) ->
                [ for row in rows answer -> Plan.sweptFields plan cell @ question @ row ])
            |> Table.named file (Plan.sweptColumns plan @ [ "parameter"; "metric"; "level" ] @ columns)

        let crossing =
            Interval.columns "value" @ [ "before"; "mean_before"; "after"; "mean_after" ]

        [ table tipping.File ("crossing" :: crossing) (fun answer ->
              [ if answer.Found.IsEmpty then
                    [ "always below"; "unclear"; "always above" ][answer.Side + 1]
                    :: List.replicate crossing.Length ""
                for found in answer.Found do
                    (if found.Rises then "rises" else "falls") :: Interval.fields found.Where
                    @ List.map
                        Numbers.measured
                        [ found.Before.At
                          found.Before.Mean.Value
                          found.After.At
                          found.After.Mean.Value ] ])
          table tipping.TrialsFile ("value" :: "runs" :: Interval.columns "mean") (fun answer ->
              [ for trial in answer.Trials ->
                    Numbers.measured trial.At
                    :: Numbers.whole trial.Runs
                    :: Interval.fields trial.Mean ]) ]

    let private finding (tipping: Tipping) (answer: Crossings.Answer) : string =
        let symbol, metric, level =
            tipping.Variation.Naming.Symbol, tipping.Metric.Symbol, Numbers.exact tipping.Level

        let range =
            $"for {symbol} from {Numbers.exact tipping.Variation.Least} to {Numbers.exact tipping.Variation.Most}"

        let describe (found: Crossings.Found) =
            let before, after = found.Before.Mean, found.After.Mean
            let means = $"from {Numbers.brief before.Value} to {Numbers.brief after.Value}"

            $"""{(if found.Rises then "rises" else "falls")} through {level} at {symbol} = {found.Where}"""
            + if tipping.Variation.IsWhole then
                  $", going {means} between {Numbers.exact found.Before.At} and {Numbers.exact found.After.At}"
              elif before.High < after.Low || after.High < before.Low then
                  $", in a jump {means}"
              else
                  ""

        match answer.Found with
        | [] when answer.Side = 0 -> $"{metric} has no clear crossing of {level} {range}."
        | [] ->
            $"""{metric} stays {(if answer.Side > 0 then "above" else "below")} {level} {range}: there is no crossing."""
        | [ only ] -> $"{metric} {describe only}."
        | several ->
            $"""{tipping.Event} {several.Length} times. It {several |> List.map describe |> String.concat "; then "}."""

    let private doubts (tipping: Tipping) (cell: Planned, answer: Crossings.Answer) : Core.Note list =
        let values = answer.Unclear |> List.map Numbers.brief |> String.concat ", "

        [ if values <> "" then
              Core.Note.Of
                  $"{tipping.Metric.Symbol} cannot be told from {Numbers.exact tipping.Level} at \
                    {tipping.Variation.Naming.Symbol} = {values}, so a crossing may hide there; take more runs, or a \
                    wider range."
              |> Design.noteAbout cell.Label ]

    let private responses (tipping: Tipping) (plan: Plan) (answers: Crossings.Answer[]) : Draft =
        let curves =
            [ for index in Design.shown [ 0 .. answers.Length - 1 ] ->
                  [| for trial in answers[index].Trials -> trial.At, trial.Mean |]
                  |> Interval.curve (Charts.legendName plan.Cells[index].Settings) (Ink.Nth index) Stroke.Line ]

        Chart.Curves(
            Charts.scale tipping.Variation.Naming.Label,
            Charts.scale tipping.Metric.Symbol,
            curves,
            [ "", tipping.Level ]
        )
        |> Output.panel
            tipping.TrialsFile
            (if curves.Length < answers.Length then
                 $"the first {curves.Length} cells"
             else
                 "")

    /// The crossings along the first sweep. They are joined unless a cell has several, with a gap where it has none.
    let private traced (tipping: Tipping) (plan: Plan) (answers: Crossings.Answer[]) : Draft =
        let x, positions = Charts.along plan.Axes.Head

        let curve (number: int) (facet: string, indices: int[]) =
            let isLine =
                x.Names.Length = 0
                && indices |> Array.forall (fun index -> answers[index].Found.Length <= 1)

            [| for index in indices do
                   let position = positions[plan.Cells[index].Position.Head]

                   if answers[index].Found.IsEmpty then
                       position, Interval.unknown

                   for found in answers[index].Found do
                       position, found.Where |]
            |> Array.sortBy fst
            |> Interval.curve facet (Ink.Nth number) (if isLine then Stroke.LineWithMarkers else Stroke.Whiskers)

        Chart.Curves(x, Charts.scale tipping.Variation.Naming.Label, List.mapi curve (Charts.curveCells plan), [])
        |> Output.panel tipping.File $"where {tipping.Event}"

    let product (tipping: Tipping) (plan: Plan) (answers: Crossings.Answer[]) : Product<TippingPoint> =
        let each = List.ofSeq (Seq.zip plan.Cells answers)

        { Output.nothing with
            Files = tables tipping plan answers
            Panels =
                [ responses tipping plan answers
                  if
                      not plan.Axes.IsEmpty
                      && answers |> Array.exists (fun answer -> not answer.Found.IsEmpty)
                  then
                      traced tipping plan answers ]
            Findings =
                [ for cell, answer in each -> Design.about cell.Label (finding tipping answer) ]
                |> Design.abridged tipping.File
            Notes =
                Variation.ignored plan [ tipping.Variation ]
                @ Design.abridgedAs Core.Note tipping.File (List.collect (doubts tipping) each)
            Values =
                [ for cell, answer in each do
                      for found in answer.Found -> TippingPoint(Design.pointOf cell, tipping, found) ] }

    /// `prepare` raises its own mistakes, and says what to make of the answers.
    let output
        (keyword: string)
        (tipping: Tipping)
        (prepare: Plan -> Crossings.Answer[] -> Product<TippingPoint>)
        : Output<TippingPoint> =
        let metric, level = tipping.Metric, tipping.Level

        let words =
            [ keyword; string tipping.Variation; string metric; Numbers.exact level ]

        Output.create (OutputKind.Crossings metric) words (fun plan ->
            refuseAny
                [ yield! mistakesOf (attempt (fun () -> Variation.check keyword plan [ tipping.Variation ]))
                  yield! mistakesOf (attempt (fun () -> prepare plan))
                  yield! mistakesOf (attempt (fun () -> Design.check plan tipping.Metric))
                  if tipping.Metric.IsChance && not (level > 0.0 && level < 1.0) then
                      $"`{keyword}` has the level {Numbers.brief level}; {tipping.Metric.Column} is a chance, so give one above 0 and below 1."
                  elif not (Double.IsFinite level) then
                      $"`{keyword}` has the level {Numbers.brief level}; give a finite number." ]

            let make (context: Context) =
                let answers, missing =
                    plan.Cells |> Array.map (search tipping plan context) |> Array.unzip

                let found = prepare plan answers

                { found with
                    Notes = found.Notes @ Design.missing tipping.Metric (Array.max missing) }

            { Jobs = [||]
              SearchRuns = plan.Cells |> Array.sumBy (fun cell -> Crossings.effort cell.Runs)
              Make = make })
