/// How well the engine uses the processor: against the noise alone, without AVX-512, and on two threads.
module internal Ddm.Bench.Hardware

open System
open System.Diagnostics
open Ddm.Bench.Peers
open Ddm.Core

/// Agents × steps.
let private drawsInRun: int = 100 * 3000

/// As many as the engine draws at once.
let private drawsInBatch: int = 1024

let private noiseSecondsPerRun (runs: int) (seed: int) : float =
    let lanes, values = NoiseLanes(), Aligned<float32> drawsInBatch
    lanes.Seed(Rng().Start(int64 seed, 0, Purpose.Dynamics))
    lanes.Fill(values.Start, drawsInBatch)
    let batches = int64 runs * int64 drawsInRun / int64 drawsInBatch
    let clock = Stopwatch.StartNew()

    for _ in 1L .. batches do
        lanes.Fill(values.Start, drawsInBatch)

    // Only this keeps the memory behind the pointer.
    GC.KeepAlive values
    clock.Elapsed.TotalSeconds / float runs

let noise (bench: Bench) : Line list =
    let whole, alone =
        Bench.pair
            bench
            (Contenders.ours bench 1 unsettled.Settings unsettled.Runs >> _.PerRun)
            (noiseSecondsPerRun (Bench.sized bench unsettled.Runs))

    [ Measured("one normal draw", "ns", alone |> List.map (fun seconds -> seconds * 1e9 / float drawsInRun), [])
      Measured($"{unsettled.Title}: time against drawing its noise alone", "×", Bench.ratios whole alone, []) ]

/// .NET 10 ignores the older DOTNET_EnableAVX512F.
let private withoutAvx512: (string * string) list = [ "DOTNET_EnableAVX512", "0" ]

let vectorBits () : int =
    if WideLanes.IsSupported then
        512
    else
        8 * Numerics.Vector<byte>.Count

let avx512 (bench: Bench) : Line list =
    if not WideLanes.IsSupported then
        raise (UnavailableException "AVX-512 is not in use on this machine")

    let narrowed =
        Processes.run bench withoutAvx512 [ Environment.ProcessPath; "--vector-bits" ]

    if int narrowed.Output <> 256 then
        failwith $"with AVX-512 switched off, vectors have {int narrowed.Output} bits, and should have 256."

    let flickering = cells bench |> List.find (fun cell -> cell.Name = "flickering")
    let cascade, cascadeSettings = Rules.smallCascade bench

    [ for title, settings, runs, targets in
          [ unsettled.Title, unsettled.Settings, unsettled.Runs, [ AtLeast 55.0 ]
            "figure 5's grid", gridSettings, gridRuns, [ AtLeast 55.0 ]
            flickering.Title, flickering.Settings, flickering.Runs, []
            cascade, cascadeSettings, 131072, [] ] do
          let wide, narrow =
              Bench.pair
                  bench
                  (Contenders.ours bench 1 settings runs)
                  (Contenders.oursWith withoutAvx512 bench 1 settings runs)

          let shares = Bench.ratios (Contenders.perRun wide) (Contenders.perRun narrow)
          Measured($"{title}: speed without AVX-512", "%", List.map ((*) 100.0) shares, targets) ]

let private wantedGain: float = 1.8

let threads (bench: Bench) : Line list =
    if Workers.Available < 2 then
        raise (UnavailableException "there is only one CPU")

    let onBoth (contender: int -> int -> Trial) = [ contender 1; contender 2 ]

    // Long enough that compiling, which one thread does while the other waits, does not hide the gain.
    let ours =
        onBoth (fun threads -> Contenders.ours bench threads twoSources.Settings (3 * twoSources.Runs))

    let julia, skipped =
        try
            onBoth (fun threads -> Contenders.julia bench threads twoSources.Settings (3 * twoSources.JuliaRuns)), []
        with :? UnavailableException as lack ->
            [], [ Skipped $"Julia: {lack.Message}" ]

    let trials = Bench.alternate bench (ours @ julia)

    let gain (first: int) =
        Bench.ratios (Contenders.perRun trials[first]) (Contenders.perRun trials[first + 1])

    let target =
        if
            not julia.IsEmpty
            && max (Tables.median (gain 0)) (Tables.median (gain 2)) < wantedGain
        then
            Waived $"≥ {wantedGain} × where the baseline gains as much"
        else
            AtLeast wantedGain

    [ Measured($"{twoSources.Title}: 2 threads against 1", "×", gain 0, [ target ])
      yield! skipped
      if not julia.IsEmpty then
          Measured("the same, for the Julia baseline", "×", gain 2, [])
          compared $"{twoSources.Title}, 2 threads" "Julia" twoSources.Targets trials[1] trials[3]
          Agreement.check "Julia" trials[1] trials[3] ]
