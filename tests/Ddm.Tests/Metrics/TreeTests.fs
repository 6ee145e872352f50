/// Trees of influence, in cases whose outcome is known. The answer key has the depth and virality of built-in rules.
module Ddm.Tests.Metrics.TreeTests

open Ddm
open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Expecto

let private runsOn (engine: IEngine) (count: int) (scenario: Scenario) : Run seq =
    let cell, run = Cell.Check scenario, Core.Run()
    Seq.init count (fun index -> run.Perform(cell, 5L, index, engine, Detail.None))

let private first scenario =
    runsOn (Matching.fast ()) 1 scenario |> Seq.head

let private having (settings: Setting list) (scenario: Scenario) = Setting.applyAll settings scenario

let private parentOf (agent: int) (run: Run) =
    (run.Trees |> Seq.find (fun node -> node.Agent = agent)).Parent

let private forGood (stance: int) (agents: int list) = (at stance agents).WithoutEnd()

/// Agent 0 hears agent 1, and agent 2 by this weight.
let private listener (weight: float) (steps: int) =
    let arcs = [ struct (1, 0, 1.0); struct (2, 0, weight) ]
    on (Core.Network.FromGraph("given", Graph.FromWeightedArcs(3, arcs))) steps

let private movedByOne (chance: float) (scenario: Scenario) =
    for engine in [ Matching.fast; Matching.reference ] do
        let parents = runsOn (engine ()) 1500 scenario |> Seq.map (parentOf 0) |> List.ofSeq
        Expect.all parents (fun parent -> parent > 0) "it has a parent"

        (List.filter ((=) 1) parents).Length
        |> Evidence.ofCount chance parents.Length
        |> Evidence.agrees "the chance that agent 1 is the parent"

/// Agent 1 speaks at steps 0 to 2, and agent 2 from step 3.
let private relay (weight: float) (steps: int) =
    listener weight steps
    |> campaigns 2 [ at 1 [ 1 ]; (forGood 1 [ 2 ]).WithStart 3 ]
    |> noise 0.0

let private busy =
    on (Core.Network.ScaleFree(40, 4)) 30
    |> sources 4 0.1 0.1
    |> having
        [ Activity => 0.7
          Events
          => [ mute (top 4 hubs) |> fromStep 2 |> forSteps 5
               addBetween 6 everyone everyone |> fromStep 4
               remove (top 2 anywhere) |> fromStep 9 ] ]

[<Tests>]
let tests =
    testList
        "Trees of influence"
        [ test "a chain and a star have their depth, virality and offspring" {
              let spread network =
                  on network 9
                  |> campaigns 0 [ forGood 1 [ 0 ] ]
                  |> having [ Parameters.Dynamics => complexContagion 0.1 ]
                  |> first

              let chain, hub = spread (path 5), spread (star 5)
              Expect.equal (chain.TreeDepth, chain.Virality, chain.OffspringOf 0) (4, 2.0, 1) "the chain"
              Expect.equal (hub.TreeDepth, hub.Virality, hub.OffspringOf 0) (1, 1.6, 4) "the star"
              Expect.equal chain.Trees[3] (TreeNode(3, 1, 3, 2, 0, 3)) "a node"
              let silent = first (on (path 5) 9 |> noise 0.0)
              Expect.equal (silent.Trees.Count, silent.TreeDepth, silent.Virality) (0, 0, 0.0) "without sharing"
          }

          test "a parent is drawn by weight, and never for distrust" {
              let both weight =
                  listener weight 9 |> campaigns 0 [ forGood 1 [ 1; 2 ] ] |> threshold 2.0

              both 3.0 |> having [ Parameters.Dynamics => voter ] |> movedByOne 0.25
              both -0.5 |> noise 0.0 |> movedByOne 1.0
          }

          test "under ddm, earlier evidence counts with its decay" {
              // Agent 0 shares at step 5, with 1.75 / 4 from agent 1 and 1.5 from agent 2.
              relay 1.0 6 |> decay 0.5 |> threshold 1.9 |> movedByOne (0.4375 / 1.9375)
          }

          test "under other rules, only the last move counts" {
              let late =
                  rule "late" [] (fun me _ -> if me.Step = 4 && me.Agent.Index = 0 then 1 else 0)

              relay 1.0 6 |> having [ Parameters.Dynamics => late ] |> movedByOne 0.0
          }

          test "a speaker who is muted or overlooked brings nothing" {
              let both =
                  listener 1.0 40
                  |> campaigns 0 [ forGood 1 [ 1; 2 ] ]
                  |> having [ Parameters.Dynamics => sis 0.9 0.0 ]

              both
              |> having [ Parameters.Schedule => inTurns; Events => [ mute (ids [ 1 ]) ] ]
              |> movedByOne 0.0

              let byIndex = feedBy "index" (fun _ speaker -> -float speaker.Agent.Index)

              both
              |> having [ Attention => 1.0; Parameters.Feed => byIndex ]
              |> movedByOne 1.0
          }

          test "a broadcast and a launch make roots" {
              let run =
                  on (path 4) 2
                  |> noise 0.0
                  |> campaigns 0 [ forGood 1 [ 0 ] ]
                  |> having [ Events => [ broadcast 9.0 (ids [ 3 ]); launch (forGood 1 [ 1 ]) ] ]
                  |> first

              Expect.equal [ for node in run.Trees -> node.Agent, node.Parent ] [ 0, -1; 1, -1; 3, -1 ] "the nodes"
          }

          test "each first showing is a node, whose parent it heard, and no run changes" {
              for rule in [ driftDiffusion; voter; sir 0.5 0.3; majority 0.2 ] do
                  for attention in [ infinity; 1.0 ] do
                      let scenario =
                          busy |> having [ Parameters.Dynamics => rule; Attention => attention ]

                      for run in runsOn (Matching.fast ()) 3 scenario do
                          let flips, entropy = List.ofSeq run.Flips, run.SpatialEntropy
                          let nodes = [ for node in run.Trees -> struct (node.Step, node.Agent, node.Stance) ]
                          Expect.equal (List.ofSeq run.Flips, run.SpatialEntropy) (flips, entropy) "the run"

                          let firsts =
                              flips
                              |> List.filter (fun struct (_, _, stance) -> stance <> 0)
                              |> List.distinctBy (fun struct (_, agent, stance) -> agent, stance)

                          Expect.equal nodes (List.sort firsts) "the nodes"

                          for node in run.Trees |> Seq.filter (fun node -> node.Depth > 0) do
                              let heardAt step =
                                  run.StanceAt(step - 1, node.Parent) = node.Stance
                                  && run.GraphAt(step).Weight(node.Parent, node.Agent) > 0.0

                              Expect.exists [ 1 .. node.Step ] heardAt $"{node} under {rule}"
          }

          test "the table names who moved whom, and the nodes have their offspring" {
              let chain =
                  on (path 3) 4
                  |> campaigns 0 [ forGood -1 [ 2 ] ]
                  |> having [ Parameters.Dynamics => complexContagion 0.1 ]

              let computed =
                  experiment "t" {
                      start chain
                      runs 2
                      measure [ TreeDepth ]
                      eachNode
                  }
                  |> trees 1
                  |> Lab.compute

              Expect.equal
                  (Lab.text "trees.csv" computed)
                  "run,id,stance,step,parent,root,depth,offspring\n1,2,-1,0,,2,0,1\n1,1,-1,1,2,2,1,1\n1,0,-1,2,1,2,2,0\n"
                  "the table"

              Expect.equal (Lab.rows "nodes.csv" computed |> Lab.column "offspring") [ "0"; "1"; "1" ] "the offspring"
          }

          test "a meeting is refused by name" {
              let talk = scenario { set Parameters.Dynamics (meeting "talk" [] ignore ignore) }

              for declared in
                  [ experiment "t" {
                        start talk
                        measure [ Virality ]
                    }
                    experiment "t" { start talk } |> trees 0 ] do
                  Expect.stringContains (Lab.mistakes declared).Head "talk is a meeting" "the mistake"
          } ]
