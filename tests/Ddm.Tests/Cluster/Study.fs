/// One script for the tests of resuming, shards and Slurm, since compiling takes longer than all its runs.
/// The variable STUDY chooses its experiments.
module Ddm.Tests.Study

open System
open System.Collections.Concurrent
open System.IO
open System.Security.Cryptography
open System.Threading
open Expecto

let text =
    """open System
open System.IO
open System.Threading
open Ddm

let variable name = Environment.GetEnvironmentVariable name |> Option.ofObj

// The metric prints a dot for each run, and standard output counts them. After SIGNAL_AT runs it says so, and soon
// after stands still, so a test always finds it with work left.
let out, signalAt, measured = Console.Out, variable "SIGNAL_AT" |> Option.map int, ref 0

Console.SetOut { new TextWriter() with
    member _.Encoding = out.Encoding
    member _.Write(letter: char) =
        if letter <> '·' then out.Write letter
        else
            for limit in Option.toList signalAt do
                let count = Interlocked.Increment &measured.contents
                if count = limit then out.WriteLine "reached"
                if count > limit + 70 then Thread.Sleep Timeout.Infinite }

// A Slurm task waits while the folder HOLD has a file of its number.
for folder in Option.toList (variable "HOLD") do
    for task in Option.toList (variable "SLURM_ARRAY_TASK_ID") do
        while File.Exists(Path.Combine(folder, task)) do
            Thread.Sleep 50

let lead = metric "lead" (fun run ->
    Console.Write '·'
    run.FinalPlus - run.FinalMinus)

let brief = scenario {
    network (regular 20 4)
    sources (opposing 0.1)
    commitment 3
    steps 60
}

let sweep = experiment "study" {
    start brief
    sweep Noise [ 0.2; 0.5; 1.0 ]
    runs 450
    measure [ lead ]
    eachRun
}

let oneCell name = experiment name {
    start brief
    runs 450
}

match defaultArg (variable "STUDY") "sweep" with
| "sweep" -> run sweep |> ignore
| "cell" -> run (oneCell "study") |> ignore
| "figure" -> run (experiment "study" { start brief; sweep Noise [ 0.2; 0.5 ]; runs 70; lines [ Consensus ] }) |> ignore
| "precision" -> run (experiment "study" { start brief; sweep Noise [ 0.2; 1.0 ]; precision Disagreement 0.02 2000 }) |> ignore
| "examples" -> run (experiment "study" { start brief; runs 200; examples }) |> ignore
| "file" -> run (experiment "study" { start (scenario { network (file "ring.csv"); steps 60 }); runs 200; measure [ lead ] }) |> ignore
| "arguments" ->
    let ring = pathArgument "ring" "ring.csv"
    run (experiment "study" { start (scenario { network (file ring); steps 60 }); sweep Noise (argument "noise" [ 0.2 ]); runs 100 }) |> ignore
| "own files" ->
    for name in [ "low"; "high" ] do
        File.WriteAllText("results/high/early.txt", string (Guid.NewGuid()))
        let result = run (oneCell name)
        File.Copy(result.Folder + "/summary.csv", result.Folder + "/mine.txt", true)
        File.AppendAllText(result.Folder + "/mine.txt", name)
| "two" ->
    run sweep |> ignore
    run (experiment "second" { start brief; runs 200; seed 7 }) |> ignore
| "looking" ->
    let first = run sweep
    run (experiment "second" { start brief; runs (first.Cells.Length * 30) }) |> ignore
| _ -> ()
"""

let ring = "a,b\n1,2\n2,3\n3,4\n4,5\n5,1\n"

let private home =
    lazy
        (let scratch = new Checkout.Scratch()
         AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> (scratch :> IDisposable).Dispose())
         scratch.Write("study.fsx", text) |> ignore
         scratch.Write("ring.csv", ring) |> ignore
         // Compiled once here, and not by each of the tests at the same time.
         Tool.ddmWith [ "STUDY", "none" ] scratch.Folder [ "run"; "study.fsx" ]
         |> Tool.succeeded
         |> ignore

         scratch)

let script () = home.Value.Path "study.fsx"

/// The words that run the script, with further flags.
let words (flags: string list) = [ "run"; script () ] @ flags

let run (study: string) (folder: string) (flags: string list) =
    Tool.ddmWith [ "STUDY", study ] folder (words flags)

/// A hash of every file below a folder, but for the working files.
let contents (folder: string) =
    Map
        [ for file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories) do
              let name = Path.GetRelativePath(folder, file)

              if not (name.Contains ".ddm") then
                  name, Convert.ToHexString(SHA256.HashData(File.ReadAllBytes file)) ]

let private references = ConcurrentDictionary<string, Lazy<Map<string, string>>>()

/// What an unbroken run writes in a scratch folder.
let unbroken (study: string) (flags: string list) =
    let compute () =
        use scratch = new Checkout.Scratch()
        run study scratch.Folder flags |> Tool.succeeded |> ignore
        let files = contents scratch.Folder
        Expect.exists files.Keys _.EndsWith("summary.csv") "an unbroken run writes a summary"
        files

    references.GetOrAdd(String.concat " " (study :: flags), lazy (compute ())).Value

let expectUnbroken (study: string) (flags: string list) (folder: string) =
    Expect.equal (contents folder) (unbroken study flags) "the files of an unbroken run"

let checkpoints (result: string) =
    Directory.GetFiles(Path.Combine(result, ".ddm"), "*.runs") |> Array.sort

/// The runs that a command says it has computed.
let computed (outcome: Tool.Outcome) =
    let counts =
        Text.RegularExpressions.Regex.Matches(outcome.Error, @"([\d,]+) runs? computed")

    Expect.isNonEmpty counts $"a count of runs in:\n{outcome.Error}"
    counts |> Seq.sumBy (fun count -> int (count.Groups[1].Value.Replace(",", "")))

/// The deadline only keeps a failure from hanging.
let waitUntil (what: string) (holds: unit -> bool) =
    let deadline = DateTime.UtcNow.AddMinutes 2.0

    while not (holds ()) do
        if DateTime.UtcNow > deadline then
            failtest $"gave up waiting until {what}"

        Thread.Sleep 100

let onlyOnLinux () =
    if not (OperatingSystem.IsLinux()) then
        skiptest "this test needs Linux's signals, limits or shell"
