/// The gallery shows every classic, and each reproduces its reference value. DDM_DRAW_DOCS=1 draws the figures anew.
module Ddm.Tests.Docs.ClassicsTests

open System
open System.IO
open Ddm.Cli
open Ddm.Tests
open Expecto

let private classics =
    Builtins.all |> List.map _.Name |> List.filter _.StartsWith("classics/")

[<Tests>]
let tests =
    testList
        "studies of the classics"
        [ test "the gallery has each one's figure" {
              let page =
                  File.ReadAllText(Path.Combine(Checkout.root, "docs/findings/classics.md"))

              Expect.isGreaterThanOrEqual classics.Length 22 "classics"
              Expect.all classics (fun name -> page.Contains $"(../images/{name}.png)") "figures"
          }

          for name in classics do
              test name {
                  Checkout.onlyWithStudies ()
                  use scratch = new Checkout.Scratch()
                  Tool.ddm scratch.Folder [ "run"; name ] |> Tool.succeeded |> ignore
                  let result = scratch.Path $"results/{Path.GetFileName name}"
                  let claims = Tool.rows (File.ReadAllText $"{result}/claims.csv")
                  Expect.isNonEmpty claims "claims"
                  Expect.all claims (fun claim -> claim["verdict"] = "reproduced") "verdicts"

                  if Environment.GetEnvironmentVariable "DDM_DRAW_DOCS" = "1" then
                      File.Copy(
                          $"{result}/{Path.GetFileName name}.png",
                          $"{Checkout.root}/docs/images/{name}.png",
                          true
                      )
              } ]
