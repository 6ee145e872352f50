/// Every built-in rule and setting, found by enumeration, so that a new one is tested as soon as it exists.
module Ddm.Tests.Paths.EverySettingTests

open System.Reflection
open Ddm
open Ddm.Core
open Ddm.Core.Fitting
open Ddm.Tests
open Ddm.Tests.Cells
open Ddm.Tests.Paths.Worlds
open Expecto

let private runs = 800

let private bots = [ 1; 1; -1 ]

/// Two people hear the bots for three steps. One starts silent, and one at −1.
let private hearingBots (rule: Dynamics) =
    let scenario =
        on (given 5 (List.allPairs [ 0; 1; 2 ] [ 3; 4 ])) 3
        |> campaigns 1 [ (at 1 [ 0; 1 ]).WithoutEnd(); (at -1 [ 2 ]).WithoutEnd() ]

    (scenario.WithDynamics(rule).WithInitialStances [ at -1 [ 4 ] ], rule.Settings)
    ||> Array.fold (fun scenario setting ->
        if setting.IsOptional then
            scenario
        else
            scenario.With(setting, constant (if setting.Highest = 1.0 then 0.3 else 1.0)))

let private changing (setting: AgentSetting) (scenario: Scenario) =
    scenario.With(setting, constant (if setting.Highest = 1.0 then 0.7 else 4.0))

/// The share of runs with each history of a person's stances.
let private simulated (engine: IEngine) (seed: int64) (scenario: Scenario) =
    let cell, run = Cell.Check scenario, Core.Run()

    [ for index in 1..runs do
          run.Perform(cell, seed, index, engine, Detail.Flips) |> ignore

          for person in [ 3; 4 ] -> [ for step in 0 .. scenario.Steps -> run.StanceAt(step, person) ] ]
    |> List.countBy id
    |> List.map (fun (history, count) -> history, float count / float runs)
    |> Map

/// The chance that a fit gives each history. A filter that simulates is averaged until it errs less than the runs.
let private fitted (histories: int list list) (scenario: Scenario) =
    let study =
        [ for trial, history in List.indexed histories do
              for step, stance in List.indexed history do
                  $"%03d{trial}", "person", step, Some stance, AnswerKind.Person

                  for bot, shown in List.indexed bots do
                      $"%03d{trial}", $"bot {bot}", step, Some shown, AnswerKind.Bot ]
        |> answersOf "histories"
        |> allHearAll
        |> SimulatedPeople.load

    [| for seed in 1L .. 10L ->
           PersonFilter.For(study, PersonModel(scenario, study), seed).LogLikelihoods(fun _ -> true) |]
    |> Array.transpose
    |> Seq.map (Array.averageBy exp)
    |> Seq.zip histories
    |> Map

/// The largest difference of two shares, in standard errors. The arcsine makes those equal for all shares.
let private errorsApart (one: Map<int list, float>) (other: Map<int list, float>) =
    let angle (shares: Map<int list, float>) history =
        2.0 * asin (sqrt (min 1.0 (defaultArg (shares.TryFind history) 0.0)))

    Seq.append one.Keys other.Keys
    |> Seq.map (fun history -> abs (angle one history - angle other history) / sqrt (2.0 / float runs))
    |> Seq.max

let private planted = AgentSetting("planted", 0.0, IsOptional = true)

/// The same rule with one more setting, which no path knows.
let private withPlanted (dynamics: Dynamics) =
    dynamics.Accept
        { new IRuleVisitor<Dynamics> with
            member _.Visit<'Rule, 'State
                when 'Rule :> IRule<'State>
                and 'Rule: struct
                and 'Rule :> System.ValueType
                and 'Rule: (new: unit -> 'Rule)>
                (rule: 'Rule)
                =
                Dynamics<'Rule, 'State>("planted", rule, Array.append dynamics.Settings [| planted |]) }

[<Tests>]
let tests =
    testList
        "Every setting"
        [ for rule in Dynamics.BuiltIn do
              let usual = hearingBots rule

              for setting in rule.Settings do
                  test $"{rule}: the {setting} changes the result, on both engines and in a fit alike" {
                      let changed = changing setting usual
                      let oracle = simulated (Matching.reference ()) 1L changed

                      for what, result in
                          [ "the reference engine", simulated (Matching.reference ()) 2L
                            "the fast engine", simulated (Matching.fast ()) 3L
                            "a fit", fitted (List.ofSeq oracle.Keys) ] do
                          Expect.isLessThan (errorsApart oracle (result changed)) 4.5 what
                          Expect.isGreaterThan (errorsApart oracle (result usual)) 4.5 $"{what}, without the change"
                  }

              test $"{rule}: a setting that no path knows runs on the plain stepper, while it is in force" {
                  let extended = hearingBots (withPlanted rule)
                  Expect.equal (pathsOf extended) (pathsOf usual) "at its default"
                  Expect.equal (pathsOf (changing planted extended)) (set [ Plain ]) "in force"

                  let later = Intervention.Change(planted, 1.0, Placement.AtIds [ "3" ]).WithStep 1

                  Expect.equal
                      (pathsOf (extended.WithEvents [ later ]))
                      (Set.add Plain (pathsOf usual))
                      "from an event on"
              }

          test "the paper's rule declines each of its three paths for such a setting" {
              let extended = hearingBots (withPlanted Dynamics.DriftDiffusion)

              for path, scenario in
                  [ Sleeping, extended
                    Precise, extended |> noise 0.0
                    ByFormula, changing AgentSetting.Activity extended ] do
                  Expect.equal
                      (pathsOf scenario, pathsOf (changing planted scenario))
                      (set [ path ], set [ Plain ])
                      "the paths"
          }

          test "the paths know every part of a world and of a scenario" {
              let partsOf (owner: System.Type) =
                  set [ for part in owner.GetProperties(BindingFlags.Public ||| BindingFlags.Instance) -> part.Name ]

              let known =
                  "Setup Agents Graph Settings Forced Silenced Broadcast FurtherBroadcast Feeds Stances AnyStates Narratives "
                  + "Network Dynamics Schedule Feed Threshold Decay Noise Bias Campaigns InitialStances Events Commitment Steps"

              Expect.isEmpty
                  (partsOf typeof<World> + partsOf typeof<Scenario> - set (known.Split ' '))
                  "give a new part one of the WorldFeatures, so that paths decline it, and then list it here"
          } ]
