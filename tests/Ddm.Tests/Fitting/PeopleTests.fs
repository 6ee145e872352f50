/// People's own ids, attributes and settings.
module Ddm.Tests.FitPeopleTests

open Expecto
open Ddm
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

/// People 1 to 6, of whom the odd ones always answer +1.
let private stubborn =
    [ for trial in 1..3 do
          for step in 0..3 do
              for person in 1..6 -> string trial, string person, step, Some(2 * (person % 2) - 1), AnswerKind.Person ]
    |> answersOf "stubborn"
    |> forcedChoice

let private misfit (results: Results) =
    results.Computed
        .All(
            function
            | Conclusion.Fitted(_, found) -> [ found ]
            | _ -> []
        )
        .Head

let private ofType (rows: (string * string * int * int option * AnswerKind) list) (scratch: Checkout.Scratch) =
    let listed =
        [ for person in 0 .. people - 1 -> $"{person},{if person % 2 = 0 then 'a' else 'b'},{person},\n" ]

    answersOf "rows" rows
    |> onNetwork ring
    |> withPeople (scratch.Write("p.csv", "id,type,age,blank\n" + String.concat "" listed))

let private idler = candidateFor planted[1] |> fixing [ Lapse => 0.0 ]

[<Tests>]
let tests =
    testList
        "Fitting: people"
        [ test "a rule reads each person's own id and attributes, however the ties are given" {
              use scratch = new Checkout.Scratch()
              let all = scratch.Write("all.csv", "source,target\n1,2\n2,3\n3,4\n4,5\n5,6\n")
              let some = scratch.Write("some.csv", "source,target\n1,3\n3,5\n")
              let rows = [ for person in 6..-1..1 -> $"{person};{person % 2},5\n" ]

              let listed =
                  withPeople (scratch.Write("p.csv", "id;lean\n" + String.concat "" rows))

              let byId = rule "id" [] (fun me _ -> 2 * (int me.Agent.Id % 2) - 1)
              let byLean = rule "lean" [] (fun me _ -> sign (me.Agent.Number "lean" - 1.0))

              let fit (own: Dynamics) (ties: Answers -> Answers) =
                  let results =
                      compute (declared (ties stubborn) [ candidate "own" own |> fixing [ Lapse => 0.0 ] ])

                  Expect.floatClose Accuracy.high results.Fits.Head.LogLoss.Value -(log (1.0 - 0.5 / 54.0)) "no error"
                  Expect.all (table "trials.csv" results) (fun row -> row["simulated"] = "0.5") "the simulation"
                  (misfit results).MistookPeople.Value

              Expect.isFalse (fit byId (onNetwork (file all))) "0.2 had a network's ids right"

              for ties in
                  [ allHearAll
                    withContacts all
                    onNetwork (file some) >> listed
                    withContacts some >> listed ] do
                  Expect.isTrue (fit byId ties) "0.2 took people for others"
                  Expect.isFalse (fit byLean (ties >> listed)) "0.2 stored nothing"
          }
          test "a table of people gives each trial its own attributes, beside the network's" {
              use scratch = new Checkout.Scratch()

              let rows =
                  [ for trial, id in List.allPairs [ 1..3 ] [ 1..6 ] -> $"{trial},{id},{10 * trial + id}\n" ]

              let ties =
                  """{"nodes": [{"id": 2, "team": "x"}, {"id": 4, "team": "y"}], "links": [{"source": 2, "target": 4}]}"""

              let trial =
                  (load (
                      stubborn
                      |> onNetwork (file (scratch.Write("n.json", ties)))
                      |> withPeople (scratch.Write("p.csv", "trial,id,age\n" + String.concat "" rows))
                  ))
                      .Trials[1]

              Expect.equal
                  [ for person in 0..3 -> let agent = trial.AgentOf person in agent.Number "age", agent.Attribute "team" ]
                  [ 21.0, ""; 22.0, "x"; 23.0, ""; 24.0, "y" ]
                  "the second trial"
          }
          test "a setting is estimated, and simulated, for each value of a column" {
              use scratch = new Checkout.Scratch()
              let activity = byAgent (fun agent -> if agent.Index % 2 = 0 then 0.2 else 0.9)

              let study =
                  ofType (rows (world voter [ perAgent Activity => activity ] 10) 1L 15) scratch

              let results =
                  compute (
                      declared
                          study
                          [ idler
                            { separatelyBy "type" [ Activity ] idler with
                                Name = "apart" } ]
                  )

              let shared, apart = results.Fits[0], results.Fits[1]

              for value, truth, other in [ "a", 0.2, 0.9; "b", 0.9, 0.2 ] do
                  let estimate = apart.EstimateAmong(Activity, value)

                  let errorsFrom (number: float) =
                      abs (estimate.Value - number) / ((estimate.High - estimate.Low) / 3.92)

                  Expect.isLessThan (errorsFrom truth) 3.5 $"{value}: {estimate}"
                  Expect.isGreaterThan (errorsFrom other) 3.5 "the other type's"

              Expect.isLessThan (apart.Against shared).High 0.0 "it predicts better"
              Expect.equal (table "estimates.csv" results |> Lab.column "among") [ ""; "a"; "b" ] "the table"
              refuses [ "a, b"; "EstimateAmong" ] (fun () -> apart.Estimate Activity)

              let heard, population = apart.Model.Value
              let guessers = model heard voter [ Lapse => 1.0 ]
              let still = model heard voter [ Activity => 0.0 ]
              let trial = heard.Trials[0]
              let mixed = Core.Fitting.Population([| guessers; still |], population.KindOf)

              let played =
                  Core.Fitting.TrialSimulation(heard, trial, mixed, Design.random 1L 0).Play()

              let movers =
                  set
                      [ for index, each in Seq.indexed trial.Occasions do
                            if each.Person >= bots && played[index] <> 0y then
                                each.Person ]

              Expect.equal movers (set [ 3..2..11 ]) "only the commoner type guesses"
          }
          test "a column that cannot part the people is refused" {
              use scratch = new Checkout.Scratch()
              let study = ofType (rows (world voter [] 2) 1L 2) scratch

              for words, separate in
                  [ "no attribute \"sex\"", separatelyBy "sex" [ Activity ]
                    "has 9 values", separatelyBy "age" [ Activity ]
                    "has no \"blank\"", separatelyBy "blank" [ Activity ]
                    "is not estimated", separatelyBy "type" [ Lapse ]
                    "2 times", separatelyBy "type" [ Activity; Activity ] ] do
                  rejected [ words ] (declared study [ separate idler ])

              let rows =
                  [ for trial, id in List.allPairs [ 1..3 ] [ 1..6 ] -> $"{trial},{id},{trial / 3}\n" ]

              let arms =
                  withPeople (scratch.Write("arms.csv", "trial,id,arm\n" + String.concat "" rows))

              rejected
                  [ "'1' are held out together" ]
                  (declared (stubborn |> allHearAll |> arms) [ separatelyBy "arm" [ Activity ] idler ])
          } ]
