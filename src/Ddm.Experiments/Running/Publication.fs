namespace Ddm

open System.IO
open System.Text.Json.Nodes
open Ddm.Core
open Ddm.Figures
open Ddm.Reports

/// A result that has been written.
[<NoEquality; NoComparison>]
type internal Published =
    { Folder: string
      Section: Section
      Drawn: Map<string, Drawn>
      Claims: ClaimRow list }

/// Writes results, each with its report, its manifest and a copy of its script.
module internal Publication =
    let private relative (from: string) (path: string) : string =
        Path.GetRelativePath(from, path).Replace('\\', '/')

    let inputs (origin: Origin) : (string * string) list =
        [ for path in origin.Inputs -> relative origin.Folder path, Hashes.ofFile path ]

    let private planJson (work: Checked) (plan: Plan) : JsonNode =
        let rule = plan.Classifier

        let cell (planned: Planned) =
            Json.text (
                Charts.titled [ planned.Label; $"{planned.Runs} runs" ]
                + ": "
                + planned.Cell.Description
            )

        Json.record
            [ "title", Json.text plan.Title
              "settings",
              Json.record
                  [ for name, values in Presentation.settings plan |> List.distinctBy fst -> name, Json.text values ]
              "metrics", Json.list (plan.Metrics |> List.map (string >> Json.text))
              "classifier",
              Json.record
                  [ "presence", JsonValue.Create rule.Presence
                    "victory", JsonValue.Create rule.Victory
                    "perturbation", JsonValue.Create rule.Perturbation
                    "delay", JsonValue.Create rule.Delay
                    "churn", JsonValue.Create(min rule.Churn System.Double.MaxValue) ]
              "outputs", Json.list (Experiment.outputs work.Experiment |> List.map (_.Description >> Json.text))
              "cells", Json.list (Array.map cell plan.Cells) ]

    /// Claims from several results go by their numbers, so that 9a comes before 10.
    let private claims (results: Published list) : ClaimRow list =
        match results with
        | [ only ] -> only.Claims
        | _ ->
            results
            |> List.collect _.Claims
            |> List.sortBy (fun row -> Seq.length (Seq.takeWhile System.Char.IsDigit row.Claim), row.Claim)

    let private report (title: string) (command: string list) (results: Published list) : Artifact =
        let drawn = results |> Seq.collect (_.Drawn >> Map.toSeq) |> Map.ofSeq

        { Title = title
          Command = Shell.command command
          Version = Manifest.toolVersion
          Claims = claims results
          Sections =
            results
            |> List.map _.Section
            |> List.filter (fun section -> results.Length = 1 || not section.Figures.IsEmpty) }
        |> Report.html (fun figure -> drawn[figure.Name])
        |> Artifact.ofText "report.html"

    let experiment
        (folder: string)
        (options: Options)
        (origin: Origin)
        (work: Checked)
        (cautions: string list)
        (computed: Computed)
        : Published =
        let plan, section =
            computed.Plan, Presentation.section work.Experiment.Styles cautions computed

        let published =
            { Folder = folder
              Section = section
              Drawn = Map [ for figure in section.Figures -> figure.Name, Drawing.draw figure ]
              Claims = computed.Values<ClaimRow>() }

        let artifacts =
            [ yield! computed.Products |> List.collect _.Files
              for name, drawn in Map.toSeq published.Drawn do
                  Artifact.ofBytes (name + ".png") drawn.Png
                  Artifact.ofText (name + ".svg") drawn.Picture.Svg
                  Artifact.ofBytes (name + ".pdf") drawn.Pdf
              report plan.Title ([ "ddm"; "run"; origin.Name ] @ Options.flags options) [ published ]
              if origin.Text <> "" then
                  Artifact.ofText Manifest.ScriptCopy origin.Text ]

        ResultFolder.publish folder artifacts (fun files ->
            { Experiment = plan.Name
              Version = Manifest.toolVersion
              Engine = Presentation.engineName plan
              EngineVersion = IEngine.Version
              Seed = plan.Seed
              Runs = plan.Runs
              RunsGiven = options.Runs
              SeedGiven = options.Seed
              Script = origin.Name
              ScriptFolder = origin.Path |> Option.map (fun _ -> relative folder origin.Folder)
              ScriptHash = Hashes.ofText origin.Text
              Inputs = inputs origin
              Parts = []
              Files = files
              Plan = planJson work plan
              Git = Git.state origin.Folder folder })

        published

    /// One report and one table of claims for several results, which stand in folders within this one.
    let collection (folder: string) (name: string) (title: string) (options: Options) (results: Published list) : unit =
        let first = (Manifest.tryRead results.Head.Folder).Value

        let artifacts =
            [ Verdicts.table (claims results)
              report title ([ "ddm"; name ] @ Options.flags options) results ]

        ResultFolder.publish folder artifacts (fun files ->
            { first with
                Experiment = name
                Script = name
                ScriptHash = ""
                Parts = results |> List.map (fun result -> Path.GetFileName result.Folder)
                Files = files
                Plan = Json.record [ "title", Json.text title ] })
