/// What the tests of methods share.
module Ddm.Tests.Planted

open Expecto
open Ddm
open Ddm.Core

/// Computes an experiment in memory.
let internal compute (experiment: Experiment) =
    let computed = Computation.perform (Evaluator()) (Computation.check experiment)
    Results("", lazy computed, fun job -> Evaluator().Evaluate [| job |] |> Array.head)

let findings (results: Results) =
    results.Computed.Products |> List.collect _.Findings |> String.concat "\n"

let notes (results: Results) =
    String.concat "\n" (List.map string results.Computed.Notes)

let table (name: string) (results: Results) =
    use stream = new System.IO.MemoryStream()

    (results.Computed.Products
     |> List.collect _.Files
     |> List.find (fun file -> file.File = name))
        .Write
        stream

    Tool.rows (System.Text.Encoding.UTF8.GetString(stream.ToArray()))

let refuses (words: string list) (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (fun failure ->
        Expect.isTrue (failure :? BadInputException) $"bad input, not {failure}"

        for word in words do
            Expect.stringContains failure.Message word "the message")

let rejected (words: string list) (experiment: Experiment) =
    refuses words (fun () -> Computation.check experiment)

let rate (hits: bool seq) =
    hits |> Seq.averageBy (fun hit -> if hit then 1.0 else 0.0)

/// Three standard errors of a rate of 95% among so many tries.
let slack (tries: int) = 3.0 * sqrt (0.95 * 0.05 / float tries)

let coversEnough (hits: bool list) = rate hits >= 0.95 - slack hits.Length

let expectCoverage (what: string) (hits: bool list) =
    Expect.isTrue (coversEnough hits) $"{what}: {rate hits} of {hits.Length} intervals cover the truth"

/// For intervals that should not be too wide either.
let expectExactCoverage (what: string) (hits: bool list) =
    expectCoverage what hits
    Expect.isLessThanOrEqual (rate hits) (0.95 + slack hits.Length) $"{what}: the rate of coverage"

let expectUndercoverage (what: string) (hits: bool list) =
    Expect.isFalse (coversEnough hits) $"{what}: {rate hits} of {hits.Length} intervals cover the truth"
