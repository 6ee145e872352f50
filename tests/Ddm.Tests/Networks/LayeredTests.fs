/// Layers: their sum, a rule that asks for one, and events on one.
module Ddm.Tests.Networks.LayeredTests

open Ddm
open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Expecto

let private having (settings: Setting list) (scenario: Scenario) = Setting.applyAll settings scenario

let private runOf (engine: Engine) (scenario: Scenario) =
    Core.Run().Perform(Cell.Check scenario, 5L, 0, engine, Detail.None, false)

let private first = runOf Engine.Fast

let private tiesOf (graph: Graph) =
    [ for struct (from, towards, weight) in graph.Ties() -> from, towards, weight ]
    |> List.sort

let private arcs (all: (int * int) list) =
    Core.Network.FromGraph("arcs", Graph.FromArcs(4, [ for a, b in all -> struct (a, b) ]))

/// At work 0 - 1 - 2, and at home 1 - 2 - 3.
let private town =
    on (layers [ "work", given 4 [ 0, 1; 1, 2 ]; "home", given 4 [ 1, 2; 2, 3 ] ]) 6
    |> having [ LayerWeight "home" => 0.5 ]

let private tiesAfter (step: int) (events: Intervention list) =
    tiesOf ((town |> having [ Events => events ] |> first).GraphAt step)

let private written (folder: Checkout.Scratch) (name: string) (text: string) =
    Core.Network.FromFile(folder.Write(name, text))

[<Tests>]
let tests =
    testList
        "Layers of a network"
        [ test "a built-in rule runs as on the weighted sum" {
              let sum =
                  Graph.FromWeightedEdges(4, [ struct (0, 1, 1.0); struct (1, 2, 1.5); struct (2, 3, 0.5) ])

              for engine in engines do
                  for rule in [ driftDiffusion; voter; sir 0.4 0.2 ] do
                      let layered =
                          town.WithSteps 30
                          |> sources 3 0.25 0.25
                          |> noise 1.0
                          |> having [ Parameters.Dynamics => rule ]

                      let flips scenario =
                          List.ofSeq (runOf engine scenario).Flips

                      Expect.isGreaterThan (flips layered).Length 2 "something happens"

                      Expect.equal
                          (flips layered)
                          (flips (layered.WithNetwork(Core.Network.FromGraph("sum", sum))))
                          $"{rule}"
          }

          test "a directed layer makes the sum directed" {
              let graph =
                  (first (on (layers [ "a", arcs [ 0, 1 ]; "b", given 4 [ 0, 1 ] ]) 1)).Graph

              Expect.equal (tiesOf graph) [ 0, 1, 2.0; 1, 0, 1.0 ] "the arcs"
          }

          test "generated layers differ from each other, and keep their ties in a sweep of weights" {
              let drawn weight =
                  on (layers [ "a", regular 20 4; "b", regular 20 4 ]) 1
                  |> having [ LayerWeight "a" => weight ]
                  |> first

              let one, other = drawn 0.0, drawn 2.0
              Expect.equal (edgesOf one.Graph) (edgesOf (other.Graph.Layer "b")) "b"
              Expect.notEqual (edgesOf one.Graph) (edgesOf (other.Graph.Layer "a")) "a"
              Expect.equal (one.Setup.Threshold[0], other.Setup.Threshold[0]) (5.0, 13.0) "the mean of W, plus 1"
          }

          test "files are matched by id, and a file's relations are the same layers" {
              use folder = new Checkout.Scratch()
              let work = written folder "work.csv" "source,target\nbo,cy\n"
              let home = written folder "home.csv" "source,target\nann,cy\n"

              let both =
                  written folder "both.csv" "source,target,layer\nbo,cy,work\nann,cy,home\n"

              for network in [ layers [ "home", home; "work", work ]; relationsAsLayers both ] do
                  let run = on network 1 |> having [ LayerWeight "work" => 2.0 ] |> first
                  Expect.equal [ for agent in 0..2 -> (run.Agent agent).Id ] [ "ann"; "bo"; "cy" ] "the ids"
                  Expect.equal (tiesOf run.Graph) [ 0, 2, 1.0; 1, 2, 2.0 ] "the ties"

              // The same graphs, under other ids.
              let keyWith other =
                  (Cell.Check(on (layers [ "home", home; "work", other ]) 1)).Key

              Expect.notEqual (keyWith work) (keyWith (written folder "x.csv" "source,target\nann,bo\n")) "the keys"
          }

          test "a rule hears one layer with its weight, within its attention and without broadcasts" {
              let heardBy2 (settings: Setting list) =
                  let asking =
                      rule "asking" [] (fun me heard ->
                          let work, home = heard.On "work", heard.On "home"
                          me.State <- 100.0 * work.Plus + 10.0 * home.Minus + home.Plus
                          0)

                  let scenario = town |> campaigns 2 [ at 1 [ 1 ]; at -1 [ 3 ] ]
                  (scenario |> having ((Parameters.Dynamics => asking) :: settings) |> first).ConfidenceAt(1, 2)

              Expect.equal (heardBy2 [ Events => [ broadcast 7.0 everyone ] ]) 105.5 "all"
              let minusFirst = feedBy "minus" (fun _ speaker -> -float speaker.Stance)
              Expect.equal (heardBy2 [ Attention => 1.0; Parameters.Feed => minusFirst ]) 5.0 "agent 3 alone"
          }

          test "an event acts on one layer, or on all" {
              Expect.equal
                  (tiesAfter 1 [ cutTies [ 1, 2 ] |> inLayer "work" ])
                  [ 0, 1, 1.0; 1, 2, 0.5; 2, 3, 0.5 ]
                  "cut"

              Expect.equal (tiesAfter 1 [ cutTies [ 1, 2 ] ]) [ 0, 1, 1.0; 2, 3, 0.5 ] "cut in all"
              Expect.equal (tiesAfter 1 [ addTies [ 0, 1 ] |> inLayer "home" ]).Head (0, 1, 1.5) "added"
              Expect.equal (tiesAfter 1 [ remove (ids [ 2 ]) ]) [ 0, 1, 1.0 ] "removed from all"

              let ban = [ remove (top 1 hubs) |> inLayer "home" ]
              Expect.equal (tiesAfter 1 ban) [ 0, 1, 1.0; 1, 2, 1.0 ] "that layer's hub leaves it"
              Expect.equal ((town |> having [ Events => ban ] |> first).RemovedAt 2) System.Int32.MaxValue "and stays"
          }

          test "a layer has another weight for a time" {
              let closing =
                  [ changeLayer "work" 0.0 |> fromStep 1 |> forSteps 3
                    changeLayer "work" 2.0 |> fromStep 2 |> forSteps 1 ]

              let run = town |> having [ Events => closing ] |> first

              Expect.equal
                  [ for step in 1..5 -> run.GraphAt(step).Weight(0, 1) ]
                  [ 1.0; 0.0; 2.0; 0.0; 1.0 ]
                  "the weights"
          }

          test "weights and layers of events are in the key" {
              let keys =
                  [ []
                    [ LayerWeight "home" => 2.0 ]
                    [ Events => [ changeLayer "home" 2.0 ] ]
                    [ Events => [ changeLayer "work" 2.0 ] ]
                    [ Events => [ cutTies [ 1, 2 ] ] ]
                    [ Events => [ cutTies [ 1, 2 ] |> inLayer "work" ] ] ]
                  |> List.map (fun settings -> (Cell.Check(having settings town)).Key)

              Expect.equal (List.distinct keys) keys "all differ"
          }

          test "what has no meaning is refused by name" {
              for words, event in
                  [ "which layer gets the ties", addTies [ 0, 3 ]
                    "cannot act on one layer", mute everyone |> inLayer "work"
                    "no layer \"play\"; the layers are work, home", changeLayer "play" 0.0
                    "does not have", cutTies [ 0, 1 ] |> inLayer "home" ] do
                  town |> having [ Events => [ event ] ] |> refusedWith [ words ]

              for words, network in
                  [ "two layers are named", layers [ "a", path 3; "a", path 3 ]
                    "has 4 agents, and the other layers have 3", layers [ "a", path 3; "b", path 4 ]
                    "layers again", layers [ "a", town.Network ]
                    "shuffle each layer", shuffled town.Network ] do
                  on network 1 |> refusedWith [ words ]

              town
              |> having [ Parameters.Dynamics => voter; LayerWeight "home" => -1.0 ]
              |> refusedWith [ "negative weights" ]
          }

          test "flags give layers and sweep their weights" {
              let given =
                  Map [ "--layers", "a=rr,b=ws"; "--layer-weights", "a=0,0.5,b=2"; "--agents", "20" ]

              let plan = Experiment.named "flags" |> Cli.ModelFlags.apply given |> Planner.plan

              let fields column =
                  let naming = Plan.settings plan |> List.find (fun naming -> naming.Column = column)
                  [ for cell in plan.Cells -> Plan.field cell naming ]

              Expect.equal
                  (List.map fields [ "weight_a"; "weight_b"; "agents"; "degree" ])
                  [ [ "0"; "0.5" ]; [ "2"; "2" ]; [ "20"; "20" ]; [ "8"; "10" ] ]
                  "the cells"
          } ]
