/// The resident process: a line of JSON for each request on standard input, and for each reply on standard output.
module internal Ddm.Cli.ServeCommand

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.Diagnostics
open System.IO
open System.Text.Json
open System.Text.Json.Nodes
open System.Threading
open Argu
open Ddm

let private texts (items: string seq) : JsonNode = Json.list (Seq.map Json.text items)

/// Answers requests, one at a time, and holds the studies that they have computed.
type Resident(send: (string * JsonNode) list -> unit) =
    let studies = Dictionary<string, FinishedStudy>()

    let answer (request: Entry) (stop: CancellationToken) : (string * JsonNode) list =
        let fields = Map(Entry.fields "an object" request)

        let field (name: string) =
            fields.TryFind name
            |> Option.defaultWith (fun () -> refuse $"the request has no \"{name}\"; add it.")

        let text = field >> Entry.text
        let whole = field >> Entry.whole (0, Int32.MaxValue)

        let isSet (name: string) =
            fields.TryFind name
            |> Option.exists (fun flag -> flag.Json.ValueKind = JsonValueKind.True)

        let origin () =
            Document.origin (text "path") (text "document")

        let threads () =
            fields.TryFind "threads" |> Option.map (Entry.whole (1, 4096))

        let study () =
            match studies.TryGetValue(text "study") with
            | true, held -> held
            | _ -> refuse $"""no study is held as "{text "study"}"; run it first."""

        for name in fields.TryFind "forget" |> Option.toList |> List.collect (Entry.items "a list") do
            studies.Remove(Entry.text name) |> ignore

        match text "do" with
        | "describe" -> [ "vocabulary", Description.json () ]
        | "script" ->
            let origin = origin ()
            [ "script", Json.text (origin.Enter(fun () -> Document.toScript (Document.read origin.Text))) ]
        | "run" ->
            let clock = Stopwatch.StartNew()

            let progress (finished: int64) (total: int64) =
                lock clock (fun () ->
                    if clock.ElapsedMilliseconds >= 100L then
                        clock.Restart()
                        send [ "progress", Json.list [ Json.whole finished; Json.whole total ] ])

            let finished =
                FinishedStudy.Compute(
                    origin (),
                    { Options.none with
                        Threads = threads () },
                    isSet "saves",
                    progress,
                    stop
                )

            studies[text "study"] <- finished

            [ "tables", Json.texts finished.Tables
              "notes", texts finished.Notes
              "findings", texts finished.Findings
              "inputs", texts finished.Inputs
              "figures", JsonValue.Create finished.HasFigures
              "replays", JsonValue.Create finished.HasReplays ]
        | "predict" ->
            let origin, csv = origin (), new StringWriter()

            let table, notes =
                origin.Enter(fun () -> Document.using origin.Text (PredictCommand.predictions (threads ()) stop))

            Table.write table csv
            [ "table", Json.text (string csv); "notes", texts (List.map string notes) ]
        | "save" ->
            (study ()).Publish(origin ())
            []
        | "stances"
        | "confidences" as what ->
            use file = File.Create(text "path")

            let run =
                (study ()).WriteRun(whole "cell", whole "run", (what = "confidences"), file, stop)

            // Python finds its graphs by these names.
            let named: Network seq =
                if run.Scenario.Network.IsLayered then
                    run.Scenario.Network.Parts
                else
                    [ run.Scenario.Network ]

            [ "network", Json.text (named |> Seq.map _.Name |> String.concat ", ")
              "ids", texts (Seq.init run.Graph.Nodes (fun agent -> run.Agent(agent).Id)) ]
        | other ->
            refuse
                $"there is no request \"{other}\"; give run, predict, save, script, stances, confidences or describe."

    let mistakes (slips: Slip list) : (string * JsonNode) list =
        [ "mistakes",
          Json.list
              [ for slip in slips -> Json.record [ "paths", texts slip.Paths; "message", Json.text slip.Message ] ] ]

    /// Sends any number of reports of progress, and then one reply.
    member _.Answer(line: string, stop: CancellationToken) : unit =
        try
            [ "answer",
              Json.record (
                  answer
                      { Json = JsonElement.Parse line
                        Path = "request" }
                      stop
              ) ]
        with
        | _ when stop.IsCancellationRequested -> [ "cancelled", JsonValue.Create true ]
        | :? BadDocument as bad -> mistakes bad.Slips
        | failure ->
            match Host.explain false failure with
            | Some(2, message) -> mistakes [ { Paths = []; Message = message } ]
            | explained -> [ "failure", Json.text (explained |> Option.map snd |> Option.defaultValue failure.Message) ]
        |> send

/// It has no flag but --help, and Argu needs a case.
type ServeFlag =
    | [<Hidden; NoCommandLine>] Nothing

    interface IArgParserTemplate with
        member _.Usage: string = ""

let private serve (command: Command) (words: string list) : int =
    Flags.parse<ServeFlag> command [] words |> ignore
    use input = new StreamReader(Console.OpenStandardInput())

    let output =
        new StreamWriter(StandardStreams.output (), AutoFlush = true, NewLine = "\n")

    Console.SetOut Console.Error

    let resident =
        Resident(fun reply -> lock output (fun () -> output.WriteLine((Json.record reply).ToJsonString())))

    let requests = new BlockingCollection<string * CancellationToken>()

    let work () =
        try
            Seq.iter resident.Answer (requests.GetConsumingEnumerable())
        with :? IOException ->
            // Nobody is listening any more.
            exit 0

    Thread(work, 16 <<< 20, IsBackground = true).Start()
    let mutable latest = new CancellationTokenSource()

    // The end of the input ends the process, whatever it is doing, so that it cannot outlive its client.
    for line in Seq.initInfinite (fun _ -> input.ReadLine()) |> Seq.takeWhile (isNull >> not) do
        if line = "cancel" then
            latest.Cancel()
        else
            latest <- new CancellationTokenSource()
            requests.Add((line, latest.Token))

    0

let command: Command =
    { Name = "serve"
      Summary = "the resident process behind Python, on standard input and output"
      Examples = [ "ddm serve" ]
      Run = serve }
