namespace Ddm

open System.IO
open Ddm.Core

/// Compares a stored result with its manifest, and with the same work done again.
module internal Verification =
    let hasTables (manifest: Manifest) : bool =
        List.exists (fst >> StoredTables.isTable) manifest.Files

    let private changed (what: string) (folder: string) (files: (string * string) list) : Finding list =
        [ for name, hash in files do
              let path = Path.Combine(folder, name)

              if Hashes.matches hash path then
                  ()
              elif File.Exists path then
                  Differs $"{what}{name} has changed since the result was made"
              else
                  Differs $"{what}{name} is missing" ]

    let changedTables (folder: string) (manifest: Manifest) : Finding list =
        changed "" folder (List.filter (fst >> StoredTables.isTable) manifest.Files)

    let changedInputs (scriptFolder: string) (manifest: Manifest) : Finding list =
        changed "the input " scriptFolder manifest.Inputs

    let private storedTable (folder: string) (manifest: Manifest) (plan: Plan) (source: TableSource) : StoredTable =
        { Path = Path.Combine(folder, source.File)
          Plan = plan
          Corrections = Corrections.since manifest
          Others = Seq.empty
          Source = source }

    let private withStoredRuns (folder: string) (manifest: Manifest) (work: Checked) : Checked * Finding list =
        let summary = Path.Combine(folder, Summary.File)

        match
            work.Experiment.Precision, Corrections.since manifest |> List.tryFind (_.Name >> (=) Corrections.Precision)
        with
        | Some precision, Some correction when not precision.Metric.IsChance && File.Exists summary ->
            match StoredChoices.tryCells work.Plan summary with
            | Some cells ->
                Planner.withRuns cells work,
                [ Corrected(correction, Summary.File, "runs", cells.Length, "taken as they are stored") ]
            | None -> work, []
        | _ -> work, []

    /// Other labels choose other examples, but the stored ones must still be true of their runs.
    let private storedExamples (table: StoredTable) : Finding list =
        match table.Corrections |> List.partition (_.Name >> (=) Corrections.Labels) with
        | [ _ ], others when table.Source.Output.Kind.IsExamples && File.Exists table.Path ->
            StoredChoices.examples table.Plan table.Path
            |> TableComparison.compare { table with Corrections = others } (fun _ -> true)
            |> List.filter _.IsDiffers
        | _ -> []

    let private whole (folder: string) (manifest: Manifest) (evaluator: Evaluator) (work: Checked) : Finding list =
        let computed = Computation.perform evaluator work

        let written =
            [ for output, product in List.zip (Experiment.outputs work.Experiment) computed.Products do
                  for artifact in product.Files -> (output, product), artifact ]

        [ for name, _ in manifest.Files do
              match written |> List.tryFind (fun (_, artifact) -> artifact.File = name) with
              | Some((output, product), artifact) ->
                  let own =
                      TableSource.create work output product name
                      |> storedTable folder manifest computed.Plan

                  let table =
                      if output.Kind.IsCells || output.Kind.IsSeries then
                          own
                      else
                          { own with Others = computed.Measured }

                  yield! TableComparison.compare table (fun _ -> true) artifact
                  yield! storedExamples table
              | None when StoredTables.isTable name -> Differs $"the script no longer gives {name}"
              | None -> () ]

    /// The summary's rows of some cells, which the result's seed chooses.
    let private sampled
        (folder: string)
        (manifest: Manifest)
        (count: int)
        (evaluator: Evaluator)
        (work: Checked)
        : Finding list =
        let order = Array.init work.Plan.Cells.Length id
        Rng().Start(work.Plan.Seed, 0, Purpose.Design).ChooseFirst(order, min count order.Length)
        let chosen = order |> Array.truncate count |> Array.sort

        let pick (plan: Plan) =
            { plan with
                Cells = chosen |> Array.map (fun index -> plan.Cells[index]) }

        let settle (precision: Precision) (plan: Plan) =
            { plan with
                Cells = fst (RunsByPrecision.settle precision evaluator.Evaluate plan) }

        let plan =
            match work.Experiment.Precision with
            // A contrast needs its baselines, which may not be among the chosen.
            | Some precision when (Metric.baseline precision.Metric).IsSome -> pick (settle precision work.Plan)
            | Some precision -> settle precision (pick work.Plan)
            | None -> pick work.Plan

        let source =
            TableSource.create work (Experiment.outputs work.Experiment).Head Output.nothing Summary.File

        Summary.part work.Plan plan (evaluator.Evaluate(Probes.summaryJobs plan))
        |> Table.write
        |> Artifact.ofWriter Summary.File
        |> TableComparison.compare (storedTable folder manifest plan source) (set chosen).Contains

    /// Computes every table again, or only a sample of the summary's cells.
    let rerun
        (folder: string)
        (manifest: Manifest)
        (sample: int option)
        (evaluator: Evaluator)
        (work: Checked)
        : Finding list =
        let work, runs = withStoredRuns folder manifest work

        match sample with
        | Some count when work.Experiment.HasCells -> sampled folder manifest count evaluator work @ runs
        | _ -> whole folder manifest evaluator work @ runs
