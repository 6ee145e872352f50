namespace Ddm.Cli.Explorer

open System
open Ddm
open Ddm.Cli

/// A state, laid over the explored scenario.
[<NoEquality; NoComparison>]
type internal Laid =
    {
        /// By control, for those that play a part.
        Picks: Map<string, Pick>
        /// In the order in which they apply. The acts come last.
        Moves: Move list
        Scenario: Scenario
    }

/// What a view shows, as an experiment that can be both computed and written down.
[<NoEquality; NoComparison>]
type internal ViewStudy =
    { Name: string
      Start: Move list
      Lines: Spelt<Experiment -> Experiment> list }

module internal ViewStudy =
    /// The name of the state that another is compared with.
    [<Literal>]
    let private Pinned = "pinned"

    /// The map's name for the commonest behaviour.
    [<Literal>]
    let Behaviour = "behaviour"

    let private branch (name: string) (acts: string list) : Move =
        Move.read (nameof Branch) (Spelt.array [ Spelt.quoted name; Spelt.array acts ])

    /// A script's own `parameter` is a function of the whole scenario, so it follows the others.
    let private isLate (move: Move) : bool =
        move.Setting.Naming = Branch.Naming || (Knob.spell move.Setting.Naming).IsNone

    /// The number of narratives decides whether there are others.
    let private leads (move: Move) : bool =
        move.Setting.Naming.GoesFirst
        || move.Setting.Naming = Parameters.Narratives.Naming

    /// Each control that is set, by the state or by the study's sweeps, with its moves in the order in which they apply.
    let private picked (subject: Subject) (state: State) : (Knob * Pick * Move) list =
        let moved =
            subject.Controls
            |> List.filter (fun control -> state.Picks.ContainsKey control.Name)

        [ for control in subject.Controls do
              let pick =
                  match state.Picks.TryFind control.Name with
                  | None when not (moved |> List.exists (fun other -> Knob.covers other control)) ->
                      subject.First.TryFind control.Name
                  | own -> own

              for move in Option.toList pick |> List.collect (Knob.moves control) do
                  control, pick.Value, move ]
        |> List.sortBy (fun (_, _, move) -> isLate move, not (leads move))

    /// The last move of each column, and then the acts.
    let private finished (state: State) (moves: Move list) : Move list =
        (moves |> List.rev |> List.distinctBy _.Column |> List.rev)
        @ [ if not state.Acts.IsEmpty then
                branch "now" state.Acts ]

    /// A control that plays no part, such as the rewiring of a regular graph, is left out. The page then hides it.
    let private layUnchecked (subject: Subject) (state: State) : Laid =
        let add (laid: Laid) (control: Knob, pick: Pick, move: Move) =
            if (Knob.reading laid.Scenario control).IsNone then
                laid
            else
                { Picks = laid.Picks.Add(control.Name, pick)
                  Moves = laid.Moves @ [ move ]
                  Scenario = move.Setting.Apply laid.Scenario }

        let laid =
            picked subject state
            |> List.fold
                add
                { Picks = Map.empty
                  Moves = []
                  Scenario = subject.Experiment.Start }

        let isSet (side: Parameter) =
            laid.Moves |> List.exists (fun move -> move.Setting.Naming = side.Naming)

        let isOverruled (move: Move) =
            move.Setting.Naming = Sources.Naming
            && isSet Plus
            && isSet Minus
            && not laid.Scenario.Narratives.AreMany

        let moves = finished state (List.filter (isOverruled >> not) laid.Moves)

        { laid with
            Moves = moves
            Scenario = Move.applyAll moves subject.Experiment.Start }

    /// Raises a state's mistakes, each with the controls without which it would be gone.
    let lay (subject: Subject) (state: State) : Laid =
        let check (tried: State) =
            attempt (fun () ->
                let laid = layUnchecked subject tried
                Limits.check subject laid.Scenario
                Core.Cell.Check laid.Scenario |> ignore
                laid)

        match check state with
        | Ok laid -> laid
        | Error mistakes ->
            let remaining =
                [ for name in state.Picks.Keys do
                      name,
                      mistakesOf (
                          check
                              { state with
                                  Picks = state.Picks.Remove name }
                      )
                  if not state.Acts.IsEmpty then
                      "acts", mistakesOf (check { state with Acts = [] }) ]

            raise (
                BadDocument
                    [ for mistake in mistakes ->
                          { Paths = remaining |> List.filter (snd >> List.contains mistake >> not) |> List.map fst
                            Message = mistake } ]
            )

    let private cells (steps: Move list list) : Spelt<Experiment -> Experiment> =
        Spelt.list [ for moves in steps -> Spelt.list (List.map Move.spelt moves) ]
        |> Spelt.lineOf "cells" (Experiment.withAxis "`cells`")

    let private line (name: string) (arguments: string list) : Spelt<Experiment -> Experiment> =
        Spelt.line (Spelt.word name arguments)

    /// The thresholds that a classifier was given. Those at their defaults mean something else.
    let private givenTo (classifier: Classifier) : string list =
        [ for struct (name, value) in classifier.Settings |> Array.except (Classifier().Settings) ->
              let property =
                  name.Split '_'
                  |> Array.map (fun part -> string (Char.ToUpperInvariant part[0]) + part.Substring 1)

              $"""{Spelt.quoted (String.concat "" property)}: {Spelt.number value}""" ]

    let private frame (subject: Subject) (wish: Wish) : Spelt<Experiment -> Experiment> list =
        [ line "runs" [ string wish.Runs ]
          line "seed" [ string wish.Seed ]
          if subject.Experiment.Engine <> Engine.Fast then
              line "engine" [ Spelt.quoted (string subject.Experiment.Engine) ]
          if
              wish.Further.TryFind "theory"
              |> Option.exists (fun flag -> flag.Json.ValueKind = Text.Json.JsonValueKind.True)
          then
              line (nameof theory) []
          match givenTo subject.Experiment.Classifier with
          | [] -> ()
          | given -> line "classifier" [ "{" + String.concat ", " given + "}" ] ]

    let private ofWords (names: string list) : Spelt<Metric> list =
        List.map (Spelt.quoted >> Spelt.read<Metric>) names

    /// A metric for each narrative beyond the second, under the name that summaries give it.
    let private further (word: string) (scenarios: Scenario list) : Spelt<Metric> list =
        [ for stance in 3 .. List.max [ for scenario in scenarios -> scenario.Narratives.Count ] ->
              match List.distinct [ for scenario in scenarios -> scenario.Narratives.NameOf stance ] with
              | [ name ] -> name
              | _ -> string stance ]
        |> List.map (fun name -> Spelt.read<Metric> (Spelt.word word [ Spelt.quoted name ]))

    let hasBehaviours (scenarios: Scenario list) : bool =
        scenarios |> List.forall (fun scenario -> not scenario.Narratives.AreMany)

    /// The shares that are drawn over time: each narrative's, and then that of the silent.
    let shares (scenarios: Scenario list) : Spelt<Metric> list =
        ofWords [ nameof PlusShare; nameof MinusShare ]
        @ further (nameof shareOf) scenarios
        @ ofWords [ nameof SilentShare ]

    let private winners (scenarios: Scenario list) : Spelt<Metric> list =
        ofWords [ nameof PlusWins; nameof MinusWins ] @ further (nameof wins) scenarios

    /// Ways in which a run can end, which exclude each other.
    let outcomes (scenarios: Scenario list) : Spelt<Metric> list =
        if hasBehaviours scenarios then
            ofWords
                [ nameof EarlyConsensus
                  nameof DelayedConsensus
                  nameof PerturbedConsensus
                  nameof Polarisation
                  nameof Silent
                  nameof Unsettled ]
        else
            winners scenarios

    /// The other numbers that are listed.
    let measures (scenarios: Scenario list) : Spelt<Metric> list =
        (if hasBehaviours scenarios then winners scenarios else [])
        @ ofWords [ nameof Reach; nameof Disagreement ]

    /// The list has room for so many more.
    [<Literal>]
    let private MostOwnMeasures = 3

    /// The study's own metrics, unless a move has made them meaningless, as fewer steps do to one of a late step.
    let private ownMeasures
        (subject: Subject)
        (wish: Wish)
        (scenarios: Scenario list)
        (usual: Spelt<Metric> list)
        : Spelt<Metric> list =
        let experiment = subject.Experiment

        let trials =
            lazy
                [ for scenario in scenarios ->
                      Run().Perform(Core.Cell.Check scenario, wish.Seed, 0, experiment.Engine, Core.Detail.None, false) ]

        let isWanted (metric: Metric) =
            not (
                NarrativeChecks.isBehaviour metric
                || usual |> List.exists (fun other -> other.Value.Column = metric.Column)
            )
            && (metric.Narrative.IsNone || not (hasBehaviours scenarios))
            && Result.isOk (attempt (fun () -> List.map (metric.Measure experiment.Classifier) trials.Value))

        subject.Metrics
        |> Seq.filter (_.Value >> isWanted)
        |> Seq.truncate MostOwnMeasures
        |> List.ofSeq

    /// Those that a map can show.
    let mappable (subject: Subject) (scenario: Scenario) : Spelt<Metric> list =
        subject.Metrics
        @ Subject.usualMetrics.Value
        @ further (nameof shareOf) [ scenario ]
        @ further (nameof wins) [ scenario ]
        |> List.filter (fun metric -> hasBehaviours [ scenario ] || not (NarrativeChecks.isBehaviour metric.Value))
        |> List.distinctBy _.Value.Column

    /// More ties than this hide the agents, and take a browser too long at each step.
    [<Literal>]
    let MostDrawnTies = 50_000

    let isDrawn (scenario: Scenario) : bool =
        let isTangled = Limits.ties scenario > float MostDrawnTies
        scenario.Network.Agents <= Replays.MostReplayedAgents && not isTangled

    let ofRun (subject: Subject) (wish: Wish) (now: Laid) : ViewStudy =
        { Name = "explored"
          Start = now.Moves
          Lines = frame subject wish }

    /// The present state is the first cell, and a pinned one the second.
    let ofEnsemble (subject: Subject) (wish: Wish) (now: Laid) (pinned: Laid option) : ViewStudy =
        let scenarios = [ for laid in now :: Option.toList pinned -> laid.Scenario ]

        let named (name: string) (state: State) (laid: Laid) =
            (laid.Moves |> List.filter (fun move -> move.Setting.Naming <> Branch.Naming))
            @ [ branch name state.Acts ]

        let usual = outcomes scenarios @ measures scenarios
        let own = ownMeasures subject wish scenarios usual

        let contrast (metric: Spelt<Metric>) =
            { Value = against Pinned metric.Value
              Code = $"{metric.Code} |> against \"{Pinned}\""
              Json =
                metric.Json
                |> Option.map (fun json -> Spelt.word (nameof against) [ Spelt.quoted Pinned; json ]) }

        let measure =
            Spelt.list
            >> Spelt.lineOf "measure" (fun metrics current -> { current with Metrics = metrics })

        { Name = "explored"
          Start = if pinned.IsSome then [] else now.Moves
          Lines =
            [ for other in Option.toList pinned do
                  cells [ named "now" wish.Now now; named Pinned wish.Pinned.Value other ]
              yield! frame subject wish
              line "series" [ (Spelt.list (shares scenarios)).Json.Value ]
              if pinned.IsSome then
                  measure (List.map contrast (usual @ own))
              elif not own.IsEmpty then
                  measure own
              line "eachRun" []
              if List.forall isDrawn scenarios then
                  line "replay" [ string wish.Run ] ] }

    /// The values along one side of a map: those that the study sweeps, or else up to 26 along the slider.
    let private side (subject: Subject) (control: Knob) : Pick list =
        let every (most: int) (all: 'T list) =
            let stride =
                Seq.initInfinite (fun index -> [| 1; 2; 5 |].[index % 3] * pown 10 (index / 3))
                |> Seq.find (fun round -> round * most >= all.Length)

            all |> List.chunkBySize stride |> List.map List.head

        match List.tryFind (fst >> (=) control.Name) subject.Swept, control.Input with
        | Some(_, picks), _ -> every Limits.MostValues picks
        | _, Input.Slider(_, extent) ->
            exactRange extent.Least extent.Step extent.Most
            |> Seq.map Pick.Number
            |> List.ofSeq
            |> every 26
        | _, (Input.Menu(choices, _) | Input.Sweep choices) -> [ for choice in choices -> Pick.Named choice.Name ]

    let private sweep (control: Knob) (picks: Pick list) : Spelt<Experiment -> Experiment> =
        let steps = List.map (Knob.moves control) picks

        match control.Input with
        | Input.Slider(parameter, _) ->
            let numbers = List.concat steps |> List.map _.Setting

            let code (setting: Setting) =
                if setting.Value :? int then
                    setting.Text
                else
                    (Phrase.ofNumber setting.Number).Code

            { cells steps with
                Code = $"""sweep {parameter.Code} [ {String.concat "; " (List.map code numbers)} ]"""
                Json =
                    parameter.Json
                    |> Option.map (fun name ->
                        Spelt.word "sweep" [ name; Spelt.array [ for each in numbers -> Spelt.number each.Number ] ]) }
        | _ -> cells steps

    /// The map, and each side's control with its values. Values that make no sound cell are left out.
    let ofMap (subject: Subject) (wish: Wish) (now: Laid) : ViewStudy * (Knob * Pick list) list =
        let control (name: string) =
            match subject.Controls |> List.tryFind (fun known -> known.Name = wish.Text name) with
            | Some found -> found
            | None -> Entry.refuse wish.Further[name] "there is no such control; choose another."

        // A function of the script's own must see the other side's value, so it is swept second.
        let x, y =
            match control "x", control "y" with
            | across, up when across.Input.IsSweep && Knob.moves across (Pick.Named "0") |> List.exists isLate ->
                up, across
            | both -> both

        if x.Name = y.Name || Knob.covers x y || Knob.covers y x then
            Entry.refuse wish.Further["y"] $"{x.Label} and {y.Label} set the same thing; choose two that differ."

        let ofSides =
            [ for each in [ x; y ] do
                  yield! Knob.moves each (side subject each).Head ]

        let covered =
            [ for each in subject.Controls do
                  if
                      [ x; y ]
                      |> List.exists (fun own -> own.Name = each.Name || Knob.covers own each)
                  then
                      yield! each.Columns ]

        // A side that replaces a whole part, such as the network, must come before what changes that part.
        let follows (move: Move) =
            isLate move
            || ofSides |> List.exists _.Setting.Naming.GoesFirst
               && not (
                   move.Setting.Naming = Sources.Naming
                   && List.exists (fun column -> List.contains column [ "plus"; "minus"; "others" ]) covered
               )

        // A control counts if it plays a part anywhere on the map, as an event's step does in some arms.
        let inPlay =
            set
                [ for each in [ x; y ] do
                      for pick in side subject each do
                          let there =
                              { wish.Now with
                                  Picks = wish.Now.Picks.Add(each.Name, pick) }

                          for laid in Result.toList (attempt (fun () -> layUnchecked subject there)) do
                              yield! laid.Picks.Keys ]

        for each in [ x; y ] |> List.filter (fun each -> not (inPlay.Contains each.Name)) do
            refuse $"{each.Label} plays no part here; choose another setting."

        let isOverruled (move: Move) =
            move.Setting.Naming = Sources.Naming
            && List.contains "plus" covered
            && List.contains "minus" covered
            && not now.Scenario.Narratives.AreMany

        let late, start =
            [ for control, _, move in picked subject wish.Now do
                  if inPlay.Contains control.Name && not (isOverruled move) then
                      move ]
            |> finished wish.Now
            |> List.filter (fun move -> not (List.contains move.Column covered))
            |> List.partition follows

        let before = Move.applyAll start subject.Experiment.Start

        let isSound (across: Pick) (up: Pick) =
            attempt (fun () ->
                let scenario = Move.applyAll (Knob.moves x across @ Knob.moves y up @ late) before
                Limits.check subject scenario
                Core.Cell.Check scenario)
            |> Result.isOk

        let columns, rows = side subject x, side subject y

        let sound =
            [ for across in columns -> across, rows |> List.filter (isSound across) ]

        let columnsFor (wanted: Pick list) =
            [ for across, own in sound do
                  if (List.except own wanted).IsEmpty then
                      across ]

        // The rows of some column, such that the map is largest.
        let kept =
            sound
            |> List.map snd
            |> List.distinct
            |> List.maxBy (fun own -> own.Length * (columnsFor own).Length)

        if kept.IsEmpty then
            Entry.refuse
                wish.Further["y"]
                $"no values of {x.Label} and {y.Label} go together here; choose other settings."

        let sides = [ x, columnsFor kept; y, kept ]

        let chart =
            match
                mappable subject now.Scenario
                |> List.tryFind (fun metric -> metric.Value.Column = wish.Text "metric")
            with
            | Some metric ->
                Spelt.list [ metric ]
                |> Spelt.lineOf "heatmaps" (SweepCharts.heatmaps >> Experiment.withOutput)
            | None when wish.Text "metric" = Behaviour -> line "phases" []
            | None -> Entry.refuse wish.Further["metric"] "there is no such metric; choose another."

        { Name = "explored-map"
          Start = start
          Lines =
            [ for control, picks in sides do
                  sweep control picks
              if not late.IsEmpty then
                  cells [ late ]
              yield! frame subject wish
              chart ] },
        sides

    let check (subject: Subject) (study: ViewStudy) : Checked =
        let first =
            { Experiment.named study.Name with
                Start = Move.applyAll study.Start subject.Experiment.Start }

        Computation.check (study.Lines |> List.fold (fun current line -> line.Value current) first)
