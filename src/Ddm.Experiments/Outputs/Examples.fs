/// One run of each of the paper's four behaviours, found by searching with the classifier.
module internal Ddm.Examples

open Ddm.Core

[<Literal>]
let private File = "examples.csv"

/// Without sources, about one run in a thousand polarises. So the search goes past the experiment's own runs.
[<Literal>]
let private MostRuns = 32768

let private wanted: Metric list = List.take 4 behaviourMetrics

/// The first run of each behaviour. Batches double, and the answer does not depend on them.
let private search (plan: Plan) (context: Context) (cell: Planned) : int option list =
    let probe = Probes.ofMetrics plan.Classifier true wanted

    let found: int option[] = Array.create wanted.Length None
    let mutable first = 0

    while first < MostRuns && Array.contains None found do
        let job = Job(cell.Cell, probe, plan.Seed, max 256 first, plan.Engine, first)
        let ensemble = Array.head (context.Evaluate [| job |])

        for run in 0 .. job.Runs - 1 do
            for kind in 0 .. found.Length - 1 do
                if found[kind].IsNone && ensemble.Value(run, kind) = 1.0 then
                    found[kind] <- Some(first + run)

        first <- first + job.Runs

    List.ofArray found

let table (plan: Plan) (found: (Planned * string * Run) list) : Artifact =
    seq {
        for cell, name, run in found do
            let leading = Plan.sweptFields plan cell @ [ name; Numbers.whole (int64 run.Index) ]

            for step in 0 .. cell.Cell.Steps do
                leading
                @ List.map Numbers.measured [ float step; run.PlusAt step; run.MinusAt step ]
    }
    |> Table.named
        File
        (Plan.sweptColumns plan
         @ [ "behaviour"; "run"; "step"; "plus_share"; "minus_share" ])

let private make (plan: Plan) (context: Context) : Product =
    let searched =
        [ for cell in Plan.focus plan do
              for kind, index in List.indexed (search plan context cell) do
                  cell,
                  behaviourNames[kind],
                  index |> Option.map (fun found -> Probes.rerun plan Detail.History found cell) ]

    let found =
        [ for cell, name, run in searched do
              if run.IsSome then
                  cell, name, run.Value ]

    { Output.nothing with
        Files = [ table plan found ]
        Panels = [ for cell, name, run in found -> SingleRuns.sharesPanel File [ name; cell.Label ] run ]
        Notes =
            [ for cell, name, run in searched do
                  if run.IsNone then
                      Note.Of $"""None of the first {MostRuns} runs shows {Charts.titled [ name; cell.Label ]}.""" ] }

let output: Output =
    Output.create OutputKind.Examples [ "examples" ] (fun plan ->
        NarrativeChecks.refuseBehaviours "`examples`" (Plan.focus plan)

        { Jobs = [||]
          SearchRuns = int64 MostRuns * int64 (Plan.focus plan).Length
          Make = make plan })
