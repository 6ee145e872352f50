/// Expands an experiment into its cells, and finds all its mistakes before anything runs.
module internal Ddm.Planner

open System
open Ddm.Core

[<Literal>]
let private MostRuns = 1_000_000_000

/// Columns of our tables, which a user's parameter or metric must leave alone.
let private reserved: string list =
    [ "runs"; "seed"; "run"; "step"; "id"; "metric"; "behaviour" ]

let private isFolderName (name: string) : bool =
    name.Length > 0
    && name.Length <= 100
    && Char.IsLetterOrDigit name[0]
    && not (name.EndsWith '.' || name.EndsWith ' ')
    && name
       |> Seq.forall (fun letter -> not (Char.IsControl letter || "/\\:*?\"<>|".Contains letter))

/// Whatever follows a dot does not count.
let private isDeviceName (name: string) : bool =
    Text.RegularExpressions.Regex.IsMatch(name, @"(?i)^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)")

let nameMistakes (name: string) : string list =
    [ if not (isFolderName name) then
          $"the name \"{name}\" cannot name a folder; start it with a letter or digit, and leave out / \\ : * ? \" < > |."
      elif OperatingSystem.IsWindows() && isDeviceName name then
          $"the name \"{name}\" cannot name a folder, since Windows keeps it for a device; choose another." ]

let private metricsOf (experiment: Experiment) : Metric list =
    experiment.Metrics
    @ (experiment.Precision |> Option.map _.Metric |> Option.toList)
    @ (Experiment.outputs experiment |> List.collect _.Metrics)

/// A column must stand for one thing.
let private clashes (experiment: Experiment) (plan: Plan) : string list =
    let ofRules =
        plan.Cells
        |> Seq.collect _.Cell.Dynamics.Settings
        |> Seq.distinct
        |> Seq.map (fun setting -> (Parameter.ofSetting setting).Naming)

    let parameters =
        (modelParameters |> List.map _.Naming)
        @ (ofRules
           |> Seq.filter (fun naming -> not naming.AgentSetting.Value.IsOptional)
           |> List.ofSeq)
        @ (experiment.Axes |> List.collect List.concat |> List.map _.Naming)

    let owners =
        [ for name in reserved -> name, box name
          for naming in parameters -> naming.Column, box naming
          for metric in standardMetrics @ metricsOf experiment -> metric.Column, defaultArg metric.Code null
          for metric in metricsOf experiment |> List.filter _.Form.IsStatistic ->
              (Metric.compared metric).Column, defaultArg metric.Code null ]

    let perAxis =
        experiment.Axes
        |> List.map (List.concat >> List.map _.Naming.Column >> List.distinct)

    let swept = List.concat perAxis

    [ for column, named in List.groupBy fst owners do
          if
              named
              |> List.exists (fun (_, owner) -> not (obj.ReferenceEquals(owner, snd named.Head)))
          then
              $"two things are named \"{column}\"; give your parameter or metric another name."
      for column, count in List.countBy id swept do
          if count > 1 then
              $"{column} is swept {count} times; sweep it once, with all its values."
      for cell in List.concat experiment.Axes do
          for column, count in cell |> List.countBy _.Naming.Column do
              if count > 1 then
                  $"{column} is set {count} times in one cell; set it once."
      for one in [ "plus"; "minus"; "others" ] do
          if
              perAxis
              |> List.exists (fun axis -> List.contains "sources" axis && not (List.contains one axis))
              && List.contains one swept
          then
              $"""sources sets {if one = "others" then
                                    "every narrative"
                                else
                                    "both plus and minus"}, and {one} is set too; leave one of them out.""" ]

let private declarationMistakes (experiment: Experiment) : string list =
    [ yield! experiment.Mistakes
      yield! nameMistakes experiment.Name
      if experiment.Runs < 1 || experiment.Runs > MostRuns then
          $"runs is {experiment.Runs}; it must be from 1 to 1,000,000,000."
      match experiment.Precision with
      | Some precision when Double.IsNaN precision.HalfWidth || precision.HalfWidth <= 0.0 ->
          $"precision asks for a half-width of {Numbers.brief precision.HalfWidth}; it must be above 0."
      | Some precision when precision.Metric.Form.IsStatistic ->
          $"`precision` cannot stop on {precision.Metric}, a statistic across runs; give `runs`, or a precision of a mean."
      | _ -> ()
      yield! experiment.Classifier.Mistakes() ]

/// Two values of one kind, such as two files of one name, would share a label. They get their details, or else a number.
let private labelled (axis: Axis) : Axis =
    let renamed (label: int -> Setting -> string) (axis: Axis) =
        let values =
            List.concat axis
            |> List.filter (_.Number >> Double.IsNaN)
            |> List.groupBy (fun setting -> setting.Naming.Column, setting.Text)
            |> dict

        let isTwin (setting: Setting) =
            Double.IsNaN setting.Number
            && values[(setting.Naming.Column, setting.Text)]
               |> List.exists (fun other -> not (obj.Equals(other.Value, setting.Value)))

        axis
        |> List.mapi (fun index ->
            List.map (fun setting ->
                if isTwin setting then
                    { setting with
                        Text = label index setting }
                else
                    setting))

    let detailed = renamed (fun _ setting -> Values.detail setting.Value) axis

    if axis |> List.forall (fun step -> step.Length = 1) then
        renamed (fun index setting -> $"{setting.Text} #{index + 1}") detailed
    else
        detailed

/// Each point that `where` keeps, with its cell or its mistakes.
let private expand
    (experiment: Experiment)
    (axes: Axis list)
    : (int list * Setting list * Result<Cell, string list>)[] =
    let extend (points: (int list * Setting list)[]) (axis: Axis) =
        [| for position, settings in points do
               for index, step in List.indexed axis -> position @ [ index ], settings @ step |]

    let check (settings: Setting list) =
        let scenario = Setting.applyAll settings experiment.Start

        if experiment.Filters |> List.forall (fun keep -> keep (Point(settings, scenario))) then
            Some(Cell.Check scenario)
        else
            None

    List.fold extend [| [], [] |] axes
    |> Array.choose (fun (position, settings) ->
        match attempt (fun () -> check settings) with
        | Ok kept -> kept |> Option.map (fun cell -> position, settings, Ok cell)
        | Error mistakes -> Some(position, settings, Error mistakes))

/// With no sound cell, the outputs are still checked: against one that keeps as much of the scenario as is sound.
let private standIn (settings: Setting list) (start: Scenario) : Cell =
    let apply (scenario: Scenario) (setting: Setting) =
        attempt (fun () -> setting.Apply scenario) |> Result.defaultValue scenario

    let given = List.fold apply start settings
    let usual = Scenario().WithNarratives(given.Narratives)

    let withoutSources =
        given
            .WithOnlyCampaigns(
                [ for campaign in given.Campaigns -> Campaign(campaign.Stance, 0.0, Narrative = campaign.Narrative) ]
            )
            .WithInitialStances
            []

    let onUsualNetwork = withoutSources.WithNetwork usual.Network

    [ withoutSources
      withoutSources.WithEvents []
      onUsualNetwork
      onUsualNetwork.WithEvents []
      usual.WithSteps(given.Steps).WithOnlyCampaigns withoutSources.Campaigns
      usual.WithOnlyCampaigns [] ]
    |> List.pick (fun scenario -> attempt (fun () -> Cell.Check scenario) |> Result.toOption)

/// The plan with other cells, such as the same ones with more runs.
let private withCells (experiment: Experiment) (cells: Planned[]) (plan: Plan) : Plan =
    { plan with
        Cells = cells
        Traced =
            experiment.Traced
            |> List.collect (fun name -> cells |> Array.filter name.Matches |> List.ofArray)
            |> List.distinctBy _.Position }

/// The same work with these numbers of runs, in place of its precision.
let withRuns (cells: Planned[]) (work: Checked) : Checked =
    let plan = withCells work.Experiment cells work.Plan

    { Experiment =
        { work.Experiment with
            Precision = None }
      Plan = plan
      Prepared =
        Experiment.outputs work.Experiment
        |> List.map (fun output -> output.Prepare plan) }

/// Raises every mistake at once.
let check (experiment: Experiment) : Checked =
    let size =
        experiment.Axes |> List.fold (fun size axis -> size * float axis.Length) 1.0

    if size > float Plan.MostCells then
        refuse $"the sweeps make {Numbers.brief size} cells; at most 1,000,000 are allowed, so take larger steps."

    let axes = List.map labelled experiment.Axes
    let expanded = if experiment.HasCells then expand experiment axes else [||]
    let outputs = Experiment.outputs experiment

    let faulty =
        expanded |> Seq.collect (fun (_, _, cell) -> mistakesOf cell) |> List.ofSeq

    let sound = expanded |> Array.tryPick (fun (_, _, cell) -> Result.toOption cell)
    let needsStandIn = experiment.HasCells && sound.IsNone

    let points =
        if needsStandIn && expanded.Length = 0 then
            [| axes |> List.map (fun _ -> 0), List.collect List.head axes, Error [] |]
        else
            expanded

    // A faulty cell keeps its place, so that the outputs which name it do not miss it as well.
    let substitute =
        lazy
            (let _, settings, _ = points[0]
             sound |> Option.defaultWith (fun () -> standIn settings experiment.Start))

    let cells =
        [| for position, settings, cell in points ->
               { Position = position
                 Settings = settings
                 Cell = cell |> Result.defaultWith (fun _ -> substitute.Value)
                 Runs = experiment.Runs } |]

    let requested = metricsOf experiment

    let plan =
        { Name = experiment.Name
          Title = experiment.Title
          Start = experiment.Start
          Overridden = List.ofSeq experiment.Lines.Notes
          Axes = axes
          Cells = cells
          Traced = []
          Metrics = Measures.columns cells (standardMetrics @ requested)
          Requested = requested
          KeepsRuns =
            (outputs |> List.exists _.KeepsRuns)
            || (requested
                |> List.exists (fun metric -> metric.Form.IsContrast || metric.Form.IsStatistic))
          HasTheory = outputs |> List.exists _.Kind.IsTheory
          Runs = experiment.Runs
          Seed = experiment.Seed
          Engine = experiment.Engine
          Classifier = experiment.Classifier }
        |> withCells experiment cells

    // Without any cell, an output that names one could only say so again.
    let prepare (plan: Plan) =
        [ for output in (if needsStandIn && faulty.IsEmpty then [] else outputs) ->
              attempt (fun () -> output.Prepare plan) ]

    let prepared = prepare plan

    // What the usual network lacks is no mistake of the script. Its own are those that another stand-in has too.
    let elsewhere =
        lazy
            (let other =
                standIn [] (substitute.Value.Scenario.WithNetwork(SmallWorldNetwork(substitute.Value.Agents, 2.0, 0.0)))

             let moved = [| for cell in cells -> { cell with Cell = other } |]
             prepare (withCells experiment moved plan) |> List.collect mistakesOf)

    let isOwnMistake (mistake: string) =
        not (needsStandIn && substitute.Value.Network :? RegularNetwork)
        || List.contains mistake elsewhere.Value

    refuseAny
        [ yield! declarationMistakes experiment
          yield! clashes experiment plan
          yield! faulty
          if needsStandIn && faulty.IsEmpty then
              "`where` leaves no cell; loosen it, or widen the sweeps."
          yield! prepared |> List.collect mistakesOf |> List.filter isOwnMistake ]

    { Experiment = experiment
      Plan = plan
      Prepared = List.choose Result.toOption prepared }

let plan (experiment: Experiment) : Plan = (check experiment).Plan
