namespace Ddm

/// The parts of a declared experiment, from which `instead` makes another.
[<Sealed>]
type Original internal (experiment: Experiment) =
    let swept = experiment.Axes |> List.collect List.indexed

    let find (what: string) (name: string) (known: (string * 'T) list) : 'T =
        match List.tryFind (fst >> (=) name) known with
        | Some(_, found) -> found
        | None ->
            let names = known |> List.map fst |> List.distinct |> String.concat ", "
            refuse $"{experiment.Name} has no {what} \"{name}\"; it has: {names}."

    /// Those of its rules, and of the rules that it sweeps.
    member internal _.Settings: Core.AgentSetting list =
        [ yield! experiment.Start.Dynamics.Settings
          for setting in List.collect snd swept do
              for rule in Option.toList (tryUnbox<Dynamics> setting.Value) do
                  yield! rule.Settings

              yield! Option.toList setting.Naming.AgentSetting ]
        |> List.distinct

    /// The plain metrics that it names.
    member internal _.Metrics: Metric list =
        experiment.Metrics @ (Experiment.outputs experiment |> List.collect _.Metrics)
        |> List.map Metric.compared
        |> List.filter _.Form.IsPlain
        |> List.distinctBy _.Column

    /// The scenario that its sweeps change, with these settings.
    member _.Start(settings: Setting list) : Scenario =
        Setting.applyAll settings experiment.Start

    /// The value of a swept column at a place in its sweep, counted from 0.
    member _.Swept(column: string, place: int) : Setting =
        [ for index, step in swept do
              for setting in step -> $"{setting.Naming.Column} {index}", setting ]
        |> find "swept value" $"{column} {place}"

    /// A setting of its rule, by name.
    member this.Setting(name: string) : Parameter<float> =
        [ for setting in this.Settings -> setting.Name, Parameter.ofSetting setting ]
        |> find "setting" name

    /// One of its metrics, by its column.
    member this.Metric(column: string) : Metric =
        [ for metric in this.Metrics -> metric.Column, metric ] |> find "metric" column
