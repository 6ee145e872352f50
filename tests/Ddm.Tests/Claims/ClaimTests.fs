module Ddm.Tests.Claims.ClaimTests

open Ddm
open Ddm.Cli
open Ddm.Tests
open Expecto

let private verdicts (computed: Computed) =
    [ for row in computed.Values<ClaimRow>() -> row.Claim, row.Verdict ]

/// The experiments that a built-in script declares.
let private declaredBy (script: Builtin) =
    let found = ResizeArray()

    let collect (declared: Experiment) =
        found.Add declared
        Lab.results declared

    Host.perform (Origin(script.Name, script.Text, None)) collect script.Run
    |> ignore

    List.ofSeq found

let private paperClaims () =
    Builtins.all
    |> List.filter _.Name.StartsWith("claims/")
    |> List.collect declaredBy

let private paperClaim (name: string) =
    paperClaims ()
    |> List.pick (fun declared ->
        declared.Claims
        |> List.tryFind (fun claim -> claim.Name = name)
        |> Option.map (fun claim -> { declared with Claims = [ claim ] }))

/// Judges an experiment's claims on the runs of another model.
let private judgedWith (model: Core.IEngine) (declared: Experiment) =
    let prepared = (Verdicts.output declared.Claims).Prepare(Planner.plan declared)

    let sample (job: Core.Job) =
        let total, one, values =
            Core.Ensemble(job.Probe, Cell = job.Cell), Core.Run(), Array.zeroCreate job.Probe.Width

        for index in 0 .. job.Runs - 1 do
            job.Probe.Measure.Invoke(
                one.Perform(job.Cell, job.Seed, index, model, Core.Detail.None),
                System.Span values
            )

            total.Add(System.ReadOnlySpan values)

        total

    let product =
        prepared.Make
            { Summary = lazy [||]
              Samples = Array.map sample prepared.Jobs
              Evaluate = Array.map sample
              Threads = 1 }

    (product.Values.Head :?> ClaimRow).Verdict

[<Tests>]
let tests =
    let strong =
        scenario {
            sources (opposing 0.3)
            commitment 8
        }

    testList
        "claims"
        [ test "the interval decides: inside, outside or across the limit" {
              let declared =
                  experiment "e" {
                      start strong
                      runs 64
                      expect "inside" "" [ mean Disagreement |> above 0.1 ]
                      expect "outside" "" [ mean Disagreement |> below 0.1 ]
                      expect "across" "" [ mean Disagreement |> near 0.178 0.001 ]
                      expect "one fails" "" [ mean Disagreement |> near 0.178 0.001; mean Consensus |> above 0.9 ]
                      expect "difference" "" (rising [ mean Disagreement |> given [ Minus => 0 ]; mean Disagreement ])
                      expect "equal cells" "" (rising [ mean Disagreement; mean Disagreement ])
                  }

              Expect.equal
                  (verdicts (Lab.compute declared) |> List.map snd)
                  [ "reproduced"
                    "not reproduced"
                    "inconclusive"
                    "not reproduced"
                    "reproduced"
                    "inconclusive" ]
                  "verdicts"
          }

          test "a claim must hold in every cell, and names the one that decides" {
              let declared =
                  experiment "e" {
                      start strong
                      sweep Minus [ 0.0; 0.3; 0.1 ]
                      runs 64
                      expect "wins" "" [ mean PlusWins |> above 0.8 ]
                  }

              let row: Map<string, string> = (Lab.rows "claims.csv" (Lab.compute declared)).Head
              Expect.equal row["verdict"] "not reproduced" "verdict"
              Expect.stringContains row["measured"] "at ζ⁻ = 0.3:" "cell"
          }

          test "too few runs make the paper's claims inconclusive" {
              for runCount, verdict in [ 1024, "reproduced"; 16, "inconclusive"; 1, "inconclusive" ] do
                  Expect.equal
                      (verdicts (Lab.compute { paperClaim "1" with Runs = runCount }))
                      [ "1", verdict ]
                      $"{runCount} runs"
          }

          test "the paper's 0.16 is reproduced and its 0.33 is not" {
              for name, verdict in [ "9a", "reproduced"; "9b", "not reproduced" ] do
                  Expect.equal (verdicts (Lab.compute (paperClaim name))) [ name, verdict ] name
          }

          test "with the sources' confidence frozen, the paper's 0.16 is not reproduced" {
              let stated = paperClaim "9a"

              // Its part on 100 agents, since the wrong model has no fast engine.
              let smaller =
                  { stated with
                      Runs = 256
                      Claims =
                          [ { stated.Claims.Head with
                                Expectations = [ stated.Claims.Head.Expectations.Head ] } ] }

              Expect.equal (judgedWith (FrozenSources()) smaller) "not reproduced" "the wrong model"
              Expect.notEqual (judgedWith (Core.FastEngine()) smaller) "not reproduced" "the right one"
          } ]

[<Tests>]
let documented =
    test "the docs' table of claims is what the paper's scripts measure" {
        Checkout.onlyInFullRun ()

        let page =
            System.IO.File.ReadAllText(System.IO.Path.Combine(Checkout.root, "docs/claims.md"))

        let plain = page.Replace("**", "").Replace("\\", "").Replace("<br>", "; ")

        let rows =
            paperClaims ()
            |> List.collect (fun declared -> (Lab.compute declared).Values<ClaimRow>())

        Expect.hasLength rows 15 "claims"

        for row in rows do
            Expect.stringContains plain $"| {row.Claim} | {row.Paper} | {row.Measured} | {row.Verdict} |" row.Claim
    }
