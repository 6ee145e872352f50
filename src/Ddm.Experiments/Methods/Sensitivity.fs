namespace Ddm

open System
open Ddm.Core
open Ddm.Figures

/// One parameter's part in the variance of a metric's mean.
[<Sealed>]
type SobolIndex internal (cell: Point, parameter: Parameter, metric: Metric, all: Sobol.Indices, index: int) =
    /// The cell of the sweep.
    member _.Cell: Point = cell

    /// The parameter that was varied.
    member _.Parameter: Parameter = parameter

    /// The metric whose variance is shared out.
    member _.Metric: Metric = metric

    /// The share that the parameter explains alone.
    member _.First: Interval = all.First[index]

    /// The share that it has a part in, alone or with others.
    member _.Total: Interval = all.Total[index]

module internal Sensitivity =
    let shareColumns: string list =
        List.collect Interval.columns [ "first"; "total"; "noise_share" ]

    let private jobs (metric: Metric) (variations: Variation list) (plan: Plan) (cell: Planned) : Job[] =
        let probe = Probes.ofMetrics plan.Classifier true [ metric ]
        let point, perRow = Design.point variations plan.Seed, variations.Length + 2

        let cellAt =
            Func<int, Cell>(fun index ->
                let row = index / perRow
                let points = Sobol.row (point (2 * row)) (point (2 * row + 1))
                Variation.cellAt variations cell points[index % perRow])

        Array.init (cell.Runs * perRow) (fun index ->
            let job = Job(cellAt, index, probe, plan.Seed, 2, plan.Engine, 2 * (index / perRow))
            if cell.Cell.IsQuickToCheck then job else job.Held())

    /// The indices, or why there are none.
    let private analyse
        (metric: Metric)
        (count: int)
        (seed: int64)
        (ensembles: Ensemble[])
        : Result<Sobol.Indices, string> =
        let values =
            ensembles
            |> Array.map (fun ensemble -> ensemble.Value(0, 0), ensemble.Value(1, 0))

        if values |> Array.forall (fun (one, other) -> Double.IsFinite(one + other)) then
            match Sobol.estimate (Design.resampling seed) (Array.chunkBySize (count + 2) values) with
            | Some indices -> Ok indices
            | None ->
                Error
                    $"The mean of {metric.Symbol} does not clearly vary over these ranges, so it has no Sobol indices; take more runs, or wider ranges."
        else
            Error
                $"Some runs have no finite value of {metric.Symbol}, so it has no Sobol indices; choose a metric that every run has."

    /// A bootstrap understates the error where a few rows hold most of the variance.
    let private isRough (cell: Planned) (indices: Sobol.Indices) : bool = cell.Runs < 128 || indices.Widest > 0.5

    let private findings (metric: Metric) (symbols: string[]) (indices: Sobol.Indices) : string list =
        let ranked =
            List.init symbols.Length id
            |> List.sortByDescending (fun index -> indices.Total[index].Value)

        let order =
            [ symbols[ranked.Head]
              for one, next in List.pairwise ranked do
                  (if (indices.Lead one next).Low > 0.0 then "> " else "≈ ") + symbols[next] ]

        let totals =
            ranked |> List.map (fun index -> $"{symbols[index]} {indices.Total[index]}")

        [ $"""The total Sobol indices of {metric.Symbol} rank {String.concat " " order}: {String.concat ", " totals}. """
          + (match ranked with
             | first :: second :: _ -> $"{symbols[first]} leads {symbols[second]} by {indices.Lead first second}. "
             | _ -> "")
          + $"The runs' own noise, which they leave out, is {indices.Noise} of the variance between single runs." ]

    let private chart (symbols: string[]) (indices: Sobol.Indices) : Chart =
        let curve (number: int) (name: string, intervals: Interval[]) =
            intervals
            |> Array.mapi (fun index interval -> float index, interval)
            |> Interval.curve name (Ink.Nth number) Stroke.Whiskers

        Chart.Curves(
            { Charts.scale "parameter" with
                Names = symbols },
            Charts.scale "Sobol index",
            List.mapi curve [ "first-order", indices.First; "total", indices.Total ],
            [ "", 0.0 ]
        )

    let private product
        (file: string)
        (metric: Metric)
        (variations: Variation list)
        (plan: Plan)
        (answers: (Planned * Result<Sobol.Indices, string>) list)
        : Product<SobolIndex> =
        let symbols = variations |> List.map _.Naming.Symbol |> Array.ofList

        let known =
            answers
            |> List.choose (fun (cell, answer) -> Result.toOption answer |> Option.map (fun indices -> cell, indices))

        let rows =
            [ for cell, answer in answers do
                  for index, variation in List.indexed variations ->
                      Plan.sweptFields plan cell
                      @ [ metric.Column
                          variation.Naming.Column
                          Numbers.exact variation.Least
                          Numbers.exact variation.Most ]
                      @ (match answer with
                         | Ok indices -> [ indices.First[index]; indices.Total[index]; indices.Noise ]
                         | Error _ -> List.replicate 3 Interval.unknown
                         |> List.collect Interval.fields) ]

        let columns =
            Plan.sweptColumns plan @ [ "metric"; "parameter"; "from"; "to" ] @ shareColumns

        { Output.nothing with
            Files = [ Table.named file columns rows ]
            Panels =
                [ for cell, indices in Design.shown known ->
                      Output.panel file (Charts.titled [ metric.Symbol; cell.Label ]) (chart symbols indices) ]
            Findings =
                known
                |> List.collect (fun (cell, indices) ->
                    findings metric symbols indices |> List.map (Design.about cell.Label))
                |> Design.abridged file
            Notes =
                Variation.ignored plan variations
                @ Design.omitted file plan
                @ Design.abridgedAs
                    Note
                    file
                    [ for cell, answer in answers do
                          match answer with
                          | Error reason -> Design.noteAbout cell.Label (Note reason)
                          | Ok indices when isRough cell indices ->
                              Note
                                  $"The Sobol indices of {metric.Symbol} rest on too few rows, so even their intervals are rough; take more runs."
                              |> Design.noteAbout cell.Label
                          | Ok _ -> () ]
            Values =
                [ for cell, indices in known do
                      for index, variation in List.indexed variations ->
                          SobolIndex(Design.pointOf cell, variation.Parameter, metric, indices, index) ] }

    let output (metric: Metric) (variations: Variation list) (stem: string) : Output<SobolIndex> =
        let words = "sensitivity" :: string metric :: List.map string variations

        Output.create (OutputKind.Sensitivity metric) words (fun plan ->
            Variation.check words.Head plan variations
            Design.check plan metric

            Design.prepare words.Head (variations.Length + 2) plan (jobs metric variations plan) (fun found ->
                [ for cell, ensembles in found -> cell, analyse metric variations.Length plan.Seed ensembles ]
                |> product (stem + ".csv") metric variations plan))
