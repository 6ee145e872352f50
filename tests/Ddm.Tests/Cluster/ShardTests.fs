module Ddm.Tests.ShardTests

open System.IO
open Ddm.Core
open Expecto

let private shard (study: string) (folder: string) (flags: string list) (count: int) (indices: int list) =
    [ for index in indices ->
          Tool.start Tool.path [ "STUDY", study ] folder (Study.words (flags @ [ "--shard"; $"{index}/{count}" ])) ]
    |> List.map (Tool.finish >> Tool.succeeded)

/// From another folder than the shards'.
let private merge (study: string) (result: string) =
    Tool.ddmWith [ "STUDY", study ] (Path.GetTempPath()) [ "merge"; result ]

/// Gives the runs that each shard computed, and those that the merge did.
let private splitAndMerge (study: string) (flags: string list) (result: string) (count: int) =
    use scratch = new Checkout.Scratch()
    let shards = shard study scratch.Folder flags count [ 1..count ]
    Expect.isEmpty (Study.contents scratch.Folder) "shards write no result"
    let merged = merge study (scratch.Path result) |> Tool.succeeded
    Study.expectUnbroken study flags scratch.Folder
    List.map Study.computed shards, Study.computed merged

let private copy (source: string) (target: string) =
    for file in Directory.GetFiles(source, "*", SearchOption.AllDirectories) do
        let path = Path.Combine(target, Path.GetRelativePath(source, file))
        Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
        File.Copy(file, path, true)

[<Tests>]
let tests =
    testList
        "Shards"
        [ for count in [ 1; 3; 7 ] do
              test $"a sweep cut in {count} merges to the bytes of an unbroken run" {
                  let shards, merged = splitAndMerge "sweep" [] "results/study" count
                  Expect.equal (List.sum shards, merged) (1350, 0) "each run is computed once, by a shard"
              }

          test "one cell spreads over the shards" {
              Expect.equal (splitAndMerge "cell" [] "results/study" 3) ([ 192; 130; 128 ], 0) "runs computed"
          }

          test "figures come out the same, also where shards share a block" {
              Expect.equal (splitAndMerge "figure" [] "results/study" 3) ([ 47; 47; 46 ], 0) "runs computed"
          }

          for flags, result in [ [], "results/study"; [ "--out"; "both"; "--seed"; "-5" ], "both" ] do
              test $"a script's two experiments are split, and land where they would beside {result}" {
                  let shards, merged = splitAndMerge "two" flags result 2
                  Expect.equal (List.sum shards, merged) (1550, 0) "runs computed"
              }

          test "what a script runs after looking at its results is left to the merge" {
              let shards, merged = splitAndMerge "looking" [] "results/study" 2
              Expect.equal (List.sum shards, merged) (1350, 90) "runs computed"
          }

          test "the first shard runs to a precision alone" {
              let shards, merged = splitAndMerge "precision" [] "results/study" 2
              Expect.isGreaterThan shards[0] 128 "more than the first round"
              Expect.equal (shards[1], merged) (0, 0) "runs computed by the others"
          }

          test "the first shard searches for examples" {
              let shards, merged = splitAndMerge "examples" [] "results/study" 2
              Expect.equal (shards[1], merged) (72, 0) "runs computed by the others"
          }

          test "the paper is split too" {
              Checkout.onlyInFullRun ()
              use split = new Checkout.Scratch()
              use whole = new Checkout.Scratch()

              let paper (scratch: Checkout.Scratch) flags =
                  Tool.ddm scratch.Folder ([ "paper"; "--runs"; "2" ] @ flags)
                  |> Tool.succeeded
                  |> ignore

              paper whole []
              paper split [ "--shard"; "2/2" ]
              paper split [ "--shard"; "1/2" ]
              // The merge runs the control of the one claim with a metric of its own: a single cell.
              Expect.equal (merge "" (split.Path "results/paper") |> Tool.succeeded |> Study.computed) 2 "runs computed"
              Expect.equal (Study.contents split.Folder) (Study.contents whole.Folder) "the files"
          }

          test "a merge names missing parts, and recomputes damaged work" {
              use scratch = new Checkout.Scratch()
              let result = scratch.Path "results/study"
              merge "sweep" result |> Tool.refused [ "no finished parts" ]
              shard "sweep" scratch.Folder [] 4 [ 3 ] |> ignore

              merge "sweep" result
              |> Tool.refused [ "missing parts 1-2,4 of 4"; "--shard 1/4" ]

              File.WriteAllText(Directory.GetFiles(Path.Combine(result, ".ddm/parts")) |> Array.exactlyOne, "{ \"form")
              shard "sweep" scratch.Folder [] 4 [ 1; 2; 4 ] |> ignore
              merge "sweep" result |> Tool.refused [ "is damaged"; "missing part 3 of 4" ]
              Expect.isEmpty (Study.contents scratch.Folder) "a refusal writes nothing"

              Expect.equal (shard "sweep" scratch.Folder [] 4 [ 3 ] |> List.map Study.computed) [ 0 ] "part 3 again"
              File.WriteAllText((Study.checkpoints result)[0], "garbled")
              Expect.equal (merge "sweep" result |> Tool.succeeded |> Study.computed) 384 "the runs of part 3"
              Study.expectUnbroken "sweep" [] scratch.Folder
          }

          test "parts of other flags or another split are refused, and never block a whole set" {
              use scratch = new Checkout.Scratch()
              let result = scratch.Path "results/study"
              shard "sweep" scratch.Folder [ "--runs"; "100" ] 2 [ 1 ] |> ignore
              shard "sweep" scratch.Folder [] 3 [ 1 ] |> ignore
              shard "sweep" scratch.Folder [] 2 [ 2 ] |> ignore

              merge "sweep" result
              |> Tool.refused
                  [ "missing part 1 of 2"
                    "another experiment, with other flags"
                    "--runs 100"
                    "another way" ]

              shard "sweep" scratch.Folder [] 2 [ 1 ] |> ignore
              merge "cell" result |> Tool.refused [ "another plan"; "Run the parts again" ]
              Expect.stringContains (merge "sweep" result |> Tool.succeeded).Error "Left out" "the note"
              Study.expectUnbroken "sweep" [] scratch.Folder
          }

          test "folders from two machines merge once copied together, unless the script or its input has changed" {
              use here = new Checkout.Scratch()
              use there = new Checkout.Scratch()

              let result, script =
                  there.Path "results/study", there.Write("study.fsx", Study.text)

              let shardThere (part: string) =
                  Tool.ddmWith [ "STUDY", "file" ] there.Folder [ "run"; "study.fsx"; "--shard"; part ]
                  |> Tool.succeeded
                  |> ignore

              there.Write("ring.csv", Study.ring) |> ignore
              shardThere "1/2"
              shard "file" here.Folder [] 2 [ 2 ] |> ignore
              copy (here.Path "results") (there.Path "results")
              Expect.equal (merge "file" result |> Tool.succeeded |> Study.computed) 0 "runs computed"

              Expect.equal
                  (Study.contents there.Folder).["results/study/summary.csv"]
                  (Study.unbroken "file" []).["results/study/summary.csv"]
                  "the summary"

              shardThere "1/1"
              there.Write("ring.csv", Study.ring + "1,3\n") |> ignore

              merge "file" result
              |> Tool.refused [ "ring.csv has changed"; "Run the parts again" ]

              File.AppendAllText(script, "// An afterthought.\n")

              merge "file" result
              |> Tool.refused [ "study.fsx has changed"; "Run the parts again" ]

              shardThere "1/1"
              merge "file" result |> Tool.succeeded |> ignore
              Expect.stringContains (File.ReadAllText(Path.Combine(result, "script.fsx"))) "afterthought" "the script"
              File.Delete script
              merge "file" result |> Tool.refused [ script; "put it back" ]
          }

          test "a shard that is no part is refused" {
              for text in [ "0/3"; "4/3"; "1/0"; "3"; "1/2/3"; "a/b"; "-1/2"; ""; "1/99999999999" ] do
                  Expect.throwsT<BadInputException> (fun () -> Ddm.Cli.Sharding.parse text |> ignore) text

              Expect.equal (Ddm.Cli.Sharding.parse "7/7") (Shard(7, 7)) "the last part"
          }

          test "threads keep within Slurm's allocation and the machine" {
              let within (task: string) (node: string) =
                  Workers.Within(16, fun name -> Map([ "SLURM_CPUS_PER_TASK", task; "SLURM_CPUS_ON_NODE", node ])[name])

              Expect.equal
                  [ within null null
                    within "4" "8"
                    within null "8"
                    within "64" null
                    within "0" null
                    within "x" null ]
                  [ 16; 4; 8; 16; 16; 16 ]
                  "threads"
          } ]
