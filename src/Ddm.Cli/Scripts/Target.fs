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

    /// Puts the script's name and line before a failure of its own.
    let blaming (origin: Origin) (action: unit -> 'T) : 'T =
        let fail (status: int) (failure: exn) (message: string) =
            let place =
                match origin.Path |> Option.bind (fun path -> Compiled.lineOf path failure) with
                | Some line -> $"{origin.Name}:{line}"
                | None -> origin.Name

            raise (ScriptFailed(status, $"{place}: " + message.Replace("\n", $"\n{place}: ")))

        let isMistake (failure: exn) =
            failure :? Core.BadInputException
            || not (isNull (Core.Culprit.Describe failure))

        try
            action ()
        with failure when not (failure :? ScriptCannotGoOn) ->
            match failure, Host.explain true failure with
            | _, Some(status, message) when isMistake failure -> fail status failure message
            | (:? FileNotFoundException | :? DirectoryNotFoundException), _ ->
                fail 2 failure $"{failure.Message} `input \"name\"` finds a file beside the script."
            | _, None -> fail 1 failure $"the script failed: {failure.Message}"
            | _, Some _ -> reraise ()

    let ofCompiled (script: Compiled) : Target =
        refuseAny script.Slips

        let origin =
            Origin(Path.GetFileName script.Path, script.Text, Some script.Path, Packages = script.Packages)

        for file, hash in script.Loaded do
            // With no stamp, it is compared again before a manifest is written.
            origin.Saw(
                file,
                { Stamp = 0L, DateTime.MinValue
                  Hash = hash }
            )

        let run () =
            Compiled.run
                (Options.flags
                    { Options.none with
                        Arguments = origin.Given })
                script

        { Collection = None
          Scripts = [ origin, fun () -> blaming origin run ] }

    let private ofDocument (path: string) (text: string) : Target =
        let origin = Document.origin path text

        let perform () =
            Document.inCommand (fun () -> Document.using text (run >> ignore))

        { Collection = None
          Scripts = [ origin, fun () -> blaming origin perform ] }

    /// A script's text, as if it stood at this path.
    let ofText (path: string) (text: string) : Target = ofCompiled (Script.load path text)

    /// The same for the script of a stored result, which is to run as it did then.
    let ofStoredText (path: string) (text: string) : Target =
        if Document.isNamed path then
            ofDocument path text
        else
            let script = Script.load path text

            ofCompiled
                { script with
                    Slips = []
                    Notes = script.Notes @ script.Slips }

    /// The path of the script that a name stands for. None for a built-in experiment.
    let tryScript (name: string) : string option =
        match tryBuiltin name, List.tryFind File.Exists [ name; name + ".fsx" ] with
        | Some _, _ -> None
        | None, _ when name = "paper" -> None
        | None, Some path when path.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) -> Some path
        | None, Some path when Document.isNamed path ->
            refuse $"{path} is a study document, and --watch needs a script; `ddm script {path}` prints it as one."
        | None, Some path ->
            refuse
                $"{path} is not a script; its name must end in .fsx, or a document's in .json. For a network, use `ddm simulate --network`."
        | None, None ->
            refuse $"\"{name}\" is neither a script's file nor a built-in experiment; `ddm list` shows those."

    /// A built-in experiment's name, or the path of a script or a document.
    let resolve (name: string) : Target =
        if Document.isNamed name && File.Exists name then
            ofDocument name (Document.textOf name)
        else
            match tryScript name with
            | Some path -> ofText path (File.ReadAllText path)
            | None -> tryBuiltin name |> Option.defaultWith paper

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
    let finishIn (session: Session) (target: Target) : int =

        Host.publishing session (fun () -> perform session session.Finish target)
        |> ignore

        Announcement.tally session.Published

        match target.Collection with
        | Some(name, title) ->
            Publication.collection session.Placing.Root name title session.Options session.Published
            Console.Out.WriteLine("report: " + Path.Combine(session.Placing.Root, "report.html"))
            0
        | None when session.HasFailedClaims && (fst target.Scripts.Head).Name <> Rivals -> 1
        | None -> 0

    let finish (options: Options) (target: Target) : int =
        use session = session options target
        finishIn session target
