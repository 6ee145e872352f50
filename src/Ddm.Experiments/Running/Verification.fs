/// Compares a stored result with its manifest, and with the same work done again.
module internal Ddm.Verification

open System
open System.Collections.Generic
open System.Globalization
open System.IO
open CsvHelper
open Ddm.Core

/// Figures and the report follow from the tables, and their bytes may change with a release.
let private isTable (name: string) : bool =
    name.EndsWith ".csv" || name.EndsWith ".graphml"

let private changed (what: string) (folder: string) (files: (string * string) list) : string list =
    [ for name, hash in files do
          match Hashes.ofFile (Path.Combine(folder, name)) with
          | "" -> $"{what}{name} is missing"
          | now when now <> hash -> $"{what}{name} has changed since the result was made"
          | _ -> () ]

let changedFiles (folder: string) (manifest: Manifest) : string list =
    changed
        ""
        folder
        (manifest.Files
         |> List.filter (fun (name, _) -> isTable name || name = Manifest.ScriptCopy))

let changedInputs (scriptFolder: string) (manifest: Manifest) : string list =
    changed "the input " scriptFolder manifest.Inputs

let private rows (path: string) : string[] seq =
    seq {
        let lenient =
            Configuration.CsvConfiguration(CultureInfo.InvariantCulture, BadDataFound = null)

        use parser = new CsvParser(File.OpenText path, lenient)

        while parser.Read() do
            parser.Record
    }

/// Stored rows that were not computed again, by cell. Only stored columns count, since a release may add some.
/// `wanted` picks the stored rows that the fresh table has.
let private differingRows (plan: Plan) (wanted: int -> bool) (stored: string) (fresh: string) : string list =
    let name = Path.GetFileName stored

    let header, freshHeader =
        rows stored |> Seq.tryHead |> Option.defaultValue [||], rows fresh |> Seq.head

    let places = header |> Array.map (fun column -> Array.IndexOf(freshHeader, column))

    let labels =
        Plan.sweptColumns plan
        |> List.filter (fun column -> Array.contains column freshHeader)

    let found = Dictionary<string, string>()

    if header.Length = 0 || Array.contains -1 places then
        [ $"{name} has other columns than the script now gives" ]
    else
        use again = (rows fresh |> Seq.skip 1).GetEnumerator()

        for index, row in rows stored |> Seq.skip 1 |> Seq.indexed |> Seq.filter (fst >> wanted) do
            if not (again.MoveNext()) then
                found.TryAdd("more", $"{name} has more rows than the script now gives")
                |> ignore
            else
                let field (column: int) =
                    Array.tryItem column row |> Option.defaultValue ""

                for column in
                    seq { 0 .. header.Length - 1 }
                    |> Seq.filter (fun column -> field column <> again.Current[places[column]])
                    |> Seq.truncate 1 do
                    let cell =
                        labels
                        |> List.map (fun label -> $"{label} = {again.Current[Array.IndexOf(freshHeader, label)]}")
                        |> String.concat ", "

                    let place =
                        Charts.titled [ name; $"line {index + 2}"; (if cell = "" then "" else $"cell ({cell})") ]

                    found.TryAdd(
                        cell,
                        $"{place}: {header[column]} is {field column}, but comes out as {again.Current[places[column]]}"
                    )
                    |> ignore

        [ yield! found.Values
          if again.MoveNext() then
              $"{name} has fewer rows than the script now gives" ]

let private compare (folder: string) (plan: Plan) (wanted: int -> bool) (artifact: Artifact) : string list =
    let stored, fresh = Path.Combine(folder, artifact.File), Path.GetTempFileName()

    try
        using (File.Create fresh :> Stream) artifact.Write

        if not (File.Exists stored) || Hashes.ofFile stored = Hashes.ofFile fresh then
            []
        elif artifact.File.EndsWith ".csv" then
            differingRows plan wanted stored fresh
        else
            [ $"{artifact.File} comes out differently" ]
    finally
        File.Delete fresh

/// Every table again.
let whole (folder: string) (manifest: Manifest) (computed: Computed) : string list =
    let artifacts = computed.Products |> List.collect _.Files

    [ for name, _ in manifest.Files do
          match artifacts |> List.tryFind (fun artifact -> artifact.File = name) with
          | Some artifact -> yield! compare folder computed.Plan (fun _ -> true) artifact
          | None when isTable name -> $"the script no longer gives {name}"
          | None -> () ]

/// The summary's rows of some cells, which the result's seed chooses.
let sampled (folder: string) (count: int) (evaluator: Evaluator) (work: Checked) : string list =
    let order = Array.init work.Plan.Cells.Length id
    Rng().Start(work.Plan.Seed, 0, Purpose.Design).ChooseFirst(order, min count order.Length)
    let chosen = order |> Array.truncate count |> Array.sort

    let plan =
        { work.Plan with
            Cells = chosen |> Array.map (fun index -> work.Plan.Cells[index]) }

    let plan =
        match work.Experiment.Precision with
        | Some precision ->
            { plan with
                Cells = fst (RunsByPrecision.settle precision evaluator.Evaluate plan) }
        | None -> plan

    Summary.table plan (evaluator.Evaluate(Probes.summaryJobs plan))
    |> Table.write
    |> Artifact.ofWriter Summary.File
    |> compare folder plan (set chosen).Contains
