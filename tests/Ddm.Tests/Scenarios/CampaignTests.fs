module Ddm.Tests.CampaignTests

open Expecto
open Ddm.Core
open Ddm.Tests.Cells

/// The steps at which agent 0 shares, where only forcing can make it.
let private forcedSteps engine sigma tau (campaign: Campaign) =
    let scenario =
        on (path 2) 50 |> threshold 100.0 |> noise sigma |> campaigns tau [ campaign ]

    let run = Simulation.One(scenario, engine = engine)
    [ 0..50 ] |> List.filter (fun step -> run.StanceAt(step, 0) <> 0)

let private source = at -1 [ 0 ]

let private windows =
    [ "sources are forced from step 0 to tau inclusive", 3, source, [ 0..3 ]
      "a commitment of 0 means no sources", 0, source, []
      "a commitment of T - 1 leaves the last step free", 49, source, [ 0..49 ]
      "a campaign's own duration replaces the commitment", 9, source.WithStart(16).WithDuration 2, [ 16..18 ]
      "a campaign may start at the last step", 5, source.WithStart 50, [ 50 ]
      "zealots stay to the end, whatever the commitment", 0, source.WithStart(33).WithoutEnd(), [ 33..50 ]
      "pulses come as often as asked", 1, source.WithStart(1).WithPulses(3, 15), [ 1; 2; 16; 17; 31; 32 ]
      "pulses may touch", 2, source.WithPulses(2, 3), [ 0..5 ]
      "pulses stop at the horizon", 1, source.WithPulses(1_000_000_000, 25), [ 0; 1; 25; 26; 50 ] ]

let private plain = on (Network.Regular(20, 4)) 100

[<Tests>]
let tests =
    testList
        "Campaigns"
        [ for name, tau, campaign, expected in windows do
              test name {
                  for engine, sigma in List.allPairs engines [ 0.0; 0.05 ] do
                      Expect.equal (forcedSteps engine sigma tau campaign) expected $"{engine}, with noise {sigma}"
              }

          test "a share goes to the nearest number of sources, and a tie to the even one" {
              for share, agents, count in
                  [ 0.05, 10, 0
                    0.15, 10, 2
                    0.25, 10, 2
                    0.35, 10, 4
                    0.26, 10, 3
                    0.07, 150, 10
                    0.29, 100, 29 ] do
                  let run = Simulation.One(on (path agents) 2 |> sources 1 share 0.0)
                  Expect.equal (List.sumBy run.SourceOf (agentsOf run)) count $"{share} of {agents}"
          }

          test "ties go down where the sources would outnumber the agents" {
              let run = Simulation.One(sources 1 0.5 0.5 (on (path 15) 2))
              Expect.equal (List.countBy run.SourceOf (agentsOf run) |> List.sort) [ -1, 7; 0, 1; 1, 7 ] "halves of 15"
          }

          test "shares that sum to 1 make every agent a source" {
              for plus, minus in [ 0.7, 0.3; 0.35, 0.65; 1.0 / 3.0, 2.0 / 3.0 ] do
                  Expect.equal (Simulation.One(sources 1 plus minus plain).SilentAt 1) 0.0 $"{plus} and {minus}"
          }

          test "the threshold is the degree + 1, or a given graph's mean degree + 1" {
              let own = Network.Custom("own", 4, (fun _ -> [ struct (0, 1); struct (1, 2) ]))

              for network, expected in [ Network.ScaleFree(30, 6), 7.0; star 4, 2.5; own, 2.0 ] do
                  Expect.equal (Simulation.One(on network 1).Setup.Threshold[0]) expected network.Name
          }

          test "bad settings are refused, naming the value and what is allowed" {
              for scenario, words in
                  [ sources 1 0.6 0.5 plain, [ "0.6 + 0.5"; "at most 1" ]
                    sources 1 nan 0.0 plain, [ "plus is NaN"; "0 to 1" ]
                    sources 1 0.0 -0.1 plain, [ "minus is -0.1" ]
                    sources 100 0.1 0.0 plain, [ "is 100"; "below steps (100)" ]
                    sources -1 0.1 0.0 plain, [ "is -1" ]
                    campaigns 1 (List.replicate 3 (Campaign(1, 0.33))) (on (path 5) 5), [ "6 sources after rounding" ]
                    campaigns 1 [ Campaign(0, 0.1) ] plain, [ "stance is 0" ]
                    campaigns 1 [ source.WithStart 101 ] plain, [ "starts at 101" ]
                    campaigns 1 [ source.WithDuration 100 ] plain, [ "lasts 100" ]
                    campaigns 5 [ source.WithPulses(2, 5) ] plain, [ "2 times every 5" ]
                    plain.WithSteps 0, [ "steps is 0" ]
                    threshold 0.0 plain, [ "threshold (rho) is 0"; "above 0" ]
                    bias infinity plain, [ "bias (beta) is Infinity" ]
                    plain |> noise -1.0 |> decay 1.5, [ "noise (sigma) is -1"; "decay (delta) is 1.5" ] ] do
                  refusedWith words scenario
          } ]
