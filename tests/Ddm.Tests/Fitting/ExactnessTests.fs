/// Which filter a rule gets, and that each exact one agrees with running the rule.
module Ddm.Tests.FitExactnessTests

open Expecto
open Ddm
open Ddm.Core.Fitting
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

/// Two equal trials, in which a person hears a bot change sides and gives these answers.
let private hearing (given: int list) =
    [ for trial in [ "a"; "b" ] do
          for step, (shown, own) in List.indexed (List.zip [ 1; -1; -1; 1 ] given) do
              trial, "bot", step, Some shown, AnswerKind.Bot
              trial, "person", step, Some own, AnswerKind.Person ]
    |> answersOf "tiny"
    |> allHearAll
    |> forcedChoice

let private chanceBy (filter: PersonFilter) =
    exp (filter.LogLikelihoods(fun unit -> unit = 0)[0])

/// Its state is the evidence of the step before.
let private remembering =
    choiceRule "remembering" [] (fun _ -> 0.0) (fun me heard ->
        let older = me.State
        me.State <- heard.Plus - heard.Minus
        0.5 + 0.25 * float me.Stance + 0.15 * me.State - 0.05 * older)

let private trending (trend: float) =
    [ Threshold => 0.5
      Decay => 0.6
      Noise => 1.5
      Bias => 0.2
      Trend => trend
      Lapse => 0.1 ]

let private expectAgreement (rule: Dynamics) (settings: Setting list) (wrong: Setting list) =
    let copies = 4000

    let errors =
        [ for a, (b, c) in List.allPairs [ -1; 1 ] (List.allPairs [ -1; 1 ] [ -1; 1 ]) do
              let study = load (hearing [ 1; a; b; c ])
              let chance = chanceBy (PersonFilter.For(study, model study rule settings, 1L))

              // Each of the three steps adds at most a binomial error.
              let errorsApart (others: Setting list) =
                  abs (
                      chanceBy (ParticleFilter.For(study, model study rule others, 1L, copies))
                      - chance
                  )
                  / sqrt (3.0 * chance * (1.0 - chance) / float copies)

              errorsApart settings, errorsApart wrong ]

    Expect.isLessThan (errors |> List.map fst |> List.max) 4.0 "the same settings"
    Expect.isGreaterThan (errors |> List.map snd |> List.max) 4.0 "other settings"

[<Tests>]
let tests =
    testList
        "Fitting: exact filters"
        [ test "a rule that gives its chances has the hand-worked likelihood, and sees the person's own answers" {
              let study = load (hearing [ 1; -1; 1; 1 ])

              let withLapses (chance: float) = 0.8 * chance + 0.1

              Expect.floatClose
                  Accuracy.high
                  (chanceBy (PersonFilter.For(study, model study remembering [ Lapse => 0.2 ], 1L)))
                  (withLapses 0.1 * withLapses 0.05 * withLapses 0.65)
                  "three answers"

              expectAgreement remembering [ Lapse => 0.2 ] [ Lapse => 0.2; Activity => 0.3 ]
          }
          test "a rule that gives its chances runs in a scenario, and a bad one is refused" {
              let even = choiceRule "even" [] ignore (fun _ _ -> 0.3)

              let given =
                  [ for _, _, step, stance, kind in rows (world even [] 20) 1L 10 do
                        if step > 0 && kind = AnswerKind.Person then
                            stance.Value ]

              Expect.equal (set given) (set [ -1; 1 ]) "the stances"

              Expect.isLessThan
                  (abs (rate (List.map ((=) 1) given) - 0.3))
                  (3.5 * sqrt (0.21 / float given.Length))
                  "the share"

              for words, chance in
                  [ "draws random numbers", (fun (me: Self<unit>) -> me.Random.NextDouble())
                    "gave the chance 2", (fun _ -> 2.0) ] do
                  let bad = candidate "bad" (choiceRule "bad" [] ignore (fun me _ -> chance me))
                  refuses [ words ] (fun () -> compute (declared (hearing [ 1; -1; 1; 1 ]) [ bad ]))
          }
          test "the grid follows the trend as the rule does, and without one is the paper's rule" {
              expectAgreement driftDiffusionWithTrend (trending 0.8) (trending 0.0)
              let study = load (hearing [ 1; 1; -1; 1 ])

              let chance (rule: Dynamics) =
                  chanceBy (PersonFilter.For(study, model study rule (trending 0.0), 1L))

              Expect.equal (chance driftDiffusionWithTrend) (chance driftDiffusion) "no trend"
          }
          test "weights that are each tie's chance are fitted as such" {
              use scratch = new Checkout.Scratch()

              let study (weight: float) =
                  [ for trial in [ "a"; "b" ] do
                        for person, step, stance in [ "x", 0, 1; "y", 0, 1; "z", 0, 0; "z", 1, 1 ] ->
                            trial, person, step, Some stance, AnswerKind.Person ]
                  |> answersOf "star"
                  |> withContacts (scratch.Write("c.csv", $"source,target,weight\nx,z,0.5\ny,z,{weight}\n"))

              let rule, star, copies = weightsAsChances (sir 0.8 0.0), load (study 0.25), 256.0
              let expected = 1.0 - (1.0 - 0.8 * 0.5) * (1.0 - 0.8 * 0.25)

              let errorsApart (fitted: Dynamics) =
                  abs (chanceBy (PersonFilter.For(star, model star fitted [], 1L)) - expected)
                  / sqrt (expected * (1.0 - expected) / copies)

              Expect.isLessThan (errorsApart rule) 3.5 "as chances"
              Expect.isGreaterThan (errorsApart (sir 0.8 0.0)) 3.5 "as counts of ties"
              rejected [ "weigh more than 1" ] (declared (study 2.0) [ candidate "cascade" rule ])
          }
          test "a rule or a setting that no exact filter implements is simulated" {
              let study = load (hearing [ 1; 1; -1; 1 ])

              let isSimulated (rule: Dynamics) (settings: Setting list) =
                  let person = model study rule settings
                  PersonFilter.For(study, person, 1L).GetType() = ParticleFilter.For(study, person, 1L).GetType()

              for rule in remembering :: driftDiffusionWithTrend :: List.map fst planted do
                  Expect.isFalse (isSimulated rule []) rule.Name

              let unknown =
                  Core.Dynamics<Core.Majority, float>("new", Core.Majority false, [ Core.AgentSetting.Quorum ])

              Expect.isTrue (isSimulated unknown []) "a new built-in rule"

              for rule in [ remembering; driftDiffusionWithTrend ] do
                  Expect.isTrue (isSimulated rule [ Activity => 0.5 ]) $"{rule}, with idle steps"

              let isPlain (settings: Setting list) =
                  (model study driftDiffusion settings)
                      .Is(
                          driftDiffusion,
                          [| for each in [ Threshold; Decay; Noise; Bias ] -> Parameter.settingOf each |]
                      )

              Expect.equal
                  (isPlain [], isPlain [ Discount => 0.5 ])
                  (true, false)
                  "a setting in force that is not listed"
          } ]
