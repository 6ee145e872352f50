module Ddm.Tests.Dynamics.RuleTests

open Ddm
open Ddm.Tests
open Expecto

let private under (dynamics: Dynamics) (graph: Network) horizon (first: Campaign list) =
    scenario {
        network graph
        steps horizon
        set Dynamics dynamics
        set InitialStances first
    }

let private weighted nodes (arcs: (int * int * float) list) =
    Core.Network.FromGraph("arcs", Core.Graph.FromWeightedArcs(nodes, [ for a, b, w in arcs -> struct (a, b, w) ]))

let private history (settings: Scenario) =
    let byEngine =
        [ for engine in Cells.engines ->
              let run = Core.Simulation.One(settings, 1L, 0, engine)
              [ for step in 0 .. settings.Steps -> Cells.stancesAt run step ] ]

    Expect.equal byEngine[0] byEngine[1] "the two engines"
    byEngine[0]

let private many runs (measure: Run -> float) (settings: Scenario) =
    Core.Simulation.Many(settings, runs, measure)

/// The mean share that the independent cascade reaches from node 0: each edge is open with this chance, or not.
let private enumeratedReach nodes (edges: (int * int) list) (chance: float) =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec spread (reached: Set<int>) (live: (int * int) list) =
        let more =
            [ for a, b in live do
                  if reached.Contains a || reached.Contains b then
                      yield! [ a; b ] ]
            |> set
            |> Set.union reached

        if more = reached then reached.Count else spread more live

    List.sum
        [ for mask in 0 .. (1 <<< edges.Length) - 1 ->
              let live =
                  edges |> List.indexed |> List.filter (fun (bit, _) -> mask >>> bit &&& 1 = 1)

              pown chance live.Length
              * pown (1.0 - chance) (edges.Length - live.Length)
              * float (spread (set [ 0 ]) (List.map snd live))
              / float nodes ]

let private papers =
    ruleFrom "own" [ Threshold; Decay; Noise; Bias ] (fun me -> me[Bias]) (fun me heard ->
        me.State <-
            me.State + (heard.Plus - heard.Minus) - me[Decay] * (me.State - me[Bias])
            + me[Noise] * me.Normal()

        if abs me.State > me[Threshold] then sign me.State else 0)

let private duel =
    scenario {
        network (scaleFree 30 4)
        threshold degreePlusOne
        bias (uniform -1.0 1.0)
        sources (opposing 0.1)
        commitment 5
        steps 120
    }

let private failure (dynamics: Dynamics) =
    match attempt (fun () -> Core.Simulation.One(duel.WithDynamics dynamics, 1L, 6)) with
    | Error [ message ] -> message
    | other -> failtest $"%A{other}"

[<Tests>]
let tests =
    testList
        "Rules"
        [ test "a voter's chance of winning is its starting share, on a regular graph" {
              let wins dynamics =
                  under dynamics (complete 10) 300 [ plus 0.3; minus 0.7 ]
                  |> many 2000 _.FinalPlus
                  |> Array.filter ((=) 1.0)
                  |> Array.length
                  |> Evidence.ofCount 0.3 2000

              Evidence.agrees "the voter" (wins voter)
              Evidence.someDiffer [ "majority", wins (majority 0.0) ]
          }

          test "the independent cascade reaches what enumeration finds" {
              let edges = [ 0, 1; 0, 2; 1, 2; 1, 3; 2, 4; 3, 4; 4, 5; 3, 6; 5, 6 ]

              let score dynamics =
                  under dynamics (Cells.given 7 edges) 12 [ plusAt (ids [ 0 ]) ]
                  |> many 20000 _.Reach
                  |> Evidence.ofMean (enumeratedReach 7 edges 0.4)

              Evidence.agrees "the reach" (score (sir 0.4 1.0))
              Evidence.someDiffer [ "a second try", score (sir 0.4 0.9) ]
          }

          test "after sir's wave, agents stay silent; after sis's, they share again" {
              let wave dynamics =
                  history (under dynamics (Cells.path 3) 3 [ minusAt (ids [ 0 ]) ])

              Expect.equal (wave (sir 1.0 1.0)) [ [ -1; 0; 0 ]; [ 0; -1; 0 ]; [ 0; 0; -1 ]; [ 0; 0; 0 ] ] "sir"
              Expect.equal (wave (sis 1.0 1.0)) [ [ -1; 0; 0 ]; [ 0; -1; 0 ]; [ -1; 0; -1 ]; [ 0; -1; 0 ] ] "sis"
          }

          test "an arc carries one way, and a voter who hears nobody stays as it is" {
              let chain = weighted 3 [ 0, 1, 2.0; 1, 2, 0.5 ]

              Expect.equal
                  (history (under voter chain 2 [ plusAt (ids [ 0 ]) ]))
                  [ [ 1; 0; 0 ]; [ 1; 1; 0 ]; [ 1; 1; 1 ] ]
                  "along"

              Expect.equal (history (under voter chain 1 [ plusAt (ids [ 2 ]) ])) [ [ 0; 0; 1 ]; [ 0; 0; 0 ] ] "against"
          }

          test "a weight at the quorum meets it, and equal sums tie, whatever the rounding" {
              let graph = weighted 4 [ 0, 3, 0.1; 1, 3, 0.2; 2, 3, 0.3 ]

              let last quorum first =
                  (history (under (complexContagion quorum) graph 1 first)).[1].[3]

              Expect.equal (last 0.5 [ plusAt (ids [ 2 ]) ]) 1 "0.3 of 0.1 + 0.2 + 0.3"
              Expect.equal (last 0.5000001 [ plusAt (ids [ 2 ]) ]) 0 "just short"
              Expect.equal (last 0.0 [ plusAt (ids [ 0; 1 ]); minusAt (ids [ 2 ]) ]) 0 "0.1 + 0.2 against 0.3"
          }

          test "confirmation bias discounts the opposing evidence alone, and distrust reverses it" {
              let run =
                  scenario {
                      start (under driftDiffusion (weighted 4 [ 0, 3, 1.0; 1, 3, 2.0; 2, 3, -4.0 ]) 1 [])
                      set InitialStances [ plusAt (ids [ 0; 2; 3 ]); minusAt (ids [ 1 ]) ]
                      set Discount 0.75
                      threshold 5
                      noise 0
                      decay 0
                  }
                  |> Core.Simulation.One

              Expect.equal (run.ConfidenceAt(0, 3), run.ConfidenceAt(1, 3)) (10.0, 10.0 + 1.0 - 0.25 * 6.0) "confidence"
              Expect.equal (run.DisagreementAt 0) ((0.0 + 4.0 + 8.0) / 14.0) "disagreement"
          }

          test "an agent that takes no part keeps its stance and its state" {
              let run =
                  Core.Simulation.One(Setting.applyAll [ Activity => 0.0; InitialPlus => 0.5 ] duel)

              for agent in Cells.agentsOf run do
                  Expect.equal (run.StanceAt(120, agent)) (run.StanceAt(0, agent)) "its stance"
                  Expect.equal (run.ConfidenceAt(120, agent)) (run.ConfidenceAt(0, agent)) "its confidence"
          }

          test "only the paper's rule takes negative weights" {
              under voter (weighted 2 [ 0, 1, -1.0 ]) 5 []
              |> Cells.refusedWith [ "negative weights"; "voter" ]
          }

          test "the paper's equation as a user's rule gives the reference engine's bits, and agrees with the fast one" {
              let sample engine dynamics =
                  Matching.measure Matching.allMetrics (engine ()) 1L 200 (duel.WithDynamics dynamics)

              Expect.equal (sample Matching.reference papers) (sample Matching.reference driftDiffusion) "the bits"

              List.zip3 Matching.allMetrics (sample Matching.fast papers) (sample Matching.fast driftDiffusion)
              |> List.map (fun ((name, _), own, builtIn) -> name, Evidence.ofSymmetric (Array.map2 (-) own builtIn))
              |> Evidence.allAgree
          }

          test "a user's rule sees its neighbours' states as they were before the step" {
              let relay =
                  ruleFrom "relay" [] (fun me -> me.Agent.Id) (fun me heard ->
                      me.State <- heard |> Seq.map _.State |> Seq.sort |> String.concat ""
                      if me.State = "11" then 1 else 0)

              Expect.equal
                  (history (under relay (Cells.path 3) 2 []))
                  [ [ 0; 0; 0 ]; [ 0; 0; 0 ]; [ 0; 1; 0 ] ]
                  "stances"
          }

          test "a user's setting can be swept, and gets a column" {
              let chance = setting "chance" 0.25

              let coin =
                  rule "coin" [ chance ] (fun me _ -> if me.Random.NextDouble() < me[chance] then 1 else 0)

              let results =
                  experiment "coin" {
                      start (under coin (regular 50 4) 3 [])
                      sweep chance [ 0.1; 0.6 ]
                      runs 100
                  }
                  |> Lab.results

              for value in [ 0.1; 0.6 ] do
                  Evidence.agrees "the share" (Evidence.ofMean value ((results.At value).EachRun PlusShare))
          }

          test "a rule that fails names itself, the cell, the run, the step and the agent" {
              let faulty name (mistake: Self<float> -> int) =
                  rule name [] (fun me _ -> if me.Step = 4 && me.Agent.Index = 17 then mistake me else 0)

              for dynamics, cause in
                  [ faulty "two" (fun _ -> 2), "the stance 2"
                    faulty "throws" (fun _ -> failwith "no luck"), "no luck"
                    faulty "unlisted" (fun me -> int me[Quorum]), "quorum is not among" ] do
                  for part in [ $"\"{dynamics}\""; cause; "agent 17"; "step 4"; "run 6"; "ba(30, 4)" ] do
                      Expect.stringContains (failure dynamics) part "the message"
          }

          test "every rule gives the same bytes on any number of threads, and rules never share saved work" {
              let declared =
                  experiment "all" {
                      start duel
                      sweep Dynamics (papers :: sir 0.2 0.3 :: List.ofArray Core.Dynamics.BuiltIn)
                      sweep Activity [ 0.5; 1.0 ]
                      runs 70
                  }

              let summary threads =
                  Computation.perform (Core.Evaluator(Threads = threads)) (Computation.check declared)
                  |> Lab.text "summary.csv"

              Expect.equal (summary 3) (summary 1) "the summaries"
              Expect.hasLength ((Planner.plan declared).Cells |> Array.distinctBy _.Cell.Key) 20 "keys"
              Expect.stringContains (summary 1) "sir(transmission 0.2, recovery 0.3)" "the twins' labels"
          }

          test "the portable power is the platform's, but for rounding" {
              for x in [ 0.0; 1e-9; 0.3; 0.9; 1.0 ] do
                  for y in [ 0.0; 0.01; 1.0; 2.5; 7.0; 900.5; 1e12 ] do
                      Cells.near (1e-12 * x ** y) (Core.PortableMath.Power(x, y)) (x ** y) $"{x} ^ {y}"
          } ]
