/// Puts an experiment's products together: its figures, and its section of a report.
module internal Ddm.Presentation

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
                Notes = [ for note in computed.Notes -> $"{computed.Plan.Name}: {note}" ] } ] }
    |> Layout.styled computed.Styles

let figures (computed: Computed) : Figure list =
    layout "" computed |> Layout.figures computed.Plan.Name (fun _ file -> file)

/// The cells that an experiment studies, which leave out its claims' controls.
let survey (computed: Computed) : CellSurvey =
    let isControl (cell: Cell) (ControlCells cells) = cells.Contains cell
    let controls = computed.Values<ControlCells>()

    CellSurvey(
        computed.Measured
        |> Seq.filter (fun cell -> not (List.exists (isControl cell) controls))
    )

let cellCount (plan: Plan) (survey: CellSurvey) : int64 =
    int64 (max survey.Distinct plan.Cells.Length)

/// Every value that each setting took in the cells that were run. For a claim or a method, these are not the declared ones.
let settings (plan: Plan) (survey: CellSurvey) : (string * string) list =
    let swept (label: string) =
        [ for naming in plan.Swept do
              if naming.Label = label then
                  for cell in plan.Cells -> Plan.field cell naming ]

    // A cell's description leaves out the paper's own rule, and settings that do nothing, such as a discount of 0.
    let unsaid (label: string) =
        if label = Parameters.Dynamics.Naming.Label then
            survey.Rules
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
    let table = Summary.table plan computed.Summary

    let columns =
        table.Columns |> List.mapi (fun index column -> column, index) |> Map.ofList

    let standard, own =
        [ for column in table.Columns do
              if
                  column.EndsWith "_mean"
                  && columns.ContainsKey(column[.. column.Length - 6] + "_low")
              then
                  column[.. column.Length - 6] ]
        |> List.partition (fun name -> standardMetrics |> List.exists (fun metric -> metric.Column = name))

    let reading (row: string list) (name: string) =
        let number (statistic: string) =
            columns.TryFind $"{name}_{statistic}"
            |> Option.bind (fun index -> Numbers.tryParse row[index])

        [ match number "mean", number "low", number "high" with
          | Some mean, Some low, Some high -> $"{Numbers.brief mean} ({Numbers.brief low} to {Numbers.brief high})"
          | Some mean, _, _ -> Numbers.brief mean
          | None, _, _ -> "no value"
          match number "missing" with
          | Some runs when runs > 0.0 -> $"""{Numbers.counted (int64 runs) "run"} missing"""
          | _ -> () ]
        |> String.concat ", "

    let rows, names =
        table.Rows |> Seq.truncate Excerpt.MostRows |> List.ofSeq, own @ standard

    let headings = names |> List.map _.Replace('_', ' ')

    let headings, fields =
        if plan.Swept.IsEmpty then
            [ "metric"; "value" ], List.map2 (fun heading name -> [ heading; reading rows.Head name ]) headings names
        else
            List.map (fun (naming: Naming) -> naming.Label) plan.Swept @ headings,
            rows
            |> List.mapi (fun index row -> Plan.sweptFields plan plan.Cells[index] @ List.map (reading row) names)

    { Headings = headings
      Rows = fields
      File = Summary.File
      Caption =
        "Means over runs, with their 95% intervals"
        + (if rows.Length < plan.Cells.Length then
               $", in the first {Excerpt.MostRows} of {plan.Cells.Length} cells."
           else
               ".") }

/// Under a chart, the numbers of more cells than this would only swell the page.
[<Literal>]
let private MostChartedRows = 60

/// Whether the summary holds only the point from which claims set out, which would pass for their result.
let private onlyStartsClaims (computed: Computed) (survey: CellSurvey) : bool =
    let plan = computed.Plan

    let claimed =
        computed.Values<ClaimRow>() |> Seq.collect _.Means |> Seq.map _.Metric |> set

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
let notesOn (figures: Figure list) : string list =
    [ for figure in figures do
          for index, panel in List.indexed figure.Panels do
              match Restyling.hiddenByLogarithms panel.Chart with
              | 0 -> ()
              | count ->
                  $"""{figure.Name} ({Sheet.letter index}) leaves out {Numbers.counted (int64 count) "value"} of 0 or less, which a logarithmic scale cannot show.""" ]

let section (source: Source) (cautions: string list) (computed: Computed) : Section =
    let figures, survey = figures computed, survey computed
    let hidesSummary = onlyStartsClaims computed survey

    { Name = computed.Plan.Name
      Title = computed.Plan.Title
      Source = source
      Settings = settings computed.Plan survey
      Notes = cautions @ computed.Notes @ notesOn figures
      Findings = computed.Products |> List.collect _.Findings
      Claims = computed.Values<ClaimRow>()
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
