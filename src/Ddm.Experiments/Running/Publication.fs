namespace Ddm

open System.Collections.Generic
open System.IO
open System.Text.Json
open Ddm.Figures
open Ddm.Reports

/// A result that has been written.
[<NoEquality; NoComparison>]
type internal Published =
    { Folder: string
      Section: Section
      Drawn: Map<string, Drawn> }

    member this.Claims: ClaimRow list = this.Section.Claims

/// Writes results, each with its figures, its report, its manifest and a copy of its script.
module internal Publication =
    [<Literal>]
    let private ReportFile = "report.html"

    /// Tells a report that is open under `--watch` to show a failure, or else to load itself again if it has changed.
    let signal (folder: string) (failure: string option) : unit =
        let state =
            {| report = Hashes.ofFile (Path.Combine(folder, ReportFile))
               error = Option.toObj failure |}

        // The page must never read half a script.
        let path = Path.Combine(ResultFolder.workspace folder, "watch.js")
        File.WriteAllText(path + ".new", $"ddmWatch({JsonSerializer.Serialize(box state)});\n")
        File.Move(path + ".new", path, overwrite = true)

    let private write
        (folder: string)
        (describe: (string * string) list -> Manifest)
        (artifacts: Artifact list)
        : unit =
        ResultFolder.publish folder artifacts describe
        signal folder None

    let private report (options: Options) (title: string) (command: string) (results: Published list) : Artifact =
        let drawn = Dictionary<Figure, Drawn>(HashIdentity.Reference)

        for result in results do
            for figure in result.Section.Figures do
                drawn[figure] <- result.Drawn[figure.Name]

        { Title = title
          Command = command
          Version = Manifest.toolVersion
          IsWatched = options.Watch
          Sections = results |> List.map _.Section }
        |> Report.html (fun figure -> drawn[figure])
        |> Artifact.ofText ReportFile

    /// Writes a section's figures and report into its own folder, with these other files.
    let private publish
        (folder: string)
        (options: Options)
        (describe: (string * string) list -> Manifest)
        (files: Artifact list)
        (section: Section)
        : Published =
        List.iter (string >> Notices.note) (Presentation.notesOn section.Figures)

        let published =
            { Folder = folder
              Section = section
              Drawn = Map [ for figure in section.Figures -> figure.Name, Drawing.draw figure ] }

        [ yield! files
          for name, drawn in Map.toSeq published.Drawn do
              Artifact.ofBytes (name + ".png") drawn.Png
              Artifact.ofText (name + ".svg") drawn.Picture.Svg
              Artifact.ofBytes (name + ".pdf") drawn.Pdf
          report options section.Title section.Source.Command [ published ] ]
        |> write folder describe

        published

    let private sourceOf (options: Options) (origin: Origin) : Source =
        { Folder = ""
          Command = Shell.command (Provenance.command options origin)
          Script = origin.Text
          ScriptCopy = Manifest.copyOf origin.Name }

    let experiment
        (folder: string)
        (options: Options)
        (origin: Origin)
        (work: Checked)
        (cautions: Core.Note list)
        (computed: Computed)
        : Published =
        let section = Presentation.section (sourceOf options origin) cautions computed

        let files =
            [ yield! computed.Products |> List.collect _.Files
              if origin.Text <> "" then
                  Artifact.ofText (Manifest.copyOf origin.Name) origin.Text ]

        section
        |> publish folder options (Provenance.manifest folder options origin work computed.Plan section.Settings) files

    /// A figure of other results' panels. Its tables and its script's copy stay in their folders.
    let figure (folder: string) (options: Options) (origin: Origin) (name: string) (layout: Layout) : unit =
        let pathOf (result: string) (file: string) =
            Provenance.relative folder (Path.Combine(result, file))

        let figures = Layout.figures name pathOf layout

        { Name = name
          Title = layout.Caption
          Source =
            { sourceOf options origin with
                ScriptCopy = pathOf layout.Panels.Head.Folder Manifest.ScriptCopy }
          Settings = []
          Notes =
            List.distinct (layout.Panels |> List.collect _.Notes)
            @ Presentation.notesOn figures
          Findings = []
          Claims = []
          Figures = figures
          Summary = None
          Replays = []
          Tables = [] }
        |> publish folder options (Provenance.ofScript folder options origin name) []
        |> ignore

    /// One report and one table of claims for several results, which stand in folders within this one.
    let collection (folder: string) (name: string) (title: string) (options: Options) (results: Published list) : unit =
        let within (result: Published) =
            let source =
                { result.Section.Source with
                    Folder = Path.GetFileName result.Folder + "/" }

            { result with
                Section = { result.Section with Source = source } }

        [ Verdicts.table (results |> List.map _.Section |> ClaimsView.ordered |> List.map snd)
          report options title (Shell.command ([ "ddm"; name ] @ Options.flags options)) (List.map within results) ]
        |> write folder (Provenance.collection name title [ for result in results -> result.Folder ])
