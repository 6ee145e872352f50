module Ddm.Tests.Scripts.CacheTests

open System.IO
open Expecto
open Ddm.Cli
open Ddm.Tests

let private obtain folder (content: byte[]) =
    Cache.obtain (Some folder) "key" (fun _ -> true) (fun () -> content)

[<Tests>]
let tests =
    testList
        "scripts cache"
        [ test "a damaged entry is made again and replaced" {
              use scratch = new Checkout.Scratch()
              obtain scratch.Folder [| 1uy; 2uy |] |> ignore
              let entry = Directory.GetFiles(scratch.Path "scripts") |> Array.exactlyOne

              for damage in [ Array.take 0; Array.take 20; Array.take 33; Array.updateAt 33 9uy ] do
                  File.WriteAllBytes(entry, damage (File.ReadAllBytes entry))
                  Expect.equal (obtain scratch.Folder [| 3uy; 4uy |]) [| 3uy; 4uy |] "made again"
                  Expect.equal (obtain scratch.Folder [| 5uy |]) [| 3uy; 4uy |] "and kept"
          }

          test "a cache that cannot be written still gives the content" {
              use scratch = new Checkout.Scratch()
              Expect.equal (obtain (scratch.Write("a file", "")) [| 1uy |]) [| 1uy |] "the content"
          }

          test "writers that race leave one whole entry" {
              use scratch = new Checkout.Scratch()

              let results =
                  Array.Parallel.init 16 (fun writer -> obtain scratch.Folder (Array.create 200_000 (byte writer)))

              for result in Array.append results [| obtain scratch.Folder [||] |] do
                  Expect.equal (result.Length, (Array.distinct result).Length) (200_000, 1) "one writer's content"

              Expect.hasLength (Directory.GetFiles(scratch.Path "scripts")) 1 "no drafts are left"
          } ]
