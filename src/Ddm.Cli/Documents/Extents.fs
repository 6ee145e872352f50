namespace Ddm.Cli

open System
open Ddm

/// The values of a number that are worth trying, as on a slider. It is no limit: the language has those.
type internal Extent =
    { Least: float
      Step: float
      Most: float }

/// The part of a word's description that its types do not give.
module internal Extents =
    let private listed: Map<string, Extent> =
        [ [ "agents" ], 10.0, 10.0, 1000.0
          [ "degree" ], 2.0, 1.0, 20.0
          [ "crossing" ], 0.0, 0.001, 0.05
          [ "tau"; "duration" ], 0.0, 1.0, 20.0
          [ "sources"; "plus"; "minus"; "others"; "initial_plus"; "initial_minus" ], 0.0, 0.01, 0.5
          [ "start"; "event_step" ], 0.0, 1.0, 50.0
          [ "narratives" ], 2.0, 1.0, 6.0
          [ "rho" ], 0.5, 0.25, 12.5
          [ "delta" ], 0.0, 0.005, 0.5
          [ "sigma" ], 0.0, 0.02, 2.0
          [ "beta"; "event_value" ], -5.0, 0.1, 5.0
          [ "conviction" ], 0.0, 1.0, 50.0
          [ "attention" ], 1.0, 1.0, 10.0
          [ "rewiring"; "event_share" ], 0.0, 0.01, 1.0
          [ "event_duration"; "event_count" ], 1.0, 1.0, 50.0
          [ "steps" ], 20.0, 20.0, 3000.0 ]
        |> List.collect (fun (columns, least, step, most) ->
            [ for column in columns ->
                  column,
                  { Least = least
                    Step = step
                    Most = most } ])
        |> Map

    /// In steps of a power of ten, at least twenty of them.
    let between (least: float) (most: float) : Extent =
        { Least = least
          Step = Numbers.tidy (10.0 ** floor (log10 ((most - least) / 20.0)))
          Most = most }

    /// A setting that is not listed goes over all its values, or else from 0 to twice its default.
    let private ofSetting (setting: Core.AgentSetting) : Extent =
        let usual =
            if isNull setting.Default then
                0.0
            else
                setting.Default.Shared

        if
            setting.Highest - setting.Lowest < Core.AgentSetting.Largest
            && setting.Highest > setting.Lowest
        then
            between setting.Lowest setting.Highest
        elif usual >= 0.0 && usual < 1.0 || not (Double.IsNormal usual) then
            between 0.0 1.0
        else
            between (min 0.0 (2.0 * usual)) (max 0.0 (2.0 * usual))

    let ofParameter (parameter: Parameter) : Extent option =
        listed.TryFind parameter.Naming.Column
        |> Option.orElse (Option.map ofSetting parameter.AgentSetting)

    /// A value to begin with, for the argument of this name of a network or a rule that is to replace a scenario's.
    let example (scenario: Scenario) (argument: string) : float option =
        let agents, degree = float scenario.Network.Agents, scenario.Network.Degree

        match argument with
        | "agents" -> Some agents
        | "rows"
        | "columns" -> Some(round (sqrt agents))
        // Every generator takes an even degree.
        | "degree" -> Some(if degree >= 2.0 then 2.0 * round (degree / 2.0) else 4.0)
        | _ ->
            furtherParameters
            |> List.choose _.AgentSetting
            |> List.tryFind (fun setting -> setting.Name = argument && not (isNull setting.Default))
            |> Option.map (fun setting -> scenario.ValueOf(setting).Shared)
            |> Option.map (fun value -> if Double.IsNaN value then 0.5 else value)
