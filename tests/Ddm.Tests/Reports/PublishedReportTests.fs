/// Reports of real experiments, in their folders.
module Ddm.Tests.PublishedReportTests

open System
open System.IO
open System.Net
open System.Text.RegularExpressions
open Expecto
open Ddm
open Ddm.Figures

let private publishWith options (folder: string) (declared: Experiment) =
    let origin = Origin("my.fsx", "run study", Some(Path.GetFullPath "studies/my.fsx"))
    let work = Computation.check declared
    Publication.experiment folder options origin work [] (Lab.compute declared)

let private publish = publishWith Options.none

let private small =
    scenario {
        sources (opposing 0.1)
        steps 20
    }

let private swept name (commitments: int list) =
    experiment name {
        start small
        sweep Commitment commitments
        runs 4
        lines [ Disagreement ]
    }

let private claimed =
    experiment "claimed" {
        start (
            scenario {
                threshold (uniform 4.5 5.5)
                steps 20
            }
        )

        runs 4

        expect
            "1"
            "Some share"
            [ for tau in [ 3; 8 ] -> mean PlusShare |> given [ Commitment => tau; Plus => 0.3 ] |> above 0.0 ]
    }

let private settingsOf declared =
    let computed = Lab.compute declared
    Presentation.settings computed.Plan (Presentation.survey computed)

let private setting name declared =
    settingsOf declared |> List.find (fst >> (=) name) |> snd

let private replayOf (declared: Scenario) =
    (Lab.compute (
        experiment "replay" {
            start declared
            runs 1
            replay 0
        }
    ))
        .Products
    |> List.collect _.Replays
    |> List.exactlyOne

[<Tests>]
let tests =
    testList
        "Published reports"
        [ test "a claim's and a method's settings are those that were measured, in plain words" {
              Expect.equal (setting "commitment τ" claimed, setting "plus ζ⁺" claimed) ("3, 8", "0.3") "a claim"
              Expect.equal (setting "threshold ρ" claimed) "uniform from 4.5 to 5.5" "a trait"

              let method =
                  experiment "method" {
                      start small
                      runs 64
                      sensitivity Disagreement [ vary Commitment 2 4; vary Noise 0.1 0.3 ]
                  }

              Expect.equal (setting "commitment τ" method) "2, 3, 4" "a method"

              Expect.equal
                  (setting "commitment τ" (swept "odd" [ 8; 1; 2; 3; 19; 4; 5; 6; 7; 9 ]))
                  "1 to 9 in steps of 1, 19"
                  "a sweep"
          }

          test "a swept schedule is listed with the usual one too" {
              let declared =
                  experiment "order" {
                      start small
                      sweep Schedule [ allAtOnce; inTurns ]
                      runs 1
                  }

              Expect.equal (setting "schedule" declared) "together, turns" "the schedules"
          }

          test "a sweep lists the paper's rule among others, and a value that does nothing" {
              let rules =
                  experiment "rules" {
                      start small

                      cells
                          [ [ Dynamics => driftDiffusion; Activity => 1.0 ]
                            [ Dynamics => voter; Activity => 0.5 ] ]

                      runs 1
                  }

              let settings = settingsOf rules |> List.map snd
              Expect.containsAll settings [ "ddm, voter"; "0.5, 1" ] "values"
          }

          test "each figure and claim of a collection links to its own files, and gives its own command" {
              use scratch = new Checkout.Scratch()

              [ publish (scratch.Path "a b") (swept "a b" [ 1; 2 ])
                publish (scratch.Path "claimed") claimed ]
              |> Publication.collection scratch.Folder "paper" "Both" Options.none

              let html = File.ReadAllText(scratch.Path "report.html")

              let links =
                  [ for found in Regex.Matches(html, "<a href=\"([^#\"]+)\"") ->
                        Uri.UnescapeDataString(WebUtility.HtmlDecode found.Groups[1].Value) ]

              Expect.containsAll
                  links
                  [ "a b/summary.csv"
                    "a b/a b.pdf"
                    "a b/script.fsx"
                    "claimed/claims.csv"
                    "claimed/claim_cells.csv"
                    "claimed/script.fsx" ]
                  "links"

              Expect.isFalse (List.contains "claimed/summary.csv" links) "the claim's starting point"

              Expect.all links (scratch.Path >> File.Exists) "each leads to a file"

              for part in [ "<figure>.*?</figure>"; "<section id=\"claims\">.*?</section>" ] do
                  Expect.stringContains
                      (Regex.Match(html, part, RegexOptions.Singleline).Value)
                      "<code>ddm run studies/my.fsx</code>"
                      part
          }

          test "a result without a chart shows its table, and a claim does not show its starting point's" {
              use scratch = new Checkout.Scratch()

              let plain =
                  experiment "plain" {
                      start small
                      sweep Commitment [ 1; 7 ]
                      runs 4
                  }

              let excerpt = (publish scratch.Folder plain).Section.Summary.Value
              let expected = (Lab.results plain).At(7).Estimate Disagreement

              Expect.equal
                  excerpt.Rows.[1].[List.findIndex ((=) "disagreement") excerpt.Headings]
                  (string expected)
                  "a field"

              Expect.isNone (publish (scratch.Path "claimed") claimed).Section.Summary "a claim"

              if Environment.GetEnvironmentVariable "DDM_FULL_TESTS" = "1" then
                  Browser.visit (scratch.Path "report.html") (fun tab ->
                      Expect.stringContains (tab.Text ".excerpt") (string expected) "on the page")
          }

          test "a claim's starting point is not shown even where it is one of its cells" {
              use scratch = new Checkout.Scratch()

              let section =
                  experiment "dip" {
                      start small
                      runs 4

                      expect
                          "1"
                          ""
                          [ for tau in [ 0; 3; 8 ] -> mean Disagreement |> given [ Commitment => tau ] |> above 0.0 ]
                  }
                  |> publish scratch.Folder
                  |> _.Section

              Expect.equal (section.Summary, section.Tables) (None, [ "claims.csv"; "claim_cells.csv" ]) "tables"
              Expect.equal [ for row in section.Claims.Head.Means -> row.Cell ] [ "τ = 0"; "τ = 3"; "τ = 8" ] "cells"
          }

          test "many contrasts are summed up by arm, and the arms are named first" {
              let study =
                  experiment "arms" {
                      start (small.WithCommitment 8)
                      sweep Arm [ "nothing", []; "hush", [ mute (top 50 hubs) ]; "few", [ mute (top 1 hubs) ] ]
                      sweep EventStep [ 0..6 ]
                      runs 4
                      measure [ Reach |> against "nothing" ]
                  }

              Expect.equal (settingsOf study).Head ("arm", "nothing, hush, few") "the first setting"

              let finding (declared: Experiment) =
                  (Lab.compute declared).Products |> List.collect _.Findings |> List.exactlyOne

              let hushed =
                  Lab.compute study
                  |> Lab.rows "contrasts.csv"
                  |> List.filter (fun row -> row["arm"] = "hush")
                  |> List.averageBy (fun row -> float row["mean"])

              Expect.stringContains
                  (finding study)
                  $"over 7 cells each, with 95%% intervals. From the lowest: hush, {Numbers.brief hushed} ("
                  "means"

              let keeps (cell: Point) =
                  fst (cell.Value Arm) <> "few" || cell.Value EventStep > 0

              Expect.stringContains
                  (finding { study with Filters = [ keeps ] })
                  "goes from"
                  "unlike cells are not averaged"
          }

          test "a report that was opened before the watch began follows it" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              publish scratch.Folder (swept "watched" [ 1; 2 ]) |> ignore

              Browser.visit (scratch.Path "report.html") (fun tab ->
                  publishWith { Options.none with Watch = true } scratch.Folder (swept "watched" [ 1; 2; 5 ])
                  |> ignore

                  tab.WaitUntil "document.querySelector('.settings')?.innerText.includes('1, 2, 5')")
          }

          test "a new watch finds its script's results, and tells each the truth" {
              use scratch = new Checkout.Scratch()
              let old, renamed = scratch.Path "old", scratch.Path "renamed"

              let table name =
                  experiment name {
                      start small
                      runs 1
                  }

              publish old (table "old") |> ignore

              let signal folder =
                  File.ReadAllText(Path.Combine(folder, ".ddm/watch.js"))

              Cli.Banners(Path.GetFullPath "studies/other.fsx", scratch.Folder).Show([], Some "a slip")
              Expect.stringContains (signal old) "\"error\":null" "another script's result"
              let banners = Cli.Banners(Path.GetFullPath "studies/my.fsx", scratch.Folder)
              banners.Show([], Some "a slip")
              Expect.stringContains (signal old) "a slip" "after a restart"
              publish renamed (table "renamed") |> ignore
              banners.Add [ renamed ]
              banners.Show([ renamed ], None)
              Expect.isMatch (signal old) "no longer writes this result.*renamed" "after a renaming"
              Expect.stringContains (signal renamed) "\"error\":null" "the new result"
              banners.Clear()
              Expect.stringContains (signal old) "\"error\":null" "after the watch"
          }

          test "an open report follows a watched result, and shows a failure over the last one" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              let rerun commitments =
                  publishWith { Options.none with Watch = true } scratch.Folder (swept "watched" commitments)
                  |> ignore

              rerun [ 1; 2 ]

              Browser.visit (scratch.Path "report.html") (fun tab ->
                  Publication.signal scratch.Folder (Some "my.fsx:3: <b>a slip</b>")
                  tab.WaitUntil "document.querySelector('#failure').innerText.endsWith('<b>a slip</b>')"
                  Expect.stringContains (tab.Text ".settings") "1, 2" "the last result"
                  rerun [ 1; 2; 5 ]

                  tab.WaitUntil
                      "document.querySelector('.settings')?.innerText.includes('1, 2, 5') && document.querySelector('#failure')?.hidden")
          }

          test "a replay keeps direction and weights" {
              let ties = customWeighted "three" 3 (fun _ -> [ 0, 1, 2.5; 2, 1, -1.0 ])

              let found =
                  replayOf (
                      scenario {
                          network (directed ties)
                          steps 5
                      }
                  )

              Expect.isTrue found.IsDirected "directed"
              Expect.equal [ for tie in found.Ties -> tie.From, tie.To, tie.Weight ] [ 0, 1, 2.5; 2, 1, -1.0 ] "arcs"
          }

          test "a replay has its events, and loses an agent at the step after its removal" {
              let found =
                  replayOf (
                      scenario {
                          start small
                          commitment 3
                          set Events [ remove (ids [ 7 ]) |> fromStep 10 ]
                      }
                  )

              Expect.equal (Array.map fst found.Events, found.Removals) ([| 10 |], [| 11, 7 |]) "the event"

              Expect.equal
                  [ for tie in found.Ties do
                        if tie.From = 7 || tie.To = 7 then
                            tie.Last ]
                  [ 10; 10; 10; 10 ]
                  "its ties"
          }

          test "a replay has each tie for the steps in which it holds" {
              let graph (edges: (int * int) list) =
                  Core.Graph.FromEdges(3, [ for a, b in edges -> struct (a, b) ])

              let first, second = graph [ 0, 1; 1, 2 ], graph [ 1, 2; 0, 2 ]

              let _, found =
                  Replay.ties false 9 (fun step -> if step >= 3 && step <= 5 then second else first)

              Expect.equal
                  [ for tie in found -> tie.From, tie.To, tie.First, tie.Last ]
                  [ 0, 1, 0, 2; 1, 2, 0, 9; 0, 2, 3, 5; 0, 1, 6, 9 ]
                  "ties"
          }

          test "following an agent under a rule without confidence draws its stance alone" {
              let followed =
                  experiment "followed" {
                      start (
                          scenario {
                              start small
                              set Dynamics voter
                              commitment 3
                          }
                      )

                      runs 1
                      follow 0 "3"
                  }

              Expect.equal
                  ((Presentation.figures (Lab.compute followed)).Head.Panels |> List.map _.Title)
                  [ "agent 3 in run 0" ]
                  "panels"
          } ]
