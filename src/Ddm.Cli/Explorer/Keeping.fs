/// Writes down what is on screen: as a script, as Python, as a document, and as figures and tables.
module internal Ddm.Cli.Explorer.Keeping

open System.IO
open System.IO.Compression
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Ddm
open Ddm.Cli

let private document (name: string) (scenario: string list) (experiment: string list) : string =
    let part (lines: string list) =
        "[" + String.concat "," [ for line in lines -> "\n    " + line ] + "\n  ]"

    $"{{\n  \"format\": 1,\n  \"name\": {Spelt.quoted name},\n  \"scenario\": {part scenario},\n  \"experiment\": {part experiment}\n}}\n"

let private set (parameter: string, value: string) : string = Spelt.word "set" [ parameter; value ]

/// Each part of the scenario once, in Python's order and under its own keyword. That may change its meaning.
let private tidied (hasOthers: bool) (lines: string list) : string list =
    let isKeyword (name: string) =
        Vocabulary.named name
        |> List.exists (fun word -> word.Stands = Stands.InScenario)

    [ for line in lines do
          match Entry.word "" (Spelt.entry line) with
          | "set", Some both ->
              let parameter, value = both.Json[0], both.Json[1].GetRawText()

              let inner =
                  match Entry.word "" (Entry.items "" both).Head with
                  | "perAgent", Some own -> own.Json
                  | _ -> parameter

              match
                  (if inner.ValueKind = JsonValueKind.String then
                       PythonText.snake (inner.GetString())
                   else
                       inner.GetRawText())
              with
              | "sources" ->
                  for side in
                      [ "Plus"
                        "Minus"
                        if hasOthers then
                            "Others" ] do
                      PythonText.snake side, set (Spelt.quoted side, value)
              | name when isKeyword name -> name, Spelt.word name [ value ]
              | name -> name, line
          | name, _ -> name, line ]
    |> List.rev
    |> List.distinctBy fst
    |> List.rev
    |> List.sortBy (fun (name, _) ->
        PythonText.keywords.Value
        |> List.tryFindIndex ((=) name)
        |> Option.defaultValue System.Int32.MaxValue)
    |> List.map snd

/// A document whose cells have the very keys of those on screen, and whether Python can say it too.
let private tryDocument (subject: Subject) (study: ViewStudy) (work: Checked) : (string * bool) option =
    let keys (plan: Plan) = plan.Cells |> Array.map _.Cell.Key

    let isSame (text: string) =
        try
            Document.using text (Computation.check >> _.Plan >> keys) = keys work.Plan
        with :? BadDocument ->
            false

    if
        study.Start |> List.exists _.Parts.IsNone
        || study.Lines |> List.exists _.Json.IsNone
    then
        None
    else
        let own =
            if subject.IsDocument then
                [ for name, given in Subject.lines "scenario" subject.Origin.Text ->
                      Spelt.word name [ for entry in Option.toList given -> entry.Json.GetRawText() ] ]
            else
                attempt (fun () -> Knob.transcribe (Scenario()) subject.Experiment.Start)
                |> Result.defaultValue []
                |> List.map set

        let scenario = own @ (study.Start |> List.choose _.Parts |> List.map set)

        [ tidied (NarrativeChecks.areMany work.Plan.Cells) scenario, true
          scenario, false ]
        |> List.map (fun (lines, isTidy) -> document study.Name lines (study.Lines |> List.choose _.Json), isTidy)
        |> List.tryFind (fst >> isSame)

/// Gives each item of a long list of cells or contrasts a line of its own. It suits F#, Python and JSON alike.
let private wrapped (code: string) : string =
    let wrap (line: Match) =
        let indent, broken = "\n" + line.Groups[1].Value, System.Text.StringBuilder()
        let mutable depth = 0

        for token in Regex.Matches(line.Value, @"""(\\.|[^""\\])*""|\[ ?| ?\]|[,;] |.") do
            let text, before = token.Value.Trim(), depth

            if text = "[" || depth > 0 && (text = "(" || text = "{") then
                depth <- depth + 1
            elif depth > 0 && (text = "]" || text = ")" || text = "}") then
                depth <- depth - 1

            match text with
            | "[" when before = 0 -> $"[{indent}    "
            | "]" when depth = 0 -> $"{indent}]"
            | ";" when depth = 1 -> $"{indent}    "
            | "," when depth = 1 -> $",{indent}    "
            | _ -> token.Value
            |> broken.Append
            |> ignore

        broken.ToString()

    Regex.Replace(code, @"^( +)(ddm\.|\{"")?(cells|measure|let settings)\b.{90,}", wrap, RegexOptions.Multiline)

/// The explored script, with the study in place of its experiment.
let private overScript (subject: Subject) (study: ViewStudy) : string =
    let piped, lines =
        study.Lines |> List.map _.Code |> List.partition (fun code -> code[0] = '|')

    let added =
        [ ""
          "// This study runs in place of the first experiment below, from which it takes its scenario."
          "instead (fun original ->"
          $"    let settings = {(Spelt.list (List.map Move.spelt study.Start)).Code}"
          ""
          $"    experiment {(Phrase.ofText study.Name).Code} {{"
          "        start (original.Start settings)"
          for line in lines do
              $"        {line}"
          String.concat "\n    " ("    }" :: piped) + ")"
          "" ]
        |> String.concat "\n"
        |> wrapped

    match Regex.Match(subject.Origin.Text, @"^open Ddm[ \t]*(//.*)?\r?\n", RegexOptions.Multiline) with
    | found when found.Success -> subject.Origin.Text.Insert(found.Index + found.Length, added)
    | _ -> "open Ddm\n" + added + "\n" + subject.Origin.Text

/// Each form's file extension, and its text or the reason why there is none.
let private forms (subject: Subject) (study: ViewStudy) (work: Checked) : (string * Result<string, string>) list =
    let lacks (form: string) (reason: string) =
        Error $"{form} cannot hold this study: {reason}"

    match tryDocument subject study work with
    | Some(text, isTidy) ->
        let python =
            if isTidy then
                attempt (fun () -> PythonText.ofDocument study.Name text)
                |> Result.mapError List.head
            else
                Error "its scenario's lines have an order that the keywords of `ddm.run` cannot give."

        [ "fsx", Ok(wrapped (Document.toScript (Document.read text)))
          "py",
          (match python with
           | Ok code -> Ok(wrapped code)
           | Error reason -> lacks "Python" (reason + " Take the script or the document."))
          "json", Ok(wrapped text) ]
    | None when subject.IsDocument ->
        refuse "this study cannot be written down with its very numbers; choose other settings."
    | None ->
        let reason =
            $"{subject.Origin.Name} has parts that only a script can give back, such as a function, its events or its own way to place sources. Take the script."

        [ "fsx", Ok(overScript subject study)
          "py", lacks "Python" reason
          "json", lacks "A document" reason ]

let private studyOf (subject: Subject) (wish: Wish) : Lazy<ViewStudy> =
    let now, pinned =
        ViewStudy.lay subject wish.Now, Option.map (ViewStudy.lay subject) wish.Pinned

    match wish.Text "of" with
    | "ensemble" -> lazy (ViewStudy.ofEnsemble subject wish now pinned)
    | "map" -> lazy (fst (ViewStudy.ofMap subject wish now))
    | other -> Entry.unknown "a view" [ "ensemble"; "map" ] other wish.Further["of"]

let texts (subject: Subject) (wish: Wish) : Core.Evaluator -> (Frames.Frame -> unit) -> unit =
    let study, origin = studyOf subject wish, subject.Origin

    fun _ send ->
        let all = forms subject study.Value (ViewStudy.check subject study.Value)

        let isOverScript =
            all |> List.forall (fun (form, text) -> form = "fsx" || text.IsError)
            && not subject.IsDocument

        let flags =
            Options.flags
                { Options.none with
                    Arguments = if isOverScript then origin.Given else [] }

        send
            [ "name", Json.text study.Value.Name
              "flags", Json.text (Shell.command flags)
              if not origin.Inputs.IsEmpty then
                  "beside", Json.text origin.Folder
              for form, text in all do
                  form,
                  match text with
                  | Ok code -> Json.record [ "text", Json.text code ]
                  | Error reason -> Json.record [ "lack", Json.text reason ] ]

/// A zip archive of the study's tables and figures, and of its texts.
let files (subject: Subject) (wish: Wish) : Core.Evaluator -> (Frames.Frame -> unit) -> unit =
    let study = studyOf subject wish

    fun evaluator send ->
        let work, name = ViewStudy.check subject study.Value, study.Value.Name
        let computed = Computation.perform evaluator work
        use bytes = new MemoryStream()

        using (new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen = true)) (fun archive ->
            [ yield! computed.Products |> List.collect _.Files
              for figure in Presentation.figures computed do
                  let drawn = Figures.Drawing.draw figure
                  Artifact.ofBytes (figure.Name + ".png") drawn.Png
                  Artifact.ofText (figure.Name + ".svg") drawn.Picture.Svg
                  Artifact.ofBytes (figure.Name + ".pdf") drawn.Pdf
              for form, text in forms subject study.Value work do
                  for code in Result.toList text do
                      Artifact.ofText $"{name}.{form}" code ]
            |> List.iter (fun file -> using (archive.CreateEntry($"{name}/{file.File}").Open()) file.Write))

        send
            [ "name", Json.text name
              "zip", JsonValue.Create(System.Convert.ToBase64String(bytes.ToArray())) ]
