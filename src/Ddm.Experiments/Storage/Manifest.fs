namespace Ddm

open System
open System.IO
open System.Text.Json.Nodes

/// Leads from a result back to what made it.
[<NoEquality; NoComparison>]
type internal Manifest =
    {
        Experiment: string
        Version: string
        Engine: string
        EngineVersion: int
        Seed: int64
        Runs: int
        /// `--runs` and `--seed`, where they replaced the script's own.
        RunsGiven: int option
        SeedGiven: int64 option
        /// What `--set` gave. A path is relative to the script.
        Arguments: (string * string) list
        /// The names of the corrections of earlier releases that it was made with.
        Corrections: string list
        /// Each package's name and version.
        Packages: (string * string) list
        /// The name of a built-in experiment, or of a script's file.
        Script: string
        /// The script's folder, relative to the result. None for a built-in experiment that takes nothing from outside.
        ScriptFolder: string option
        ScriptHash: string
        /// Paths relative to the script, with their hashes.
        Inputs: (string * string) list
        /// Folders within this one that have manifests of their own.
        Parts: string list
        Files: (string * string) list
        /// For people and for `git diff`: the tool reads the script instead.
        Plan: JsonNode
        /// The commit, and whether the tree was dirty.
        Git: (string * bool) option
    }

module internal Manifest =
    [<Literal>]
    let File = "manifest.json"

    [<Literal>]
    let ScriptCopy = "script.fsx"

    /// The name under which a result keeps the script or the study document that has this name.
    let copyOf (script: string) : string =
        if script.EndsWith(".json", StringComparison.OrdinalIgnoreCase) then
            "study.json"
        else
            ScriptCopy

    [<Literal>]
    let private Format = 1

    let toolVersion: string = typeof<Manifest>.Assembly.GetName().Version.ToString 3

    let toText (manifest: Manifest) : string =
        let git (commit: string, dirty: bool) =
            Json.record [ "commit", Json.text commit; "dirty", JsonValue.Create dirty ]

        Json.record
            [ "format", Json.whole Format
              "experiment", Json.text manifest.Experiment
              "ddm", Json.text manifest.Version
              "engine",
              Json.record
                  [ "name", Json.text manifest.Engine
                    "version", Json.whole manifest.EngineVersion ]
              if not manifest.Corrections.IsEmpty then
                  "corrections", Json.list (List.map Json.text manifest.Corrections)
              "seed", Json.whole manifest.Seed
              "runs", Json.whole manifest.Runs
              "flags",
              Json.record
                  [ "runs", Json.optional (int64 >> Json.whole) manifest.RunsGiven
                    "seed", Json.optional Json.whole manifest.SeedGiven
                    if not manifest.Arguments.IsEmpty then
                        "set", Json.texts manifest.Arguments ]
              "script",
              Json.record
                  [ "name", Json.text manifest.Script
                    "folder", Json.optional Json.text manifest.ScriptFolder
                    "sha256", Json.text manifest.ScriptHash ]
              "git", Json.optional git manifest.Git
              "inputs", Json.texts manifest.Inputs
              if not manifest.Packages.IsEmpty then
                  "packages", Json.texts manifest.Packages
              "files", Json.texts manifest.Files
              "parts", Json.list (List.map Json.text manifest.Parts)
              "plan", manifest.Plan.DeepClone() ]
        |> Json.write

    /// A manifest may come from anyone, and must not point outside its folder.
    let private ownName (name: string) : string =
        if name = "" || name.StartsWith '.' || name.IndexOfAny [| '/'; '\\'; ':' |] >= 0 then
            raise (FormatException name)

        name

    let private ofJson (root: JsonNode) : Manifest =
        let text (node: JsonNode) = node.GetValue<string>()

        // The first release wrote none of these.
        let optional (read: JsonNode -> 'T list) (node: JsonNode) = if isNull node then [] else read node

        let engine, flags, script = root["engine"], root["flags"], root["script"]

        { Experiment = text root["experiment"]
          Version = text root["ddm"]
          Engine = text engine["name"]
          EngineVersion = engine["version"].GetValue()
          Seed = root["seed"].GetValue()
          Runs = root["runs"].GetValue()
          RunsGiven = Option.ofObj flags["runs"] |> Option.map _.GetValue()
          SeedGiven = Option.ofObj flags["seed"] |> Option.map _.GetValue()
          Arguments = optional Json.pairs flags["set"]
          Corrections =
            root["corrections"]
            |> optional (fun names -> [ for name in names.AsArray() -> text name ])
          Packages = optional Json.pairs root["packages"]
          Script = text script["name"]
          ScriptFolder = Option.ofObj script["folder"] |> Option.map text
          ScriptHash = text script["sha256"]
          Inputs = Json.pairs root["inputs"]
          Parts = [ for part in root["parts"].AsArray() -> ownName (text part) ]
          Files = [ for name, hash in Json.pairs root["files"] -> ownName name, hash ]
          Plan = root["plan"].DeepClone()
          Git =
            Option.ofObj root["git"]
            |> Option.map (fun git -> text git["commit"], git["dirty"].GetValue()) }

    /// None where the folder has no manifest.
    let tryRead (folder: string) : Manifest option =
        let path = Path.Combine(folder, File)

        if IO.File.Exists path then
            Some(Json.read path Format "restore it, move it away, or choose another folder" ofJson)
        else
            None
