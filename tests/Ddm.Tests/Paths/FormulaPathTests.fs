/// A user's rule that is read into a formula must give the very bits of calling it.
module Ddm.Tests.Paths.FormulaPathTests

open System
open Ddm
open Ddm.Tests
open Ddm.Tests.Paths.Worlds
open Expecto

type private Step = Self<float> -> Heard<float> -> int

let private own (step: Step) =
    rule "own" [ Threshold; Decay; Noise; Bias ] step

/// Whether the fast engine takes the rule's formula, on the paper's network.
let private hasFormula (dynamics: Dynamics) =
    let setup, world = Core.RunSetup(), Core.World()
    setup.Prepare(Core.Cell.Check(Scenario(Dynamics = dynamics)), 1L, 0)
    world.Begin setup
    let step = (dynamics.Code :?> obj[])[1] :?> Delegate
    not (isNull (Core.FormulaPath(Core.NoiseTape()).For(world, step, Core.Rng())))

let private duel (network: Network) (steps: int) (dynamics: Dynamics) =
    (Cells.on network steps |> Cells.sources 8 0.2 0.2).WithDynamics dynamics

/// The books and the bits of every state, or the error.
let private outcome (engine: Core.IEngine) (scenario: Scenario) =
    try
        let run =
            Core.Run().Perform(Core.Cell.Check scenario, 3L, 0, engine, Core.Detail.None)

        // NaN has many forms, which no user can tell apart.
        let bits (value: float) =
            BitConverter.DoubleToInt64Bits(if Double.IsNaN value then nan else value)

        let metrics =
            [ run.TemporalEntropy; run.SpatialEntropy; run.Disagreement; run.Reach ]

        let states =
            [ for agent in 0 .. run.Graph.Nodes - 1 do
                  for step in 0 .. scenario.Steps -> run.ConfidenceAt(step, agent) ]

        Ok(List.map bits (metrics @ states))
    with :? Core.BadInputException as failure ->
        Error failure.Message

let private expectAsCalledOn (paths: PathKind list) (what: string) (scenario: Scenario) =
    let called, fast = outcome (PlainOnTape()) scenario, Watched()
    Expect.isTrue (outcome fast scenario = called) what
    Expect.equal fast.Taken (set paths) $"{what}: the paths"
    called

let private expectAsCalled = expectAsCalledOn [ ByFormula ]

let private squashed (gain: float) (value: float) = tanh (gain * value)

let private formulas: (string * Step) list =
    [ "the paper's",
      fun me heard ->
          let pull = me[Decay] * (me.State - me[Bias])
          me.State <- me.State + heard.Plus - heard.Minus - pull + me[Noise] * me.Normal()
          if abs me.State > me[Threshold] then sign me.State else 0
      "a contrarian", (fun _ heard -> sign (heard.Minus - heard.Plus))
      "a follower",
      fun me heard ->
          if me.Random.NextDouble() < 0.3 then
              sign (heard.Plus - heard.Minus)
          else
              me.Stance
      "a match, with a helper",
      fun me heard ->
          me.State <- squashed 0.5 (me.State + me.Normal() + heard.Plus / max 1.0 heard.Weight)

          match me.Stance with
          | 0 -> sign me.State
          | 1 when me.State > -0.5 && not me.IsForced -> 1
          | -1 when me.State < 0.5 || me.Step < 20 -> -1
          | _ -> 0
      "several draws",
      fun me heard ->
          let kick = me.Normal() - 2.0 * me.Normal() + me.Random.NextDouble()
          me.State <- kick * exp (me.Random.NextDouble()) + float (heard.Count - me.Step)
          sign kick
      "the sign of zero",
      fun me heard ->
          let side (zero: float) = max -1.0 (min 1.0 (1.0 / zero))

          let ofWholes =
              side (float -me.Stance) + 2.0 * side (float (me.Stance * sign heard.Plus))

          me.State <- ofWholes + 4.0 * side -heard.Minus

          if me.Normal() > 0.0 then
              -me.Stance
          else
              sign (heard.Plus - 1.0) ]

let mutable private calls = 0
let mutable private level = 0.5

let private others: (string * Step) list =
    [ "a loop over neighbours", (fun _ heard -> heard |> Seq.sumBy _.Stance |> sign)
      "a draw in one branch", (fun me heard -> if heard.Plus > 0.0 then sign (me.Normal()) else 0)
      "a whole number that may overflow", (fun me _ -> sign (me.Step * me.Step * 77777))
      "whole division", (fun me _ -> sign (me.Step / 2 - 3))
      "a narrower number", (fun me _ -> sign (float (float32 (me.Normal())) - 0.1))
      "an effect",
      fun _ _ ->
          calls <- calls + 1
          0 ]

/// A random function of the agent's numbers. It has branches, and meets infinities and NaN.
let private anyNumber (random: Random) : Self<float> -> Heard<float> -> float =
    let leaf () : Self<float> -> Heard<float> -> float =
        match random.Next 7 with
        | 0 -> fun me _ -> me.State
        | 1 -> fun me _ -> float me.Stance
        | 2 -> fun _ heard -> heard.Plus
        | 3 -> fun _ heard -> heard.Minus - heard.Weight
        | 4 -> fun me _ -> me[Bias]
        | 5 -> fun me _ -> me.Normal()
        | _ ->
            let constant = [| 0.0; -0.0; 1.0; -2.5; infinity |][random.Next 5]
            fun _ _ -> constant

    let joined (part: unit -> Self<float> -> Heard<float> -> float) () : Self<float> -> Heard<float> -> float =
        let one, other = part (), part ()

        let operations: (float -> float -> float) list =
            [ (+)
              (-)
              (*)
              (/)
              min
              max
              fun a b -> abs a ** b
              fun a b -> sqrt a - b
              fun a b -> if a < b then a else -b
              fun a b -> if a <= b then 1.0 else b
              fun a b -> if a > b || a = 0.0 then b else a
              fun a b -> if a >= b && a <> 1.0 then a * a else b
              fun a b -> if a > 0.0 then float (sign b) else a ]

        let operation = operations[random.Next operations.Length]
        fun me heard -> operation (one me heard) (other me heard)

    joined (joined (joined leaf)) ()

[<Tests>]
let tests =
    testList
        "Formulas"
        [ for name, step in formulas do
              test $"{name}: every bit is that of the calls" {
                  let dynamics = own step
                  Expect.isTrue (hasFormula dynamics) "it is read"

                  for network in unweighted |> List.filter (fun network -> network.Agents < 200) do
                      let scenario = duel network 60 dynamics

                      // A broadcast is among the events.
                      for paths, variant in
                          [ [ ByFormula ], scenario
                            [ ByFormula ], scenario.With(Core.AgentSetting.Activity, uniform 0.0 1.0)
                            [ ByFormula; Plain ],
                            scenario.WithBias(normal 0.0 1.0).WithEvents(someEvents Core.AgentSetting.Threshold 1.0) ] do
                          Expect.isOk (expectAsCalledOn paths network.Name variant) "it runs"
              }

          test "the paper's rule has one too, for where its own paths do not go" {
              Expect.isNotNull (Core.Formula.Of Core.DriftDiffusion.Function) "it is read"
              let scenario = duel unweighted[3] 100 driftDiffusion

              for variant in
                  [ scenario.With(Core.AgentSetting.Activity, constant 0.5)
                    scenario.With(Core.AgentSetting.Discount, constant 0.3).WithNoise(constant 0.0) ] do
                  Expect.isOk (expectAsCalled "the paper's rule" variant) "it runs"
          }

          test "a rule with anything else in it is called" {
              for name, step in others do
                  Expect.isFalse (hasFormula (own step)) name
          }

          test "random formulas give the bits of their calls, or the same error" {
              let random = Random 5

              let outcomes =
                  [ for index in 1..150 do
                        let number = anyNumber random

                        let dynamics =
                            own (fun me heard ->
                                me.State <- number me heard

                                if me.State > 0.5 then 1
                                elif me.State < 0.0 then -1
                                else 0)

                        Expect.isTrue (hasFormula dynamics) $"formula {index} is read"
                        expectAsCalled $"formula {index}" ((duel unweighted[1] 12 dynamics).WithBias(normal 0.0 1.0)) ]

              Expect.isTrue (List.exists Result.isOk outcomes && List.exists Result.isError outcomes) "both occur"
          }

          test "a wrong stance, and a setting that is not listed, are reported as when called" {
              for path, dynamics in
                  [ ByFormula, own (fun me _ -> if me.Normal() > 3.0 then me.Step + 2 else 0)
                    Plain, own (fun me _ -> if me.Step = 3 then sign me[Quorum] else 0) ] do
                  Expect.isError (expectAsCalledOn [ path ] "the error" (duel unweighted[2] 60 dynamics)) "it fails"
          }

          test "a value of the script counts as it is now, also if a policy changes it" {
              let dynamics = own (fun me _ -> if me.Normal() > level then 1 else 0)
              let scenario = duel unweighted[0] 30 dynamics
              let first = expectAsCalled "at first" scenario
              level <- -0.5
              Expect.notEqual (expectAsCalled "after a change" scenario) first "the change shows"

              let raising (now: Core.Situation) =
                  level <- if now.Step < 10 then -9.0 else 9.0
                  Seq.empty

              let raised =
                  scenario.WithEvents [ Core.Intervention.Policy("raise", 5, raising).WithStep 0 ]

              level <- -9.0
              Expect.equal (Core.Simulation.One raised).FinalPlus 0.0 "nobody shares after the rise"
          } ]
