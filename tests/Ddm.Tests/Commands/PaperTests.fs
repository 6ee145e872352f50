module Ddm.Tests.Commands.PaperTests

open System.IO
open Ddm.Tests
open Expecto

[<Tests>]
let tests =
    testList
        "ddm paper"
        [ test "a preview makes every figure and claim, computes shared cells once, and verifies" {
              use scratch = new Checkout.Scratch()

              let outcome =
                  Tool.ddm scratch.Folder [ "paper"; "--runs"; "16"; "--out"; "here" ]
                  |> Tool.succeeded

              for number in 1..8 do
                  for name in [ $"fig{number}.png"; $"fig{number}.svg"; "summary.csv" ] do
                      Expect.isTrue (File.Exists(scratch.Path $"here/fig{number}/{name}")) name

              let stances =
                  Tool.rows (File.ReadAllText(scratch.Path "here/fig1/agent.csv"))
                  |> Lab.column "stance"

              Expect.equal (set stances) (set [ "-1"; "0"; "1" ]) "figure 1's agent takes every stance"
              let claims = Tool.rows (File.ReadAllText(scratch.Path "here/claims.csv"))

              Expect.equal
                  (Lab.column "claim" claims |> String.concat " ")
                  "1 2 3 4 5 6 7 8 9a 9b 10 11 12 13 14 15 16 17a 17b 17c 18a 18b"
                  "claims"

              Expect.contains (Lab.column "verdict" claims) "not reproduced" "which does not fail the command"
              Expect.stringContains outcome.Out "18 claims: " "the tally"
              Expect.stringContains outcome.Error "levels: 250 cells" "a claim's cells"
              Expect.stringContains outcome.Error "phases: 572 cells, 0 runs computed" "figures 4 and 5 have its cells"

              Tool.ddm scratch.Folder [ "verify"; "here"; "--sample"; "2" ]
              |> Tool.succeeded
              |> ignore
          }

          test "its report works in a browser" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()
              Tool.ddm scratch.Folder [ "paper"; "--runs"; "4" ] |> Tool.succeeded |> ignore

              Browser.visit (scratch.Path "results/paper/report.html") (fun tab ->
                  Expect.equal (tab.Count "img") 11 "figures"
                  Expect.stringContains (tab.Text "body") "ddm paper --runs 4" "the command"
                  tab.Point("#section-4 img", 0.15, 0.2)
                  Expect.isMatch (tab.Text "#tooltip") @"X̄ = 0\.\d+\n95% interval .*\ncommitment τ = \d+" "a cell"
                  tab.Click "input"
                  // The time line gives most of its room to the cascade at the start.
                  Expect.isMatch (tab.Text "output") @"Step [12]\d of 200" "the slider's middle"
                  Expect.isEmpty tab.Problems "errors and requests")
          } ]
