namespace Ddm.Cli

open System
open System.Collections.Generic
open System.IO
open Ddm
open Ddm.Core

/// What must be equal for parts to belong together. It holds no folder, so it is the same on every machine.
type internal Identity =
    {
        /// A built-in experiment's name, or a script's file name.
        Script: string
        ScriptHash: string
        /// Paths relative to the script, with their hashes.
        Inputs: (string * string) list
        Runs: int option
        Seed: int64 option
        Arguments: (string * string) list
        Engine: int
        /// Each experiment's name, with a hash of its jobs.
        Plans: (string * string) list
    }

/// What one pass over a target's scripts has shown.
type internal Survey =
    {
        Identity: Identity
        /// The folder with the saved work.
        Root: string
        /// The script's full path. None for built-in experiments.
        Path: string option
        /// Whether a script stopped early, for want of results.
        Stopped: bool
    }

module internal Identity =
    let withFlags (identity: Identity) (options: Options) : Options =
        { options with
            Runs = identity.Runs
            Seed = identity.Seed
            Arguments = identity.Arguments }

    let flags (identity: Identity) : string list =
        Options.flags (withFlags identity Options.none)

    /// Each thing that counts, in words, with its value. Causes come before their effects.
    let private aspects (identity: Identity) : (string * string) list =
        let plans = [ for name, hash in identity.Plans -> $"{name} {hash}" ]

        [ "another script", identity.Script
          "another text of the script", identity.ScriptHash
          "other input files", identity.Inputs |> List.map snd |> List.sort |> String.concat " "
          "other flags", String.concat " " (flags identity)
          "another version of the engine", Numbers.whole (int64 identity.Engine)
          "another plan from the same script", String.concat " " plans ]

    let key (identity: Identity) : string =
        (aspects identity |> List.map snd |> String.concat "\n" |> Hashes.ofText).Substring(0, 16)

    /// The first thing that sets two experiments apart.
    let difference (one: Identity) (other: Identity) : string option =
        List.zip (aspects one) (aspects other)
        |> List.tryFind (fun (mine, theirs) -> mine <> theirs)
        |> Option.map (fst >> fst)

module internal Survey =
    let private planHash (work: Checked) : string =
        let hash = Fingerprint()

        for job in Array.append (Probes.summaryJobs work.Plan) (Computation.knownJobs work) do
            // A function's key may differ from process to process, and then only its saved runs are of no use.
            let key =
                if job.HasOwnCode then
                    $"{job.Seed} {job.Probe.Width} {KeyV1.Settings job.Cell}"
                else
                    job.Key

            hash.Add $"{job.FirstRun} {job.Runs} {key}" |> ignore

        hash.ToString()

    /// Runs the scripts once, giving each experiment to `visit`. None if they run no experiment.
    let during (visit: Session -> Checked -> unit) (options: Options) (target: Target) : Survey option =
        use session = Target.session options target
        let plans = ResizeArray()
        // Only a process that computes runs learns of the files that functions name.
        let namedInRuns = HashSet<string>()

        let handle (work: Checked) =
            plans.Add(work.Plan.Name, planHash work)

            let inputs () =
                List.map fst (Provenance.inputs Origin.Current)

            let before = inputs ()
            visit session work
            namedInRuns.UnionWith(List.except before (inputs ()))
            session.Withheld work

        let finished = Target.perform session handle target
        let origins = List.map fst target.Scripts

        if plans.Count = 0 then
            None
        else
            Some
                { Identity =
                    { Script = target.Collection |> Option.map fst |> Option.defaultValue origins.Head.Name
                      ScriptHash = origins |> List.map _.Text |> String.concat "\000" |> Hashes.ofText
                      Inputs =
                        origins
                        |> List.collect Provenance.inputs
                        |> List.filter (fst >> namedInRuns.Contains >> not)
                      Runs = options.Runs
                      Seed = options.Seed
                      Arguments = options.Arguments
                      Engine = IEngine.Version
                      Plans = List.ofSeq plans }
                  Root = session.Placing.Root
                  Path = origins.Head.Path
                  Stopped = not finished }

    /// As `during`, for a look before the real run: what the script prints is left out.
    let ahead (visit: Session -> Checked -> unit) (options: Options) (name: string) : Survey =
        let output = Console.Out
        Console.SetOut TextWriter.Null

        try
            during visit options (Target.resolve name)
            |> Option.defaultWith (fun () -> refuse $"{name} runs no experiment, so it has no parts.")
        finally
            Console.SetOut output

    let noteStop (survey: Survey) : unit =
        if survey.Stopped then
            Notices.note "The script goes on to use these results, so the merge runs the rest of it, in one process."
