/// What a call from Python adds, and what it takes to hand a graph over.
module internal Ddm.Bench.FromPython

open System.Collections.Generic
open System.Text.Json

let measure (bench: Bench) : Line list =
    let edges = Bench.sized bench 1_000_000

    let finished =
        Processes.run
            bench
            [ "DDM_TOOL", Processes.ddm ()
              "PYTHONPATH", Processes.inCheckout "python/src" ]
            [ Processes.peerProgram "python"
              Processes.inCheckout "bench/from_python.py"
              string bench.Repeats
              string edges ]

    let seconds =
        JsonSerializer.Deserialize<Dictionary<string, float list>> finished.Output

    [ Measured(
          "a warm call with four runs, the engine's time included",
          "ms",
          List.map ((*) 1e3) seconds["call"],
          [ AtMost 50.0 ]
      )
      Measured($"one step on a file of {edges:N0} edges", "s", seconds["file"], [])
      for form in seconds.Keys |> Seq.except [ "call"; "file" ] do
          Measured(
              $"the same from {form}, against the file",
              "×",
              Bench.ratios seconds[form] seconds["file"],
              [ AtMost 2.0 ]
          ) ]
