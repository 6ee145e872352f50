namespace Ddm

open System
open System.Collections.Generic
open System.Globalization
open System.IO
open CsvHelper
open Ddm.Core

/// What a check of a result has found.
[<NoEquality; NoComparison>]
type internal Finding =
    | Differs of string
    /// A file, and a column unless it is empty, in which a correction explains every difference.
    | Corrected of Correction * file: string * column: string

/// Compares a stored result with its manifest, and with the same work done again.
module internal Verification =
    /// Figures and the report follow from the tables, and their bytes may change with a release.
    let private isTable (name: string) : bool =
        name.EndsWith ".csv" || name.EndsWith ".graphml"

    let hasTables (manifest: Manifest) : bool =
        List.exists (fst >> isTable) manifest.Files

    let private changed (what: string) (folder: string) (files: (string * string) list) : Finding list =
        [ for name, hash in files do
              let path = Path.Combine(folder, name)

              if Hashes.matches hash path then
                  ()
              elif File.Exists path then
                  Differs $"{what}{name} has changed since the result was made"
              else
                  Differs $"{what}{name} is missing" ]

    let changedTables (folder: string) (manifest: Manifest) : Finding list =
        changed "" folder (List.filter (fst >> isTable) manifest.Files)

    let changedInputs (scriptFolder: string) (manifest: Manifest) : Finding list =
        changed "the input " scriptFolder manifest.Inputs

    let private rows (path: string) : string[] seq =
        seq {
            let lenient =
                Configuration.CsvConfiguration(CultureInfo.InvariantCulture, BadDataFound = null)

            use parser = new CsvParser(File.OpenText path, lenient)

            while parser.Read() do
                // Git may have changed the ends of lines within a field too.
                parser.Record |> Array.map _.Replace("\r\n", "\n")
        }

    /// One file of a result, and all that is needed to judge a difference in it.
    [<NoEquality; NoComparison>]
    type private Comparison =
        {
            Stored: string
            Plan: Plan
            Corrections: Correction list
            /// The whole file, as a discrepancy.
            Whole: Discrepancy
            /// Whether each row is made from the runs of its own cell of the plan alone.
            IsByCell: bool
        }

        member this.Judge(place: Discrepancy, difference: unit -> string) : Finding =
            match this.Corrections |> List.tryFind (fun correction -> correction.Explains place) with
            | Some correction -> Corrected(correction, place.File, place.Column)
            | None -> Differs(difference ())

    /// Only stored columns count, since a release may add some. `wanted` picks the stored rows that the fresh table has.
    /// Of the differences in one cell, the first is given.
    let private differingRows (table: Comparison) (wanted: int -> bool) (fresh: string) : Finding list =
        let name = table.Whole.File
        let header = rows table.Stored |> Seq.tryHead |> Option.defaultValue [||]
        let freshHeader = Seq.head (rows fresh)
        let places = header |> Array.map (fun column -> Array.IndexOf(freshHeader, column))

        let labels =
            Plan.sweptColumns table.Plan
            |> List.filter (fun column -> Array.contains column freshHeader)

        let cellsByLabel =
            lazy (table.Plan.Cells |> Array.groupBy (Plan.sweptFields table.Plan) |> dict)

        let found = Dictionary<string, Finding>()

        let shape (difference: string) =
            found["rows"] <- table.Judge(table.Whole, fun () -> $"{name} has {difference} than the script now gives")

        let compareRow (line: int) (row: string[]) (again: string[]) =
            let field (column: int) =
                Array.tryItem column row |> Option.defaultValue ""

            for column in 0 .. header.Length - 1 do
                if field column <> again[places[column]] then
                    let swept = [ for label in labels -> again[Array.IndexOf(freshHeader, label)] ]
                    let cell = List.map2 (sprintf "%s = %s") labels swept |> String.concat ", "

                    let place =
                        { table.Whole with
                            Column = header[column]
                            Stored = fun other -> field (Array.IndexOf(header, other))
                            Cells =
                                if table.IsByCell && cellsByLabel.Value.ContainsKey swept then
                                    cellsByLabel.Value[swept] |> Seq.map _.Cell
                                else
                                    table.Whole.Cells }

                    let describe () =
                        Charts.titled [ name; $"line {line}"; (if cell = "" then "" else $"cell ({cell})") ]
                        + $": {header[column]} is {field column}, but comes out as {again[places[column]]}"

                    match table.Judge(place, describe) with
                    | Differs _ as finding -> found.TryAdd("cell " + cell, finding)
                    | Corrected(correction, _, _) as finding -> found.TryAdd($"{correction.Name} {column}", finding)
                    |> ignore

        if header.Length = 0 || Array.contains -1 places then
            [ Differs $"{name} has other columns than the script now gives" ]
        else
            use again = (rows fresh |> Seq.skip 1).GetEnumerator()

            for index, row in rows table.Stored |> Seq.skip 1 |> Seq.indexed |> Seq.filter (fst >> wanted) do
                if again.MoveNext() then
                    compareRow (index + 2) row again.Current
                else
                    shape "more rows"

            if again.MoveNext() then
                shape "fewer rows"

            List.ofSeq found.Values

    let private compare (file: Comparison) (wanted: int -> bool) (artifact: Artifact) : Finding list =
        let fresh = Path.GetTempFileName()

        try
            using (File.Create fresh :> Stream) artifact.Write

            if
                not (File.Exists file.Stored)
                || Hashes.matches (Hashes.ofFile fresh) file.Stored
            then
                []
            elif artifact.File.EndsWith ".csv" then
                differingRows file wanted fresh
            else
                [ file.Judge(file.Whole, fun () -> $"{artifact.File} comes out differently") ]
        finally
            File.Delete fresh

    /// `others` are the cells beyond the plan's that methods and claims have run.
    let private comparison
        (folder: string, manifest: Manifest)
        (plan: Plan, others: Cell seq)
        (output: Output, notes: string list)
        (name: string)
        : Comparison =
        let words = List.ofArray (output.Description.Split ' ')

        let isByCell =
            List.contains
                words.Head
                [ "summary"
                  "eachRun"
                  "scatter"
                  "series"
                  "trace"
                  "trajectory"
                  "follow"
                  "eachNode" ]

        { Stored = Path.Combine(folder, name)
          Plan = plan
          Corrections = Corrections.since manifest
          IsByCell = isByCell
          Whole =
            { File = name
              Column = ""
              Stored = fun _ -> ""
              Output = words
              Notes = notes
              Cells = Seq.append (plan.Cells |> Seq.map _.Cell) (if isByCell then Seq.empty else others)
              Metrics = plan.Metrics } }

    /// Before its correction, `precision` chose other numbers of runs. The stored ones are taken, so that all else can
    /// still be checked.
    let private withStoredRuns (folder: string) (manifest: Manifest) (work: Checked) : Checked * Finding list =
        let summary = Path.Combine(folder, Summary.File)

        match
            work.Experiment.Precision, Corrections.since manifest |> List.tryFind (_.Name >> (=) Corrections.Precision)
        with
        | Some precision, Some correction when not precision.Metric.IsChance && File.Exists summary ->
            let table = List.ofSeq (rows summary)
            let column = table |> List.tryHead |> Option.bind (Array.tryFindIndex ((=) "runs"))

            let stored =
                [| for row in table do
                       match Int32.TryParse(column |> Option.bind (fun at -> Array.tryItem at row) |> Option.toObj) with
                       | true, runs when runs >= 1 && runs <= work.Plan.Runs -> runs
                       | _ -> () |]

            if stored.Length <> work.Plan.Cells.Length then
                work, []
            else
                let cells =
                    Array.map2 (fun (cell: Planned) runs -> { cell with Runs = runs }) work.Plan.Cells stored

                { Experiment =
                    { work.Experiment with
                        Precision = None }
                  Plan = Planner.withCells work.Experiment cells work.Plan },
                [ Corrected(correction, Summary.File, "runs") ]
        | _ -> work, []

    let private whole (folder: string) (manifest: Manifest) (evaluator: Evaluator) (work: Checked) : Finding list =
        let computed = Computation.perform evaluator work

        let written =
            [ for output, product in List.zip (Experiment.outputs work.Experiment) computed.Products do
                  for artifact in product.Files -> (output, product.Notes), artifact ]

        [ for name, _ in manifest.Files do
              match written |> List.tryFind (fun (_, artifact) -> artifact.File = name) with
              | Some(output, artifact) ->
                  let file =
                      comparison (folder, manifest) (computed.Plan, computed.Measured) output name

                  yield! compare file (fun _ -> true) artifact
              | None when isTable name -> Differs $"the script no longer gives {name}"
              | None -> () ]

    /// The summary's rows of some cells, which the result's seed chooses.
    let private sampled
        (folder: string)
        (manifest: Manifest)
        (count: int)
        (evaluator: Evaluator)
        (work: Checked)
        : Finding list =
        let order = Array.init work.Plan.Cells.Length id
        Rng().Start(work.Plan.Seed, 0, Purpose.Design).ChooseFirst(order, min count order.Length)
        let chosen = order |> Array.truncate count |> Array.sort

        let pick (plan: Plan) =
            { plan with
                Cells = chosen |> Array.map (fun index -> plan.Cells[index]) }

        let settle (precision: Precision) (plan: Plan) =
            { plan with
                Cells = fst (RunsByPrecision.settle precision evaluator.Evaluate plan) }

        let plan =
            match work.Experiment.Precision with
            // A contrast needs its baselines, which may not be among the chosen.
            | Some precision when (Metric.baseline precision.Metric).IsSome -> pick (settle precision work.Plan)
            | Some precision -> settle precision (pick work.Plan)
            | None -> pick work.Plan

        Summary.part work.Plan plan (evaluator.Evaluate(Probes.summaryJobs plan))
        |> Table.write
        |> Artifact.ofWriter Summary.File
        |> compare (comparison (folder, manifest) (plan, [||]) (Summary.output, []) Summary.File) (set chosen).Contains

    /// Computes every table again, or only a sample of the summary's cells.
    let rerun
        (folder: string)
        (manifest: Manifest)
        (sample: int option)
        (evaluator: Evaluator)
        (work: Checked)
        : Finding list =
        let work, runs = withStoredRuns folder manifest work

        match sample with
        | Some count when work.Experiment.HasCells -> sampled folder manifest count evaluator work @ runs
        | _ -> whole folder manifest evaluator work @ runs
