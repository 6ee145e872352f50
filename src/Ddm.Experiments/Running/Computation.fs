namespace Ddm

open Ddm.Core

/// An experiment that has been checked.
[<NoEquality; NoComparison>]
type internal Checked = { Experiment: Experiment; Plan: Plan }

/// All that an experiment gives, before any of it is written.
[<NoEquality; NoComparison>]
type internal Computed =
    {
        /// With the runs that each cell got.
        Plan: Plan
        Summary: Ensemble[]
        Products: Product list
        Notes: string list
        /// The cells that its outputs ran, which for a claim or a method are not the plan's. Some are made anew at
        /// each reading.
        Measured: Cell seq
        Styles: Style list
    }

    member this.Values<'T>() : 'T list =
        [ for product in this.Products do
              for value in product.Values do
                  match value with
                  | :? 'T as wanted -> wanted
                  | _ -> () ]

/// Expand, run each, join.
module internal Computation =
    let check (experiment: Experiment) : Checked =
        { Experiment = experiment
          Plan = Closure.WhileScriptWaits(fun () -> Planner.plan experiment) }

    let private jobsOf (plan: Plan) (outputs: Prepared list) : Job[] =
        Array.concat (Probes.summaryJobs plan :: List.map _.Jobs outputs)

    /// The work that is known before any of it is done. With a precision, even the numbers of runs are not.
    let knownJobs (work: Checked) : Job[] =
        if work.Experiment.Precision.IsSome then
            [||]
        else
            jobsOf work.Plan (Planner.prepare work.Experiment work.Plan)

    /// Whether some of its work depends on its own results.
    let searches (work: Checked) : bool =
        work.Experiment.Precision.IsSome
        || Planner.prepare work.Experiment work.Plan
           |> List.exists (fun output -> output.SearchRuns > 0L)

    /// Whether claims or methods go on to cells that are not the plan's, so that the plan does not tell what is idle.
    let private goesElsewhere (plan: Plan) (outputs: Prepared list) : bool =
        let planned =
            lazy (System.Collections.Generic.HashSet(plan.Cells |> Seq.map _.Cell.Key))

        outputs
        |> List.exists (fun output ->
            output.SearchRuns > 0L
            || output.Jobs
               |> Array.exists (fun job -> not (planned.Value.Contains job.Cell.Key)))

    let cautions (work: Checked) : string list =
        Cautions.shortSweeps work.Plan
        @ Cautions.all (goesElsewhere work.Plan (Planner.prepare work.Experiment work.Plan)) work.Plan

    let private compute (evaluator: Evaluator) (work: Checked) : Computed =
        let evaluate (jobs: Job[]) = evaluator.Evaluate jobs

        let plan, capped =
            match work.Experiment.Precision with
            | Some precision ->
                let cells, notes = RunsByPrecision.settle precision evaluate work.Plan
                Planner.withCells work.Experiment cells work.Plan, notes
            | None -> work.Plan, []

        let outputs = Planner.prepare work.Experiment plan
        let summary, own = evaluate (jobsOf plan outputs) |> Array.splitAt plan.Cells.Length

        let measured = ResizeArray<Job>()

        let make (first: int) (place: int, output: Prepared) =
            let before = measured.Count

            let record (jobs: Job[]) =
                lock measured (fun () -> measured.AddRange jobs)
                jobs

            let product =
                output.Make
                    { Summary = lazy summary
                      Samples = Array.sub own first (record output.Jobs).Length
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
            if goesElsewhere plan outputs then
                []
            else
                Idleness.notes plan summary evaluate

        { Plan = plan
          Summary = summary
          Products = products
          Notes = capped @ idle @ (products |> List.collect _.Notes)
          Measured = Seq.append (held |> Array.map _.Cell |> Array.distinct) (others |> Seq.map _.Cell)
          Styles = work.Experiment.Styles }

    /// A function that fails is reported with its cell's swept values, in place of all its settings.
    let private labelling (plan: Plan) (work: unit -> 'T) : 'T =
        let label (description: string) =
            // Cells that differ only in a setting without effect have equal descriptions, but each its own.
            plan.Cells
            |> Array.tryFind (fun cell -> obj.ReferenceEquals(cell.Cell.Description, description) && cell.Label <> "")
            |> Option.map _.Label
            |> Option.defaultValue description

        try
            Closure.WhileScriptWaits(System.Func<'T> work)
        with failure ->
            Culprit.Relabel(failure, label)
            reraise ()

    let perform (evaluator: Evaluator) (work: Checked) : Computed =
        labelling work.Plan (fun () -> compute evaluator work)

    /// A job that a script asks for after the experiment. By then it may have changed a value that the cell's
    /// functions read, so the cell's key is made anew.
    let afterwards (evaluator: Evaluator) (job: Job) : Ensemble =
        let cell =
            if job.Cell.HasOwnCode then
                Cell.Check job.Cell.Scenario
            else
                job.Cell

        evaluator.Evaluate [| Job(cell, job.Probe, job.Seed, job.Runs, job.Engine, job.FirstRun) |]
        |> Array.head

    /// Saves one shard's part of the known work. Searches cannot be split, so the first shard does them whole.
    let savePart (evaluator: Evaluator) (shard: Shard) (work: Checked) : unit =
        labelling work.Plan (fun () -> evaluator.Save(knownJobs work, shard))

        if shard.Index = 1 && work.Experiment.Precision.IsSome then
            perform evaluator work |> ignore
        elif shard.Index = 1 then
            for output in Planner.prepare work.Experiment work.Plan do
                if output.SearchRuns > 0L then
                    output.Make
                        { Summary = lazy (evaluator.Evaluate(Probes.summaryJobs work.Plan))
                          Samples = evaluator.Evaluate output.Jobs
                          Evaluate = evaluator.Evaluate
                          Saved = Option.ofObj evaluator.Checkpoints
                          Threads = evaluator.Threads }
                    |> ignore
