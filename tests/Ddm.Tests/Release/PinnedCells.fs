/// A spread of cells, over every kind of network, setting and campaign that the release had.
module Ddm.Tests.Release.PinnedCells

open System
open Ddm

let private duel =
    scenario {
        sources (opposing 0.1)
        commitment 4
        steps 400
    }

let private changed (settings: Setting list) = Setting.applyAll settings duel

let private campaigns (all: Campaign list) =
    (changed [ Network => twoBlocks 100 4 ]).WithCampaigns all

let private scenarios =
    [ "no sources", Scenario()
      for tau, share in [ 1, 0.02; 3, 0.04; 8, 0.3 ] do
          for side in [ Plus; Sources ] do
              $"tau {tau}, {side} {share}", Setting.applyAll [ Commitment => tau; side => share ] (Scenario())
      for graph in
          [ regular 1000 4
            smallWorld 100 4
            scaleFree 100 4
            erdosRenyi 100 4.0
            torus 6 7
            complete 12
            shuffled (lattice 8 9) ] do
          $"{graph.Name}", changed [ Network => graph ]
      "no noise", changed [ Noise => 0.0 ]
      "little noise", changed [ Noise => 0.0001 ]
      "many flips", changed [ Decay => 1.0; Noise => 2.0; Threshold => 2.0 ]
      "a bias beyond the threshold", changed [ Bias => 6.0; Decay => 0.2 ]
      "traits", (changed [ Network => scaleFree 100 4 ]).WithThreshold(degreePlusOne).WithBias(uniform -1.0 1.0)
      "drawn noise", duel.WithNoise(normal 0.2 0.1 |> truncated)
      "hubs and periphery", campaigns [ plus 0.05 |> at hubs; minus 0.05 |> at hubs; minus 0.1 |> at periphery ]
      "ids and blocks", campaigns [ plus 0.1 |> at (block 1); minus 0.0 |> at (ids [ 3; 7 ]) |> permanent ]
      "cluster and distance", campaigns [ plus 0.05 |> at cluster; minus 0.02 |> at (distance 2) |> lasting 9 ]
      "a later campaign", campaigns [ minus 0.05; plus 0.1 |> startingAt 17 |> repeated 3 40 ] ]

/// For each cell and engine: the hash under which its series are saved, and the bytes of the five metrics' means.
let lines () =
    [ for name, settings in scenarios do
          for kind in [ Engine.Fast; Engine.Reference ] do
              let job probe =
                  Core.Job(Core.Cell.Check settings, probe, 7L, 3, kind, 0)

              let series = job (Probes.overTime settings.Steps [ Disagreement ])
              let summary = job (Probes.ofMetrics (Classifier()) false paperMetrics)
              let sample = Core.Evaluator(Threads = 1).Evaluate [| summary |] |> Array.head

              let bytes =
                  [ for column in 0 .. paperMetrics.Length - 1 ->
                        BitConverter.DoubleToUInt64Bits((sample.Column column).Mean).ToString "x16" ]

              $"""{name}; {kind}; {Core.Fingerprint().Add series.Key}; {String.concat " " bytes}""" ]
