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

let private obstacleIn (dynamics: Dynamics) =
    Core.Formula.ObstacleIn dynamics.OwnStep

let private hasFormula = obstacleIn >> isNull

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
                  for step in 0 .. scenario.Steps ->
                      if scenario.Dynamics.HasConfidence then
                          run.ConfidenceAt(step, agent)
                      else
                          float (run.StanceAt(step, agent)) ]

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
      "limits that are negative, zero or NaN, and met exactly",
      fun me heard ->
          me.State <- heard.Plus - heard.Minus
          let drawn = me.Random.NextDouble()
          let limit = -(floor (4.0 * drawn) - 2.0) * (1.0 + 0.0 * sqrt (drawn - 0.1))
          if abs me.State > limit then sign me.State else 0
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
              sign (heard.Plus - 1.0)
      "all that a neighbour has",
      fun me heard ->
          let mutable total, count, last = me.State + heard.Broadcast, 1, 0

          for other in heard do
              if not other.IsMuted && abs (other.State - me.State) < 1.5 then
                  total <-
                      total
                      + other.Weight * (if other.IsForced then float other.Stance else other.State)

                  count <- count + 1
                  last <- other.Index

          me.State <- total / float count + me.Normal() + 0.001 * float last
          sign me.State
      "two loops, of which one is chosen, and one of a fixed length",
      fun me heard ->
          let mean = (heard |> Seq.sumBy _.State) / max 1.0 heard.Weight
          me.State <- me.Normal()

          if me.Stance >= 0 then
              for other in heard do
                  for power in 1..2 do
                      me.State <- min 3.0 (me.State + tanh (other.State - mean) ** float power)

          sign (me.State - 0.5) ]

let mutable private calls = 0
let mutable private level = 0.5

let private others: (string * Step) list =
    [ "a use of Seq.Filter", (fun _ heard -> heard |> Seq.filter _.IsMuted |> Seq.length |> sign)
      "a draw within", (fun me heard -> if heard.Plus > 0.0 then sign (me.Normal()) else 0)
      "a draw within", (fun me heard -> heard |> Seq.sumBy (fun _ -> me.Normal()) |> sign)
      "within another", (fun _ heard -> heard |> Seq.sumBy (fun _ -> heard |> Seq.sumBy _.State) |> sign)
      "may end early",
      fun _ heard ->
          let ties = heard.GetEnumerator()
          if ties.MoveNext() then ties.Current.Stance else 0
      "of a fixed length",
      fun me _ ->
          while me.State < 1.0 do
              me.State <- me.State + 0.1

          0
      "may overflow", (fun me _ -> sign (me.Step * me.Step * me.Step * me.Step))
      "division", (fun me _ -> sign (me.Step / 2 - 3))
      "a conversion", (fun me _ -> sign (float (float32 (me.Normal())) - 0.1))
      "List.Sort", (fun me _ -> sign (List.item 1 (List.sort [ me.State; 1.0 ])))
      "a change",
      fun _ _ ->
          calls <- calls + 1
          0 ]

type private Mind = { Mood: float; Age: int; Keen: bool }

type private Health =
    | Well
    | Ill
    | Over

/// Their states show in their stances, and in those of their neighbours.
let private withStates: Dynamics list =
    let first (me: Self) =
        { Mood = me.Normal()
          Age = Int32.MaxValue - 20
          Keen = me.Stance > 0 }

    [ ruleFrom "a record" [] first (fun me heard ->
          for other in heard do
              if other.State.Keen <> me.State.Keen then
                  me.State <-
                      { me.State with
                          Mood = 0.7 * me.State.Mood - other.State.Mood }

          me.State <-
              { me.State with
                  Age = me.State.Age + 1
                  Keen = me.Normal() > me.State.Mood }

          sign me.State.Mood * sign me.State.Age)
      ruleFrom "a tuple" [] (fun _ -> 0.0, 0.0) (fun me heard ->
          let quick, slow = me.State
          me.State <- heard.Plus - heard.Minus + me.Normal(), 0.9 * slow + quick
          sign (quick - 0.1 * slow))
      ruleFrom "a structure" [] (fun me -> struct (me.Normal(), 0)) (fun me heard ->
          let struct (level, flips) = me.State
          let next = sign (level + heard.Plus - float flips)
          me.State <- struct (level + me.Normal(), flips + abs (next - me.Stance))
          next)
      ruleFrom "cases" [] (fun _ -> Well) (fun me heard ->
          let luck = me.Random.NextDouble()

          me.State <-
              match me.State with
              | Well when luck < 0.2 * heard.Plus -> Ill
              | Ill when luck < 0.1 -> Over
              | same -> same

          if me.State.IsIll then 1 else 0)
      ruleFrom "a whole number" [] _.Stance (fun me heard ->
          me.State <- me.State + (heard |> Seq.sumBy _.Stance)
          sign me.State) ]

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
        [ for name, dynamics in
              [ for name, step in formulas -> name, own step ]
              @ [ for dynamics in withStates -> dynamics.Name, dynamics ] do
              test $"{name}: every bit is that of the calls" {
                  Expect.isNull (obstacleIn dynamics) "it is read"

                  // While attention is limited, the plain stepper takes over.
                  let narrowed = change Attention 1.0 everyone |> fromStep 8 |> forSteps 3
                  let events = narrowed :: pausing 7 :: someEvents Core.AgentSetting.Activity 0.5

                  for network in [ unweighted[1]; unweighted[3]; directed 270; signed 70 ] do
                      let scenario = duel network 60 dynamics

                      let varied =
                          if dynamics.Name = "own" then
                              scenario.WithBias(normal 0.0 1.0)
                          else
                              scenario

                      for paths, variant in
                          [ [ ByFormula ], scenario
                            [ ByFormula ], scenario.With(Core.AgentSetting.Activity, uniform 0.0 1.0)
                            [ ByFormula; Plain ], varied.WithEvents events ] do
                          Expect.isOk (expectAsCalledOn paths network.Name variant) "it runs"
              }

          test "agents beyond the first batch take their own draws" {
              for _, step in
                  formulas
                  |> List.filter (fun (name, _) -> name = "several draws" || name = "the paper's") do
                  let scenario = duel (Core.Network.Regular(2100, 4)) 10 (own step)

                  for activity in [ 1.0; 0.5 ] do
                      let active = scenario.With(Core.AgentSetting.Activity, constant activity)
                      Expect.isOk (expectAsCalled $"an activity of {activity}" active) "it runs"
          }

          test "the paper's rule has one too, for where its own paths do not go" {
              Expect.isNotNull (Core.Formula.Of Core.DriftDiffusion.Function) "it is read"
              let scenario = duel unweighted[3] 100 driftDiffusion

              for variant in
                  [ scenario.With(Core.AgentSetting.Activity, constant 0.5)
                    scenario.WithNetwork(weighted 90).WithNoise(constant 0.0)
                    scenario.With(Core.AgentSetting.Discount, constant 0.3).WithNoise(constant 0.0) ] do
                  Expect.isOk (expectAsCalled "the paper's rule" variant) "it runs"
          }

          test "a rule with anything else in it is called, and its obstacle is named" {
              for what, step in others do
                  Expect.isFalse (hasFormula (own step)) what
                  Expect.stringContains (obstacleIn (own step)).Message what "the obstacle"

              let listing = ruleFrom "own" [] (fun _ -> [ 1.0 ]) (fun _ _ -> 0)
              Expect.stringContains (obstacleIn listing).Message "a state of type float list" "the state"
          }

          test "the user is told why a rule is called, with the line" {
              let notesOn (scenario: Scenario) =
                  CalledRules.notes (
                      Planner.plan
                          { Experiment.named "notes" with
                              Start = scenario }
                  )

              let dividing, line = own (fun me _ -> sign (me.Step / 2)), __LINE__
              let read = Scenario(Dynamics = own (snd formulas[1]))
              Expect.isEmpty (notesOn read) "a formula"
              Expect.isEmpty (notesOn (read.WithEvents [ pausing 5 ])) "a formula under a policy"

              for scenario, why in
                  [ Scenario(Dynamics = dividing), $"line {line} of FormulaPathTests.fs has a division"
                    Scenario(Dynamics = dividing).WithEvents [ pausing 5 ], "has a division"
                    read.WithEvents [ change Attention 1.0 everyone ], "attention is limited"
                    Setting.applyAll [ Schedule => inTurns ] read, "agents take turns" ] do
                  Expect.stringContains (List.exactlyOne (notesOn scenario)) why "the note"
          }

          test "random formulas give the bits of their calls, or the same error" {
              let random = Random 5

              let outcomes =
                  [ for index in 1..100 do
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

          test "a wrong stance, an overflow and a setting that is not listed, are reported as when called" {
              for path, dynamics in
                  [ ByFormula, own (fun me _ -> if me.Normal() > 3.0 then me.Step + 2 else 0)
                    ByFormula,
                    own (fun _ heard ->
                        heard
                        |> Seq.sumBy (fun other -> 20_000_000 * other.Stance + 2_000_000_000)
                        |> sign)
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
