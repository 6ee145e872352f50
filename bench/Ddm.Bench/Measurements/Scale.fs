/// Large networks, and how time and memory grow.
module internal Ddm.Bench.Scale

open System
open System.Collections.Generic
open System.IO

let private edgesPerNode: int = 5

/// Distinct random edges in random order. Each node starts some, so that none is left out.
let private writeEdgeList (bench: Bench) (nodes: int) : string =
    let random, edges = Random 1, HashSet<int64>(edgesPerNode * nodes)

    while edges.Count < edgesPerNode * nodes do
        let one, other = edges.Count % nodes, random.Next nodes

        if one <> other then
            edges.Add(int64 (min one other) * int64 nodes + int64 (max one other)) |> ignore

    let shuffled = Array.ofSeq edges
    random.Shuffle shuffled
    let path = Path.Combine(bench.Scratch, $"{nodes}.edges")
    File.WriteAllLines(path, shuffled |> Seq.map (fun edge -> $"{edge / int64 nodes} {edge % int64 nodes}"))
    path

let private growth
    (what: string)
    (memoryTargets: Target list)
    (timeTargets: Target list)
    (large: (float * float) list)
    (small: (float * float) list)
    : Line list =
    let ratios (part: float * float -> float) =
        Bench.ratios (List.map part large) (List.map part small)

    [ Measured($"{what}: time", "×", ratios fst, timeTargets)
      Measured($"{what}: peak memory", "×", ratios snd, memoryTargets) ]

let edgeList (bench: Bench) : Line list =
    let nodes = Bench.sized bench 1_000_000
    let large, small = writeEdgeList bench nodes, writeEdgeList bench (nodes / 10)
    let described = Processes.run bench [] [ Processes.ddm (); "network"; large ]

    if
        not (described.Output.StartsWith($"nodes: {nodes}\nedges: {edgesPerNode * nodes}\n", StringComparison.Ordinal))
    then
        failwith $"the edge list was misread: {described.Output}"

    let oneRun (settings: string) (path: string) =
        Contenders.simulate (Processes.words settings) @ [ "--network"; path ]

    [ for title, command, seconds in
          [ "`ddm network`", (fun path -> [ "network"; path ]), 3.0
            "one run without sources", oneRun "runs=1", 15.0
            "one run with two sources at (8, 0.3)", oneRun $"runs=1 {Peers.twoSources.Settings}", 15.0 ] do
          let cost (path: string) (_: int) =
              let finished, memory = Processes.withMemory bench (command path)
              finished.Seconds, memory

          let whole, tenth = Bench.pair bench (cost large) (cost small)
          let what = $"{nodes:N0} nodes and {edgesPerNode * nodes:N0} edges, {title}"
          Measured($"{what}: the whole process", "s", List.map fst whole, [ AtMost seconds ])
          Measured("its peak memory", "MB", List.map snd whole, [ AtMost 600.0 ])
          yield! growth "against a tenth of the size" [ AtMost 13.0 ] [ AtMost 13.0 ] whole tenth ]

/// Memory that does not grow still varies by a few percent from one process to the next.
let private flat: Target = AtMost 1.1

/// The sizes in words, with the time and the memory at those sizes, and then with ten times each in turn.
let private grownInTurn
    (bench: Bench)
    (settings: string)
    (start: (string * int) list)
    : string * (float * float) list list =
    let cost (grown: string) (seed: int) =
        let finished, memory =
            [ for name, size in start -> $"{name}={if name = grown then 10 * size else size}" ]
            @ Processes.words $"{settings} threads=1 seed={seed}"
            |> Contenders.simulate
            |> Processes.withMemory bench

        Contenders.computeSeconds finished, memory

    let costs = Bench.alternate bench (List.map cost ("" :: List.map fst start))

    let sizes =
        start
        |> List.map (fun (name, size) -> $"{name} {size:N0}")
        |> String.concat ", "

    sizes, costs

let tenfold (bench: Bench) : Line list =
    let sizes, costs =
        [ "agents", 10_000; "degree", 4; "steps", 3000; "runs", Bench.sized bench 64 ]
        |> grownInTurn bench Peers.twoSources.Settings

    [ Measured($"two sources at (8, 0.3), {sizes}: time without start-up", "s", List.map fst costs[0], [])
      Measured("its peak memory", "MB", List.map snd costs[0], [])
      yield! growth "10 × the agents" [] [] costs[1] costs[0]
      yield! growth "10 × the edges, by the degree" [ AtMost 13.0 ] [ AtMost 13.0 ] costs[2] costs[0]
      yield! growth "10 × the steps" [ flat ] [] costs[3] costs[0]
      yield! growth "10 × the runs" [ flat ] [] costs[4] costs[0] ]

let narratives (bench: Bench) : Line list =
    let sizes, costs =
        [ "narratives", 4; "agents", Bench.sized bench 128_000; "degree", 4 ]
        |> grownInTurn bench "sources=0.02 tau=8 steps=40 runs=1"

    [ Measured($"{sizes}, one run of 40 steps: time without start-up", "s", List.map fst costs[0], [])
      Measured("its peak memory", "MB", List.map snd costs[0], [])
      for what, grown in List.zip [ "narratives"; "agents"; "edges, by the degree" ] costs.Tail do
          yield! growth $"10 × the {what}" [ AtMost 13.0 ] [ AtMost 13.0 ] grown costs[0] ]
