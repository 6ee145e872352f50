module Ddm.Tests.FunctionTests

open System
open System.IO
open Ddm
open Ddm.Core
open Expecto

let private key (code: obj) = Fingerprint().AddClosure(code).Value

// Each test has top-level values of its own, since tests run at the same time.
let mutable private level = 0.0
let mutable private behind = 0.0
let mutable private dispatched = 0.0
let mutable private late = 0.0
let mutable private looped = 0.0
let mutable private calls = 0
let private weights = Array.zeroCreate<float> 5000
let private law = MathNet.Numerics.Distributions.Normal(0.0, 1.0)

[<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.NoInlining)>]
let private scaled (factor: float) = factor * behind

type private Scorer() =
    override _.ToString() = string dispatched

let private brief = scenario { steps 5 }

[<Tests>]
let tests =
    testList
        "Saving functions"
        [ for name, (code: obj), (change: float -> unit) in
              [ "a top-level value", box (fun () -> level), (fun value -> level <- value)
                "a value behind another function", box (fun () -> scaled 2.0), (fun value -> behind <- value)
                "a value behind a virtual method", box (fun () -> $"{Scorer()}"), (fun value -> dispatched <- value)
                "an item of a long array", box (fun () -> Array.sum weights), (fun value -> weights[4999] <- value) ] do
              test $"a function's key follows {name}" {
                  let keyAt value =
                      change value
                      key code

                  let first, second, again = keyAt 1.0, keyAt 2.0, keyAt 1.0
                  Expect.notEqual second first "after a change"
                  Expect.equal again first "after changing it back"
              }

          test "a function whose inputs cannot be seen, or that has an effect, never has the same key twice" {
              let clock, lines = Diagnostics.Stopwatch.StartNew(), File.ReadLines Tool.path
              let log = ResizeArray<int>()

              for cause, code in
                  [ "File.ReadAllText", box (fun () -> File.ReadAllText "a")
                    "File.ReadAllText", box (lazy (File.ReadAllText "a"))
                    "NetworkWords.file", box (fun () -> file "a")
                    "Environment", box (fun () -> Environment.GetEnvironmentVariable "A")
                    "DateTime.Now", box (fun () -> DateTime.Now)
                    "Random", box (fun () -> Random().Next())
                    "Stopwatch", box (fun () -> clock.ElapsedTicks)
                    "Iterator", box (fun () -> Seq.length lines)
                    "Monitor", box (fun () -> lock log (fun () -> log.Add 1))
                    "changes calls", box (fun () -> calls <- calls + 1) ] do
                  let doubts = ResizeArray()
                  Closure.Doubted.Value <- Action<string> doubts.Add
                  Expect.notEqual (key code) (key code) cause
                  Expect.stringContains doubts[0] cause "the reason"
          }

          test "a loop over a top-level value gets the runs of each value" {
              use scratch = new Checkout.Scratch()

              use session =
                  new Session(
                      { Options.none with
                          Out = Some scratch.Folder },
                      None
                  )

              let own = metric "level" (fun _ -> looped)

              let means =
                  [ for index, value in List.indexed [ 1.0; 2.0; 1.0 ] do
                        looped <- value

                        let study =
                            experiment $"e{index}" {
                                start brief
                                runs 2
                                measure [ own ]
                            }

                        (session.Finish(session.Check study)).Cells[0].Mean own ]

              Expect.equal
                  (means, session.Evaluator.ReusedRuns)
                  ([ 1.0; 2.0; 1.0 ], 2L)
                  "the means, and the reused runs"
          }

          test "ordinary functions keep their keys" {
              let names = dict [ "a", 1.0 ]

              for index, code in
                  List.indexed
                      [ box (fun (run: Run) -> [ for step in 0..5 -> run.PlusAt step ] |> List.averageBy sqrt)
                        box (fun (run: Run) -> law.CumulativeDistribution run.FinalPlus)
                        box (fun (agent: Agent) -> names[agent.Id] + Math.Log(float agent.Degree))
                        box (fun (random: Random) -> seq { random.Next 5 } |> Set.ofSeq |> sprintf "%A")
                        box (fun () ->
                            Array2D.init 2 2 (fun a b -> [| 1; 2; 3; 4; 5; 6; 7; 8 |][a + b])
                            |> fun grid -> grid[1, 1])
                        box (fun () -> if Random(5).Next() < 0 then failwith "never" else printf "") ] do
                  Expect.equal (key code) (key code) $"function {index}"
          }

          test "what is asked for after a value has changed is not saved under the old value" {
              use scratch = new Checkout.Scratch()

              let study =
                  experiment "late" {
                      start (brief.WithBias(byAgent (fun agent -> if agent.Index = 0 then 0.0 else late)))
                      runs 2
                  }

              let finalShare (atRun: float) (afterwards: float) =
                  use session =
                      new Session(
                          { Options.none with
                              Out = Some scratch.Folder },
                          None
                      )

                  late <- atRun
                  let cell = (session.Finish(session.Check study)).Cells[0]
                  late <- afterwards
                  (Array.last (cell.Series PlusShare)).Mean

              Expect.isGreaterThan (finalShare 0.0 1000.0) 0.9 "with a strong bias"
              Expect.equal (finalShare 0.0 0.0) 0.0 "with none"
          }

          test "an input keeps the hash that it had when it was named" {
              use scratch = new Checkout.Scratch()
              let origin = Origin("s.fsx", "script", Some(scratch.Path "s.fsx"))
              origin.Input(scratch.Write("w.txt", "1")) |> ignore
              origin.Input "made later.txt" |> ignore
              scratch.Write("w.txt", "22") |> ignore
              scratch.Write("made later.txt", "3") |> ignore

              let hashes () =
                  Provenance.inputs origin |> List.map snd

              Expect.equal (hashes ()) [ Hashes.ofText "3"; Hashes.ofText "1" ] "after an edit"
              origin.Input "w.txt" |> ignore
              Expect.equal (hashes ()) [ Hashes.ofText "3"; Hashes.ofText "22" ] "once it is named again"
          }

          test "a function that throws is reported with its run and its cell" {
              let study =
                  experiment "e" {
                      start brief
                      sweep Commitment [ 1; 3 ]
                      runs 8
                      measure [ metric "m" (fun run -> float (1 / (run.Index + 10 * run.Scenario.Commitment - 35))) ]
                  }

              try
                  Computation.perform (Evaluator()) (Computation.check study) |> ignore
                  failtest "it ran"
              with :? DivideByZeroException as failure ->
                  Expect.stringContains (snd (Host.explain true failure).Value) "in run 5 of the cell (τ = 3)" "message"
          } ]
