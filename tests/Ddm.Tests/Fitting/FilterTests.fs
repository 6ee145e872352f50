module Ddm.Tests.FilterTests

open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.Integration
open Ddm
open Ddm.Core.Fitting
open Ddm.Tests.SimulatedPeople

/// What two bots show at the steps 0 to 2.
let private shown = [ 1, 1; 1, -1; -1, -1 ]

/// Two equal trials, in each of which one person hears the bots and gives these answers at the steps 0 to 3.
let private tiny (given: int option list) =
    [ for trial in [ "a"; "b" ] do
          for step, (one, other) in List.indexed shown do
              trial, "one", step, Some one, AnswerKind.Bot
              trial, "other", step, Some other, AnswerKind.Bot

          for step, stance in List.indexed given do
              trial, "person", step, stance, AnswerKind.Person ]
    |> answersOf "tiny"
    |> allHearAll

type private Case =
    { Rho: float
      Delta: float
      Sigma: float
      Beta: float
      Gamma: float
      Active: float
      Guess: float
      IsForced: bool
      Given: int option list }

/// Integrates the paper's equation over the confidence at every step, one integral inside the other.
let private bruteForce (case: Case) =
    let stanceAt c =
        if c > case.Rho then 1
        elif c < -case.Rho then -1
        else 0

    let rule = GaussLegendreRule(0.0, 1.0, 28)

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec from (step: int) (confidence: float) (previous: int) =
        if step = shown.Length then
            1.0
        else
            let heard = [ fst shown[step]; snd shown[step] ]

            let weight other =
                if other = -stanceAt confidence then
                    1.0 - case.Gamma
                else
                    1.0

            let mean =
                confidence + List.sumBy (fun other -> float other * weight other) heard
                - case.Delta * (confidence - case.Beta)

            let rest (next: float) =
                match case.Given[step + 1] with
                | None -> from (step + 1) next previous
                | Some answer ->
                    let meant =
                        if case.IsForced && stanceAt next = 0 then
                            previous
                        else
                            stanceAt next

                    ((if answer = meant then 1.0 - case.Guess else 0.0)
                     + case.Guess / (if case.IsForced then 2.0 else 3.0))
                    * from (step + 1) next answer

            let low, high = mean - 6.5 * case.Sigma, mean + 6.5 * case.Sigma

            let moved =
                [ low; max low (min high -case.Rho); max low (min high case.Rho); high ]
                |> List.pairwise
                |> List.filter (fun (left, right) -> left < right)
                |> List.sumBy (fun (left, right) ->
                    Array.map2
                        (fun place share ->
                            let next = left + (right - left) * place
                            (right - left) * share * Normal.PDF(mean, case.Sigma, next) * rest next)
                        rule.Abscissas
                        rule.Weights
                    |> Array.sum)

            case.Active * moved
            + (if case.Active < 1.0 then
                   (1.0 - case.Active) * rest confidence
               else
                   0.0)

    let first = case.Given.Head.Value

    log (
        from
            0
            (if first = 0 then
                 case.Beta
             else
                 2.0 * case.Rho * float first)
            first
    )

let private ofFirst (filter: PersonFilter) =
    filter.LogLikelihoods(fun unit -> unit = 0)[0]

let private filtered (resolution: float option) (case: Case) =
    let study = load (tiny case.Given |> (if case.IsForced then forcedChoice else id))

    let person =
        model
            study
            driftDiffusion
            [ Threshold => case.Rho
              Decay => case.Delta
              Noise => case.Sigma
              Bias => case.Beta
              Discount => case.Gamma
              Activity => case.Active
              Lapse => case.Guess ]

    match resolution with
    | Some nodes -> ofFirst (GridFilter(study, person, nodes))
    | None -> ofFirst (GridFilter(study, person))

let private cases =
    let plain =
        { Rho = 1.2
          Delta = 0.3
          Sigma = 0.8
          Beta = 0.2
          Gamma = 0.0
          Active = 1.0
          Guess = 0.0
          IsForced = false
          Given = List.map Some [ 0; 1; 0; -1 ] }

    [ "the paper's rule", plain
      "the paper's decay and noise",
      { plain with
          Rho = 1.9
          Delta = 0.01
          Sigma = 0.2
          Beta = 0.0
          Given = List.map Some [ 0; 1; 0; 0 ] }
      "no memory", { plain with Delta = 1.0 }
      "lapses and a missing answer",
      { plain with
          Guess = 0.1
          Given = [ Some 0; Some -1; None; Some 0 ] }
      "a forced choice",
      { plain with
          IsForced = true
          Guess = 0.05
          Given = List.map Some [ -1; -1; 1; -1 ] }
      "a threshold narrower than the grid",
      { plain with
          IsForced = true
          Rho = 0.05
          Given = List.map Some [ -1; 1; 1; -1 ] }
      "discount and idle steps",
      { plain with
          Gamma = 0.5
          Active = 0.7
          Given = List.map Some [ 0; 1; 1; 0 ] } ]

[<Tests>]
let tests =
    testList
        "Fitting: likelihood"
        [ for name, case in cases do
              test $"the grid filter equals brute force, with {name}" {
                  let exact = bruteForce case
                  Expect.isLessThan (abs (filtered (Some 24.0) case - exact)) 1e-6 $"on a fine grid, {exact}"
                  Expect.isLessThan (abs (filtered None case - exact)) 0.003 $"on the usual grid, {exact}"

                  Expect.isGreaterThan
                      (abs (filtered None { case with Sigma = 1.5 * case.Sigma } - exact))
                      0.02
                      "with another noise"
              }
          for rule, values in planted do
              test $"the chances of {rule} sum to 1 over all answers, and are those of running the rule" {
                  let settings, copies = (Lapse => 0.1) :: settingsOf values, 4000

                  let exact, simulated =
                      [ for a, (b, c) in List.allPairs [ -1 .. 1 ] (List.allPairs [ -1 .. 1 ] [ -1 .. 1 ]) do
                            let study = load (tiny (List.map Some [ 0; a; b; c ]))
                            let person = model study rule settings

                            exp (ofFirst (PersonFilter.For(study, person, 1L))),
                            exp (ofFirst (ParticleFilter.For(study, person, 1L, copies))) ]
                      |> List.unzip

                  Expect.floatClose Accuracy.medium (List.sum exact) 1.0 "the sum"

                  // Each of the three steps adds at most a binomial error.
                  for chance, share in List.zip exact simulated do
                      Expect.isLessThan
                          (abs (share - chance))
                          (4.0 * sqrt (3.0 * chance * (1.0 - chance) / float copies))
                          $"{chance}"
              }
          test "following shared beginnings once changes no likelihood" {
              let settings = (Activity => 0.8) :: settingsOf (snd planted.Head)
              let made = rows (world driftDiffusion settings 6) 1L 6
              let isFitted (person: string) (_, id, _, _, _) = id = person

              let heights (rows: _ list) =
                  let study = load (answersOf "rows" rows |> onNetwork ring)
                  let filter = GridFilter(study, model study driftDiffusion settings)

                  filter.LogLikelihoods(fun _ -> true),
                  Array.init 6 (fun only -> filter.LogLikelihoods(fun unit -> unit = only)[only])

              let alone (person: int) =
                  made
                  |> List.map (fun ((trial, id, step, stance, kind) as row) ->
                      trial,
                      id,
                      step,
                      stance,
                      (if isFitted (string person) row || kind = AnswerKind.Bot then
                           kind
                       else
                           AnswerKind.Unfitted))
                  |> heights
                  |> snd

              for together, apart in
                  Array.zip (fst (heights made)) ([| bots .. people - 1 |] |> Array.map alone |> Array.transpose) do
                  Expect.floatClose Accuracy.high together (Array.sum apart) "a trial's people, one at a time"
          }
          test "a user's rule hears each neighbour, as well as their sums" {
              let study = load (study (world voter [] 5) 1L 2)

              let height (evidence: Heard<float> -> float) =
                  let own = rule "own" [] (fun me heard -> sign (evidence heard + me.Normal()))
                  ofFirst (PersonFilter.For(study, model study own [ Lapse => 0.1 ], 1L))

              let bySums = height (fun heard -> heard.Plus - heard.Minus)

              Expect.equal
                  (height (Seq.sumBy (fun other -> other.Weight * float other.Stance)))
                  bySums
                  "the same evidence"

              Expect.notEqual (height (fun heard -> float heard[0].Stance)) bySums "one neighbour"
          }
          test "a setting at the end of its range gives a finite likelihood" {
              let study = load (tiny (List.map Some [ 1; -1; 0; 1 ]))

              for extreme in
                  [ [ Noise => 0.0 ]
                    [ Decay => 0.0 ]
                    [ Activity => 0.0 ]
                    [ Noise => 0.0; Activity => 0.5; Discount => 1.0 ]
                    [ Bias => 1e6 ] ] do
                  let height = ofFirst (GridFilter(study, model study driftDiffusion extreme))
                  Expect.isTrue (height < 0.0 && height > -100.0) $"{Setting.describe extreme}: {height}"
          } ]
