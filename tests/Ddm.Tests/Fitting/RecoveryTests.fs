module Ddm.Tests.RecoveryTests

open Expecto
open Ddm.Core
open Ddm
open Ddm.Core.Fitting
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

let private simulated (rule: Dynamics, values: (Parameter<float> * float) list) (seed: int) (trials: int) =
    study (world rule (settingsOf values) 10) (int64 seed) trials

/// Whether each planted setting lies in its interval. The folds are left out, as they take time and no part in this.
let private covered (values: (Parameter<float> * float) list) (model: Candidate) (answers: Answers) =
    let study = load answers
    let surface = Candidates.surface study 1L model
    let estimator = Estimator(surface, 1)
    let struct (_, lows, highs) = estimator.Intervals(estimator.Top [||])
    let columns = Candidates.ranges study model |> List.map _.Naming.Column

    [ for parameter, truth in values do
          let index = List.findIndex ((=) (string parameter)) columns

          (surface.ValuesAt lows)[index] <= truth
          && truth <= (surface.ValuesAt highs)[index] ]

let private withoutLapses = fixing [ Lapse => 0.0 ]

let private pull = setting "pull" 0.5

/// Takes the sign of what it hears with some chance, and otherwise keeps its stance.
let private drifter =
    rule "drifter" [ pull ] (fun me heard ->
        if me.Random.NextDouble() < me[pull] then
            sign (heard.Plus - heard.Minus)
        else
            me.Stance)

let private drifting =
    candidate "drifter" drifter |> estimating [ vary pull 0.0 1.0 ] |> withoutLapses

/// People who must choose and sometimes guess, and of whose answers the table lacks one in ten.
let private forcedStudy (values: (Parameter<float> * float) list) (seed: int) =
    let random = Rng().Start(int64 seed, 0, Purpose.Design)

    [ for trial in 1..6 do
          let mutable stances =
              Array.init people (fun person -> if person < bots then 1 else 2 * random.Below 2 - 1)

          let value name =
              values |> List.find (fun (parameter, _) -> string parameter = name) |> snd

          let inner = Array.copy stances

          for step in 0..10 do
              let before = stances

              let answered =
                  Array.init people (fun person -> step = 0 || person < bots || random.NextDouble() > 0.1)

              if step > 0 then
                  stances <-
                      Array.init people (fun person ->
                          if person >= bots && random.NextDouble() < value "activity" then
                              inner[person] <- before[ring.Fixed.Neighbours(person)[random.Below 4]]

                          if not answered[person] then
                              before[person]
                          elif person >= bots && random.NextDouble() < value "lapse" then
                              2 * random.Below 2 - 1
                          else
                              inner[person])

              for person in 0 .. people - 1 ->
                  string trial,
                  string person,
                  step,
                  (if answered[person] then Some stances[person] else None),
                  (if person < bots then AnswerKind.Bot else AnswerKind.Person) ]
    |> answersOf "forced"
    |> onNetwork ring
    |> forcedChoice

let private report (what: string) (hits: bool list) =
    printfn $"{what}: {List.length (List.filter id hits)} of {hits.Length} intervals cover"
    hits

let private best (results: Results) =
    (List.head (table "scores.csv" results))["model"]

[<Tests>]
let tests =
    testList
        "Fitting: simulated people"
        [ for rule, values in planted do
              test $"intervals cover the planted settings of {rule}" {
                  if rule.HasConfidence then
                      Checkout.onlyInFullRun ()

                  [ for seed in 1..40 do
                        yield!
                            covered
                                values
                                (withoutLapses (candidateFor (rule, values)))
                                (simulated (rule, values) seed 6) ]
                  |> report rule.Name
                  |> expectCoverage rule.Name
              }

          test "intervals cover with a forced choice, lapses and missing answers, and are not too wide" {
              let values = [ Activity, 0.4; Lapse, 0.15 ]

              [ for seed in 1..100 do
                    yield! covered values (candidateFor (voter, values)) (forcedStudy values seed) ]
              |> report "forced voter"
              |> expectExactCoverage "voter"
          }
          test "intervals miss when the fit ignores the lapses" {
              let values = [ Activity, 0.4; Lapse, 0.15 ]

              [ for seed in 1..20 do
                    yield!
                        covered [ values.Head ] (withoutLapses (candidateFor (voter, values))) (forcedStudy values seed) ]
              |> expectUndercoverage "without lapses"
          }
          test "intervals cover the setting of a user's rule" {
              Checkout.onlyInFullRun ()

              [ for seed in 1..20 do
                    yield! covered [ pull, 0.3 ] drifting (simulated (drifter, [ pull, 0.3 ]) seed 2) ]
              |> report "drifter"
              |> expectCoverage "drifter"
          }

          for rule, values in planted do
              test $"the comparison picks {rule} when it made the data" {
                  Checkout.onlyInFullRun ()

                  let results =
                      compute (declared (simulated (rule, values) 1 10) (List.map candidateFor planted))

                  Expect.equal (best results) rule.Name (findings results)
              }

          test "the comparison picks a user's rule when it made the data" {
              let results =
                  compute (declared (simulated (drifter, [ pull, 0.3 ]) 1 2) [ candidateFor planted[1]; drifting ])

              Expect.equal (best results) "drifter" (findings results)
          }
          test "a fold's fit owes nothing to the trials that it holds out" {
              let made = world voter [ Activity => 0.7 ] 10
              let isFirst (trial, _, _, _, _) = trial = "0"

              let places (rows: _ list) =
                  let study = load (answersOf "rows" rows |> onNetwork ring)

                  Estimator(Candidates.surface study 1L (candidateFor planted[1]), 1).Folds()
                  |> Array.map _.Places

              let before = places (rows made 1L 5)

              let after =
                  places (
                      List.filter isFirst (rows made 2L 1)
                      @ List.filter (isFirst >> not) (rows made 1L 5)
                  )

              Expect.equal after[0] before[0] "the fold without the first trial"
              Expect.notEqual after[1] before[1] "a fold with it"
          }
          for rule, values in planted do
              test $"trials that are simulated from {rule} end as the engine's do" {
                  let runs, final = 300, 10
                  let study = load (simulated (rule, values) 1 runs)

                  let share (trial: Trial) (stances: sbyte[]) =
                      TrialSimulation.Shares(study, trial, stances, [| final |])[0]

                  let engine = study.Trials |> Array.map (fun trial -> share trial trial.Stances)

                  let errorsApart (settings: Setting list) =
                      let person, trial, random =
                          Population([| model study rule settings |], fun _ _ -> 0), study.Trials[0], Design.random 1L 0

                      let own =
                          Array.init runs (fun _ -> share trial (TrialSimulation(study, trial, person, random).Play()))

                      let variance (shares: float[]) =
                          MathNet.Numerics.Statistics.Statistics.Variance shares

                      abs (Array.average own - Array.average engine)
                      / sqrt ((variance own + variance engine) / float runs + 1e-12)

                  Expect.isLessThan (errorsApart (settingsOf values)) 3.5 "with the same settings"
                  Expect.isGreaterThan (errorsApart (settingsOf values @ [ Activity => 0.03 ])) 3.5 "with idle people"
              } ]
