module Ddm.Tests.CheckpointTests

open System
open System.IO
open Ddm.Core
open Expecto

let private probe keepsRuns =
    Probe("two values", 2, Measure(fun _ _ -> ()), KeepsRuns = keepsRuns)

let private job (number: int) =
    UInt128(0x0123456789abcdefUL, uint64 number)

/// Three runs, of which one lacks its second value.
let private sample keepsRuns (offset: float) =
    let ensemble = Ensemble(probe keepsRuns)

    for first, second in [ 1.0, 0.5; 2.0, nan; 6.0, 1.5 ] do
        ensemble.Add(ReadOnlySpan [| first + offset; second |])

    ensemble

let private save (folder: string) (fresh: bool) (blocks: (int * Ensemble) list) =
    use saved = new Checkpoints(folder, fresh)

    for number, block in blocks do
        saved.Save(job number, 64, block.Runs, block.Bytes)

    saved.Flush()

let private load (saved: Checkpoints) (number: int) (keepsRuns: bool) =
    saved.Load(job number, 64, 3)
    |> Option.ofObj
    |> Option.map (fun block -> Ensemble.FromBytes(probe keepsRuns, block.Runs, ReadOnlySpan block.Payload))

let private mean (saved: Checkpoints) (number: int) =
    load saved number false |> Option.map _.Column(0).Mean

/// A file of three records, with the length of each.
let private threeRecords (scratch: Checkout.Scratch) =
    save scratch.Folder false [ for number in 0..2 -> number, sample false (float number) ]
    let file = Directory.GetFiles scratch.Folder |> Array.exactlyOne
    let bytes = File.ReadAllBytes file
    file, bytes, bytes.Length / 3

let private expectSaved (scratch: Checkout.Scratch) (damaged: bool) (isSound: int -> bool) (case: string) =
    use saved = new Checkpoints(scratch.Folder, false)

    let expected =
        [ for number in 0..2 -> if isSound number then Some(3.0 + float number) else None ]

    Expect.equal (List.map (mean saved) [ 0..2 ], saved.FoundDamage) (expected, damaged) case

[<Tests>]
let tests =
    testList
        "Saving checkpoints"
        [ test "a checkpoint of format 1 loads" {
              use saved = new Checkpoints(Path.Combine(__SOURCE_DIRECTORY__, "Format1"), false)
              Expect.isFalse saved.FoundDamage "damage"

              for number, keepsRuns in [ 1, false; 2, true ] do
                  let block = (load saved number keepsRuns).Value
                  let first, second = block.Column 0, block.Column 1
                  Expect.equal (first.Count, first.Mean, first.Deviation) (3, 3.0, sqrt 7.0) "the first column"
                  Expect.equal (second.Count, second.Mean, second.Deviation) (2, 1.0, sqrt 0.5) "the second column"

              Expect.equal ((load saved 2 true).Value.Value(2, 0)) 6.0 "a run's own value"
          }

          test "what is written is format 1, byte for byte" {
              use scratch = new Checkout.Scratch()
              let kept = Ensemble(probe true)

              // NaN has many bit patterns, so this one is spelled out.
              for row in
                  [ [| 1.0; 0.5 |]
                    [| 2.0; BitConverter.UInt64BitsToDouble 0x7ff8000000000000UL |]
                    [| 6.0; 1.5 |] ] do
                  kept.Add(ReadOnlySpan row)

              save scratch.Folder false [ 1, sample false 0.0; 2, kept ]

              Expect.equal
                  (File.ReadAllBytes(Directory.GetFiles scratch.Folder |> Array.exactlyOne))
                  (File.ReadAllBytes(Path.Combine(__SOURCE_DIRECTORY__, "Format1/two-blocks.runs")))
                  "the bytes"
          }

          test "a file cut at any length keeps its whole records" {
              use scratch = new Checkout.Scratch()
              let file, bytes, record = threeRecords scratch

              for length in 0 .. bytes.Length do
                  File.WriteAllBytes(file, Array.take length bytes)
                  expectSaved scratch (length % record <> 0) (fun number -> number < length / record) $"cut at {length}"
          }

          test "any flipped bit loses its own record, and no other" {
              use scratch = new Checkout.Scratch()
              let file, bytes, record = threeRecords scratch

              for bit in 0 .. 8 * bytes.Length - 1 do
                  let place = bit / 8
                  File.WriteAllBytes(file, Array.updateAt place (bytes[place] ^^^ (1uy <<< bit % 8)) bytes)
                  expectSaved scratch true ((<>) (place / record)) $"bit {bit}"
          }

          test "a record that is garbled while the folder is open is not used" {
              use scratch = new Checkout.Scratch()
              let file, bytes, record = threeRecords scratch
              // A later file, so that the first is read anew.
              scratch.Write("z.runs", "") |> ignore

              for place in 0 .. record - 1 do
                  File.WriteAllBytes(file, bytes)
                  use saved = new Checkpoints(scratch.Folder, false)
                  File.WriteAllBytes(file, Array.updateAt place ~~~bytes[place] bytes)
                  Expect.equal (mean saved 0, mean saved 1) (None, Some 4.0) $"byte {place}"
          }

          test "a fresh computation ignores the saved one, and then outranks it" {
              use scratch = new Checkout.Scratch()
              let file, _, _ = threeRecords scratch
              File.Move(file, scratch.Path "00.runs")
              using (new Checkpoints(scratch.Folder, true)) (fun fresh -> Expect.isNone (mean fresh 0) "ignored")
              save scratch.Folder true [ 0, sample false 10.0 ]
              use saved = new Checkpoints(scratch.Folder, false)
              Expect.equal (mean saved 0, mean saved 1) (Some 13.0, Some 4.0) "the means"
          } ]
