module Ddm.Tests.Claims.ClaimTests

open Ddm
open Ddm.Cli
open Ddm.Tests
open Expecto

let private verdicts (computed: Computed) =
    [ for row in computed.Claims -> row.Claim, string row.Verdict ]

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
    |> List.filter (fun script -> script.Name.StartsWith "claims/" || script.Name = "rivals")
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
            Core.Ensemble(job.Probe, Job = job), Core.Run(), Array.zeroCreate job.Probe.Width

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
              Ensembles = Array.map sample prepared.Jobs
              Saved = None
              Evaluate = Array.map sample
              Threads = 1 }

    string (fst product.Values.Head).Verdict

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
                      (verdicts (Lab.compute { paperClaim "2" with Runs = runCount }))
                      [ "2", verdict ]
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

/// For each claim, a model of which it is false (the paper's own, if nothing is changed), and enough runs to show that.
let private counterexamples =
    let contagion = [ Dynamics => complexContagion 0.5; Steps => 15 ]

    let byDegree =
        [ Dynamics
          => rule "degree four" [] (fun _ heard -> if heard.Count = 4 then 1 else 0)
          Steps => 30 ]

    let deaf = [ Threshold => 500.0 ]

    [ "1", deaf, 16
      "2", deaf, 64
      "3", [ Threshold => 3.0; Noise => 1.0; Steps => 300 ], 64
      "4", [ Threshold => 10.0 ], 64
      "5", contagion, 32
      "6", [ Threshold => 1.5; Steps => 200 ], 128
      "7", deaf, 512
      "8", [], 128
      "10", [ Bias => 2.0 ], 256
      "11", deaf, 16
      "12", byDegree, 64
      "13", [ Decay => 0.011 ], 16
      "14", [ Threshold => 0.01 ], 16
      "15", [], 64
      "16", [ Threshold => 10.0; Steps => 200 ], 32
      "17a", [ Bias => 20.0; Steps => 11 ], 192
      "17b", contagion, 32
      "17c", byDegree, 64
      "18a", [ Threshold => 500.0; Steps => 20 ], 32
      "18b", [], 32 ]

let private verdictOn (name: string) (settings: Setting list) (runs: int) =
    let stated = paperClaim name

    let changed =
        { stated with
            Start = Setting.applyAll settings stated.Start
            Runs = runs }

    (Lab.compute changed).Claims.Head

[<Tests>]
let refutable =
    testList
        "the paper's claims can fail"
        [ for name, settings, runs in counterexamples do
              test $"claim {name} is refuted at ({Setting.describe settings})" {
                  Checkout.onlyInFullRun ()
                  let row = verdictOn name settings runs
                  Expect.equal row.Verdict Verdict.NotReproduced row.Measured
              }

          test "claim 3 is refuted where the sources are absent" {
              Checkout.onlyInFullRun ()
              let stated = paperClaim "3"

              // The campaign's own duration overrides every commitment, so all the claim's cells are one.
              let absent = stated.Start.WithCampaigns [ plus 0.02 |> lasting 0 ]
              let row = (Lab.compute { stated with Start = absent }).Claims.Head
              Expect.equal row.Verdict Verdict.NotReproduced row.Measured
          } ]

[<Tests>]
let staircase =
    test "the boundary's theory holds at the edges of its stairs, at each N" {
        Checkout.onlyInFullRun ()

        let study =
            Builtins.all
            |> List.find (fun script -> script.Name = "boundary")
            |> declaredBy
            |> List.head

        let isEdge (cell: Point) =
            List.contains (cell.Value Commitment) [ 4; 9 ]
            && cell.Value Threshold = 10.0
            && cell.Value Agents < 1000

        let ratios =
            { study with
                Filters = [ isEdge ]
                Runs = 128 }
            |> Lab.compute
            |> Lab.rows "tipping_predicted.csv"
            |> Lab.column "ratio"
            |> List.map float

        // To count the sources that an agent needs, without noise, is off by a factor of up to 5 here.
        Expect.hasLength ratios 4 "crossings"
        Expect.all ratios (fun ratio -> ratio > 0.55 && ratio < 1.7) $"%A{ratios}"
    }

[<Tests>]
let documented =
    test "the docs' table of claims has the verdicts and controls that the paper's scripts give" {
        Checkout.onlyInFullRun ()

        let page =
            System.IO.File.ReadAllText(System.IO.Path.Combine(Checkout.root, "docs/findings/claims.md"))

        let plain = page.Replace("**", "").Replace("\\", "")

        let claims = paperClaims () |> List.collect _.Claims
        Expect.hasLength claims 22 "claims"

        // These take a million runs between them, so only their statements are compared.
        let costly = set [ "1"; "3"; "5"; "8"; "15"; "16"; "17a"; "17b"; "18a"; "18b" ]

        for claim in claims do
            Expect.stringContains plain $"| {claim.Name} | {claim.Statement} |" claim.Name

            if not (costly.Contains claim.Name) then
                let row = (Lab.compute (paperClaim claim.Name)).Claims.Head

                let control =
                    row.Control
                    |> Option.map (_.Outcome >> string)
                    |> Option.defaultValue "it has none"

                Expect.stringContains plain $"| {row.Claim} | {row.Paper} | {row.Verdict} | {control} |" row.Claim
    }
