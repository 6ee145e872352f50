/// What the theory of ignition takes for a cell, from the smallest network to the largest.
module internal Ddm.Bench.Predicting

open System.Diagnostics
open Ddm

/// The costliest kind: two unequal campaigns, too weak for a certain ignition to end the work early.
let private cells (count: int) : Scenario list =
    [ for links in 3..6 do
          for rho in [ 4.0; 6.0; 8.0; 10.0 ] ->
              scenario {
                  network (regular count links)
                  threshold rho
                  sources [ plusAt (top 3 anywhere); minusAt (top 2 anywhere) ]
                  commitment 2
              } ]

let private milliseconds (cell: Scenario) : float =
    let clock = Stopwatch.StartNew()
    Theory.Of(cell).PlusFirst |> ignore
    clock.Elapsed.TotalMilliseconds

let measure (bench: Bench) : Line list =
    let sizes =
        if bench.Quick then
            [ 100 ]
        else
            [ 100; 100_000; 1_000_000_000 ]

    // A busy moment must not pass for a slow cell, nor must compilation.
    let slowest (agents: int) (_: int) =
        cells agents
        |> List.map (fun cell -> min (milliseconds cell) (milliseconds cell))
        |> List.max

    [ for agents, times in List.zip sizes (Bench.alternate bench (List.map slowest sizes)) ->
          Measured($"ignition and the race at N = {agents:N0}: the slowest of 16 cells", "ms", times, [ AtMost 50.0 ]) ]
