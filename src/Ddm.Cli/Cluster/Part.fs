namespace Ddm.Cli

open System
open System.IO
open System.Text.Json.Nodes
open Ddm
open Ddm.Core

/// The record that a finished shard leaves. Its runs are in the checkpoints.
type internal Part =
    {
        Identity: Identity
        Shard: Shard
        Finished: DateTimeOffset
        /// The result's full path, on the machine that ran the shard.
        Root: string
        /// The script's folder, relative to the result. None for built-in experiments.
        ScriptFolder: string option
        /// Where the command was given, relative to the result.
        WorkingFolder: string
        /// Whether `--out` chose the folder, which decides where a script's later experiments go.
        OutGiven: bool
        /// The names of the corrections that its ddm had.
        Corrections: string list
    }

module internal Part =
    [<Literal>]
    let private Format = 1

    let folder (root: string) : string =
        Path.Combine(ResultFolder.workspace root, "parts")

    /// Parts of different experiments or splits never share a name, so copying folders together loses none.
    let path (root: string) (part: Part) : string =
        Path.Combine(folder root, $"{part.Shard.Index}-of-{part.Shard.Count}-{Identity.key part.Identity}.json")

    /// Rising numbers as Slurm writes them: "1-3,7".
    let ranges (numbers: int list) : string =
        numbers
        |> List.indexed
        |> List.groupBy (fun (place, number) -> number - place)
        |> List.map (fun (_, stretch) ->
            match snd stretch.Head, snd (List.last stretch) with
            | first, last when first = last -> $"{first}"
            | first, last -> $"{first}-{last}")
        |> String.concat ","

    /// "part 2 of 7", or "parts 1-3,7 of 7".
    let named (count: int) (numbers: int list) : string =
        $"""{(if numbers.Length = 1 then "part" else "parts")} {ranges numbers} of {count}"""

    let private toJson (part: Part) : JsonNode =
        let identity = part.Identity

        Json.record
            [ "format", Json.whole Format
              "part", Json.whole part.Shard.Index
              "of", Json.whole part.Shard.Count
              "finished", JsonValue.Create part.Finished
              "script", Json.text identity.Script
              "sha256", Json.text identity.ScriptHash
              "inputs", Json.texts identity.Inputs
              "runs", Json.optional (int64 >> Json.whole) identity.Runs
              "seed", Json.optional Json.whole identity.Seed
              "set", Json.texts identity.Arguments
              "engine", Json.whole identity.Engine
              "plans", Json.texts identity.Plans
              "result", Json.text part.Root
              "scriptFolder", Json.optional Json.text part.ScriptFolder
              "workingFolder", Json.text part.WorkingFolder
              "outGiven", JsonValue.Create part.OutGiven
              "corrections", Json.list (List.map Json.text part.Corrections) ]

    let private ofJson (root: JsonNode) : Part =
        let optional (name: string) = Option.ofObj root[name]

        { Identity =
            { Script = root["script"].GetValue()
              ScriptHash = root["sha256"].GetValue()
              Inputs = Json.pairs root["inputs"]
              Runs = optional "runs" |> Option.map _.GetValue()
              Seed = optional "seed" |> Option.map _.GetValue()
              Arguments = optional "set" |> Option.map Json.pairs |> Option.defaultValue []
              Engine = root["engine"].GetValue()
              Plans = Json.pairs root["plans"] }
          Shard = Shard(root["part"].GetValue(), root["of"].GetValue())
          Finished = root["finished"].GetValue()
          Root = root["result"].GetValue()
          ScriptFolder = optional "scriptFolder" |> Option.map _.GetValue()
          WorkingFolder = root["workingFolder"].GetValue()
          OutGiven = root["outGiven"].GetValue()
          Corrections =
            [ for names in Option.toList (optional "corrections") do
                  for name in names.AsArray() -> name.GetValue() ] }

    /// Readers see the file whole or not at all.
    let private replace (file: string) (text: string) : unit =
        let draft = $"{file}.{Guid.NewGuid():N}"
        Directory.CreateDirectory(Path.GetDirectoryName file) |> ignore

        try
            File.WriteAllText(draft, text)
            File.Move(draft, file, overwrite = true)
        finally
            File.Delete draft

    let record (options: Options) (survey: Survey) (shard: Shard) : unit =
        let root = Path.GetFullPath survey.Root
        let relative = Provenance.relative root

        let part =
            { Identity = survey.Identity
              Shard = shard
              Finished = DateTimeOffset.UtcNow
              Root = root
              ScriptFolder =
                survey.Path
                |> Option.map (fun script -> relative (Path.GetDirectoryName script))
              WorkingFolder = relative Environment.CurrentDirectory
              OutGiven = options.Out.IsSome
              Corrections = Corrections.all |> List.map _.Name }

        replace (path root part) (Json.write (toJson part))

    /// A record that cannot be read counts as missing. Its name repeats its content, which so is checked.
    let private tryRead (root: string) (file: string) : Part option =
        let sound (node: JsonNode) =
            let part = ofJson node

            if path root part = file then
                part
            else
                raise (FormatException file)

        try
            Some(Json.read file Format "it is left out" sound)
        with :? BadInputException as damage ->
            Notices.note damage.Message
            None

    /// The newest first.
    let all (root: string) : Part list =
        if Directory.Exists(folder root) then
            Directory.GetFiles(folder root, "*.json")
            |> Seq.choose (tryRead root)
            |> Seq.sortByDescending _.Finished
            |> List.ofSeq
        else
            []

    let private mergeMark (root: string) : string = Path.Combine(folder root, "merged")

    let private mergeState (root: string) (identity: Identity) : string =
        $"{Identity.key identity} {Hashes.ofFile (Path.Combine(root, Manifest.File))}\n"

    let markMerged (root: string) (identity: Identity) : unit =
        replace (mergeMark root) (mergeState root identity)

    let private isIntact (result: string) : bool =
        Manifest.tryRead result
        |> Option.exists (fun manifest ->
            manifest.Files
            |> List.forall (fun (name, hash) -> Hashes.ofFile (Path.Combine(result, name)) = hash))

    /// Whether the folder still holds what a merge of this experiment wrote.
    let isMerged (root: string) (identity: Identity) : bool =
        File.Exists(mergeMark root)
        && File.ReadAllText(mergeMark root) = mergeState root identity
        && isIntact root
        && (Manifest.tryRead root).Value.Parts
           |> List.forall (fun name -> isIntact (Path.Combine(root, name)))
