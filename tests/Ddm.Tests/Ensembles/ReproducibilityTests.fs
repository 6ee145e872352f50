module Ddm.Tests.ReproducibilityTests

open System
open Expecto
open Ddm.Core
open Ddm.Tests.Cells

let private metrics = Array.ofList (List.map snd Matching.allMetrics)

let private probe keepsRuns =
    let measure =
        Measure(fun run values ->
            for column in 0 .. metrics.Length - 1 do
                values[column] <- metrics[column]run)

    Probe("all", metrics.Length, measure, KeepsRuns = keepsRuns)

let private job engine scenario =
    Job(Cell.Check scenario, probe false, 7L, 150, engine, 0)

let private bytes threads (jobs: Job list) =
    [ for sample in Evaluator(Threads = threads).Evaluate jobs -> sample.Bytes.ToArray() ]

/// Cells that share graphs and noise, among them one without noise, and cells that do not.
let private sweep =
    let shared = on (Network.Regular(20, 4)) 80

    [ for tau in [ 0; 2; 8 ] do
          sources tau 0.2 0.2 shared
      shared |> sources 5 0.2 0.1 |> noise 0.0
      shared |> sources 5 0.2 0.1 |> decay 0.3
      yield! List.init 3 MixedScenarios.numbered ]

let private simulate variables (flags: string) =
    use scratch = new Checkout.Scratch()

    let words =
        "simulate --plus 0.1 --minus 0.1 --agents 38 --steps 300 --runs 70 " + flags

    (Tool.ddmWith variables scratch.Folder (List.ofArray (words.Split ' '))
     |> Tool.succeeded)
        .Out

let private wide = "--network rr,ba --tau 1,8 --sigma 0,0.03,0.5"
let private usual = lazy (simulate [] (wide + " --threads 2"))

[<Tests>]
let tests =
    testList
        "Reproducibility"
        [ test "few threads form larger teams than shards do, and get the same bytes" {
              let jobs =
                  [ for place in 1..130 ->
                        let cell =
                            Cell.Check(on (Network.Regular(6, 2)) 2 |> threshold (float place / 500.0))

                        Job(cell, probe false, 7L, 1024, Engine.Fast, 0) ]

              let cells =
                  ResizeArray [ for job in jobs -> SharedRuns(Tally(job, UInt128.Zero), 0) ]

              let team (agenda: Agenda) = agenda[0L].Team.Length

              Expect.equal
                  (List.map team [ Agenda(cells, 1); Agenda(cells, 2); Agenda(cells, 5) ])
                  [ 128; 64; 32 ]
                  "threads"

              Expect.equal (team (Agenda(cells, Shard(1, 2)))) 32 "shards are numbered as ever"
              Expect.equal (bytes 1 jobs) (bytes 5 jobs) "the bytes"
          }

          for engine in engines do
              test $"a cell has the same bytes alone or in a sweep, on any number of threads ({engine})" {
                  let jobs = List.map (job engine) sweep
                  let alone = jobs |> List.collect (List.singleton >> bytes 1)
                  Expect.equal (List.distinct alone).Length alone.Length "distinct cells"
                  Expect.equal (bytes 1 jobs) alone "in a sweep"
                  Expect.equal (bytes 2 jobs) alone "on two threads"
                  Expect.equal (List.rev (bytes 5 (List.rev jobs))) alone "backwards, on five"
              }

              test $"a run does not depend on the runs before it ({engine})" {
                  let reused = Run()

                  for index, scenario in List.indexed (sweep @ List.map snd FarCells.all @ sweep) do
                      let after =
                          reused.Perform(Cell.Check scenario, 1L, index / 4, engine, keepNoise = (index % 3 > 0))

                      Expect.equal
                          after.Outcome
                          (Simulation.One(scenario, 1L, index / 4, engine)).Outcome
                          $"cell {index}"
              }

              test $"a warm run allocates nothing ({engine})" {
                  let run = Run()

                  for network in
                      [ Network.Regular(40, 4)
                        Network.Regular(40, 30)
                        Network.SmallWorld(40, 4)
                        Network.TwoBlocks(40, 4)
                        Network.Blocks([ path 20; Network.ErdosRenyi(20, 3.0) ], 0.1)
                        Network.Shuffled(star 40) ] do
                      let all =
                          [ Campaign(1, 0.1); Campaign(-1, 0.1, Placement = Placement.Hubs); at 1 [ 7 ] ]

                      let cell =
                          Cell.Check((on network 100 |> campaigns 5 all).WithThreshold Trait.DegreePlusOne)

                      let allocated () =
                          let before = GC.GetAllocatedBytesForCurrentThread()

                          for index in 0..9 do
                              run.Perform(cell, 1L, index, engine, Detail.History) |> ignore

                          GC.GetAllocatedBytesForCurrentThread() - before

                      Expect.equal (List.min [ allocated (); allocated (); allocated () ]) 0L $"bytes on {network.Key}"
              }

          test "a job's runs are those of Simulation, wherever it starts" {
              let scenario = sweep[1]
              let expected = Simulation.Many(scenario, 200, _.Disagreement, 7L)
              let later = Job(Cell.Check scenario, probe true, 7L, 130, Engine.Fast, 70)
              let sample = Evaluator().Evaluate [ later ] |> Array.head
              let column = Matching.allMetrics |> List.findIndex (fst >> (=) "disagreement")
              Expect.equal (Array.init 130 (fun run -> sample.Value(run, column))) expected[70..] "the runs"
              near 1e-14 (sample.Column column).Mean (Array.average expected[70..]) "their mean"
              Expect.notEqual (Simulation.Many(scenario, 200, _.Disagreement, 8L)) expected "another seed"
          }

          test "equal jobs are computed once" {
              let evaluator = Evaluator()

              let unforced share =
                  job Engine.Fast (sources 0 share 0.0 sweep[0])

              evaluator.Evaluate [ unforced 0.1; unforced 0.3 ] |> ignore
              Expect.equal evaluator.ComputedRuns 150L "the runs"
          }

          test "of several failing runs, the earliest is reported" {
              let measure (run: Run) =
                  if run.Index >= 5 then failwith $"run {run.Index}" else 0

              Expect.throwsC (fun () -> Simulation.Many(sweep[0], 50, measure) |> ignore) (fun failure ->
                  Expect.equal failure.Message "run 5" "the failure")
          }

          // .NET 10 ignores DOTNET_EnableAVX512F, the name that earlier versions used.
          for switch in [ "DOTNET_EnableAVX512"; "DOTNET_EnableAVX2"; "DOTNET_EnableHWIntrinsic" ] do
              test $"the tool prints the same bytes with {switch}=0" {
                  Expect.equal (simulate [ switch, "0" ] (wide + " --threads 2")) usual.Value "the table"
              }

          test "the tool prints the same row for a cell alone on one thread" {
              let alone = Tool.rows (simulate [] "--network ba --tau 8 --sigma 0.5 --threads 1")
              Expect.hasLength (Tool.rows usual.Value) 12 "the sweep"
              Expect.contains (Tool.rows usual.Value) (List.exactlyOne alone) "the row"
          } ]
