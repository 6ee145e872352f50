namespace Ddm.Cli.Explorer

open System
open System.Text.RegularExpressions
open Ddm
open Ddm.Cli

[<NoEquality; NoComparison>]
type internal Choice =
    { Name: string
      Label: string
      Sentence: string
      Moves: Move list }

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Input =
    | Slider of Spelt<Parameter> * Extent
    /// With the words for a scenario's value, which tell the choice that it has.
    | Menu of Choice list * shown: (Scenario -> string)
    /// The steps of a sweep that no slider can stand for.
    | Sweep of Choice list

/// A control of the page: a slider or a menu. In the code, `Control` is that of a claim.
[<NoEquality; NoComparison>]
type internal Knob =
    {
        Name: string
        Label: string
        Sentence: string
        /// Those of the parameters that it sets.
        Columns: string list
        Input: Input
    }

/// Where a control stands.
[<RequireQualifiedAccess>]
type internal Pick =
    | Number of float
    | Named of string

/// The controls that follow from the description of the language's words.
module internal Knob =
    /// The page's groups, with their columns. Values are laid over a scenario in this order, whole parts first.
    let private groups: (string * string list) list =
        [ "This study", []
          "Sources", [ "sources"; "plus"; "minus"; "others"; "tau"; "narratives" ]
          "Network", [ "network"; "agents"; "degree"; "rewiring"; "crossing" ]
          "Rule", [ "dynamics" ]
          "The last campaign", [ "placement"; "distance"; "start"; "duration" ]
          "Starting stances", [ "initial_plus"; "initial_minus"; "conviction" ]
          "Feed and schedule", [ "attention"; "feed"; "schedule"; "activity" ]
          "Events",
          [ "event_step"
            "event_duration"
            "event_targets"
            "event_count"
            "event_share"
            "event_value" ]
          "Runs", [ "steps" ] ]

    /// The listed column that it stands with.
    let private kin (control: Knob) : string =
        match control.Input, control.Columns.Head.Split('_')[0] with
        | Input.Slider(parameter, _), _ when parameter.Value.AgentSetting.IsSome -> control.Columns.Head
        | _, "weight" -> "crossing"
        | _, "sources" when control.Columns.Head <> "sources" -> "others"
        | _ -> control.Columns.Head

    /// Its group, and its place in that. What is not listed is a setting of some rule.
    let place (control: Knob) : int * int =
        let within (group: int, (_, columns: string list)) =
            List.tryFindIndex ((=) (kin control)) columns
            |> Option.map (fun index -> group, index)

        if control.Input.IsSweep then
            0, 0
        else
            groups |> List.indexed |> List.tryPick within |> Option.defaultValue (3, 1)

    let group (control: Knob) : string = fst groups[fst (place control)]

    /// Whether it sets what another control sets.
    let covers (control: Knob) (other: Knob) : bool =
        let columns =
            [ for column in control.Columns do
                  column

                  if column = Sources.Naming.Column then
                      yield! [ "plus"; "minus"; "others" ] ]

        control.Name <> other.Name
        && not other.Input.IsSweep
        && (List.contains other.Columns.Head columns
            || kin other = "others" && List.contains "others" columns)

    let private spaced (name: string) : string =
        Regex.Replace(name, "(?<=[a-z])(?=[A-Z])|_", " ").ToLowerInvariant()

    let private parameters: Lazy<(Word * Parameter) list> =
        lazy (Description.constants<Parameter> ())

    /// A parameter of the language, or a rule's own setting. None for a `parameter` of a script's own.
    let spell (naming: Naming) : Spelt<Parameter> option =
        match parameters.Value |> List.tryFind (fun (_, known) -> known.Naming = naming), naming.AgentSetting with
        | Some(word, parameter), _ ->
            Some
                { Value = parameter
                  Code = word.Name
                  Json = Some(Spelt.quoted word.Name) }
        | None, Some setting ->
            let own =
                Spelt.original "Setting" setting.Name (Parameter.ofSetting setting :> Parameter)

            Some
                { own with
                    Code = $"({own.Code})"
                    Json =
                        Option.ofObj setting.Default
                        |> Option.map (fun usual ->
                            Spelt.word "setting" [ Spelt.quoted setting.Name; Spelt.number usual.Shared ]) }
        | None, None -> None

    /// A flag's help says what a number does, and its word's sentence mostly which values it takes.
    let private sentenceOf (naming: Naming) : string =
        match
            Regex.Replace(naming.Help, @" \(.*", ""),
            List.tryFind (fun (_, known: Parameter) -> known.Naming = naming) parameters.Value
        with
        | "", Some(word, _) -> Regex.Replace(Description.sentenceOf word, " Default.*", "")
        | "", None -> "A setting of the study's own rule."
        | help, _ -> string (Char.ToUpperInvariant help[0]) + help.Substring 1 + "."

    let private create (naming: Naming) (input: Input) : Knob =
        { Name = naming.Word.Replace(' ', '_')
          Label = naming.Label.Replace('_', ' ')
          Sentence = sentenceOf naming
          Columns = [ naming.Column ]
          Input = input }

    let slider (parameter: Spelt<Parameter>) (extent: Extent) : Knob =
        create parameter.Value.Naming (Input.Slider(parameter, extent))

    /// Each word that gives such a value from nothing, or from numbers that the scenario suggests.
    let private menu (scenario: Scenario) (word: Word) (parameter: Parameter<'T>) : Knob =
        let choices =
            [ for other in Vocabulary.words.Value do
                  if
                      other.Stands = Stands.AsValue
                      && other.Method.ReturnType = typeof<'T>
                      && other.Name <> nameof everyone
                  then
                      let examples =
                          [ for argument in other.Arguments -> Extents.example scenario argument.Name ]

                      if List.forall Option.isSome examples then
                          let value = Spelt.word other.Name (List.map (Option.get >> Spelt.number) examples)

                          for move in attempt (fun () -> Move.read word.Name value) |> Result.toList do
                              { Name = other.Name
                                Label = spaced other.Name
                                Sentence = Description.sentenceOf other
                                Moves = [ move ] } ]

        create parameter.Naming (Input.Menu(choices, fun now -> Values.text (parameter.Get now)))

    /// One for each parameter that takes a number or a word.
    let ofLanguage (scenario: Scenario) : Knob list =
        [ for word, parameter in parameters.Value do
              match parameter, Extents.ofParameter parameter with
              | _, Some extent -> slider (spell parameter.Naming).Value extent
              | :? Parameter<Network> as part, _ -> menu scenario word part
              | :? Parameter<Dynamics> as part, _ -> menu scenario word part
              | :? Parameter<Schedule> as part, _ -> menu scenario word part
              | :? Parameter<Feed> as part, _ -> menu scenario word part
              | :? Parameter<Placement> as part, _ -> menu scenario word part
              | _ -> () ]

    /// One for each of a scenario's layers and further narratives, whose parameters take a name.
    let ofNames (scenario: Scenario) : Knob list =
        let named (word: string) (extent: Extent) (name: string) =
            let parameter = Spelt.read<Parameter> (Spelt.word word [ Spelt.quoted name ])

            { slider
                  { parameter with
                      Code = $"({parameter.Code})" }
                  extent with
                Sentence =
                    Regex.Replace(Description.sentenceOf (Vocabulary.named word).Head, "(, to set or sweep)?: .*", ".") }

        [ for layered in Option.toList (tryUnbox<Core.LayeredNetwork> scenario.Network) do
              for layer in layered.Set.Names do
                  named (nameof LayerWeight) (Extents.between 0.0 2.0) layer
          for stance in 3 .. scenario.Narratives.Count do
              named (nameof sourcesOf) (Extents.ofParameter Others).Value (scenario.Narratives.NameOf stance) ]

    let private numberIn (scenario: Scenario) (parameter: Parameter) : float =
        match parameter with
        | :? Parameter<int> as whole -> float (whole.Get scenario)
        | _ when parameter.Naming = Sources.Naming ->
            match List.distinct [ for stance in scenario.Narratives.Stances -> Parts.sources stance scenario ] with
            | [ share ] -> share
            | _ -> nan
        | _ -> (parameter :?> Parameter<float>).Get scenario

    /// Where it stands in a scenario, or None if it plays no part there. A value that is not one number is NaN, and
    /// one that is not on the menu has no name.
    let reading (scenario: Scenario) (control: Knob) : Pick option =
        let ofSlider (parameter: Spelt<Parameter>) (extent: Extent) =
            let value = numberIn scenario parameter.Value

            match parameter.Value.AgentSetting with
            | Some setting when not (Array.contains setting scenario.Dynamics.SettingsInRuns) -> None
            | None when parameter.Value.Naming = Others.Naming && not scenario.Narratives.AreMany -> None
            | None when parameter.Value.Naming = EventValue.Naming && scenario.Events.Count = 0 -> None
            | _ ->
                let other = if value = extent.Least then extent.Most else extent.Least
                Move.applyAll [ Move.ofNumber parameter other ] scenario |> ignore
                Some(Pick.Number value)

        attempt (fun () ->
            match control.Input with
            | Input.Slider(parameter, extent) -> ofSlider parameter extent
            | Input.Menu(choices, shown) ->
                let text = shown scenario

                choices
                |> List.tryFind (fun choice -> choice.Moves.Head.Setting.Text = text)
                |> Option.fold (fun _ choice -> choice.Name) ""
                |> Pick.Named
                |> Some
            | Input.Sweep _ -> Some(Pick.Named ""))
        |> Result.defaultValue None

    /// A slider that would not reach a scenario's value goes to about twice that.
    let reaching (scenario: Scenario) (control: Knob) : Knob =
        match control.Input, reading scenario control with
        | Input.Slider(parameter, extent), Some(Pick.Number value) when Double.IsFinite value && value > extent.Most ->
            let step = max extent.Step (Extents.between 0.0 (2.0 * value)).Step

            let wider =
                { Least = Numbers.tidy (step * ceil (extent.Least / step))
                  Step = step
                  Most = Numbers.tidy (step * ceil (2.0 * value / step)) }

            { control with
                Input = Input.Slider(parameter, wider) }
        | _ -> control

    let moves (control: Knob) (pick: Pick) : Move list =
        match control.Input, pick with
        | Input.Slider(parameter, _), Pick.Number value ->
            if
                parameter.Value :? Parameter<int>
                && not (Double.IsInteger value && abs value < 1e9)
            then
                refuse $"{control.Label} is {Numbers.exact value}; it must be a whole number, below 1,000,000,000."

            [ Move.ofNumber parameter value ]
        | Input.Slider _, Pick.Named _ -> refuse $"{control.Label} must be a number."
        | (Input.Menu(choices, _) | Input.Sweep choices), _ ->
            match choices |> List.tryFind (fun choice -> Pick.Named choice.Name = pick) with
            | Some choice -> choice.Moves
            | None -> refuse $"""{control.Label} must be one of {String.concat ", " (choices |> List.map _.Name)}."""

    /// The words that read a file's network as it was read, as far as the commonest options go.
    let private ofFile (network: Core.FileNetwork) : string =
        let options = network.Options

        [ if not (isNull options.WeightColumn) then
              "weighted", [ Spelt.quoted options.WeightColumn ]
          for name, isSet in
              [ "largestComponent", options.LargestComponent
                "directed", options.Directed
                "reversed", options.Reversed
                "normalised", options.Normalised ] do
              if isSet then
                  name, [] ]
        |> List.fold
            (fun inner (name, arguments) -> Spelt.word name (arguments @ [ inner ]))
            (Spelt.word "file" [ Spelt.quoted network.Path ])

    /// A guess at the JSON that turns one scenario into another, from what the controls read. It must be checked.
    let transcribe (from: Scenario) (wanted: Scenario) : (string * string) list =
        let add (current: Scenario, found: (string * string) list) (control: Knob) =
            match reading wanted control, wanted.Network with
            | _, (:? Core.FileNetwork as network) when
                control.Columns = [ "network" ] && current.Network.Key <> network.Key
                ->
                current.WithNetwork network, found @ [ Spelt.quoted "Network", ofFile network ]
            | Some(Pick.Number value), _ when Double.IsNaN value -> current, found
            | Some pick, _ when pick <> Pick.Named "" && Some pick <> reading current control ->
                let own = moves control pick
                Move.applyAll own current, found @ (own |> List.choose _.Parts)
            | _ -> current, found

        // The network sets the default threshold, and the rule those of its settings.
        ofLanguage wanted
        |> List.filter (fun control -> control.Columns <> [ Sources.Naming.Column ])
        |> List.sortBy (fun control -> group control <> "Network", control.Columns <> [ "narratives" ], place control)
        |> List.fold add (from, [])
        |> snd
