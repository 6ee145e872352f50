/// What the methods share: their random points, their jobs, and the way they name a cell.
module internal Ddm.Design

open Ddm.Core

/// Each point is a job, which takes up to 2 kB until its method is done.
[<Literal>]
let private MostPoints = 2_000_000L

/// More panels or sentences than this bury the answer. The tables have every cell.
[<Literal>]
let private MostShown = 12

let random (seed: int64) (index: int) : Rng =
    Rng().Start(seed, index, Purpose.Design)

/// For bootstraps. No point has this stream.
let resampling (seed: int64) : Rng = random seed -1

/// A uniform point of the ranges. It depends on its index alone, so more runs only add points.
let point (variations: Variation list) (seed: int64) (index: int) : float[] =
    let stream = random seed index
    [| for variation in variations -> Variation.at variation (stream.NextDouble()) |]

/// A method with these jobs in each cell. `make` gets each cell with its own ensembles.
let prepare
    (keyword: string)
    (perRun: int)
    (plan: Plan)
    (own: Planned -> Job[])
    (make: (Planned * Ensemble[]) seq -> Product<'T>)
    : Prepared<'T> =
    let points = plan.Cells |> Array.sumBy (fun cell -> int64 cell.Runs * int64 perRun)

    if points > MostPoints then
        refuse
            $"""`{keyword}` would try {Numbers.counted points "point"}, and the limit is {Numbers.counted MostPoints "point"}; take fewer runs or cells."""

    let all = Array.map own plan.Cells
    let firsts = all |> Array.scan (fun first each -> first + each.Length) 0

    Output.fromJobs (Array.concat all) (fun context ->
        make (
            plan.Cells
            |> Seq.mapi (fun at cell -> cell, Array.sub context.Ensembles firsts[at] all[at].Length)
        ))

let pointOf (cell: Planned) : Point =
    Point(cell.Settings, cell.Cell.Scenario)

/// "At τ = 3: …", or the bare sentence where nothing is swept.
let about (label: string) (sentence: string) : string =
    if label = "" then sentence else $"At {label}: {sentence}"

let noteAbout (label: string) (note: Note) : Note =
    if label = "" then note else Note.Of $"At {label}: {note}"

let shown (items: 'T list) : 'T list = List.truncate MostShown items

/// The first few sentences, and where to find the rest.
let abridgedAs (say: string -> 'T) (file: string) (sentences: 'T list) : 'T list =
    let most = 2 * MostShown

    if sentences.Length <= most then
        sentences
    else
        List.take most sentences
        @ [ say $"{sentences.Length - most} more like these follow from {file}." ]

let abridged: string -> string list -> string list = abridgedAs id

let omitted (file: string) (plan: Plan) : Note list =
    [ if plan.Cells.Length > MostShown then
          Note $"Only the first {MostShown} cells have panels of their own; {file} has them all." ]

/// A warning, given the greatest share of runs that had no value.
let missing (metric: Metric) (share: float) : Note list =
    [ if share > 0.0 then
          Note
              $"Up to {Numbers.brief (100.0 * share)}%% of the runs tried have no finite value of {metric.Symbol}. \
                The search compares the means of the others, which can mislead; choose a metric that every run has." ]

/// Raises the mistakes of a metric that a method is to study.
let check (plan: Plan) (metric: Metric) : unit =
    Probes.refuseUnlessPlain metric
    Measures.check plan metric
