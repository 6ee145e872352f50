/// What a warm run allocates, from drawing its graph to taking its metrics.
module internal Ddm.Bench.Allocation

open System
open Ddm.Core

let private generators: Network list =
    [ Network.Regular(100, 4)
      Network.SmallWorld(100, 4)
      Network.ScaleFree(100, 4)
      Network.TwoBlocks(100, 4)
      Network.ErdosRenyi(100, 4.0)
      Network.Lattice(10, 10)
      Network.Complete 100
      Network.Blocks([ Network.Regular(50, 4); Network.SmallWorld(50, 4) ], 0.004)
      Network.Shuffled(Network.Lattice(10, 10)) ]

let private bytesPerRun (bench: Bench) (network: Network) : float list =
    let duel =
        Scenario(Network = network, Commitment = 8, Campaigns = [| Campaign(1, 0.3); Campaign(-1, 0.3) |])

    let job =
        Ddm.Planner.plan
            { Ddm.Experiment.named "allocation" with
                Start = duel }
        |> Ddm.Probes.summaryJobs
        |> Array.exactlyOne

    let run, values, runs =
        Run(), Array.zeroCreate<float> job.Probe.Width, Bench.sized bench 1024

    let allocated (seed: int) =
        let before = GC.GetAllocatedBytesForCurrentThread()

        for index in 0 .. runs - 1 do
            run.Perform(job.Cell, int64 seed, index, job.Engine, run.Wanted, false)
            |> ignore

            job.Probe.Measure.Invoke(run, Span values)

        float (GC.GetAllocatedBytesForCurrentThread() - before) / float runs

    // Seed 0 warms it, so the measured runs have graphs that it has not seen.
    allocated 0 |> ignore
    Bench.repeat bench allocated

let measure (bench: Bench) : Line list =
    let most =
        generators
        |> List.map (bytesPerRun bench)
        |> List.transpose
        |> List.map List.max

    [ Measured($"allocated in a warm run, the most on {generators.Length} generators", "bytes", most, [ AtMost 0.0 ]) ]
