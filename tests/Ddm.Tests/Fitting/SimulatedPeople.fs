/// Studies of people who follow a known rule. The engine plays them, so they owe nothing to the code that fits.
module Ddm.Tests.SimulatedPeople

open Ddm.Core
open Ddm

let people = 12

/// Those with the lowest numbers are bots: two at +1 and one at −1.
let bots = 3

let ring =
    Graph.FromEdges(
        people,
        [ for node in 0 .. people - 1 do
              for gap in [ 1; 2 ] -> struct (node, (node + gap) % people) ]
    )
    |> fun graph -> Ddm.Core.Network.FromGraph("ring", graph)

let world (rule: Dynamics) (settings: Setting list) (length: int) =
    scenario {
        network ring
        steps length

        sources
            [ plus 0.0 |> at (ids [ 0; 1 ]) |> permanent
              minus 0.0 |> at (ids [ 2 ]) |> permanent ]
    }
    |> Setting.applyAll ((Dynamics => rule) :: settings)

/// Trial, person, step, stance and kind.
let rows (world: Scenario) (seed: int64) (trials: int) =
    let cell, run = Cell.Check world, Run()

    [ for trial in 0 .. trials - 1 do
          run.Perform(cell, seed, trial, Engine.Reference, Detail.Flips, false) |> ignore

          for step in 0 .. world.Steps do
              for person in 0 .. people - 1 ->
                  string trial,
                  string person,
                  step,
                  Some(run.StanceAt(step, person)),
                  (if person < bots then AnswerKind.Bot else AnswerKind.Person) ]

let study (world: Scenario) (seed: int64) (trials: int) =
    answersOf "simulated" (rows world seed trials) |> onNetwork ring

let internal load (study: Answers) = (Studies.load study).Study

let notesOn (study: Answers) =
    String.concat "\n" (List.map string (Studies.load study).Notes)

/// Each scored occasion: its trial, step and stance, and the P, M and W that went before it.
let scored (answers: Answers) =
    [ for person in Array.concat (load answers).Units do
          for occasion in person.Occasions do
              if occasion.Use = Ddm.Core.Fitting.OccasionUse.Scored then
                  let struct (plus, minus) = occasion.Evidence
                  person.Trial.Name, occasion.Step, occasion.Stance, (plus, minus, occasion.Weight) ]

let internal model (study: Ddm.Core.Fitting.Study) (rule: Dynamics) (settings: Setting list) =
    Ddm.Core.Fitting.PersonModel(Setting.applyAll ((Dynamics => rule) :: settings) (Scenario()), study)

/// Each built-in rule, with the settings that the tests plant.
let planted: (Dynamics * (Parameter<float> * float) list) list =
    [ driftDiffusion, [ Threshold, 2.0; Decay, 0.4; Noise, 1.5; Bias, -0.5 ]
      voter, [ Activity, 0.7 ]
      sis 0.1 0.1, [ Transmission, 0.25; Recovery, 0.3 ]
      sir 0.1 0.1, [ Transmission, 0.25; Recovery, 0.2 ]
      majority 0.5, [ Quorum, 0.4; Activity, 0.5 ]
      complexContagion 0.5, [ Quorum, 0.2; Activity, 0.4 ] ]

let settingsOf (values: (Parameter<float> * float) list) =
    [ for parameter, value in values -> parameter => value ]

/// Estimates the activity too, where it was planted.
let candidateFor (rule: Dynamics, values: (Parameter<float> * float) list) =
    candidate rule.Name rule
    |> estimating
        [ for parameter, _ in values do
              if obj.ReferenceEquals(parameter, Activity) then
                  vary Activity 0.0 1.0 ]

let declared (study: Answers) (candidates: Candidate list) =
    experiment "fit" { runs 20 } |> fitTo study candidates
