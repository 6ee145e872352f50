module Ddm.Tests.PieceTests

open System
open Ddm
open Ddm.Core
open Expecto

let private brief (count: int) : Cell list =
    let settings =
        scenario {
            network (regular 20 4)
            sources (opposing 0.1)
            steps 20
        }

    [ for commitment in 1..count -> Cell.Check(settings.WithCommitment commitment) ]

/// Calls `seen` at each run that it measures.
let private probe (keepsRuns: bool) (seen: unit -> unit) : Probe =
    let measure =
        Measure(fun run values ->
            seen ()
            values[0] <- run.Disagreement
            values[1] <- run.ConsensusTime)

    Probe("two", 2, measure, KeepsRuns = keepsRuns, KeepsExtremes = true)

let private jobs (count: int) (runs: int) (taken: Probe) : Job list =
    [ for cell in brief count -> Job(cell, taken, 3L, runs, Engine.Fast, 5) ]

let private bytes (evaluator: Evaluator) (all: Job list) =
    [ for sample in evaluator.Evaluate all -> sample.Bytes.ToArray(), sample.Column 0 ]

/// As a new process would, with this pause between savings.
let private inProcess (scratch: Checkout.Scratch) (fresh: bool) (pause: TimeSpan) (work: Evaluator -> 'T) =
    use saved = new Checkpoints(scratch.Folder, fresh)
    let evaluator = Evaluator(Threads = 1, Checkpoints = saved, SaveEvery = pause)
    let result = work evaluator
    result, evaluator.ComputedRuns

let private never = TimeSpan.FromDays 1.0

[<Tests>]
let tests =
    testList
        "Saving pieces"
        [ for keepsRuns in [ false; true ] do
              test $"slow runs are saved and reported within a block, and give the same bytes (rows: {keepsRuns})" {
                  use scratch = new Checkout.Scratch()
                  let calls, reports = ref 0, ResizeArray<int64>()

                  let failing () =
                      calls.Value <- calls.Value + 1

                      if calls.Value > 25 then
                          failwith "stopped"

                  inProcess scratch false TimeSpan.Zero (fun evaluator ->
                      evaluator.Progress <- Action<int64, int64>(fun finished _ -> reports.Add finished)
                      Expect.throws (fun () -> bytes evaluator (jobs 3 70 (probe keepsRuns failing)) |> ignore) "stop")
                  |> ignore

                  Expect.sequenceEqual reports [ 0L .. 25L ] "the progress"
                  let all = jobs 3 70 (probe keepsRuns ignore)

                  Expect.equal
                      (inProcess scratch false never (fun evaluator -> bytes evaluator all))
                      (bytes (Evaluator()) all, 210L - 25L)
                      "the bytes, and the runs that were left"
              }

              // Shards on machines of their own do not see each other's work.
              for count, runs, shards, apart in [ 10, 64, 2, true; 1, 64, 5, true; 1, 64, 5, false; 3, 70, 7, true ] do
                  test $"{shards} shards have equal parts of {count} × {runs} runs (rows: {keepsRuns}, apart: {apart})" {
                      use scratch = new Checkout.Scratch()
                      let all = jobs count runs (probe keepsRuns ignore)

                      let missing (index: int) =
                          fst (inProcess scratch false never _.Missing(all, Shard(index, shards)))

                      let forecast = List.map missing [ 1..shards ]

                      let parts =
                          [ for index in 1..shards ->
                                snd (inProcess scratch apart never _.Save(all, Shard(index, shards))) ]

                      Expect.equal (List.sum parts, parts) (int64 (count * runs), forecast) "each run once"
                      Expect.isLessThanOrEqual (List.max parts - List.min parts) 1L "the spread"
                      Expect.allEqual (List.map missing [ 1..shards ]) 0L "what is missing afterwards"

                      Expect.equal
                          (inProcess scratch false never (fun evaluator -> bytes evaluator all))
                          (bytes (Evaluator()) all, 0L)
                          "the merge"
                  }

          test "a run is computed once for a summary, a series and each node, which keep their bytes" {
              use scratch = new Checkout.Scratch()

              let work =
                  experiment "outputs" {
                      start (List.head (brief 1)).Scenario
                      sweep Commitment [ 2; 8 ]
                      runs 70
                      series [ PlusShare; Disagreement ]
                      eachNode
                  }
                  |> Computation.check

              let all = List.ofArray (Computation.knownJobs work)
              let alone = all |> List.collect (List.singleton >> bytes (Evaluator()))
              Expect.equal (List.distinct alone).Length 6 "the jobs"

              inProcess scratch false never (fun evaluator -> bytes evaluator [ all.Head ])
              |> ignore

              let perform (evaluator: Evaluator) =
                  evaluator.Missing(all, Shard.Whole), bytes evaluator all, evaluator.ReusedRuns

              Expect.equal (inProcess scratch false never perform) ((140L, alone, 0L), 140L) "with one job saved"
              Expect.equal (inProcess scratch false never perform) ((0L, alone, 140L), 0L) "with all saved"
          }

          test "probes with blocks of different lengths share runs too, also among shards" {
              use scratch = new Checkout.Scratch()
              // So long a run has blocks of 4, and so wide a probe of 16. Without noise or sources, it sleeps throughout.
              let cell = Cell.Check(Scenario().WithNoise(0.0).WithSteps 400_000)

              let all =
                  [ for width in [ 1; 70_000 ] ->
                        let measure = Measure(fun run values -> values.Fill(sqrt (float run.Index)))
                        Job(cell, Probe($"{width}", width, measure), 1L, 22, Engine.Fast, 0) ]

              Expect.equal (List.map (fun (job: Job) -> job.BlockLength) all) [ 4; 16 ] "the blocks"

              Expect.equal
                  [ for index in 1..3 -> snd (inProcess scratch true never _.Save(all, Shard(index, 3))) ]
                  [ 8L; 7L; 7L ]
                  "the shards' runs"

              let merged, computed =
                  inProcess scratch false never (fun evaluator -> bytes evaluator all)

              Expect.isTrue (merged = List.collect (List.singleton >> bytes (Evaluator())) all) "the same bytes"
              Expect.equal computed 0L "the merge's runs"
          }

          test "a search's progress rises towards one total, which is its forecast" {
              let work =
                  experiment "search" {
                      start (List.last (brief 2)).Scenario
                      precision Disagreement 0.001 300
                      series [ PlusShare ]
                  }
                  |> Computation.check

              use scratch = new Checkout.Scratch()
              let shown = ResizeArray<int64 * int64>()

              let bound, computed =
                  inProcess scratch false never (fun evaluator ->
                      let bound = Forecast.bound evaluator Shard.Whole work
                      Progress.follow bound evaluator (fun finished total -> shown.Add((finished, total)))
                      Computation.perform evaluator work |> ignore
                      bound.Value)

              Expect.allEqual (Seq.map snd shown) bound "the total"
              Expect.isAscending (Seq.map fst shown) "the runs"
              Expect.equal (Seq.last shown) (computed, computed) "the end, at the cap"
          } ]
