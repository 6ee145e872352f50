module Ddm.Tests.Commands.ArgumentTests

open System.IO
open Ddm
open Ddm.Tests
open Expecto

let private given (words: string list) (script: unit -> 'T) =
    Origin("a.fsx", "", None, Given = Origin.ParseSettings words).Enter script

let private refusal (words: string list) (script: unit -> 'T) =
    attempt (fun () -> given words script) |> mistakesOf |> String.concat "\n"

[<Tests>]
let tests =
    testList
        "arguments"
        [ test "each has its default's type" {
              let read () =
                  argument "a" 1,
                  argument "b" 0.5,
                  argument "c" false,
                  argument "d" "x",
                  argument "e" [ 1.0 ],
                  argument "f" 1L

              Expect.equal (given [] read) (1, 0.5, false, "x", [ 1.0 ], 1L) "the defaults"

              Expect.equal
                  (given [ "a=-3"; "b=2"; "c=true"; "d=p=q, r"; "e=0.1,1e-3"; "f=99999999999" ] read)
                  (-3, 2.0, true, "p=q, r", [ 0.1; 0.001 ], 99999999999L)
                  "given"
          }

          test "mistakes name the argument and the remedy" {
              let whole () = argument "level" 1 |> ignore

              for words, script, expected in
                  [ [ "level=0.5" ], whole, "must be a whole number, as in --set level=1"
                    [ "level" ], whole, "give a name and a value"
                    [ "level=1"; "level=2" ], whole, "give it once"
                    [ "level=nan" ], (fun () -> argument "level" 1.0 |> ignore), "must be a number"
                    [ "levle=1" ],
                    whole >> (fun () -> Arguments.refuseUnknown false Origin.Current),
                    "arguments are: level"
                    [], whole >> (fun () -> argument "level" 2 |> ignore), "two different defaults"
                    [], (fun () -> argument "pair" (1, 2) |> ignore), "must be a number, text"
                    [], (fun () -> pathArgument "data" "no such folder" |> ignore), "--set data=PATH" ] do
                  Expect.stringContains (refusal words script) expected $"%A{words}"
          }

          test "they reach a dry run, Slurm, shards, the merge, the manifest and verify" {
              use scratch = new Checkout.Scratch()
              scratch.Write("my data/ring.csv", Study.ring + "1,3\n") |> ignore
              let flags = [ "--set"; "noise=0.5,1"; "--set=ring=my data/ring.csv" ]

              let ddm (more: string list) =
                  Study.run "arguments" scratch.Folder (flags @ more) |> Tool.succeeded

              let elsewhere (command: string) =
                  Tool.ddmWith [ "STUDY", "arguments" ] (Path.GetTempPath()) [ command; scratch.Path "results/study" ]
                  |> Tool.succeeded

              Expect.stringContains (ddm [ "--dry-run" ]).Out "noise = 0.5,1 (numbers between commas; given)" "listed"
              Expect.stringContains (ddm [ "--slurm"; "2"; "--dry-run" ]).Out "--set 'ring=my data/ring.csv'" "Slurm"
              ddm [ "--shard"; "1/1" ] |> ignore
              Expect.equal (Study.computed (elsewhere "merge")) 0 "runs left to the merge"

              let rows = Tool.rows (File.ReadAllText(scratch.Path "results/study/summary.csv"))
              Expect.equal [ for row in rows -> row["sigma"], row["degree"] ] [ "0.5", "2.4"; "1", "2.4" ] "the cells"
              Expect.stringContains (elsewhere "verify").Out "verified" "verify"
          } ]
