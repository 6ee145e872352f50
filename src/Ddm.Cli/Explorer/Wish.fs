namespace Ddm.Cli.Explorer

open System
open System.Text.Json
open Ddm
open Ddm.Cli

/// Where the controls stand, and what has been done to agents.
[<NoEquality; NoComparison>]
type internal State =
    {
        /// By control: only those that have been moved.
        Picks: Map<string, Pick>
        /// Events, in JSON.
        Acts: string list
    }

/// What the page asks for. It holds numbers, and names of controls, choices, metrics and agents: no code, and no file.
[<NoEquality; NoComparison>]
type internal Wish =
    {
        Now: State
        Pinned: State option
        Runs: int
        Seed: int64
        /// The run that is played.
        Run: int
        /// The fields that only some views have.
        Further: Map<string, Entry>
    }

    member this.Text(name: string) : string =
        this.Further.TryFind name
        |> Option.map Entry.text
        |> Option.defaultWith (fun () -> refuse $"the request has no \"{name}\"; add it.")

/// What the explorer takes on. The explored study may itself be larger, and is then the limit.
module internal Limits =
    [<Literal>]
    let MostBytes = 65_536

    [<Literal>]
    let MostRuns = 4096

    [<Literal>]
    let MostActs = 100

    /// Along each side of a map.
    [<Literal>]
    let MostValues = 41

    let ties (scenario: Scenario) : float =
        match scenario.Network.File with
        | null -> float scenario.Network.Agents * scenario.Network.Degree / 2.0
        | file -> float file.Graph.Edges

    let private sizes: (string * float * (Scenario -> float)) list =
        [ "agents", 100_000.0, (fun scenario -> float scenario.Network.Agents)
          "steps", 20_000.0, (fun scenario -> float scenario.Steps)
          "ties", 2e6, ties
          "agents × steps", 3e8, (fun scenario -> float scenario.Network.Agents * float scenario.Steps) ]

    let check (subject: Subject) (scenario: Scenario) : unit =
        for name, usual, size in sizes do
            if size scenario > usual && size scenario > size subject.Opening then
                refuse
                    $"that is {size scenario:N0} {name}, and the explorer takes at most {max usual (size subject.Opening):N0}; take fewer, or keep the study and run it as a script."

module internal Wish =
    /// A mistake is shown beside the control that its path names.
    let private named (name: string) (entry: Entry) : Entry = { entry with Path = name }

    let private act (entry: Entry) : string =
        let fields = Entry.record 3 [ "do"; "id"; "step"; "of" ] entry

        let agents =
            Spelt.word "ids" [ Spelt.array [ Spelt.quoted (Entry.text fields["id"]) ] ]

        let launch (word: string) (arguments: string list) =
            Spelt.word "launch" [ Spelt.word "permanent" [ Spelt.word word (arguments @ [ agents ]) ] ]

        let event =
            match Entry.text fields["do"] with
            | "remove"
            | "mute" as word -> Spelt.word word [ agents ]
            | "source" ->
                match fields.TryFind "of" |> Option.fold (fun _ -> Entry.text) "plus" with
                | "plus"
                | "minus" as side -> launch (side + "At") []
                | narrative -> launch (nameof backingAt) [ Spelt.quoted narrative ]
            | other -> Entry.unknown "an act" [ "remove"; "mute"; "source" ] other fields["do"]

        Spelt.word "fromStep" [ string (Entry.whole (0, Int32.MaxValue) fields["step"]); event ]

    let private state (subject: Subject) (fields: Map<string, Entry>) : State =
        let pick (name: string, given: Entry) =
            match subject.Controls |> List.tryFind (fun control -> control.Name = name) with
            | None -> Entry.unknown "a control" (subject.Controls |> List.map _.Name) name (named name given)
            | Some control when control.Input.IsSlider -> name, Pick.Number(Entry.number (named name given))
            | Some _ -> name, Pick.Named(Entry.text (named name given))

        let acts =
            fields.TryFind "acts" |> Option.toList |> List.collect (Entry.items "a list")

        if acts.Length > Limits.MostActs then
            Entry.refuse fields["acts"] $"the explorer takes at most {Limits.MostActs} acts on agents; undo some."

        { Picks =
            fields.TryFind "set"
            |> Option.toList
            |> List.collect (Entry.fields "an object")
            |> List.map pick
            |> Map
          Acts = List.map act acts }

    /// The runs that the page begins with.
    let usualRuns (subject: Subject) : int = min 1024 subject.Experiment.Runs

    let read (subject: Subject) (body: byte[]) : Wish =
        let root =
            try
                let json = JsonElement.Parse(ReadOnlySpan body, JsonDocumentOptions(MaxDepth = 8))
                // Half a character in an escape shows only when the text is decoded.
                json.WriteTo(new Utf8JsonWriter(IO.Stream.Null))
                { Json = json; Path = "request" }
            with
            | :? JsonException
            | :? ArgumentException
            | :? InvalidOperationException -> refuse "the request is not JSON; send an object."

        let fields =
            root
            |> Entry.record
                0
                [ "set"
                  "acts"
                  "pinned"
                  "runs"
                  "seed"
                  "run"
                  "agent"
                  "metric"
                  "x"
                  "y"
                  "of"
                  "theory" ]
            |> Map.map named

        let whole (name: string) (range: int * int) =
            fields.TryFind name |> Option.map (Entry.whole range)

        { Now = state subject fields
          Pinned =
            fields.TryFind "pinned"
            |> Option.map (Entry.record 0 [ "set"; "acts" ] >> state subject)
          Runs = defaultArg (whole "runs" (1, Limits.MostRuns)) (usualRuns subject)
          Seed =
            whole "seed" (-Int32.MaxValue, Int32.MaxValue)
            |> Option.fold (fun _ -> int64) subject.Experiment.Seed
          Run = defaultArg (whole "run" (0, Limits.MostRuns - 1)) 0
          Further = fields }
