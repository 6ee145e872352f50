namespace Ddm

open System.Collections.Generic
open Ddm.Core

/// All that an experiment gives, before any of it is written.
[<NoEquality; NoComparison>]
type internal Computed =
    {
        /// With the runs that each cell got.
        Plan: Plan
        Summary: Ensemble[]
        Products: Product<Conclusion> list
        Notes: Note list
        /// The cells that its outputs ran, which for a claim or a method are not the plan's. Some are made anew at
        /// each reading.
        Measured: Cell seq
        Styles: Style list
    }

    member this.All(pick: Conclusion -> 'T list) : 'T list =
        this.Products |> List.collect _.Values |> List.collect pick

    member this.Judged: (ClaimRow * Cell list) list =
        this.All (function
            | Conclusion.Judged(row, controls) -> [ row, controls ]
            | _ -> [])

    member this.Claims: ClaimRow list = List.map fst this.Judged

/// Expand, run each, join.
module internal Computation =
    let check (experiment: Experiment) : Checked =
        Closure.WhileScriptWaits(fun () -> Planner.check experiment)

    /// With a precision, these have the most runs that it allows.
    let jobsOf (work: Checked) : Job[] =
        Array.concat (Probes.summaryJobs work.Plan :: List.map _.Jobs work.Prepared)

    /// The work that is known before any of it is done. With a precision, even the numbers of runs are not.
    let knownJobs (work: Checked) : Job[] =
        if work.Experiment.Precision.IsSome then
            [||]
        else
            jobsOf work

    /// Whether some of its work depends on its own results.
    let searches (work: Checked) : bool =
        work.Experiment.Precision.IsSome
        || work.Prepared |> List.exists (fun output -> output.SearchRuns > 0L)

    /// Whether claims or methods go on to cells that are not the plan's, so that the plan does not tell what is idle.
    let private goesElsewhere (work: Checked) : bool =
        let planned = lazy (HashSet(work.Plan.Cells |> Seq.map _.Cell.Key))

        work.Prepared
        |> List.exists (fun output ->
            output.SearchRuns > 0L
            || output.Jobs
               |> Array.exists (fun job -> not (planned.Value.Contains job.Cell.Key)))

    let cautions (work: Checked) : Note list =
        List.map Note (Cautions.shortSweeps work.Plan)
        @ Cautions.notes (goesElsewhere work) work.Plan

    /// A round of `precision`. The outputs take their values from its runs too, and later find them saved.
    let private round (evaluator: Evaluator) (work: Checked) (summary: Job[]) : Ensemble[] =
        let runs = dict [ for job in summary -> job.Cell.Key, job.Runs ]

        [| yield! summary
           for job in
               (if isNull evaluator.Checkpoints then [] else work.Prepared)
               |> Seq.collect _.Jobs do
               if job.HoldsCell && job.Runs = work.Plan.Runs && runs.ContainsKey job.Cell.Key then
                   Job(job.Cell, job.Probe, job.Seed, runs[job.Cell.Key], job.Engine, job.FirstRun) |]
        |> evaluator.Evaluate
        |> Array.take summary.Length

    let private compute (evaluator: Evaluator) (declared: Checked) : Computed =
        let evaluate (jobs: Job[]) = evaluator.Evaluate jobs

        let work, capped =
            match declared.Experiment.Precision with
            | Some precision ->
                let cells, notes =
                    RunsByPrecision.settle precision (round evaluator declared) declared.Plan

                Planner.withRuns cells declared, notes
            | None -> declared, []

        let plan, outputs = work.Plan, work.Prepared
        let summary, own = evaluate (jobsOf work) |> Array.splitAt plan.Cells.Length
        let measured = ResizeArray<Job>()

        let make (first: int) (place: int, output: Prepared<Conclusion>) =
            let before = measured.Count

            let record (jobs: Job[]) =
                lock measured (fun () -> measured.AddRange jobs)
                jobs

            let product =
                output.Make
                    { Summary = lazy summary
                      Ensembles = Array.sub own first (record output.Jobs).Length
                      Evaluate = record >> evaluate
                      Saved = Option.ofObj evaluator.Checkpoints
                      Threads = evaluator.Threads }

            // The summary comes first, and unasked, so beside other outputs it says nothing of what is studied.
            let isUnasked =
                place = 0
                && work.Experiment.HasCells
                && work.Experiment.Metrics.IsEmpty
                && outputs.Length > 1

            if measured.Count = before && not isUnasked then
                measured.AddRange(Probes.summaryJobs plan)

            product, first + output.Jobs.Length

        let products, _ = outputs |> List.indexed |> List.mapFold make 0
        let held, others = measured.ToArray() |> Array.partition _.HoldsCell

        let idle =
            if goesElsewhere work then
                []
            else
                Idleness.notes plan summary evaluate

        { Plan = plan
          Summary = summary
          Products = products
          Notes = capped @ List.map Note idle @ (products |> List.collect _.Notes)
          Measured = Seq.append (held |> Array.map _.Cell |> Array.distinct) (others |> Seq.map _.Cell)
          Styles = work.Experiment.Styles }

    /// A function that fails is reported with its cell's swept values, in place of all its settings.
    let private labelling (plan: Plan) (work: unit -> 'T) : 'T =
        let label (failed: obj) =
            plan.Cells
            |> Array.tryFind (fun cell -> failed.Equals cell.Cell && cell.Label <> "")
            |> Option.map _.Label
            |> Option.toObj

        try
            Closure.WhileScriptWaits(System.Func<'T> work)
        with failure ->
            Culprit.Relabel(failure, label)
            reraise ()

    let perform (evaluator: Evaluator) (work: Checked) : Computed =
        labelling work.Plan (fun () -> compute evaluator work)

    /// A job that a script asks for after the experiment.
    let afterwards (evaluator: Evaluator) (job: Job) : Ensemble =
        Array.head (evaluator.Evaluate [| Probes.anew job.Probe job |])

    /// Saves one shard's part of the known work. Searches cannot be split, so the first shard does them whole.
    let savePart (evaluator: Evaluator) (shard: Shard) (work: Checked) : unit =
        labelling work.Plan (fun () -> evaluator.Save(knownJobs work, shard))

        if shard.Index = 1 && work.Experiment.Precision.IsSome then
            perform evaluator work |> ignore
        elif shard.Index = 1 then
            for output in work.Prepared do
                if output.SearchRuns > 0L then
                    output.Make
                        { Summary = lazy (evaluator.Evaluate(Probes.summaryJobs work.Plan))
                          Ensembles = evaluator.Evaluate output.Jobs
                          Evaluate = evaluator.Evaluate
                          Saved = Option.ofObj evaluator.Checkpoints
                          Threads = evaluator.Threads }
                    |> ignore
