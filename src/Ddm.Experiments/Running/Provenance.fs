/// What leads from a result back to its making: its command, and its manifest.
module internal Ddm.Provenance

open System
open System.IO
open System.Text.Json.Nodes
open Ddm.Core

let relative (from: string) (path: string) : string =
    Path.GetRelativePath(from, path).Replace('\\', '/')

/// Paths relative to the script, with their hashes.
let inputs (origin: Origin) : (string * string) list =
    [ for path, sighting in origin.Inputs -> origin.Relative path, sighting.Hash ]

/// The words that make a result again, in the folder where they were first given. They leave out `--out`, so that a
/// result's bytes do not depend on where it was put.
let command (options: Options) (origin: Origin) : string list =
    let script =
        match origin.Path |> Option.map (relative Environment.CurrentDirectory) with
        | Some path when path.StartsWith '-' -> "./" + path
        | path -> defaultArg path origin.Name

    [ "ddm"; "run"; script ]
    @ Options.flags
        { options with
            Arguments = origin.Given }

let private planJson (origin: Origin) (work: Checked) (plan: Plan) (settings: (string * string) list) : JsonNode =
    let cell (planned: Planned) =
        Json.text (
            Charts.titled [ planned.Label; $"{planned.Runs} runs" ]
            + ": "
            + planned.Cell.Description
        )

    Json.record
        [ "title", Json.text plan.Title
          if not origin.Arguments.IsEmpty then
              "arguments", Json.texts [ for argument in origin.Arguments -> argument.Name, Arguments.describe argument ]
          "settings", Json.texts (List.distinctBy fst settings)
          "metrics", Json.list (plan.Metrics |> List.map (string >> Json.text))
          "classifier",
          Json.record
              [ for name, value in plan.Classifier.Settings -> name, JsonValue.Create(min value Double.MaxValue) ]
          "outputs", Json.list (Experiment.outputs work.Experiment |> List.map (_.Description >> Json.text))
          "cells", Json.list (Array.map cell plan.Cells) ]

/// For files that a script writes without runs of their own, such as a figure of several experiments.
let ofScript
    (folder: string)
    (options: Options)
    (origin: Origin)
    (name: string)
    (files: (string * string) list)
    : Manifest =
    for path, sighting in origin.Inputs do
        if Sighting.stamp path <> sighting.Stamp && Hashes.ofFile path <> sighting.Hash then
            Notices.note
                $"{origin.Relative path} has changed since the script named it. The manifest has its earlier hash, so run the script again."

    let needsFolder =
        origin.Path.IsSome || not origin.Inputs.IsEmpty || not origin.Arguments.IsEmpty

    { Experiment = name
      Version = Manifest.toolVersion
      Engine = ""
      EngineVersion = IEngine.Version
      Seed = 0L
      Runs = 0
      RunsGiven = options.Runs
      SeedGiven = options.Seed
      Arguments =
        [ for argument in origin.Arguments do
              if argument.IsGiven then
                  argument.Name, argument.Text ]
      Corrections = Corrections.all |> List.map _.Name
      Packages = origin.Packages
      Script = origin.Name
      ScriptFolder =
        if needsFolder then
            Some(relative folder origin.Folder)
        else
            None
      ScriptHash = Hashes.ofText origin.Text
      Inputs = inputs origin
      Parts = []
      Files = files
      Plan = Json.record []
      Git = Git.state origin.Folder folder }

/// An experiment's manifest, given its files. The settings are for people to read.
let manifest
    (folder: string)
    (options: Options)
    (origin: Origin)
    (work: Checked)
    (plan: Plan)
    (settings: (string * string) list)
    (files: (string * string) list)
    : Manifest =
    { ofScript folder options origin plan.Name files with
        Engine = if plan.Engine = Engine.Fast then "fast" else "reference"
        Seed = plan.Seed
        Runs = plan.Runs
        Plan = planJson origin work plan settings }

/// The manifest of a folder that holds the results in these folders.
let collection (name: string) (title: string) (parts: string list) (files: (string * string) list) : Manifest =
    { (Manifest.tryRead parts.Head).Value with
        Experiment = name
        Script = name
        ScriptHash = ""
        Parts = parts |> List.map Path.GetFileName
        Files = files
        Plan = Json.record [ "title", Json.text title ] }
