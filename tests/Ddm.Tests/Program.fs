module Ddm.Tests.Program

open Expecto

/// One plain line of totals, for logs and for tools that read them.
let private totals (summary: Impl.TestRunSummary) =
    printfn
        $"{summary.passed.Length} passed, {summary.failed.Length + summary.errored.Length} failed, {summary.ignored.Length} skipped"

    if summary.results.IsEmpty then
        eprintfn "No test has that name."
        exit 1

/// Skips the tests that slow.txt lists. A line that names no test fails, so that the list cannot rot.
let private withoutSlow (all: Test) =
    let slow =
        System.IO.File.ReadLines(System.IO.Path.Combine(__SOURCE_DIRECTORY__, "slow.txt"))
        |> Seq.filter (fun line -> not (line.StartsWith '#'))
        |> List.ofSeq

    let isNamed (names: string list) (line: string) =
        (String.concat "." names).StartsWith(line, System.StringComparison.Ordinal)

    let isSlow (names: string list) = List.exists (isNamed names) slow
    let names = Test.toTestCodeList all |> List.map _.name

    // `Test.filter` would flatten the lists, and --filter-test-list would then find nothing.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec skipping (above: string list) (tests: Test) =
        match tests with
        | TestLabel(name, inner, _) when isSlow (above @ [ name ]) -> TestLabel(name, inner, Pending)
        | TestLabel(name, inner, state) -> TestLabel(name, skipping (above @ [ name ]) inner, state)
        | TestList(each, state) -> TestList(List.map (skipping above) each, state)
        | Test.Sequenced(how, inner) -> Test.Sequenced(how, skipping above inner)
        | TestCase _ -> tests

    TestList(
        [ if Checkout.isFullRun then all else skipping [] all
          test "every line of the list of slow tests names one" {
              let stale =
                  slow
                  |> List.filter (fun line -> not (List.exists (fun name -> isNamed name line) names))

              Expect.isEmpty stale (String.concat "\n" stale)
          } ],
        Normal
    )

[<EntryPoint>]
let main args =
    Impl.testFromThisAssembly().Value
    |> withoutSlow
    |> runTestsWithCLIArgs [ No_Spinner; Append_Summary_Handler(SummaryHandler totals) ] args
