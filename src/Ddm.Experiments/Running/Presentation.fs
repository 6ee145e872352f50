/// Puts an experiment's products together: its figures, and its section of a report.
module internal Ddm.Presentation

open Ddm.Figures
open Ddm.Reports

/// Its panels in the order declared, as its script has styled them. `folder` is where its tables are.
let layout (folder: string) (styles: Style list) (computed: Computed) : Layout =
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
                Tables = [ folder, draft.Table ] } ] }
    |> Layout.styled styles

let figures (computed: Computed) : Figure list =
    layout "" [] computed |> Layout.figures computed.Plan.Name (fun _ file -> file)

let private listed (values: string seq) : string =
    match values |> Seq.distinct |> List.ofSeq with
    | first :: second :: rest when rest.Length > 6 ->
        $"{first}, {second}, …, {List.last rest} ({rest.Length + 2} values)"
    | few -> String.concat ", " few

let engineName (plan: Plan) : string =
    if plan.Engine = Engine.Fast then "fast" else "reference"

let settings (plan: Plan) : (string * string) list =
    let campaigns =
        plan.Cells
        |> Seq.collect _.Cell.Campaigns
        |> Seq.filter (fun campaign ->
            campaign.Placement <> anywhere
            || campaign.Start > 0
            || campaign.Permanent
            || campaign.Times > 1)

    [ for naming in Summary.settings plan do
          naming.Label, listed (plan.Cells |> Seq.map (fun cell -> Plan.field cell naming))
      if not (Seq.isEmpty campaigns) then
          "campaigns", listed (campaigns |> Seq.map _.Key)
      "cells", Numbers.whole plan.Cells.LongLength
      "runs", listed (plan.Cells |> Seq.map _.Runs |> Seq.sort |> Seq.map (int64 >> Numbers.whole))
      "seed", Numbers.whole plan.Seed
      "engine", engineName plan ]

let section (styles: Style list) (cautions: string list) (computed: Computed) : Section =
    { Name = computed.Plan.Name
      Title = computed.Plan.Title
      Settings = settings computed.Plan
      Notes = cautions @ computed.Notes
      Findings = computed.Products |> List.collect _.Findings
      Figures =
        layout "" styles computed
        |> Layout.figures computed.Plan.Name (fun _ file -> file)
      Replays = computed.Products |> List.collect _.Replays }
