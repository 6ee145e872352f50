/// Short ways to state a scenario of the core, without the experiment language.
module Ddm.Tests.Cells

open Expecto
open Ddm.Core

let engines = [ Engine.Fast; Engine.Reference ]

let constant (value: float) = Trait.op_Implicit value

let graphOf nodes (edges: (int * int) list) =
    Graph.FromEdges(nodes, [ for a, b in edges -> struct (a, b) ])

let given nodes edges =
    Network.FromGraph("given", graphOf nodes edges)

let path nodes =
    given nodes [ for node in 1 .. nodes - 1 -> node - 1, node ]

/// Node 0 is the hub.
let star nodes =
    given nodes [ for node in 1 .. nodes - 1 -> 0, node ]

let on network steps =
    Scenario(Network = network, Steps = steps)

let threshold value (scenario: Scenario) = scenario.WithThreshold(constant value)
let decay value (scenario: Scenario) = scenario.WithDecay(constant value)
let noise value (scenario: Scenario) = scenario.WithNoise(constant value)
let bias value (scenario: Scenario) = scenario.WithBias(constant value)

let campaigns tau (all: Campaign list) (scenario: Scenario) =
    scenario.WithCommitment(tau).WithCampaigns all

let sources tau plus minus =
    campaigns tau [ Campaign(1, plus); Campaign(-1, minus) ]

let at stance (nodes: int list) =
    Campaign(stance, 0.0, Placement = Placement.AtIds(List.map string nodes))

let agentsOf (run: Run) = [ 0 .. run.Graph.Nodes - 1 ]

let stancesAt (run: Run) step =
    [ for agent in agentsOf run -> run.StanceAt(step, agent) ]

let forcedAt (run: Run) step agent =
    let forced = Array.zeroCreate<sbyte> run.Graph.Nodes
    run.Setup.Sources.Force(step, forced)
    int forced[agent]

let edgesOf (graph: Graph) =
    [ for node in 0 .. graph.Nodes - 1 do
          for other in Array.sort (graph.Neighbours node) do
              if node < other then
                  node, other ]

/// The graph, traits and sources of runs 0 to count - 1. Each is valid until the next.
let internal setups count (scenario: Scenario) =
    let cell, setup = Cell.Check scenario, RunSetup()

    Seq.init count (fun run ->
        setup.Prepare(cell, 1L, run)
        setup)

/// The scenario is bad input, with these words in the message.
let refusedWith (words: string list) (scenario: Scenario) =
    let message =
        try
            Cell.Check scenario |> ignore
            failtest $"accepted, where a refusal with {words} was due"
        with :? BadInputException as refusal ->
            refusal.Message

    for word in words do
        Expect.stringContains message word "the refusal"

let near tolerance (actual: float) (expected: float) (what: string) =
    if System.Double.IsNaN(actual - expected) || abs (actual - expected) > tolerance then
        failtest $"{what} is {actual}, and should be within {tolerance} of {expected}"
