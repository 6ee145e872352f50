/// The explorer's one page, with its scripts, its style and the description of its controls.
module internal Ddm.Cli.Explorer.ExplorerPage

open System
open System.IO
open System.Security.Cryptography
open System.Text.Json.Nodes
open Ddm
open Ddm.Cli
open Ddm.Figures

/// Settings at which each of the paper's four behaviours is the commonest, and a run that shows it.
let presets: (Metric * string * string) list =
    [ EarlyConsensus,
      "One campaign is large and lasts long enough, and its stance sweeps the network at once.",
      """{"set": {"plus": 0.1, "minus": 0, "commitment": 8}, "run": 0}"""
      DelayedConsensus,
      "The sources stop too soon. All fall silent, until noise starts a cascade much later.",
      """{"set": {"sources": 0.02, "commitment": 1}, "run": 0}"""
      PerturbedConsensus,
      "Both stances spread, and the stronger one then takes over.",
      """{"set": {"plus": 0.16, "minus": 0.1, "commitment": 8}, "run": 0}"""
      Polarisation,
      "Two equal campaigns each win a camp, and neither gives way.",
      """{"set": {"sources": 0.3, "commitment": 8}, "run": 0}""" ]

let private resource (name: string) : string =
    use reader =
        new StreamReader(typeof<Subject>.Assembly.GetManifestResourceStream name)

    reader.ReadToEnd().ReplaceLineEndings "\n"

let private colours (all: Colour seq) : JsonNode =
    Json.list [ for colour in all -> Json.text $"#{colour.Rgb:x6}" ]

let private describe (subject: Subject) (control: Knob) : JsonNode =
    let listed (choices: Choice list) =
        [ for choice in choices ->
              Json.texts [ "name", choice.Name; "label", choice.Label; "sentence", choice.Sentence ] ]

    Json.record
        [ "name", Json.text control.Name
          "label", Json.text control.Label
          "sentence", Json.text control.Sentence
          "group", Json.text (Knob.group control)
          "covers",
          Json.list
              [ for other in subject.Controls do
                    if Knob.covers control other then
                        Json.text other.Name ]
          match control.Input with
          | Input.Slider(parameter, extent) ->
              "range", Json.list (List.map Frames.number [ extent.Least; extent.Step; extent.Most ])
              "endless", JsonValue.Create(parameter.Value.AgentSetting |> Option.exists _.Holds(infinity))
          | Input.Sweep choices -> "choices", Json.list (listed choices)
          | Input.Menu(choices, shown) ->
              "choices",
              Json.list
                  [ if Knob.reading subject.Opening control = Some(Pick.Named "") then
                        Json.texts [ "name", ""; "label", shown subject.Opening; "sentence", "The study's own." ]
                    yield! listed choices ] ]

let private data (subject: Subject) : JsonNode =
    let experiment = subject.Experiment
    let own = subject.Metrics

    Json.record
        [ "title", Json.text experiment.Title
          "source",
          Json.text (
              if subject.IsPaper then
                  "the model of Corsin, Zino and Ye (2025)"
              else
                  subject.Origin.Name
          )
          "runs", Json.whole (Wish.usualRuns subject)
          "seed", Json.text (string experiment.Seed)
          "controls", Json.list (List.map (describe subject) subject.Controls)
          "values", Frames.values subject (ViewStudy.lay subject { Picks = Map.empty; Acts = [] })
          "swept", Json.list [ for name, _ in subject.Swept -> Json.text name ]
          "metric",
          Json.text (
              if own.IsEmpty then
                  ViewStudy.Behaviour
              else
                  own.Head.Value.Column
          )
          "behaviours", Json.list (Seq.map Json.text behaviourNames)
          "kinds", colours (List.init 9 (Palette.nth 9))
          "ramp", colours (List.init 64 (fun level -> Palette.ramp Palette.viridis (float level / 63.0)))
          "presets",
          Json.list
              [ for behaviour, sentence, state in (if subject.IsPaper then presets else []) ->
                    Json.record
                        [ "label", Json.text (behaviour.Column.Replace('_', ' '))
                          "sentence", Json.text sentence
                          "state", JsonNode.Parse state ] ] ]

/// The page, and the policy under which only its own script and style run, and it speaks to its own server alone.
let create (subject: Subject) : string * string =
    let joined (ofReport: string list) (own: string list) =
        String.concat "\n" (List.map Embedded.text ofReport @ List.map resource own)

    let style =
        joined [ "report.css"; "replay.css" ] [ "uPlot.min.css"; "explorer.css" ]

    let script =
        joined
            Reports.Report.replayScripts
            [ "uPlot.iife.min.js"
              "state.js"
              "controls.js"
              "charts.js"
              "ensemble.js"
              "run.js"
              "map.js"
              "theory.js"
              "keep.js"
              "explorer.js" ]

    let hash (source: string) =
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Text.Encoding.UTF8.GetBytes source))}'"

    [ resource "explorer.html"
      Reports.Html.render (Reports.Html.data (data subject))
      $"<script>{script}</script>" ]
    |> String.concat ""
    |> _.Replace("<style></style>", $"<style>{style}</style>"),
    $"default-src 'none'; img-src data:; connect-src 'self'; script-src {hash script}; style-src {hash style}; "
    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
