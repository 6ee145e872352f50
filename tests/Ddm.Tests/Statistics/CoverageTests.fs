/// Whether 95% intervals hold the truth, on samples drawn from one large pool of runs.
module Ddm.Tests.Statistics.CoverageTests

open System
open System.IO
open Ddm
open Ddm.Tests
open Expecto

[<Literal>]
let private Samples = 1000

let private cellOf (settings: Setting list) =
    let declared =
        experiment "pool" {
            cells [ settings ]
            runs 32768
            seed 777
            eachRun
        }

    lazy (Lab.results declared).Cells.Head

let private early = cellOf [ Commitment => 2; Plus => 0.1 ]
let private nearThreshold = cellOf [ Commitment => 4; Plus => 0.02 ]
let private weak = cellOf [ Commitment => 1; Plus => 0.02 ]
let private unforced = cellOf [ Commitment => 0 ]
let private polarised = cellOf [ Commitment => 8; Sources => 0.3 ]

let private fraction = Metric.support (Core.Cell.Check(Scenario())) Disagreement

/// The released interval, as a wrong method to compare with.
let private student (estimate: Estimate) =
    Estimate.student (estimate.Runs - 1) * estimate.Deviation
    / sqrt (float estimate.Runs)

/// The percentages of samples whose interval holds the pool's mean, ours and Student's; and the ratio of their widths.
let private coverage (isDifference: bool) (pool: float[]) (size: int) =
    let random, truth = Random 2025, Array.average pool

    let draw _ =
        let value _ = pool[random.Next pool.Length]

        if isDifference then
            Estimate.ofRuns (Estimate.supportOfDifference fraction fraction) size value
        else
            // A built-in metric's extremes are not kept.
            Estimate.create fraction size (Estimate.ofRuns fraction size value).Moments (Core.Extremes())

    let found = Array.init Samples draw

    let percent holds =
        100.0 * float (Array.filter holds found).Length / float Samples

    percent (fun estimate -> estimate.Low <= truth && truth <= estimate.High),
    percent (fun estimate -> abs (estimate.Mean - truth) <= student estimate),
    (found |> Array.sumBy (fun estimate -> estimate.High - estimate.Low))
    / (2.0 * Array.sumBy student found)

/// What `precision` ends with, when its runs are drawn from a pool.
let private settled (halfWidth: float) (pool: float[]) (random: Random) =
    let declared = experiment "e" { precision Disagreement halfWidth 20000 }

    let plan =
        { Planner.plan declared with
            Metrics = [ Disagreement ] }

    let job = (Probes.summaryJobs plan)[0]
    let sample = Core.Ensemble(job.Probe, Job = job)

    let evaluate (jobs: Core.Job[]) =
        while sample.Runs < jobs[0].Runs do
            sample.Add(ReadOnlySpan(pool, random.Next pool.Length, 1))

        [| sample |]

    RunsByPrecision.settle declared.Precision.Value evaluate plan |> ignore
    Probes.estimate Disagreement 0 sample

let private documented (rows: string list) =
    let page =
        File.ReadAllText(Path.Combine(Checkout.root, "docs/reference/statistics.md"))

    if not (rows |> List.forall page.Contains) then
        failtest ("docs/reference/statistics.md should have:\n" + String.concat "\n" rows)

[<Tests>]
let tests =
    testList
        "coverage"
        [ test "two runs and many comparisons still have Student's quantile" {
              let cauchy = tan (System.Math.PI * (0.5 - 0.025 / 500.0))
              Cells.near (1e-5 * cauchy) (Estimate.studentAmong 500.0 1) cauchy "the quantile"
          }

          test "an outcome at the far end is allowed for, however rare" {
              for perThousand in [ 1; 4; 8; 12; 16; 30; 100; 500 ] do
                  let pool = Array.init 1000 (fun index -> if index < perThousand then 1.0 else 0.0)
                  let ours, students, _ = coverage false pool 256
                  // With all other runs at 0, the worst case is 91.8%, and the standard error 0.9.
                  Expect.isGreaterThan ours 89.0 $"{perThousand} in 1000"

                  if perThousand <= 4 then
                      Expect.isLessThan students 70.0 "Student's interval fails here"
          }

          test "the worst coverage that the manual states is that of a rare outcome beside runs in mid-range" {
              let worst (size: int) =
                  let intervals =
                      Array.init (min size 60 + 1) (fun rare ->
                          let runs =
                              Estimate.ofRuns fraction size (fun run -> if run < rare then 1.0 else 0.5)

                          Estimate.create fraction size runs.Moments (Core.Extremes()))

                  let covered (chance: float) =
                      let truth = 0.5 + chance / 2.0

                      Array.indexed intervals
                      |> Array.filter (fun (_, found) -> found.Low <= truth && truth <= found.High)
                      |> Array.sumBy (fun (rare, _) -> MathNet.Numerics.Distributions.Binomial.PMF(chance, size, rare))

                  [ 0.05 .. 0.05 .. min 20.0 (float size / 2.0) ]
                  |> List.map (fun expected -> covered (expected / float size))
                  |> List.min

              let fields = [ for size in [ 16; 64; 256; 1024 ] -> $"%.0f{100.0 * worst size}" ]
              documented [ $"""| covered, %% | {String.concat " | " fields} |""" ]
          }

          Seeded.property "an interval holds its mean, and stays within its range"
          <| fun (first: byte) (second: byte) (others: byte list) ->
              let values =
                  [| for value in first :: second :: others -> (float value / 255.0) ** 4.0 |]

              let withExtremes = Estimate.ofRuns fraction values.Length (Array.get values)

              for found in
                  [ withExtremes
                    Estimate.create fraction values.Length withExtremes.Moments (Core.Extremes()) ] do
                  Expect.isAscending [ 0.0; found.Low; found.Mean; found.High; 1.0 ] "the order"

          test "the model's skewed means are covered, and calm ones lose little" {
              Checkout.onlyInFullRun ()

              let difference (left: Lazy<CellResult>) (right: Lazy<CellResult>) =
                  Array.map2 (-) (left.Value.EachRun Disagreement) (right.Value.EachRun Disagreement)

              let row (name: string, isDifference: bool, pool: float[], widest: float) =
                  let fields (size: int) =
                      let ours, students, ratio = coverage isDifference pool size
                      Expect.isGreaterThanOrEqual ours 90.0 $"{name} at {size}"
                      Expect.isLessThanOrEqual ratio widest $"the width of {name} at {size}"
                      $"%.1f{ours} | %.1f{students} | %.2f{ratio}"

                  $"| {name} | {fields 256} | {fields 1024} |"

              [ "D̄, one source (2, 0.1)", false, early.Value.EachRun Disagreement, infinity
                "D̄, one source (4, 0.02)", false, nearThreshold.Value.EachRun Disagreement, infinity
                "Ȳ, one source (1, 0.02)", false, weak.Value.EachRun SpatialEntropy, infinity
                "D\\*, one source (1, 0.02)", false, weak.Value.EachRun FinalDisagreement, infinity
                "D̄, two sources (8, 0.3)", false, polarised.Value.EachRun Disagreement, 1.5
                "X̄, two sources (8, 0.3)", false, polarised.Value.EachRun TemporalEntropy, 1.5
                "D̄ without sources, less (1, 0.02)", true, difference unforced weak, 1.75
                "D̄ at (2, 0.1), less (4, 0.02)", true, difference early nearThreshold, infinity ]
              |> List.map row
              |> documented
          }

          test "`precision` does not stop before a slow tail can show" {
              Checkout.onlyInFullRun ()

              let row (name: string, cell: Lazy<CellResult>, halfWidth: float) =
                  let pool, random = cell.Value.EachRun Disagreement, Random 2025

                  let truth, found =
                      Array.average pool, Array.init 200 (fun _ -> settled halfWidth pool random)

                  let covered =
                      found
                      |> Array.filter (fun estimate -> estimate.Low <= truth && truth <= estimate.High)

                  Expect.isGreaterThanOrEqual covered.Length 180 name
                  let typical = (found |> Array.map _.Runs |> Array.sort)[100]
                  $"| {name} | {Numbers.exact halfWidth} | {typical} | %.1f{float covered.Length / 2.0} |"

              [ "one source (4, 0.02)", nearThreshold, 0.0002
                "one source (4, 0.02)", nearThreshold, 0.002
                "one source (2, 0.1)", early, 0.0002
                "two sources (8, 0.3)", polarised, 0.002 ]
              |> List.map row
              |> documented
          } ]
