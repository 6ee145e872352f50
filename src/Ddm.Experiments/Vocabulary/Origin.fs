namespace Ddm

open System
open System.Collections.Generic
open System.IO
open System.Security.Cryptography
open System.Threading

/// A file as it was at one moment.
type internal Sighting =
    {
        /// Its length and the time of its last change, which tell cheaply whether to read it again.
        Stamp: int64 * DateTime
        /// SHA-256 in hexadecimal. Empty for a file that is not there.
        Hash: string
    }

module internal Sighting =
    let stamp (path: string) : int64 * DateTime =
        match FileInfo path with
        | file when not file.Exists -> -1L, DateTime.MinValue
        | file ->
            match file.ResolveLinkTarget true with
            | :? FileInfo as target when target.Exists -> target.Length, target.LastWriteTimeUtc
            | _ -> file.Length, file.LastWriteTimeUtc

    let take (path: string) : Sighting =
        { Stamp = stamp path
          Hash =
            if File.Exists path then
                using (File.OpenRead path) (fun stream -> Convert.ToHexStringLower(SHA256.HashData stream))
            else
                "" }

module internal Ambient =
    /// Gives a slot this value during the work, on this thread and on those that it starts.
    let setting (slot: AsyncLocal<'T>) (value: 'T) (work: unit -> 'Result) : 'Result =
        let outer = slot.Value
        slot.Value <- value

        try
            work ()
        finally
            slot.Value <- outer

/// A value that a script has asked for by name.
type internal Argument =
    {
        Name: string
        /// Such as "a whole number".
        Kind: string
        /// The value as `--set` takes it. A path is relative to the script.
        Text: string
        IsGiven: bool
    }

/// The script that is running, and all that it has taken from outside: files, packages and arguments.
type internal Origin(name: string, text: string, path: string option) =
    static let ambient = AsyncLocal<Origin option>()

    /// Under `dotnet fsi`, the script is on the command line, and its arguments follow it.
    static let fromCommandLine =
        lazy
            (match
                Environment.GetCommandLineArgs()
                |> List.ofArray
                |> List.skipWhile (Origin.IsScript >> not)
             with
             | [] -> Origin("", "", None)
             | file :: words ->
                 let settings =
                     [ for before, word in List.pairwise ("" :: words @ [ "" ]) do
                           if before = "--set" then
                               word
                           elif word.StartsWith("--set=", StringComparison.Ordinal) then
                               word.Substring "--set=".Length ]

                 Origin(
                     Path.GetFileName file,
                     File.ReadAllText file,
                     Some(Path.GetFullPath file),
                     Given = Origin.ParseSettings settings
                 ))

    let inputs = SortedDictionary<string, Sighting>(StringComparer.Ordinal)
    let arguments = List<Argument>()
    let named = Event<string * Sighting>()

    static member Current: Origin =
        ambient.Value |> Option.defaultWith (fun () -> fromCommandLine.Value)

    static member IsScript(word: string) : bool =
        word.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) && File.Exists word

    /// The names and values of the words that follow `--set`.
    static member ParseSettings(words: string list) : (string * string) list =
        let pairs =
            [ for word in words ->
                  match word.Split('=', 2) with
                  | [| name; value |] when name <> "" -> name, value
                  | _ -> refuse $"--set is \"{word}\"; give a name and a value, as in --set level=0.3." ]

        for name, count in List.countBy fst pairs do
            if count > 1 then
                refuse $"--set gives {name} {count} times; give it once."

        List.sort pairs

    /// A built-in experiment's name, or a file's. Empty where there is no script.
    member _.Name: string = name

    member _.Text: string = text

    /// None for a built-in experiment.
    member _.Path: string option = path

    /// Where the files that it names are looked for.
    member val Folder: string =
        path
        |> Option.map Path.GetDirectoryName
        |> Option.defaultWith Directory.GetCurrentDirectory with get, set

    /// The names and values that `--set` gives.
    member val Given: (string * string) list = [] with get, set

    /// Where the paths among them start from.
    member val GivenIn: string = Directory.GetCurrentDirectory() with get, set

    /// Each package's name and version.
    member val Packages: (string * string) list = [] with get, set

    /// Those that it has asked for so far.
    member _.Arguments: Argument list = lock arguments (fun () -> List.ofSeq arguments)

    member _.Declare(argument: Argument) : unit =
        lock arguments (fun () ->
            match arguments |> Seq.tryFind (fun known -> known.Name = argument.Name) with
            | None -> arguments.Add argument
            | Some known when known = argument -> ()
            | Some _ -> refuse $"the argument {argument.Name} has two different defaults; ask for it once.")

    /// Full paths, each with the file as it was when it was last named. One that was not there yet is looked at now.
    member this.Inputs: (string * Sighting) list =
        lock inputs (fun () ->
            for file in List.ofSeq inputs.Keys do
                if inputs[file].Hash = "" then
                    this.Input file |> ignore

            [ for entry in inputs -> entry.Key, entry.Value ])

    /// Raised for each input, and again when it is named after a change.
    member _.Named: IEvent<string * Sighting> = named.Publish

    /// Records a file that has been read already.
    member _.Saw(file: string, sighting: Sighting) : unit =
        lock inputs (fun () ->
            inputs[file] <- sighting
            named.Trigger(file, sighting))

    /// The full path of a file that the script names, which its results then depend on. It is hashed now, before it is read.
    member this.Input(file: string) : string =
        if String.IsNullOrWhiteSpace file || file.Contains '\000' then
            refuse "a file's name is empty; give a path, relative to the script."

        let full = Path.GetFullPath(file, this.Folder)

        lock inputs (fun () ->
            match inputs.TryGetValue full with
            | true, known when known.Stamp = Sighting.stamp full -> ()
            | _ ->
                try
                    this.Saw(full, Sighting.take full)
                with
                | :? IOException
                | :? UnauthorizedAccessException as unreadable -> refuse $"{full} cannot be read: {unreadable.Message}")

        full

    /// A full path as results record it: from the script's folder, with forward slashes.
    member this.Relative(file: string) : string =
        Path.GetRelativePath(this.Folder, file).Replace('\\', '/')

    member this.Enter(action: unit -> 'T) : 'T =
        Ambient.setting ambient (Some this) action
