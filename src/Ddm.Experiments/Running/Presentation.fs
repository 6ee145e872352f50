/// Puts an experiment's products together: its figures, and its section of a report.
module internal Ddm.Presentation

open System.Collections.Generic
open Ddm.Core
open Ddm.Figures
open Ddm.Reports

/// Its panels in the order declared, as its script has styled them. `folder` is where its tables are.
let layout (folder: string) (computed: Computed) : Layout =
    let drafts = computed.Products |> List.collect _.Panels |> List.indexed

    let boxed =
        [ for index, draft in drafts do
              for cell in Option.toList draft.Shows -> cell, Sheet.letter index ]

    { Caption = computed.Plan.Title
      Format = Format.Free
      Panels =
        [ for index, draft in drafts ->
              { Panel = draft.Draw boxed
                Folder = folder
                Letter = Sheet.letter index
                Tables = [ folder, draft.Table ]
                Notes = [ for note in computed.Notes -> note.About computed.Plan.Name ] } ] }
    |> Layout.styled computed.Styles

let figures (computed: Computed) : Figure list =
    layout "" computed |> Layout.figures computed.Plan.Name (fun _ file -> file)

/// The cells that an experiment studies, which leave out its claims' controls.
let survey (computed: Computed) : CellSurvey =
    let controls = HashSet(List.collect snd computed.Judged, HashIdentity.Reference)

    CellSurvey(computed.Measured |> Seq.filter (controls.Contains >> not))

let cellCount (plan: Plan) (survey: CellSurvey) : int64 =
    int64 (max survey.Distinct plan.Cells.Length)

/// Every value that each setting took in the cells that were run. For a claim or a method, these are not the declared ones.
let settings (plan: Plan) (survey: CellSurvey) : (string * string) list =
    let swept (label: string) =
        [ for naming in plan.Swept do
              if naming.Label = label then
                  for cell in plan.Cells -> Plan.field cell naming ]

    // A cell's description leaves out the paper's own rule and schedule, and settings that do nothing, such as a discount of 0.
    let unsaid (label: string) =
        if label = Parameters.Dynamics.Naming.Label then
            survey.Rules
        elif label = Parameters.Schedule.Naming.Label then
            swept label
        else
            swept label |> List.filter (Numbers.tryParse >> Option.isSome)

    // Those that no cell describes, such as the arms, are the script's own names for what it compares.
    [ for label in plan.Swept |> List.map _.Label |> List.except survey.Labels do
          label, Listing.values (swept label)
      for label in survey.Labels do
          label,
          Listing.values (Seq.append (if survey.IsEverywhere label then [] else unsaid label) (survey.Values label))
      if survey.Distinct > 0 then
          "cells", Numbers.whole (cellCount plan survey)
      if plan.Cells.Length > 0 then
          "runs", Listing.values (plan.Cells |> Seq.map (_.Runs >> int64 >> Numbers.whole))
      "seed", Numbers.whole plan.Seed
      "engine", (if plan.Engine = Engine.Fast then "fast" else "reference") ]

/// Each metric's mean and interval, the script's own first. One cell gets a row for each metric.
let private excerpt (computed: Computed) : Excerpt =
    let plan = computed.Plan

    let standard, own =
        List.indexed plan.Metrics
        |> List.partition (fun (_, metric) ->
            standardMetrics |> List.exists (fun known -> known.Column = metric.Column))

    let reading (cell: int) (column: int, metric: Metric) =
        let estimate = Probes.statistic metric column computed.Summary[cell]

        // Rounded from the table's own digits, so that the two agree.
        let shown = Summary.field estimate >> Numbers.tryParse >> Option.map Numbers.brief

        [ match shown Summary.Mean, shown Summary.Low, shown Summary.High with
          | Some mean, Some low, Some high -> $"{mean} ({low} to {high})"
          | mean, _, _ -> defaultArg mean "no value"
          if metric.MayBeMissing && estimate.Missing > 0 then
              $"""{Numbers.counted (int64 estimate.Missing) "run"} missing""" ]
        |> String.concat ", "

    let further =
        [ for metric in Measures.statistics plan -> Measures.columnOf plan (Metric.compared metric), metric ]

    let rows, metrics = min Excerpt.MostRows plan.Cells.Length, further @ own @ standard
    let names = [ for _, metric in metrics -> metric.Column.Replace('_', ' ') ]

    let headings, fields =
        if plan.Swept.IsEmpty then
            [ "metric"; "value" ], List.map2 (fun name metric -> [ name; reading 0 metric ]) names metrics
        else
            List.map (fun (naming: Naming) -> naming.Label) plan.Swept @ names,
            List.init rows (fun cell -> Plan.sweptFields plan plan.Cells[cell] @ List.map (reading cell) metrics)

    { Headings = headings
      Rows = fields
      File = Summary.File
      Caption =
        (if further.IsEmpty then "Means" else "Statistics and means")
        + " over runs, with their 95% intervals"
        + (if rows < plan.Cells.Length then
               $", in the first {Excerpt.MostRows} of {plan.Cells.Length} cells."
           else
               ".") }

/// Under a chart, the numbers of more cells than this would only swell the page.
[<Literal>]
let private MostChartedRows = 60

/// Whether the summary holds only the point from which claims set out, which would pass for their result.
let private onlyStartsClaims (computed: Computed) (survey: CellSurvey) : bool =
    let plan = computed.Plan

    let claimed = computed.Claims |> Seq.collect _.Means |> Seq.map _.Metric |> set

    let isAlone =
        computed.Products
        |> List.collect _.Files
        |> List.forall (fun file -> List.contains file.File [ Summary.File; Verdicts.File; ClaimTables.CellsFile ])
        && computed.Products |> List.forall _.Panels.IsEmpty
        && plan.Requested |> List.forall (fun metric -> claimed.Contains metric.Symbol)

    not claimed.IsEmpty
    && isAlone
    && (plan.Swept.IsEmpty && survey.Distinct > 1
        || not (plan.Cells |> Array.exists (_.Cell >> survey.Has)))

/// The summary of a method's starting point would pass for its result.
let private showsSummary (computed: Computed) (survey: CellSurvey) (hasFigures: bool) : bool =
    computed.Products
    |> List.exists (_.Files >> List.exists (fun file -> file.File = Summary.File))
    && computed.Plan.Cells |> Array.exists (_.Cell >> survey.Has)
    && not (hasFigures && computed.Plan.Cells.Length > MostChartedRows)

/// What logarithmic scales leave out.
let notesOn (figures: Figure list) : Note list =
    [ for figure in figures do
          for index, panel in List.indexed figure.Panels do
              match Restyling.hiddenByLogarithms panel.Chart with
              | 0 -> ()
              | count ->
                  Note.Of
                      $"""{figure.Name} ({Sheet.letter index}) leaves out {Numbers.counted (int64 count) "value"} of 0 or less, which a logarithmic scale cannot show.""" ]

let section (source: Source) (cautions: Note list) (computed: Computed) : Section =
    let figures, survey = figures computed, survey computed
    let hidesSummary = onlyStartsClaims computed survey

    { Name = computed.Plan.Name
      Title = computed.Plan.Title
      Source = source
      Settings = settings computed.Plan survey
      Notes = cautions @ computed.Notes @ notesOn figures
      Findings = computed.Products |> List.collect _.Findings
      Claims = computed.Claims
      Figures = figures
      Summary =
        if not hidesSummary && showsSummary computed survey (not figures.IsEmpty) then
            Some(excerpt computed)
        else
            None
      Replays = computed.Products |> List.collect _.Replays
      Tables =
        computed.Products
        |> List.collect _.Files
        |> List.map _.File
        |> List.distinct
        |> List.filter (fun file -> not (hidesSummary && file = Summary.File)) }
