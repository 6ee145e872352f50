namespace Ddm.Cli.Explorer

open System
open System.Text.Json
open Ddm
open Ddm.Cli

/// The experiment that is explored.
[<NoEquality; NoComparison>]
type internal Subject =
    {
        Origin: Origin
        Experiment: Experiment
        /// Whether it is the paper's model, for which there are presets.
        IsPaper: bool
        /// In the order in which their values are laid over the scenario.
        Controls: Knob list
        /// Where the controls of its sweeps begin.
        First: Map<string, Pick>
        /// Each sweep's control, and the values that a map gives it.
        Swept: (string * Pick list) list
        /// The scenario of the cell that it opens on.
        Opening: Scenario
        /// The plain metrics that it names.
        Metrics: Spelt<Metric> list
    }

    member this.IsDocument: bool = Document.isNamed this.Origin.Name

module internal Subject =
    /// The paper's model, with the grid of its figure 5 for the map.
    [<Literal>]
    let private Paper =
        """{ "format": 1, "name": "paper", "experiment": [
             {"title": "Competing information on a network"}, {"runs": 256}, {"trace": ["Disagreement", [[8, 0.1]]]},
             {"sweep": ["Commitment", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]},
             {"sweep": ["Sources", {"exactRange": [0, 0.02, 0.5]}]} ] }"""

    /// The lines of one part of a document, each as its word and what follows.
    let lines (part: string) (document: string) : (string * Entry option) list =
        [ for name, lines in Entry.fields "" (Spelt.entry document) do
              if name = part then
                  yield! Entry.items "" lines |> List.map (Entry.word "") ]

    /// For each axis of a document: the JSON of the parameters and values of a step, unless a range gives them.
    let private written (document: string) : (int -> (string * string) option list) list =
        let pair (both: JsonElement) (value: JsonElement) =
            Some(both[0].GetRawText(), value.GetRawText())

        let swept (both: JsonElement) (step: int) =
            [ if both[1].ValueKind = JsonValueKind.Array then
                  pair both (both[1][step])
              else
                  None ]

        let cells (all: JsonElement) (step: int) =
            [ for setting in all[step].EnumerateArray() ->
                  let both = setting.GetProperty "=>"
                  pair both both[1] ]

        (([], lines "experiment" document)
         ||> List.fold (fun axes line ->
             match line, axes with
             | ("sweep", Some given), _ -> swept given.Json :: axes
             | ("cells", Some given), _ -> cells given.Json :: axes
             | ("together", Some given), last :: earlier -> (fun step -> last step @ swept given.Json step) :: earlier
             | _ -> axes))
        |> List.rev

    let private isNumber (setting: Setting) : bool =
        setting.Value :? float || setting.Value :? int

    let private sweptMove
        (start: Scenario)
        (step: int)
        (setting: Setting)
        (inDocument: (string * string) option)
        : Move =
        let parts =
            match inDocument, Knob.spell setting.Naming with
            | _, Some parameter when isNumber setting -> (Move.ofNumber parameter setting.Number).Parts
            | Some(name, value), _ when setting.Value :? Trait && not (name.Contains "perAgent") ->
                Some(Spelt.word "perAgent" [ name ], value)
            | None, Some parameter ->
                // From another value, so that this one is not left out for being the scenario's own.
                let other =
                    start.WithNetwork(complete 3).WithDynamics(rule "other" [] (fun _ _ -> 0))

                attempt (fun () -> Knob.transcribe other (setting.Apply start))
                |> Result.defaultValue []
                |> List.tryFind (fun (name, _) -> Some name = parameter.Json)
            | _ -> inDocument

        { Setting = setting
          Code = $"original.Swept({(Phrase.ofText setting.Naming.Column).Code}, {step})"
          Parts = parts }

    /// A sweep of one number is that number's slider, widened to hold it. Any other is a menu.
    let private ofAxis
        (named: Knob list)
        (start: Scenario)
        (inDocument: int -> (string * string) option list)
        (axis: Axis)
        : Knob * Pick list =
        let settings = List.concat axis
        let namings = settings |> List.map _.Naming |> List.distinct
        let numbers = settings |> List.map _.Number

        let wholes = { Least = 1.0; Step = 1.0; Most = 2.0 }

        let sliders =
            [ for naming in namings ->
                  match named |> List.tryFind (fun control -> control.Columns = [ naming.Column ]) with
                  | None ->
                      Knob.spell naming
                      |> Option.map (fun parameter ->
                          Knob.slider parameter (defaultArg (Extents.ofParameter parameter.Value) wholes))
                  | found -> found ]

        match sliders with
        | [ Some({ Input = Input.Slider(parameter, usual) } as slider) ] when
            settings.Length = axis.Length && List.forall isNumber settings
            ->
            let finite = List.filter Double.IsFinite numbers

            let wider =
                { usual with
                    Least = List.min (usual.Least :: finite)
                    Most = List.max (usual.Most :: finite) }

            { slider with
                Input = Input.Slider(parameter, wider) },
            List.map Pick.Number numbers
        | _ ->
            let choice (step: int) (own: Setting list) =
                { Name = string step
                  Label =
                    if namings.Length = 1 && own.Length = 1 then
                        own.Head.Text
                    else
                        Setting.describe own
                  Sentence = ""
                  Moves =
                    own
                    |> List.mapi (fun index setting ->
                        sweptMove start step setting (List.tryItem index (inDocument step) |> Option.flatten)) }

            let words = namings |> List.map _.Word

            { Name = "swept_" + String.concat "_" (namings |> List.map _.Column)
              Label = String.concat ", " words
              Sentence = "The values that the study compares."
              Columns = namings |> List.map _.Column
              Input = Input.Sweep(List.mapi choice axis) },
            List.init axis.Length (string >> Pick.Named)

    /// Those of the language that give a number for each run.
    let usualMetrics: Lazy<Spelt<Metric> list> =
        lazy
            [ for word, metric in Description.constants<Metric> () do
                  if metric.Form.IsPlain then
                      Spelt.read<Metric> (Spelt.quoted word.Name) ]

    /// A document's are read again, so that they can be written again.
    let private metricsOf (origin: Origin) (original: Original) : Spelt<Metric> list =
        let compared (entry: Entry) =
            match Entry.word "" entry with
            | "against", Some both -> both.Json[1]
            | _ -> entry.Json

        [ if Document.isNamed origin.Name then
              for word, given in lines "experiment" origin.Text do
                  if List.contains word [ "heatmaps"; "lines"; "measure"; "series" ] then
                      for entry in Entry.items "" given.Value do
                          Spelt.read<Metric> ((compared entry).GetRawText())
          else
              for metric in original.Metrics do
                  usualMetrics.Value
                  |> List.tryFind (fun other -> obj.ReferenceEquals(other.Value, metric))
                  |> Option.defaultValue (Spelt.original "Metric" metric.Column metric) ]
        |> List.filter _.Value.Form.IsPlain
        |> List.distinctBy _.Value.Column

    let private create (isPaper: bool) (origin: Origin) (work: Checked) : Subject =
        let experiment, plan, original =
            work.Experiment, work.Plan, Original work.Experiment

        if not experiment.HasCells then
            refuse
                $"{plan.Name} is a fit to data, and has no scenario to explore; give an experiment that simulates one."

        let inDocument =
            if Document.isNamed origin.Name then
                written origin.Text
            else
                plan.Axes |> List.map (fun _ _ -> [])

        // The middle of each slider, and the head of each menu.
        let offCentre (cell: Planned) =
            List.zip cell.Position plan.Axes
            |> List.sumBy (fun (step, axis) ->
                abs (
                    step
                    - (if axis |> List.forall (List.forall isNumber) then
                           axis.Length / 2
                       else
                           0)
                ))

        let opening =
            List.tryLast plan.Traced
            |> Option.defaultWith (fun () -> Array.minBy offCentre plan.Cells)

        let named = Knob.ofNames opening.Cell.Scenario

        let swept =
            List.map2 (ofAxis named experiment.Start) inDocument plan.Axes
            |> List.filter (fun (control, _) -> not control.Columns.IsEmpty)

        let positions =
            [ for step, axis in List.zip opening.Position plan.Axes do
                  if not (List.concat axis).IsEmpty then
                      step ]

        let ofRules =
            [ for setting in original.Settings do
                  let parameter = (Knob.spell (Parameter.ofSetting setting).Naming).Value
                  Knob.slider parameter (Extents.ofParameter parameter.Value).Value ]

        let isSwept (control: Knob) =
            control.Input.IsMenu
            && swept |> List.exists (fun (axis, _) -> Knob.covers axis control)

        let sliders = [ for control, _ in swept -> control.Name, control ] |> Map

        { Origin = origin
          Experiment = experiment
          IsPaper = isPaper
          Controls =
            Knob.ofLanguage opening.Cell.Scenario @ ofRules @ named @ List.map fst swept
            |> List.map (fun control -> defaultArg (sliders.TryFind control.Name) control)
            |> List.distinctBy _.Name
            |> List.map (Knob.reaching opening.Cell.Scenario)
            |> List.filter (isSwept >> not)
            |> List.sortBy Knob.place
          First = Map [ for (control, picks), step in List.zip swept positions -> control.Name, picks[step] ]
          Swept = [ for control, picks in swept -> control.Name, picks ]
          Opening = opening.Cell.Scenario
          Metrics = metricsOf origin original }

    /// Runs a script or a document up to its first experiment. Without a name, it is the paper's model.
    let load (options: Options) (name: string option) : Subject =
        let given = name |> Option.filter ((<>) "paper")

        let target =
            match given with
            | Some other -> Target.resolve other
            | None -> Target.ofStoredText "paper.json" Paper

        let origin, first = fst target.Scripts.Head, ref None
        use session = Target.session options target

        let stop (work: Checked) : Results =
            first.Value <- Some work
            raise (ScriptCannotGoOn())

        Target.perform session stop target |> ignore

        match first.Value with
        | Some work -> Target.blaming origin (fun () -> origin.Enter(fun () -> create given.IsNone origin work))
        | None -> refuse $"{origin.Name} has no experiment to explore."
