namespace Ddm

open System
open System.IO
open System.Threading
open Ddm.Core

/// Decides what `run` does. The tool sets this around a script; `dotnet fsi` and plain programs do not.
module internal Host =
    let private handler = AsyncLocal<(Experiment -> Results) option>()
    let private writer = AsyncLocal<Session option>()

    /// Runs a script with `run` handled so. False if it stopped early, for want of results.
    let perform (origin: Origin) (handle: Experiment -> Results) (script: unit -> unit) : bool =
        try
            Ambient.setting handler (Some handle) (fun () -> SavedWork.notingDoubts (fun () -> origin.Enter script))
            true
        with :? ScriptCannotGoOn ->
            false

    /// Marks scripts as running in earnest, and not for a dry run, a shard or a check.
    let publishing (session: Session) (work: unit -> 'T) : 'T =
        Ambient.setting writer (Some session) work

    /// The exit status and the message for a failure that is not a fault of a program.
    let explain (savesWork: bool) (failure: exn) : (int * string) option =
        let interrupted (cause: string) =
            if savesWork then
                Some(1, $"{cause}\nFinished work is saved: mend the cause, and the same command goes on from there.")
            else
                Some(1, cause)

        match failure, Culprit.Describe failure with
        | :? ScriptCannotGoOn, _ -> None
        | :? OutOfMemoryException, _ ->
            Some(1, "there is not enough memory; use fewer threads, a smaller network or fewer outputs.")
        | :? BadInputException, null -> Some(2, failure.Message)
        | :? IOException, null
        | :? UnauthorizedAccessException, null -> interrupted failure.Message
        // This is how .NET reports EFBIG.
        | :? ArgumentOutOfRangeException, null when failure.Message.Contains "too large for the file system" ->
            interrupted "a file would be larger than the file system or `ulimit -f` allows."
        | _, null -> None
        | :? BadInputException, culprit -> Some(2, $"{culprit}: {failure.Message}")
        | _, culprit -> Some(1, $"{culprit}: {failure.Message}")

    /// Under `dotnet fsi`, a mistake ends the process as it would end the tool. A program gets the exception.
    let reporting (work: unit -> 'T) : 'T =
        try
            work ()
        with failure when
            handler.Value.IsNone
            && (explain true failure).IsSome
            && Array.exists Origin.IsScript (Environment.GetCommandLineArgs()) ->
            let status, message = (explain true failure).Value
            Notices.complain message
            exit status

    let private dependencies: Lazy<unit> =
        lazy
            (for cause in mistakesOf (attempt (fun () -> Dependencies.recordUnderFsi Origin.Current)) do
                Notices.note $"The manifest may lack what the script loads: {cause}")

    let private alone (experiment: Experiment) : Results =
        dependencies.Force()
        // Not disposed, since the results may ask for more runs.
        let session = new Session(Options.none, None)

        let results =
            SavedWork.notingDoubts (fun () -> session.Finish(session.Check experiment))

        if session.HasFailedClaims && Origin.Current.Path.IsSome then
            // `dotnet fsi` sets its own exit status last, unless this comes later still.
            AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> Environment.ExitCode <- max 1 Environment.ExitCode)

        results

    /// What each script wants in place of its next experiment.
    let private replacements =
        Runtime.CompilerServices.ConditionalWeakTable<Origin, Experiment -> Experiment>()

    /// A later line comes first, so that one can be put above another.
    let replace (make: Experiment -> Experiment) : unit =
        match replacements.TryGetValue Origin.Current with
        | true, earlier -> replacements.AddOrUpdate(Origin.Current, make >> earlier)
        | _ -> replacements.Add(Origin.Current, make)

    let handle (experiment: Experiment) : Results =
        let carryOut (wanted: unit -> Experiment) =
            match handler.Value with
            | Some handle -> handle (wanted ())
            | None -> reporting (fun () -> alone (wanted ()))

        match replacements.TryGetValue Origin.Current with
        | false, _ -> carryOut (fun () -> experiment)
        | true, make ->
            replacements.Remove Origin.Current |> ignore
            carryOut (fun () -> make experiment) |> ignore

            if handler.Value.IsSome then
                raise (ScriptCannotGoOn())
            else
                exit Environment.ExitCode

    /// Calls `write` with the folder that an experiment of this name would get, unless no results are being written.
    let whenPublishing (name: string) (write: string -> Options -> unit) : unit =
        match writer.Value, handler.Value with
        | Some session, _ -> write (session.Placing.Place name) session.Options
        | None, Some _ -> ()
        | None, None -> reporting (fun () -> write (Placing(None, None).Place name) Options.none)

/// The words that reach outside a script: to its command line, and to its results.
[<AutoOpen>]
module Running =
    /// Checks an experiment, computes what is not saved yet, writes `results/NAME`, and gives the results back.
    let run (experiment: Experiment) : Results = Host.handle experiment

    /// Runs what your function makes of the script's next experiment in place of it, and ends the script there.
    let instead (make: Original -> Experiment) : unit = Host.replace (Original >> make)

    /// The value of `--set name=value`, or else this default, whose type it has: `argument "level" 0.3`.
    /// That may be a whole number, a number, text, a list of one of these, or true or false.
    let argument (name: string) (fallback: 'T) : 'T =
        Host.reporting (fun () -> unbox (Arguments.value Origin.Current name typeof<'T> fallback))

    /// The full path of a file or folder that `--set name=PATH` gives, or else of this default beside the script.
    /// It must exist.
    let pathArgument (name: string) (fallback: string) : string =
        Host.reporting (fun () -> Arguments.path Origin.Current name fallback)
