/// A ratio of times means something only if both sides ran the same model.
module internal Ddm.Bench.Agreement

let private mostErrors: float = 4.5

/// The peers print six decimals.
let private rounding: float = 1e-6

/// `Squares` is the sum of squared distances from the mean.
type private Sample =
    { Count: float
      Mean: float
      Squares: float }

/// The repeats have different seeds, so together they are one larger sample.
let private join (metric: string) (rows: Row list) : Sample =
    let runs (row: Row) = float row["runs"]
    let meanOf (row: Row) = float row[metric + "_mean"]
    let count = List.sumBy runs rows
    let mean = List.sumBy (fun row -> runs row * meanOf row) rows / count

    let squares (row: Row) =
        let deviation = if runs row > 1.0 then float row[metric + "_sd"] else 0.0
        (runs row - 1.0) * deviation ** 2.0 + runs row * (meanOf row - mean) ** 2.0

    { Count = count
      Mean = mean
      Squares = List.sumBy squares rows }

/// The distance between the means, in standard errors.
let private distance (metric: string) (ours: Row list) (theirs: Row list) : float =
    let variance (sample: Sample) =
        sample.Squares / max 1.0 (sample.Count - 1.0)

    let our, their = join metric ours, join metric theirs
    // If the models are the same, all runs are one sample. Its variance holds where each side's own is 0 by chance.
    let pooled =
        variance (join metric (ours @ theirs)) * (1.0 / our.Count + 1.0 / their.Count)
    // One rare outcome in the smaller sample is many pooled errors, so the unpooled error serves where it is larger.
    let unpooled = variance our / our.Count + variance their / their.Count
    abs (our.Mean - their.Mean) / max rounding (sqrt (max pooled unpooled))

let private byCell (trials: Trial list) : Map<string, Row list> =
    let rows = List.collect _.Rows trials

    if trials.Head.Rows.Length = 1 then
        Map [ "its cell", rows ]
    else
        rows
        |> List.groupBy (fun row -> $"""({float row["tau"]}, {float row["plus"]}, {float row["minus"]})""")
        |> Map.ofList

let inMetrics (metrics: string list) (peer: string) (ours: Trial list) (theirs: Trial list) : Line =
    let ourCells, theirCells = byCell ours, byCell theirs

    if List.ofSeq ourCells.Keys <> List.ofSeq theirCells.Keys then
        failwith $"{peer} ran other cells than we did."

    let all =
        [ for cell in ourCells.Keys do
              for metric in metrics do
                  let our, their = join metric ourCells[cell], join metric theirCells[cell]

                  distance metric ourCells[cell] theirCells[cell],
                  $"{metric} at {cell}: ours {our.Mean:G4} in {our.Count} runs, theirs {their.Mean:G4} in {their.Count}" ]

    if List.exists (fst >> System.Double.IsNaN) all then
        failwith $"{peer} or we gave a mean that is not a number."

    let errors, worst = List.max all

    Agreed(
        errors <= mostErrors,
        $"{peer}: the furthest of {all.Length} means is {errors:F1} standard errors away; {worst}"
    )

let check: string -> Trial list -> Trial list -> Line =
    inMetrics (Ddm.Metrics.paperMetrics |> List.map _.Column)

/// For runs that are too few to give a standard error, and too large to need one.
let within (tolerance: float) (metric: string) (peer: string) (ours: Trial list) (theirs: Trial list) : Line =
    let mean (trials: Trial list) =
        (join metric (List.collect _.Rows trials)).Mean

    Agreed(
        abs (mean ours - mean theirs) <= tolerance,
        $"{peer}: {metric} must be within {tolerance:G2}; ours {mean ours:G4}, theirs {mean theirs:G4}"
    )
