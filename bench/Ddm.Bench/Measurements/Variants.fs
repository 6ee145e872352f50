/// What the paper's rule costs with a user's code, confirmation bias, weights or events. All of it runs in this process.
module internal Ddm.Bench.Variants

open System
open Ddm

let private duel: Scenario =
    scenario {
        sources (opposing 0.3)
        commitment 8
    }

let papersEquation: Dynamics =
    rule "the paper's" [ Threshold; Decay; Noise; Bias ] (fun me heard ->
        let pull = me[Decay] * (me.State - me[Bias])
        me.State <- me.State + heard.Plus - heard.Minus - pull + me[Noise] * me.Normal()
        if abs me.State > me[Threshold] then sign me.State else 0)

/// A rule that reads `me.Agent` has no formula, so this is called for each agent.
let private called: Dynamics =
    rule "called" [ Threshold; Decay; Noise; Bias ] (fun me heard ->
        let pull = me[Decay] * (me.State - me[Bias])
        me.State <- me.State + heard.Plus - heard.Minus - pull + me[Noise] * me.Normal()

        if abs me.State > me[Threshold] && me.Agent.Degree > 0 then
            sign me.State
        else
            0)

let ownRule (bench: Bench) : Line list =
    let trials =
        Bench.alternate
            bench
            [ Contenders.julia bench 1 Peers.twoSources.Settings Peers.twoSources.JuliaRuns
              Contenders.inProcess bench (duel.WithDynamics papersEquation) 2048
              Contenders.inProcess bench (duel.WithDynamics called) 512 ]

    [ for title, targets, ours in
          [ $"the equation as a user's F# rule, {Peers.twoSources.Title}", [ AtLeast 1.5 ], trials[1]
            "the same with `me.Agent`, and so called for each agent", [], trials[2] ] do
          Peers.compared title "Julia" targets ours trials[0]
          Agreement.check "Julia" ours trials[0] ]

/// One fixed graph, plain and with a weight from 0.5 to 1.5 for each direction of each edge.
let private graphs () : Network * Network =
    let graph = Core.Simulation.One(Scenario(Network = regular 1000 4, Steps = 1)).Graph
    let random = Random 1

    let arcs =
        [ for struct (one, other, _) in graph.Ties() do
              struct (one, other, 0.5 + random.NextDouble())
              struct (other, one, 0.5 + random.NextDouble()) ]

    Core.Network.FromGraph("plain", graph),
    Core.Network.FromGraph("weighted", Core.Graph.FromWeightedArcs(graph.Nodes, arcs))

let private fourEvents (agents: int) : Intervention list =
    [ mute (top (agents / 10) anywhere) |> fromStep 20 |> forSteps 50
      remove (top (agents / 20) anywhere) |> fromStep 40
      change Threshold 8.0 (top (agents / 3) anywhere) |> fromStep 100
      broadcast 0.5 everyone |> fromStep 200 |> forSteps 50 ]

let againstPlain (bench: Bench) : Line list =
    let plain, withWeights = graphs ()
    let large = duel.WithNetwork plain
    let biased = Setting.applyAll [ Discount => 0.3 ]

    [ for title, baseline, variant, runs, target in
          [ "confirmation bias (γ = 0.3), N = 100", duel, biased duel, 8192, 60.0
            "direction and weights, N = 1000", large, duel.WithNetwork withWeights, 1024, 60.0
            "four timed events, N = 100", duel, duel.WithEvents(fourEvents 100), 8192, 50.0
            "four timed events, N = 1000", large, large.WithEvents(fourEvents 1000), 1024, 50.0 ] do
          let without, changed =
              Bench.pair bench (Contenders.inProcess bench baseline runs) (Contenders.inProcess bench variant runs)

          let shares = Bench.ratios (Contenders.perRun without) (Contenders.perRun changed)
          Measured($"{title}: speed against the plain cell", "%", List.map ((*) 100.0) shares, [ AtLeast target ]) ]
