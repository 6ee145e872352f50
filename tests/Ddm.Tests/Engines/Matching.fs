/// Compares an engine with the reference engine, or with the table of an independent program.
module internal Ddm.Tests.Matching

open Ddm.Core
open Ddm.Tests.Cells

let paperMetrics: (string * (Run -> float)) list =
    [ "temporal_entropy", _.TemporalEntropy
      "spatial_entropy", _.SpatialEntropy
      "disagreement", _.Disagreement
      "final_disagreement", _.FinalDisagreement
      "consensus", (fun run -> if run.Consensus then 1.0 else 0.0) ]

/// With measures that see a sign, a delay of one step, or a stray flip.
let allMetrics =
    paperMetrics
    @ [ "final_plus", _.FinalPlus
        "final_minus", _.FinalMinus
        "silence", _.Outcome.Silence
        "sign_jumps", (fun run -> float run.SignJumps)
        "late_flips", (fun run -> float run.Outcome.LateFlips)
        "agent 0's entropy", (fun run -> run.TemporalEntropyOf 0) ]

let fast () = FastEngine() :> IEngine
let reference () = ReferenceEngine() :> IEngine
let frozen () = FrozenSources() :> IEngine

/// Each metric's values over the runs.
let measure (metrics: (string * (Run -> float)) list) (engine: IEngine) seed runs (scenario: Scenario) =
    let cell, run = Cell.Check scenario, Run()

    Array.init runs (fun index ->
        run.Perform(cell, seed, index, engine, run.Wanted) |> ignore
        [| for _, metric in metrics -> metric run |])
    |> Array.transpose
    |> List.ofArray

/// Run r has the same graph, traits and sources in both engines, so their differences are symmetric about 0.
let againstReference engine seed runs scenario =
    let sample engine =
        measure allMetrics engine seed runs scenario

    // An agent that is removed at once has no entropy in either.
    let difference (own: float) (oracle: float) =
        if own.Equals oracle then 0.0 else own - oracle

    [ for (name, _), own, oracle in List.zip3 allMetrics (sample engine) (sample (reference ())) ->
          name, Evidence.ofSymmetric (Array.map2 difference own oracle) ]

let scenarioOf (row: Map<string, string>) =
    let agents, degree = int row["agents"], int row["degree"]

    let network =
        match row["network"] with
        | "rr" -> Network.Regular(agents, degree)
        | "ws" -> Network.SmallWorld(agents, degree)
        | "ba" -> Network.ScaleFree(agents, degree)
        | "sbm" -> Network.TwoBlocks(agents, degree)
        | other -> failwith $"the table has an unknown network, {other}"

    on network (int row["steps"])
    |> sources (int row["tau"]) (float row["plus"]) (float row["minus"])
    |> threshold (float row["rho"])
    |> decay (float row["delta"])
    |> noise (float row["sigma"])
    |> bias (float row["beta"])

let againstRow engine runs (row: Map<string, string>) =
    let seed = row["seed"]

    [ for (name, _), values in List.zip paperMetrics (measure paperMetrics engine (int64 seed) runs (scenarioOf row)) ->
          $"{name} in the row with seed {seed}",
          Evidence.pooled (float row[name + "_mean"], float row[name + "_sd"], float row["runs"]) values ]
