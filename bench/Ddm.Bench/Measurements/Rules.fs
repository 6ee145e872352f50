/// The discrete rules against graph-tool, on fixed 4-regular graphs.
module internal Ddm.Bench.Rules

open System.IO
open Ddm

/// `Metric` is the one that both sides can give.
type private Work =
    { Title: string
      Settings: string
      Metric: string
      Runs: int
      PeerRuns: int
      Target: float }

/// The graph of run 0, as a file that both sides read.
let regularGraph (bench: Bench) (agents: int) (degree: int) : string =
    let path = Path.Combine(bench.Scratch, $"regular-{agents}-{degree}.edges")

    if not (File.Exists path) then
        let graph =
            Core.Simulation.One(Scenario(Network = regular agents degree, Steps = 1)).Graph

        File.WriteAllLines(path, graph.Ties() |> Seq.map (fun (struct (one, other, _)) -> $"{one} {other}"))

    path

let private cascade: Work =
    { Title = "independent cascade (p = 0.4) from 2%, to the end"
      Settings = "dynamics=sir transmission=0.4 recovery=1 initial-plus=0.02 steps=300"
      Metric = "reach"
      Runs = 262144
      PeerRuns = 2048
      Target = 15.0 }

let private sir: Work =
    { cascade with
        Title = "SIR (0.2, 0.2) from 2%, to the end"
        Settings = "dynamics=sir transmission=0.2 recovery=0.2 initial-plus=0.02 steps=300"
        Runs = 131072 }

let private lasting (title: string) (settings: string) (steps: int) : Work =
    { Title = $"{title}, {steps} steps"
      Settings = $"{settings} steps={steps}"
      Metric = "final_plus"
      Runs = 65536
      PeerRuns = 1024
      Target = 8.0 }

let private voter: int -> Work =
    lasting "voter from 30%" "dynamics=voter initial-plus=0.3"

let private sis: int -> Work =
    lasting "SIS (0.15, 0.3) from 2%" "dynamics=sis transmission=0.15 recovery=0.3 initial-plus=0.02"

let private threshold (title: string) (settings: string) : Work =
    { cascade with
        Title = $"{title}, to the end"
        Settings = $"{settings} steps=300"
        Metric = "final_plus" }

/// Its title and its settings, on the graph of 1000 nodes.
let smallCascade (bench: Bench) : string * string =
    cascade.Title, $"{cascade.Settings} network={regularGraph bench 1000 4}"

let private compare (work: Work) (ours: Trial list) (theirs: Trial list) : Line list =
    let withSetUp (trial: Trial) =
        { trial with
            Seconds = float trial.Rows.Head["whole_seconds"] }

    [ Peers.compared work.Title "graph-tool" [ AtLeast work.Target ] ours theirs
      Peers.compared "the same, with the peer's set-up of each run" "graph-tool" [] ours (List.map withSetUp theirs) ]

/// No flag gives agents different quorums, so that work runs in this process.
let private linearThreshold (bench: Bench) (path: string) : int -> int -> Trial =
    scenario {
        network (file path)
        set Dynamics (complexContagion 0.5 |> giving Quorum (uniform 0.0 1.0))
        set InitialPlus 0.02
        steps 300
    }
    |> Contenders.inProcess bench

let small (bench: Bench) : Line list =
    let path = regularGraph bench 1000 4

    let byFlags (work: Work) =
        work, Contenders.ours bench 1 $"{work.Settings} network={path}"

    [ for work, contender in
          [ byFlags cascade
            threshold "linear threshold (uniform quorums) from 2%" "dynamics=threshold quorum=uniform initial-plus=0.02",
            linearThreshold bench path
            byFlags sir
            byFlags (voter 100)
            byFlags (sis 100) ] do
          let ours, theirs =
              Contenders.graphTool bench $"{work.Settings} network={path}" work.PeerRuns
              |> Bench.pair bench (contender work.Runs)

          yield! compare work ours theirs
          Agreement.inMetrics [ work.Metric ] "graph-tool" ours theirs ]

let large (bench: Bench) : Line list =
    let agents = Bench.sized bench 1_000_000
    let path = regularGraph bench agents 4

    [ for work in
          [ cascade
            sir
            threshold "threshold (0.25) from 2%" "dynamics=threshold quorum=0.25 initial-plus=0.02"
            threshold "majority (0.5) from 30%" "dynamics=majority quorum=0.5 initial-plus=0.3"
            voter 50
            sis 50 ] do
          let settings = $"{work.Settings} network={path}"

          let work =
              { work with
                  Title = $"{work.Title}, N = {agents:N0}"
                  Target = 4.0 }

          let ours, theirs =
              Bench.pair bench (Contenders.oursWithMemory bench settings 4) (Contenders.graphTool bench settings 1)

          (compare work ours theirs).Head
          Measured($"{work.Title}: peak memory", "MB", List.map _.Megabytes ours, [ AtMost 600.0 ])
          // A share of so many agents varies by about 1 / √N between runs, and more near a threshold.
          Agreement.within (20.0 / sqrt (float agents)) work.Metric "graph-tool" ours theirs ]
