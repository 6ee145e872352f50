namespace Ddm.Cli

open System
open System.Diagnostics
open System.IO
open System.Text.Json
open Ddm

/// A study as plain data, read into the language's words.
[<NoEquality; NoComparison>]
type internal Document =
    { Name: string
      Definitions: string list
      Lines: StudyLine list }

module internal Document =
    [<Literal>]
    let Format = 1

    [<Literal>]
    let MostBytes = 16_000_000

    [<Literal>]
    let MostLevels = 64

    let private refuseWhole (message: string) : 'T =
        raise (BadDocument [ { Paths = [ "$" ]; Message = message } ])

    let private tooLarge: string =
        $"a document may have at most {MostBytes / 1_000_000} MB; put its data in files, and name those."

    let textOf (path: string) : string =
        if FileInfo(path).Length > int64 MostBytes then
            refuse $"{path}: {tooLarge}"
        else
            File.ReadAllText path

    let private parse (text: string) : Entry =
        if Text.Encoding.UTF8.GetByteCount text > MostBytes then
            refuseWhole tooLarge

        try
            let root =
                JsonElement.Parse(text, JsonDocumentOptions(MaxDepth = MostLevels, AllowDuplicateProperties = false))
            // Half a character in an escape shows only when the text is decoded.
            root.WriteTo(new Utf8JsonWriter(Stream.Null))
            { Json = root; Path = "$" }
        with
        | :? JsonException as broken ->
            let line =
                if broken.LineNumber.HasValue then
                    $" in line {broken.LineNumber.Value + 1L}"
                else
                    ""

            refuseWhole $"""the JSON cannot be read{line}. {broken.Message.Split(" LineNumber")[0]}"""
        | :? InvalidOperationException as broken -> refuseWhole $"the JSON cannot be read. {broken.Message}"

    /// Files are found, and recorded, through the current origin. It raises the mistakes of all lines at once.
    let read (text: string) : Document =
        let root, reader = parse text, PhraseReader()

        for name, entry in Entry.fields "an object" root do
            if name = "format" && Entry.number entry <> float Format then
                Entry.refuse entry $"this ddm reads format {Format}; correct the number, or use a newer ddm."

        let fields =
            Entry.record 2 [ "format"; "name"; "scenario"; "experiment"; "$schema" ] root

        let slips = ResizeArray<Slip>()

        let linesOf (field: string) (places: Stands list) : StudyLine list =
            fields.TryFind field
            |> Option.toList
            |> List.collect (Entry.items "a list of lines")
            |> List.choose (fun entry ->
                try
                    if slips.Count < 20 then
                        Some(reader.Line places entry)
                    else
                        None
                with :? BadDocument as bad ->
                    slips.AddRange bad.Slips
                    None)

        let lines =
            linesOf "scenario" [ Stands.InScenario ]
            @ linesOf "experiment" [ Stands.InExperiment; Stands.AfterExperiment ]

        if slips.Count > 0 then
            raise (BadDocument(List.ofSeq slips))

        { Name = Entry.text fields["name"]
          Definitions = reader.Definitions
          Lines = lines }

    let private standing (place: Stands) (document: Document) : StudyLine list =
        document.Lines |> List.filter (fun line -> line.Stands = place)

    let toExperiment (document: Document) : Experiment =
        let apply (place: Stands) (first: obj) : obj =
            standing place document
            |> List.fold (fun current line -> line.Apply current) first

        let builder = experiment document.Name

        builder.Start(builder.Zero(), unbox (apply Stands.InScenario (scenario.Zero())))
        |> box
        |> apply Stands.InExperiment
        |> apply Stands.AfterExperiment
        |> unbox

    /// The same study as F#.
    let toScript (document: Document) : string =
        let codes (before: string) (place: Stands) =
            [ for line in standing place document -> before + line.Code ]

        [ "open Ddm"
          ""
          for definition in document.Definitions do
              definition + "\n"
          match codes "    " Stands.InScenario with
          | [] -> "let model = scenario { }\n"
          | lines -> yield! [ "let model = scenario {"; yield! lines; "}\n" ]
          $"experiment {(Phrase.ofText document.Name).Code} {{"
          "    start model"
          yield! codes "    " Stands.InExperiment
          "}"
          yield! codes "|> " Stands.AfterExperiment
          "|> run\n" ]
        |> String.concat "\n"

    /// The planner knows no lines. So a mistake is put down to those without which it is gone, as far as time allows.
    let locate (document: Document) (mistakes: string list) : Slip list =
        let clock, own = Stopwatch.StartNew(), set mistakes

        let remaining (changed: Document) : Set<string> option =
            try
                Some(set (mistakesOf (attempt (fun () -> Computation.check (toExperiment changed)))))
            with :? BadDocument ->
                None

        let trials =
            [ if remaining document = Some own then
                  "$.name", remaining { document with Name = "study" }

                  for line in document.Lines |> Seq.takeWhile (fun _ -> clock.Elapsed.TotalSeconds < 3.0) do
                      let others = document.Lines |> List.filter (fun other -> other.Path <> line.Path)
                      line.Path, remaining { document with Lines = others } ]

        [ for mistake in mistakes do
              let curing =
                  trials
                  |> List.filter (snd >> Option.exists (fun left -> not (left.Contains mistake)))
              // A line may only have changed the mistake's wording.
              let wholly = curing |> List.filter (snd >> Option.exists own.IsSupersetOf)

              { Paths = (if wholly.IsEmpty then curing else wholly) |> List.map fst |> List.truncate 3
                Message = mistake } ]

    /// Gives the document's experiment to `work`, and paths to the mistakes that this finds.
    let using (text: string) (work: Experiment -> 'T) : 'T =
        let document = read text

        match attempt (fun () -> work (toExperiment document)) with
        | Ok result -> result
        | Error mistakes -> raise (BadDocument(locate document mistakes))

    /// For a command, whose mistakes are lines of text.
    let inCommand (work: unit -> 'T) : 'T =
        try
            work ()
        with :? BadDocument as bad ->
            refuse bad.Message

    let origin (path: string) (text: string) : Origin =
        Origin(Path.GetFileName path, text, Some(Path.GetFullPath path))

    let isNamed (path: string) : bool =
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
