/// What a script asks for, and yet changes no run: overridden lines, ignored settings and idle sweeps.
module internal Ddm.Unheeded

open Ddm.Core

/// The swept values of a cell that are no numbers, such as its arm.
let alternative (cell: Planned) : string =
    cell.Settings
    |> List.filter (_.Number >> System.Double.IsNaN)
    |> Setting.describe

/// A sentence on the cells that share these values.
let about (cell: Planned) (clause: string) : string =
    match alternative cell with
    | "" -> string (System.Char.ToUpperInvariant clause[0]) + clause.Substring 1
    | values -> $"With {values}, {clause}"

let needsCommitment (campaign: Campaign) : bool =
    not (campaign.Duration.HasValue || campaign.Permanent)

let isUncommitted (plan: Plan) : bool =
    plan.Cells |> Array.forall (fun cell -> cell.Cell.Scenario.Commitment = 0)

let private overridden (plan: Plan) : string list =
    [ yield! plan.Overridden
      for cell in plan.Cells do
          let scenario = cell.Cell.Scenario
          yield! scenario.Lines.Notes

          for campaign in Seq.append scenario.Campaigns scenario.InitialStances do
              yield! campaign.Lines.Notes ]

/// Each rule in use, with each setting that was given and that it does not read.
let private ignored (plan: Plan) : (string * AgentSetting) list =
    [ for cell in plan.Cells do
          let given = [ for struct (setting, _) in cell.Cell.Scenario.Given -> setting ]

          let changes =
              cell.Cell.Scenario.Events |> Seq.choose (_.Effect >> tryUnbox<ChangeEffect>)

          for setting in Seq.append given (Seq.map (fun (change: ChangeEffect) -> change.Setting) changes) do
              if not (Array.contains setting cell.Cell.Dynamics.SettingsInRuns) then
                  cell.Cell.Dynamics.Name, setting ]
    |> List.distinct

/// Whether the cells would run just the same with this one value of a swept parameter throughout.
let private isIdle (plan: Plan) (first: Setting) : bool =
    let runsAlike (cell: Planned) =
        let settings =
            cell.Settings
            |> List.map (fun setting -> if setting.Naming = first.Naming then first else setting)

        match attempt (fun () -> Cell.Check(Setting.applyAll settings plan.Start)) with
        | Ok other -> other.Key = cell.Cell.Key
        | Error _ -> false

    let differs (cell: Planned) =
        cell.Settings
        |> List.exists (fun setting -> setting.Naming = first.Naming && setting.Text <> first.Text)

    // From the back, where a sweep that starts at 0 has left its idle corner.
    let others = plan.Cells |> Array.filter differs |> Array.rev
    others.Length > 0 && Array.forall runsAlike others

let private idleSweeps (explained: AgentSetting list) (plan: Plan) : string list =
    [ for first in plan.Axes |> List.collect List.concat |> List.distinctBy _.Naming do
          if
              not (
                  first.Naming.AgentSetting
                  |> Option.exists (fun setting -> List.contains setting explained)
              )
              && isIdle plan first
          then
              let cause =
                  if first.Naming = Commitment.Naming then
                      "It applies only to campaigns that have sources, and neither `lasting` nor `permanent`."
                  else
                      "Look for a setting that overrides it, or for one that it needs."

              $"The sweep of {first.Naming.Word} has no effect: all its values give the same runs. {cause}" ]

/// `varied` says that claims or methods go on to change the cells, and so may supply the sources that a sweep needs.
let notes (varied: bool) (plan: Plan) : string list =
    let unread = ignored plan

    let hasFeed (scenario: Scenario) =
        scenario.Feed <> randomFeed
        || scenario.Events |> Seq.exists (fun event -> event.Effect :? FeedEffect)

    let lacksStances (cell: Planned) =
        cell.Cell.InitialStances.Length = 0
        && cell.Cell.Dynamics.SharesRuleWith driftDiffusion

    [ yield! overridden plan |> List.distinct
      for rule, settings in List.groupBy fst unread do
          let names = settings |> List.map (snd >> _.Label) |> String.concat ", "
          $"The rule {rule} ignores {names}."
      if
          plan.Cells |> Array.forall lacksStances
          && plan.Cells
             |> Array.exists (fun cell -> not (isNull (cell.Cell.Scenario.ValueOf AgentSetting.Conviction)))
      then
          "Conviction applies to starting stances, and there are none."
      if
          plan.Cells |> Array.exists (_.Cell.Scenario >> hasFeed)
          && not (plan.Cells |> Array.exists _.Cell.Scenario.MayLimitAttention)
      then
          "A feed says whom an agent hears first, and with unlimited attention it hears all; set the attention."
      if
          not varied
          || plan.Cells |> Array.exists (fun cell -> cell.Cell.Campaigns.Length > 0)
      then
          yield! idleSweeps (List.map snd unread) plan ]
