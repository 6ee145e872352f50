namespace Ddm

open System
open System.Collections.Generic
open System.Diagnostics
open Ddm.Core

/// Raised where a script asks for results that this process does not compute, as in a dry run. It ends the script.
type internal ScriptCannotGoOn() =
    inherit Exception("the script needs results that are not computed here")

/// One command's experiments. They share their saved work, which lies in the first one's folder.
type internal Session(options: Options, collection: string option) =
    let placing = Placing(options.Out, collection)
    let evaluator = lazy (SavedWork.evaluator options placing.Root)
    let published = List<Published>()

    member _.Options: Options = options

    member _.Placing: Placing = placing

    member _.Evaluator: Evaluator = evaluator.Value

    member _.Published: Published list = List.ofSeq published

    /// Applies the flags, raises all mistakes, and gives the experiment its folder.
    member _.Check(experiment: Experiment) : Checked =
        Arguments.refuseUnknown false Origin.Current
        let work = Computation.check (Options.apply options experiment)
        placing.Place work.Plan.Name |> ignore
        work

    /// Results that end the script when they are looked at.
    member _.Withheld(work: Checked) : Results =
        Results(placing.FolderOf work.Plan.Name, lazy (raise (ScriptCannotGoOn())), fun _ -> raise (ScriptCannotGoOn()))

    /// Computes what is not saved yet, and writes the result.
    member _.Finish(work: Checked) : Results =
        let name, clock = work.Plan.Name, Stopwatch.StartNew()
        let folder = placing.FolderOf name
        List.iter ResultFolder.prepare (List.distinct [ placing.Root; folder ])
        let cautions = Computation.cautions work
        List.iter Notices.note (Reports.Notes.merge cautions)
        let evaluator = evaluator.Value
        let computedBefore, reusedBefore = evaluator.ComputedRuns, evaluator.ReusedRuns

        let advice () = CalledRules.notes work.Plan

        let computed =
            Progress.advising advice (Forecast.bound evaluator Shard.Whole work) name evaluator (fun () ->
                Computation.perform evaluator work)

        let result =
            Publication.experiment folder options Origin.Current work cautions computed

        published.Add result
        Announcement.findings computed result

        Announcement.effort
            result
            computed
            (evaluator.ComputedRuns - computedBefore, evaluator.ReusedRuns - reusedBefore)
            clock.Elapsed

        Results(folder, lazy computed, Computation.afterwards evaluator)

    member _.HasFailedClaims: bool =
        published
        |> Seq.collect _.Claims
        |> Seq.exists (fun claim -> claim.Verdict = Verdict.NotReproduced)

    interface IDisposable with
        member _.Dispose() =
            if evaluator.IsValueCreated then
                evaluator.Value.Checkpoints.Dispose()
