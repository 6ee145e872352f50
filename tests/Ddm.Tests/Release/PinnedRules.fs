/// What the second release added: every rule, on every kind of tie, and under every kind of event.
module Ddm.Tests.Release.PinnedRules

open System
open System.IO
open Ddm

let private leaky =
    rule "leaky" [ Threshold; Noise ] (fun me heard ->
        me.State <- 0.9 * me.State + heard.Plus - heard.Minus + me[Noise] * me.Normal()
        if abs me.State > me[Threshold] then sign me.State else 0)

let private averaging =
    ruleFrom "averaging" [] (fun me -> me.Random.NextDouble() - 0.5) (fun me heard ->
        let others =
            [ for other in heard -> other.Weight * other.State + float other.Stance ]

        me.State <- min 2.0 (max -2.0 (List.average (me.State :: others))) + 0.1 * me.Normal()
        if me.Random.Next 4 = 0 then 0 else sign me.State)

let private rules =
    [ "ddm", driftDiffusion
      "ddm with discount", driftDiffusion |> giving Discount (constant 0.5)
      "ddm with activity", driftDiffusion |> giving Activity (constant 0.6)
      "voter", voter
      "voter with activity", voter |> giving Activity (uniform 0.2 1.0)
      "sis", sis 0.2 0.1
      "sir", sir 0.3 0.2
      "cascade", sir 0.4 1.0
      "majority", majority 0.3
      "linear threshold", complexContagion 0.5 |> giving Quorum (uniform 0.0 1.0)
      "arithmetic", leaky
      "loop", averaging ]

let private ring (weight: int -> float) =
    customWeighted "ring" 40 (fun _ ->
        [ for node in 0..39 do
              for gap in [ 1; 3; 7 ] -> node, (node + gap) % 40, weight (node * gap) ])

let private contacts = file (Path.Combine(__SOURCE_DIRECTORY__, "contacts.csv"))

let private ties =
    [ "plain", regular 150 4
      "hubs", scaleFree 70 4
      "directed", contacts |> directed
      "weights", contacts |> weighted "weight"
      "normalised", contacts |> directed |> weighted "weight" |> normalised
      "distrust", ring (fun place -> if place % 5 = 0 then -1.0 else 1.5)
      "contacts", contacts |> windows 1.0 |> looped
      "weighted contacts", contacts |> weighted "weight" |> windows 2.0 ]

let private events =
    [ "remove", [ remove (top 8 hubs) |> fromStep 3 ]
      "mute", [ mute (topShare 0.3 anywhere) |> fromStep 2 |> forSteps 9 ]
      "change", [ change Activity 0.3 (block 0) |> fromStep 4 |> forSteps 12 ]
      "broadcast", [ broadcast -1.5 (block 1) |> fromStep 5 |> forSteps 6 ]
      "launch", [ launch (minusAt (top 6 pageRank)) |> fromStep 7 ]
      "ties",
      [ cutBetween 6 (block 0) (block 0) |> fromStep 2
        addBetween 9 (block 0) (block 1) |> fromStep 5
        addTies [ 0, 59; 1, 58 ] |> fromStep 8 ]
      "policy",
      [ policy "watch" 4 (fun now ->
            [ if now.PlusShare > 0.05 then
                  mute (top 5 anywhere) |> forSteps 3 ]) ] ]

let private duel =
    scenario {
        sources [ plus 0.15; minus 0.1 ]
        set InitialStances [ plus 0.05 ]
        commitment 6
        steps 40
    }

let private scenarios =
    [ for name, dynamics in rules do
          let ruled (more: Setting list) =
              Setting.applyAll ((Dynamics => dynamics) :: more) duel

          for kind, graph in ties do
              if kind <> "distrust" || dynamics.TakesNegativeWeights then
                  $"{name}, {kind}", ruled [ Network => graph ]

          for kind, happenings in events do
              if kind <> "broadcast" || name.StartsWith "ddm" || not (isNull dynamics.Code) then
                  $"{name}, {kind}", ruled [ Network => twoBlocks 60 4; Events => happenings ] ]

/// All that a run shows: its metrics, and each agent's stance and confidence at each step.
let private everything (run: Run) =
    [| for metric in Reach :: paperMetrics do
           metric.Measure (Classifier()) run
       for step in 0 .. run.Scenario.Steps do
           for agent in 0 .. run.Scenario.Network.Agents - 1 do
               float (run.StanceAt(step, agent))
               run.ConfidenceAt(step, agent) |]
    |> Array.map (fun value -> if Double.IsNaN value then 0.5 else value)

/// For each cell and engine: its key's hash, unless that holds compiled code, and the hash of two runs.
let lines () =
    [ for name, settings in scenarios do
          let cell = Core.Cell.Check settings

          let key =
              if cell.HasOwnCode then
                  "own code"
              else
                  string (Core.Fingerprint().Add cell.Key)

          let hash (kind: Engine) =
              let numbers =
                  [| for index in 0..1 do
                         yield! everything (Core.Simulation.One(settings, 7L, index, kind)) |]

              let digest =
                  Security.Cryptography.SHA256.HashData(
                      [| for value in numbers do
                             yield! BitConverter.GetBytes value |]
                  )

              Convert.ToHexStringLower(digest, 0, 8)

          $"{name}; {key}; {hash Engine.Fast}; {hash Engine.Reference}" ]
