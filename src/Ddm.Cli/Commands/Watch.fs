/// `--watch`. This process keeps the compiler warm and looks at the files. Each run has a process of its own, so that
/// no failure, `exit` or endless loop of a script can end the watch.
module internal Ddm.Cli.Watch

open System
open System.Collections.Generic
open System.Collections.Concurrent
open System.Diagnostics
open System.IO
open System.IO.Pipes
open System.Runtime.InteropServices
open System.Threading
open Ddm

/// Set in a runner: the pipe through which it tells the watch of its inputs, its results and its failure.
[<Literal>]
let private PipeVariable = "DDM_WATCH_PIPE"

/// Files are asked, since events get lost on network file systems and when an editor saves by renaming.
[<Literal>]
let private PauseMilliseconds = 25

/// What one attempt came to.
type private Outcome =
    {
        /// Each with the hash that it had when the script last named it.
        Inputs: (string * string) list
        Folders: string list
        Failure: string option
    }

/// This very command, started ahead of time. It waits for a compiled script on its standard input.
type private Runner() =
    let pipe =
        new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable)

    let heard = ConcurrentQueue<string list>()

    let child =
        let words =
            Toolbox.command ()
            @ List.ofArray (Array.tail (Environment.GetCommandLineArgs()))

        let start = ProcessStartInfo(words.Head, words.Tail, RedirectStandardInput = true)
        start.Environment[PipeVariable] <- pipe.GetClientHandleAsString()
        Process.Start start

    let listen () =
        try
            while true do
                Pipe.receive pipe |> List.iter heard.Enqueue
        with :? IOException ->
            ()

    let listener = Thread(listen, IsBackground = true)

    do
        pipe.DisposeLocalCopyOfClientHandle()
        listener.Start()

    member _.Begin(script: Compiled) : unit =
        use input = child.StandardInput.BaseStream
        input.Write(ReadOnlySpan(Compiled.toBytes script))

    member _.HasEnded: bool = child.HasExited

    member _.Outcome: Outcome =
        // A program that the script has started may keep the pipe open.
        listener.Join(TimeSpan.FromSeconds 1.0) |> ignore
        pipe.Dispose()

        let told (kind: string) =
            [ for row in heard do
                  if row.Head = kind then
                      row.Tail ]

        { Inputs = Map.toList (Map [ for row in told "input" -> row[0], row[1] ])
          Folders = List.concat (told "result")
          Failure =
            match List.concat (told "failure") with
            | [] when child.ExitCode = 0 || not (told "result").IsEmpty -> None
            | [] -> Some $"The script ended with status {child.ExitCode}."
            | message :: _ -> Some message }

    member _.Stop() : unit =
        child.Kill true
        child.WaitForExit()

/// Half of a short run goes on loading and compiling code at its first use, which can be done before the save.
let private warmUp () : unit =
    let out, error = Console.Out, Console.Error
    let scratch = Directory.CreateTempSubdirectory "ddm-"
    Console.SetOut TextWriter.Null
    Console.SetError TextWriter.Null

    try
        use session =
            new Session(
                { Options.none with
                    Out = Some scratch.FullName },
                None
            )

        experiment "warm-up" {
            start (
                scenario {
                    sources (opposing 0.1)
                    steps 20
                }
            )

            sweep Commitment [ 1; 2 ]
            runs 2
            lines [ Disagreement ]
        }
        |> session.Check
        |> session.Finish
        |> ignore
    finally
        Console.SetOut out
        Console.SetError error
        scratch.Delete true

let private runWhenGiven (pipe: string) (options: Options) : int =
    Environment.SetEnvironmentVariable(PipeVariable, null)
    use watch = new AnonymousPipeClientStream(PipeDirection.Out, pipe)
    let tell (row: string list) = Pipe.send watch [ row ]
    warmUp ()
    use given = new MemoryStream()
    Console.OpenStandardInput().CopyTo given

    if given.Length = 0L then
        0
    else
        let target = Target.ofCompiled (Compiled.ofBytes (given.ToArray()))

        (fst target.Scripts.Head).Named.Add(fun (file, sighting) -> tell [ "input"; file; sighting.Hash ])
        use session = Target.session options target

        try
            try
                Target.finishIn session target
            with failure ->
                tell [ "failure"; failure.Message ]
                reraise ()
        finally
            tell (
                "result"
                :: [ for result in session.Published -> Path.GetFullPath result.Folder ]
            )

/// A file that cannot be read just now counts as missing.
let private hashOf (file: string) : string =
    try
        Hashes.ofFile file
    with
    | :? IOException
    | :? UnauthorizedAccessException -> ""

let private waitUntil (holds: unit -> bool) : unit =
    while not (holds ()) do
        Thread.Sleep PauseMilliseconds

/// An editor may empty a file before it fills it.
let private waitUntilStill (files: string list) : unit =
    waitUntil (fun () ->
        let before = List.map Sighting.stamp files
        Thread.Sleep PauseMilliseconds
        List.map Sighting.stamp files = before)

let private watch (options: Options) (path: string) : int =
    let running, waiting = ref None, ref (Runner())
    let banners = Banners(path, defaultArg options.Out "results")

    let stop (_: PosixSignalContext) =
        running.Value |> Option.iter (fun (runner: Runner) -> runner.Stop())
        banners.Clear()

    use _ = PosixSignalRegistration.Create(PosixSignal.SIGTERM, stop)
    use _ = PosixSignalRegistration.Create(PosixSignal.SIGINT, fun _ -> banners.Clear())
    use _ = PosixSignalRegistration.Create(PosixSignal.SIGHUP, fun _ -> banners.Clear())
    banners.Clear()

    while true do
        let code = Dictionary<string, int64 * DateTime>()

        let willRead (file: string) =
            code.TryAdd(file, Sighting.stamp file) |> ignore

        let isSaved () =
            code |> Seq.exists (fun file -> Sighting.stamp file.Key <> file.Value)

        willRead path

        let outcome =
            try
                let script = Script.compile (Cache.folder ()) willRead path (File.ReadAllText path)

                let runner = waiting.Value
                running.Value <- Some runner

                try
                    runner.Begin script
                    waitUntil (fun () -> runner.HasEnded || isSaved ())
                finally
                    runner.Stop()
                    waiting.Value <- Runner()

                runner.Outcome
            with failure when (Host.explain false failure).IsSome ->
                Notices.complain failure.Message

                { Inputs = []
                  Folders = []
                  Failure = Some failure.Message }

        let inputs = outcome.Inputs
        banners.Add outcome.Folders

        // An input counts by its content, since the script itself may write it.
        let seen = Dictionary<string, int64 * DateTime>()

        let hasChanged (file: string, hash: string) =
            let stamp = Sighting.stamp file
            let isNew = seen.TryGetValue file <> (true, stamp)
            seen[file] <- stamp
            isNew && hashOf file <> hash

        if not (isSaved ()) then
            let files = Numbers.counted (int64 (code.Count + inputs.Length)) "file"
            let verdict = if outcome.Failure.IsNone then "Done" else "That failed"

            banners.Show(outcome.Folders, outcome.Failure)
            Notices.say $"{verdict}. Watching {files}; save one to run again, or press Ctrl-C to stop."

        waitUntil (fun () -> isSaved () || List.exists hasChanged inputs)
        waitUntilStill (List.ofSeq code.Keys @ List.map fst inputs)

    0

let run (options: Options) (name: string) : int =
    match Environment.GetEnvironmentVariable PipeVariable, Target.tryScript name with
    | null, Some path -> watch options (Path.GetFullPath path)
    | null, None ->
        refuse
            $"--watch needs a script's file, and {name} is built in; copy it with `ddm list --show`, and watch the copy."
    | pipe, _ -> runWhenGiven pipe { options with Watch = true }
