namespace Ddm.Cli

open System
open System.IO
open Ddm

/// A failure of a user's script, with the place where it happened.
type internal ScriptFailed(status: int, message: string) =
    inherit Exception(message)
    member _.Status: int = status

/// What a command runs: one script, or all those of the paper.
[<NoEquality; NoComparison>]
type internal Target =
    {
        /// For several scripts: the name and the title of their common report.
        Collection: (string * string) option
        Scripts: (Origin * (unit -> unit)) list
    }

module internal Target =
    /// This study also judges a claim of the paper, and has done its job whatever the verdict.
    [<Literal>]
    let private Rivals = "rivals"

    let private builtin (script: Builtin) : Origin * (unit -> unit) =
        Origin(script.Name, script.Text, None), script.Run

    let tryBuiltin (name: string) : Target option =
        Builtins.all
        |> List.tryFind (fun script -> script.Name = name)
        |> Option.map (fun script ->
            { Collection = None
              Scripts = [ builtin script ] })

    let paper () : Target =
        let named (start: string) =
            Builtins.all |> List.filter _.Name.StartsWith(start, StringComparison.Ordinal)

        { Collection = Some("paper", "Corsin, Zino and Ye (2025), reproduced")
          Scripts =
            [ "fig"; "phases"; "cascades"; "claims/"; Rivals ]
            |> List.collect named
            |> List.map builtin }

    /// A script's text, as if it stood at this path.
    let ofText (path: string) (text: string) : Target =
        let origin = Origin(Path.GetFileName path, text, Some(Path.GetFullPath path))
        let action = Script.load path text
        Script.loadedFiles path text |> List.iter (origin.Input >> ignore)

        let placed (failure: exn) (message: string) =
            let place =
                origin.Name
                + (Script.lineOf path failure
                   |> Option.map (fun line -> $":{line}")
                   |> Option.defaultValue "")

            message.Split '\n'
            |> Array.map (fun line -> $"{place}: {line}")
            |> String.concat "\n"

        let guarded () =
            try
                action ()
            with
            | failure when
                (failure :? Core.BadInputException
                 || not (isNull (Core.Culprit.Describe failure)))
                && (Host.explain true failure).IsSome
                ->
                let status, message = (Host.explain true failure).Value
                raise (ScriptFailed(status, placed failure message))
            | :? FileNotFoundException
            | :? DirectoryNotFoundException as missing ->
                raise (
                    ScriptFailed(
                        2,
                        placed missing $"{missing.Message} `input \"name\"` finds a file beside the script."
                    )
                )
            | failure when not (failure :? ScriptCannotGoOn) && (Host.explain true failure).IsNone ->
                raise (ScriptFailed(1, placed failure $"the script failed: {failure.Message}"))

        { Collection = None
          Scripts = [ origin, guarded ] }

    /// A built-in experiment's name, or a script's path.
    let resolve (name: string) : Target =
        match tryBuiltin name, List.tryFind File.Exists [ name; name + ".fsx" ] with
        | Some target, _ -> target
        | None, _ when name = "paper" -> paper ()
        | None, Some path when path.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) ->
            ofText path (File.ReadAllText path)
        | None, Some path ->
            refuse $"{path} is not a script; its name must end in .fsx. For a network, use `ddm simulate --network`."
        | None, None ->
            refuse $"\"{name}\" is neither a script's file nor a built-in experiment; `ddm list` shows those."

    let session (options: Options) (target: Target) : Session =
        new Session(options, Option.map fst target.Collection)

    /// Runs the scripts, giving each checked experiment to `handle`. False if one stopped early, for want of results.
    let perform (session: Session) (handle: Checked -> Results) (target: Target) : bool =
        let experiments = ref 0

        let counted (experiment: Experiment) =
            experiments.Value <- experiments.Value + 1
            handle (session.Check experiment)

        let complete (origin: Origin, script: unit -> unit) =
            origin.Given <- session.Options.Arguments
            let hasEnded = Host.perform origin counted script
            Arguments.refuseUnknown hasEnded origin
            hasEnded

        let finished = List.map complete target.Scripts

        if experiments.Value = 0 then
            Notices.note "The script ran no experiment. Declaring one is not enough: end with `run` and its name."

        List.forall id finished

    /// Computes and writes everything. The paper's own claims may fail without failing the command.
    let finish (options: Options) (target: Target) : int =
        use session = session options target

        Host.publishing session (fun () -> perform session session.Finish target)
        |> ignore

        match target.Collection with
        | Some(name, title) ->
            Publication.collection session.Placing.Root name title options session.Published
            Console.Out.WriteLine("report: " + Path.Combine(session.Placing.Root, "report.html"))
            0
        | None when session.HasFailedClaims && (fst target.Scripts.Head).Name <> Rivals -> 1
        | None -> 0
