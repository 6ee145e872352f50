module Ddm.Tests.Dynamics.NarrativeTests

open Ddm
open Ddm.Tests
open Expecto

let private runOf (settings: Scenario) = Core.Simulation.One settings

let private history (run: Run) =
    [ for step in 0 .. run.Scenario.Steps -> Cells.stancesAt run step ]

let private changed = Setting.applyAll

let private five =
    scenario {
        network (twoBlocks 40 4)
        set Narratives 5
        set Sources 0.1
        commitment 2
        threshold 1.0
        decay 0.4
        noise 1.0
        steps 12
    }

let private named =
    scenario {
        agents 30
        set NarrativeNames [ "rumour"; "correction"; "satire" ]
        sources [ backing "rumour" 0.1; backing "satire" 0.2 ]
        commitment 6
        steps 15
    }

/// Agent 0 hears one zealot for each of these stances.
let private hearing (stances: int list) =
    scenario {
        network (Cells.star (stances.Length + 1))
        set Narratives 4
        sources [ for index, stance in List.indexed stances -> Cells.at stance [ index + 1 ] |> permanent ]
        noise 0.0
        steps 3
    }

let private entropy (stances: int list) =
    List.countBy id stances
    |> List.sumBy (fun (_, count) ->
        let share = float count / float stances.Length
        -share * log share / log 6.0)

let private expectDefinitions (run: Run) =
    let shown, near = history run, Cells.near 1e-9

    let disagreement (listens: int -> bool) step =
        let graph = run.GraphAt step

        let arcs =
            [ for a in Cells.agentsOf run do
                  for b in Array.filter listens (graph.Neighbours a) ->
                      graph.Weight(a, b), shown[step][a], shown[step][b] ]

        let apart (weight, a, b) =
            weight
            * (if a = 0 || b = 0 then 0.5
               elif a = b then 0.0
               else 1.0)

        List.sumBy apart arcs / List.sumBy (fun (weight, _, _) -> weight) arcs

    let present step =
        shown[step]
        |> List.indexed
        |> List.filter (fun (agent, _) -> run.RemovedAt agent >= step)

    let own agent =
        entropy [ for step in 1 .. min 12 (run.RemovedAt agent) -> shown[step][agent] ]

    let mean values = List.averageBy values [ 1..12 ]
    let inBlock agent = run.Agent(agent).Block = 1

    let ofBlock (metric: Metric) =
        (inGroup "block" 1 metric).Measure (Classifier()) run

    let share stance (among: (int * int) list) =
        among |> List.averageBy (fun (_, held) -> if held = stance then 1.0 else 0.0)

    let jumps = List.collect List.pairwise (List.transpose shown)
    Expect.containsAll (List.concat shown) [ -1; 1; 3; 4; 5 ] "the stances"
    near run.Disagreement (mean (disagreement (fun _ -> true))) "disagreement"
    near (ofBlock Disagreement) (mean (disagreement inBlock)) "a block's disagreement"
    near run.SpatialEntropy (mean (present >> List.map snd >> entropy)) "spatial entropy"
    near run.TemporalEntropy (List.averageBy own (Cells.agentsOf run)) "temporal entropy"
    near run.Reach (float (List.transpose shown |> List.filter (List.exists ((<>) 0))).Length / 40.0) "reach"
    near (float run.SignJumps) (jumps |> List.sumBy (fun (a, b) -> if a * b <> 0 && a <> b then 1.0 else 0.0)) "jumps"
    near (ofBlock (shareOf "4")) (share 4 (present 12 |> List.filter (fst >> inBlock))) "a block's share"

    for stance in [ -1; 0; 1; 3; 4; 5 ] do
        near (run.FinalShare stance) (share stance (present 12)) "a final share"
        near (run.ShareAt(5, stance)) (share stance (present 5)) "a share at a step"

[<Tests>]
let tests =
    testList
        "narratives"
        [ test "the metrics of five are those of their definitions" {
              let events =
                  [ remove (top 4 hubs) |> fromStep 3
                    mute (top 9 anywhere) |> fromStep 6 |> forSteps 2 ]

              for rule in [ driftDiffusion; voter; sis 0.4 0.3; majority 0.2 ] do
                  for more in
                      [ []
                        [ Events => events; Network => normalised five.Network ]
                        [ Schedule => inTurns; Attention => 2.0 ] ] do
                      expectDefinitions (runOf (changed ((Dynamics => rule) :: more) five))
          }

          test "narratives that nobody holds change no run of a discrete rule" {
              for rule in Core.Dynamics.BuiltIn[1..] do
                  let two = changed [ Dynamics => rule; Others => 0.0; Narratives => 2 ] five
                  Expect.equal (history (runOf (changed [ Narratives => 64 ] two))) (history (runOf two)) rule.Name
          }

          test "accumulators, worked by hand" {
              let course settings =
                  let run =
                      runOf (changed ([ Decay => 0.5; Threshold => 1.2 ] @ settings) (hearing [ 3; 3; 4 ]))

                  [ for step in 0..3 -> run.StanceAt(step, 0), run.ConfidenceAt(step, 0) ]

              Expect.equal (course []) [ 0, 0.0; 0, -2.0; 3, -3.0; 3, -3.5 ] "it must pass the next, and not 0"
              Expect.equal (course [ Bias => 2.0 ]) [ 0, 2.0; 0, 0.0; 0, -1.0; 3, -1.5 ] "the bias is the first's"
              let starting = InitialStances => [ Cells.at 4 [ 0 ] ]
              Expect.equal (List.map fst (course [ starting ])) [ 4; 0; 0; 3 ] "a starting stance gives way"

              Expect.equal
                  (course [ starting; Conviction => 4.0; Discount => 1.0 ])
                  [ 4, -4.0; 4, -3.0; 4, -2.5; 4, -2.25 ]
                  "or is kept"
          }

          test "voters and epidemics take each narrative by its evidence, a broadcast's too" {
              for rule, sharing in
                  [ voter, 1.0
                    sir 0.3 0.0, 1.0 - 0.7 ** 6.0
                    weightsAsChances (sis 0.3 0.0), 1.0 - 0.7 ** 6.0 ] do
                  let sent = [ broadcastFor "4" 2.0 everyone; broadcastFor "minus" 1.0 everyone ]

                  let settings =
                      changed [ Dynamics => rule; Events => sent; Steps => 1 ] (hearing [ 1; 3; 4 ])

                  let taken =
                      Core.Simulation.Many(settings, 1000, (fun run -> float (run.FinalStanceOf 0)), 1L)

                  let scores chances =
                      [ for stance, chance in List.zip [ 1.0; -1.0; 3.0; 4.0 ] chances ->
                            $"{rule}", Evidence.ofCount (sharing * chance) 1000 (Array.filter ((=) stance) taken).Length ]

                  Evidence.allAgree (scores [ 1.0 / 6.0; 1.0 / 6.0; 1.0 / 6.0; 0.5 ])
                  Evidence.someDiffer (scores [ 0.25; 0.25; 0.25; 0.25 ])
          }

          test "a user's rule hears each narrative, and a meeting passes any on" {
              let plurality =
                  rule "plurality" [] (fun me heard ->
                      match me.Narratives.Stances |> Seq.sortByDescending heard.For |> List.ofSeq with
                      | best :: next :: _ when heard.For best > heard.For next -> best
                      | _ -> 0)

              let under rule =
                  history (runOf (changed [ Dynamics => rule ] five))

              Expect.equal (under plurality) (under (majority 0.0)) "as the built-in rule"

              let converting stance =
                  meeting "convert" [] ignore (fun me ->
                      me.Listeners |> Array.iter (fun other -> other.Stance <- stance))

              let run = runOf (changed [ Dynamics => converting 4 ] five)
              Expect.equal (run.Consensus, Classifier().Winner run) (true, 4) "consensus, and its winner"
              Expect.equal (Classifier(Victory = 0.9).Winner run) 4 "the winner among all agents"

              for wrong in [ converting 2; rule "sixth" [] (fun _ _ -> 6) ] do
                  Expect.throwsC (fun () -> under wrong |> ignore) (fun bad ->
                      Expect.stringContains bad.Message "not -1, 0, 1 or 3 to 5" "")
          }

          test "names, numbers and policies reach the same narrative" {
              let late name =
                  [ launch (backingAt name (top 3 hubs)) |> fromStep 2
                    broadcastFor name 1.0 everyone |> fromStep 4 ]

              let numbered =
                  scenario {
                      start named
                      sources [ plus 0.1; backing "3" 0.2 ]
                      set Events (late "minus")
                  }

              let byPolicy =
                  policy "p" 99 (fun now -> [ broadcastFor "2" (ceil (now.ShareOf "satire")) everyone ])
                  |> fromStep 4

              for events in [ late "correction"; [ (late "correction").Head; byPolicy ] ] do
                  Expect.equal (history (runOf (named.WithEvents events))) (history (runOf numbered)) "the run"
          }

          test "a share for all holds at any later number, until the sources are replaced" {
              let counts settings =
                  [ for campaign in (Core.Cell.Check settings).Campaigns -> campaign.Stance, campaign.Count.Value ]

              let all =
                  scenario {
                      set Sources 0.1
                      set Narratives 4
                      set (sourcesOf "3") 0.2
                      commitment 1
                  }

              Expect.equal (counts all) [ 1, 10; -1, 10; 3, 20; 4, 10 ] "each"
              Expect.equal (counts (changed [ Others => 0.05 ] all)) [ 1, 10; -1, 10; 3, 5; 4, 5 ] "the others"

              Expect.equal
                  (counts (
                      scenario {
                          start all
                          sources (plus 0.3)
                      }
                  ))
                  [ 1, 30 ]
                  "replaced"

              let searched = (Role.ofSources "bestSources" (backing "4" 0.01)).Cast hubs all
              Expect.equal (counts searched) (counts all @ [ 4, 1 ]) "a search adds to them"
          }

          test "keys tell narratives apart, and a share of the others changes none of two" {
              let two =
                  scenario {
                      commitment 1
                      sources (opposing 0.1)
                  }

              let key settings =
                  Core.Fingerprint().AddClosure([| settings |]).ToString(), (Core.Cell.Check settings).Key

              let keys =
                  [ for one in [ Narratives => 2; Narratives => 3; NarrativeNames => [ "a"; "b" ] ] ->
                        key (one.Apply two) ]

              Expect.equal (List.distinctBy fst keys, List.distinctBy snd keys) (keys, keys) "all differ"
              Expect.equal (key ((Others => 0.1).Apply two)) (key two) "as released"
          }

          test "tables have each narrative by name, and no behaviour" {
              let computed =
                  experiment "e" {
                      start named
                      sweep Narratives [ 3; 4 ]
                      runs 4
                      series [ shareOf "rumour"; shareOf "satire" ]
                      eachNode
                      eachRun
                  }
                  |> Lab.compute

              let rows file =
                  Lab.rows file computed |> List.filter (fun row -> row["narratives"] = "3")

              let mean column file =
                  rows file |> List.averageBy (fun row -> float row[column])

              let satire = mean "final_share_satire_mean" "summary.csv"
              Expect.isGreaterThan satire 0.3 "satire spreads"

              for column, summed in
                  [ "final_share_satire", satire
                    "final_share_4", 0.0
                    "final_plus", mean "final_plus_mean" "summary.csv" ] do
                  Cells.near 1e-9 (mean column "nodes.csv") summed column
                  Cells.near 1e-9 (mean column "runs.csv") summed column

              Cells.near 1e-9 (float (List.last (rows "series.csv") |> Map.find "mean")) satire "the series' end"

              Expect.allEqual
                  (Lab.column "behaviour" (rows "runs.csv")
                   @ Lab.column "silent_mean" (rows "summary.csv"))
                  ""
                  "behaviours"

              Expect.exists
                  (Cautions.notes false computed.Plan)
                  (fun note -> (string note).Contains "columns are empty")
                  "the note"
          }

          test "observations name them" {
              use scratch = new Checkout.Scratch()

              let path =
                  scratch.Write("seen.csv", "step,Satire,rumour,correction,silent\n5,10,20,30,140\n")

              let seen, _ = Observations.read named.Narratives path None

              Expect.equal
                  [ for each in seen -> each.Stance, each.Share ]
                  [ 3, 0.05; 1, 0.1; 0, 0.7; -1, 0.15 ]
                  "shares"
          }

          test "what means nothing is refused by name" {
              let signed = customWeighted "signed" 30 (fun _ -> [ 0, 1, -1.0 ])

              for words, setting in
                  [ "from 2 to 64", Narratives => 65
                    "no narrative \"satire\" among rumour, correction", Narratives => 2
                    "means another stance", NarrativeNames => [ "minus"; "a"; "b" ]
                    "means another stance", NarrativeNames => [ "a"; "b"; "a" ]
                    "no narrative \"4\"", InitialStances => [ backing "4" 0.1 ]
                    "no narrative \"satyr\"", Events => [ launch (backing "satyr" 0.1) ]
                    "no narrative \"satyr\"", Events => [ broadcastFor "satyr" 1.0 everyone ]
                    "below 0", Events => [ broadcastFor "satire" -1.0 everyone ]
                    "the sum must be at most 1", Others => 0.95
                    "others is -1", Others => -1.0
                    "negative weights", Network => signed
                    "one confidence", Dynamics => driftDiffusionWithTrend ] do
                  let found =
                      Lab.mistakes (
                          experiment "e" {
                              start named
                              cells [ [ setting ] ]
                          }
                      )

                  Expect.stringContains (String.concat "\n" found) words "the refusal"

              let found =
                  Lab.mistakes (
                      experiment "e" {
                          start named
                          measure [ Polarisation; shareOf "4"; wins "x" ]
                          examples
                      }
                  )

              Expect.hasLength found 4 $"{found}"
          } ]
