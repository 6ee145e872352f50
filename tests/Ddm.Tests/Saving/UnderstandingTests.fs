/// What a function's key does not understand is not reused.
module Ddm.Tests.UnderstandingTests

open System
open System.Collections.Generic
open System.IO
open Ddm.Core
open Expecto
open MathNet.Numerics.Distributions
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp

type private Person = { Name: string; Age: int }

type private Counter = { mutable Calls: int }

type private Tree = { Children: Tree[]; Label: int }

type private Register() =
    inherit Dictionary<string, int>()

let private key (code: obj) = Fingerprint().AddClosure(code).Value

let private doubts (code: obj) =
    let found = ResizeArray<string>()
    Closure.Doubted.Value <- Action<string> found.Add
    key code |> ignore
    List.ofSeq found

let private holding (value: 'T) : obj = box (fun () -> value)

let private unclear () : (string * obj) list =
    let random, law, counter = Random 1, Normal(0.0, 1.0), { Calls = 0 }
    let log, total, counts = ResizeArray<int>(), ref 0, Array.zeroCreate<int> 3

    [ "hash code", box (fun (agent: Agent) -> hash agent.Id)
      "hash code", box (fun (agent: Agent) -> agent.Id.GetHashCode())
      "hash code", box (fun (agent: Agent) -> hash (agent.Id, 1))
      "hash code", box (fun (agent: Agent) -> hash { Name = agent.Id; Age = 1 })
      "hash code", box (fun (agent: Agent) -> HashCode.Combine(agent.Index, 1))
      "hash code", box (fun (agent: Agent) -> StringComparer.Ordinal.GetHashCode agent.Id)
      "hash code", box (fun (agent: Agent) -> LanguagePrimitives.PhysicalHash agent.Id)
      "ImmutableHashSet",
      box (fun (ids: string[]) -> Collections.Immutable.ImmutableHashSet.CreateRange ids |> Seq.head)
      "Hashtable", holding (Collections.Hashtable())
      "ConcurrentDictionary", holding (Collections.Concurrent.ConcurrentDictionary<int, int>())
      "Dictionary", holding (Register())
      "WeakReference", holding (WeakReference log)
      "Name", box (fun (value: obj) -> value.GetType().Name)
      "Type.GetType", box (fun () -> Type.GetType "Settings")
      "CurrentCulture", box (fun () -> Globalization.CultureInfo.CurrentCulture)
      "ToLocalTime", box (fun (time: DateTime) -> time.ToLocalTime())
      "RandomShuffle", box (fun (ids: int list) -> List.randomShuffle (0 :: ids))
      "Parallel", box (fun (values: float[]) -> Array.Parallel.map sqrt values)
      "Normal.Sample", box (fun () -> Normal.Sample(0.0, 1.0))
      "GeneratePermutation", box (fun () -> MathNet.Numerics.Combinatorics.GeneratePermutation 3)
      "draws from a Normal", box (fun () -> law.Sample())
      "draws from a Normal", box (fun () -> Normal(0.0, 1.0).Sample())
      "a Random that all runs share", box (fun () -> random.Next())
      "a Random that all runs share", holding (lazy (random.Next()))
      "share (List)", box (fun () -> log.Add 1)
      "share (FSharpRef)", box (fun () -> total.Value <- total.Value + 1)
      "share (Int32 array)", box (fun (run: Run) -> counts[0] <- run.Index)
      "share (Counter)", box (fun () -> counter.Calls <- counter.Calls + 1) ]

let private ordinary () : obj list =
    let people, pairs = [ { Name = "a"; Age = 1 } ], HashSet [ "1", "a" ]

    let pattern, later =
        Text.RegularExpressions.Regex "(?<first>a)b", lazy (Map [ "a", 1 ])

    [ box (fun (agent: Agent) -> List.contains { Name = agent.Id; Age = 1 } people)
      box (fun (agent: Agent) -> pairs.Contains((agent.Id, "a")) || pattern.IsMatch agent.Id)
      box (fun (agent: Agent) -> later.Value.TryFind(agent.Id.ToLower()))
      box (fun (agent: Agent) -> hash agent.Index + hash (agent.Index, agent.Degree))
      box (fun (ids: string list) -> ids |> List.countBy id |> dict, List.distinct ids)
      box (fun (random: Random) -> Normal(0.0, 1.0, random).Sample() + Normal.Sample(random, 0.0, 1.0))
      box (fun (random: Random) -> List.randomShuffleWith random [ 1; 2 ])
      box (fun (values: float[]) -> MathNet.Numerics.Statistics.Statistics.Median values + 1.0)
      box (fun (run: Run) ->
          let counts, seen, queue = Array.zeroCreate<int> 3, HashSet<int>(), Queue<int>()
          counts[run.FinalStanceOf 0 + 1] <- 1
          queue.Enqueue 1
          seen.Add(queue.Dequeue()), counts) ]

/// Each line's result follows something that an edit changes, and that is in none of the function's instructions.
let private script =
    """let b = scenario { agents 10; steps 2 }
let show name m = printfn "%s %g" name ((run (experiment name { start b; runs 4; measure [ m ] })).Cells[0].Mean m)
let one holds = if holds then 1.0 else 0.0
let watched = System.Collections.Generic.HashSet<string>([ "left" ], System.StringComparer.Ordinal)
show "comparer" (metric "m" (fun _ -> one (watched.Contains "Left")))
type Party = Lfet | Right
let party = List.head [ Lfet ]
show "union" (metric "m" (fun _ -> one (string party = "Le" + "ft")))
type Side = Up = 1 | Down = 0
let side = List.head [ Side.Up ]
show "enum" (metric "m" (fun _ -> float (int side - 1)))
let boxed = box 1
show "boxed" (metric "m" (fun _ -> one (boxed :? float)))
let friends = System.Collections.Generic.HashSet [ "1", "a"; "2", "a" ]
show "pairs" (metric "m" (fun run -> one (friends.Contains(((run.Agent 1).Id, "a")))))
show "hash" (metric "m" (fun run -> one (hash (run.Agent 0).Id % 2 < 2)))
"""

[<Tests>]
let tests =
    testList
        "Saving understands"
        [ test "values that a function can tell apart have different keys" {
              let leaf = { Children = [||]; Label = 0 }

              let over (children: Tree list) =
                  { leaf with
                      Children = Array.ofList children }

              let fresh () = { Children = [| leaf |]; Label = 0 }
              let names (comparer: StringComparer) = HashSet<string>([ "left" ], comparer)

              let sides (comparer: StringComparer) =
                  Dictionary(dict [ "left", 1 ], comparer)

              let exact, loose = StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase
              let noon (kind: DateTimeKind) = DateTime(2020, 1, 1, 12, 0, 0, kind)

              for name, one, other in
                  [ "a set's comparer", holding (names exact), holding (names loose)
                    "a table's comparer", holding (sides exact), holding (sides loose)
                    "a sorted set's", holding (SortedSet([ "a" ], exact)), holding (SortedSet([ "a" ], loose))
                    "behind a wrapper", holding ((sides exact).AsReadOnly()), holding ((sides loose).AsReadOnly())
                    "a boxed number", holding (box 1), holding (box 1.0)
                    "boxed text", holding [| box 1 |], holding [| box "1" |]
                    "a boxed table", holding (box (Dictionary<int, int>())), holding (box (Dictionary<int, float>()))
                    "no text", holding "", holding (null: string)
                    "a time's kind", holding (noon DateTimeKind.Utc), holding (noon DateTimeKind.Local)
                    "nested arrays", holding [| box 1; [| box 2 |] |], holding [| box [| box 1; 2 |] |]
                    "a tree's shape", holding (over [ fresh (); fresh () ]), holding (over [ over [ fresh (); leaf ] ]) ] do
                  Expect.isEmpty (doubts one @ doubts other) name
                  Expect.notEqual (key one) (key other) name
          }

          test "what is not understood is named, and never has the same key twice" {
              for index, (cause, code) in List.indexed (unclear ()) do
                  Expect.stringContains (String.concat "" (doubts code)) cause $"function {index}"
                  Expect.notEqual (key code) (key code) cause
          }

          test "ordinary functions raise no doubt" {
              for index, (code, twin) in List.indexed (List.zip (ordinary ()) (ordinary ())) do
                  Expect.equal (doubts code) [] $"function {index}"
                  Expect.equal (key code) (key twin) $"function {index}"
          }

          test "a value in a library's file-local class is in the key" {
              Checkout.onlyInFullRun ()

              let source =
                  """file static class Store { public static int Side; }
public static class Lib { public static int Side { get => Store.Side; set => Store.Side = value; } }"""

              use image = new MemoryStream()

              CSharpCompilation
                  .Create(
                      "Lib",
                      [ CSharpSyntaxTree.ParseText(source, path = "Lib.cs") ],
                      [ MetadataReference.CreateFromFile typeof<obj>.Assembly.Location ],
                      CSharpCompilationOptions OutputKind.DynamicallyLinkedLibrary
                  )
                  .Emit(image)
              |> ignore

              let side =
                  Reflection.Assembly.Load(image.ToArray()).GetType("Lib").GetProperty "Side"

              let keyAt (value: int) =
                  side.SetValue(null, value)
                  key (side.GetMethod.CreateDelegate<Func<int>>())

              Expect.equal (keyAt 1) (keyAt 1) "the same value"
              Expect.notEqual (keyAt 1) (keyAt -1) "another"
          }

          test "another process reuses what is unchanged, and nothing that an edit has touched" {
              Checkout.onlyInFullRun ()
              use scratch = new Checkout.Scratch()

              let perform (text: string) =
                  scratch.Write("s.fsx", text) |> ignore
                  Tool.ddm scratch.Folder [ "run"; "s.fsx" ] |> Tool.succeeded

              let before = perform script
              Expect.stringContains before.Out "comparer 0\nunion 0\nenum 0\nboxed 0\n" "at first"
              Expect.stringContains before.Error "takes a hash code" "the note"
              Expect.equal (Study.computed (perform script)) 4 "only the runs that take a hash code"

              let after =
                  script
                      .Replace("Ordinal", "OrdinalIgnoreCase")
                      .Replace("Lfet", "Left")
                      .Replace("Up = 1", "Up = 2")
                      .Replace("box 1", "box 1.0")
                  |> perform

              Expect.stringContains after.Out "comparer 1\nunion 1\nenum 1\nboxed 1\n" "after the edits"
          } ]
