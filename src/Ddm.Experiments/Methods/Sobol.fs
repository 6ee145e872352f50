/// Sobol indices of a noisy response's mean, by Saltelli's design.
///
/// Each point is run twice. Every product of two values takes one from each run, so the noise, which is independent
/// between the two, adds nothing to its mean. The points of a row share their runs, which cancels noise in differences.
module internal Ddm.Sobol

open System

[<Literal>]
let private Resamples = 1000

[<NoEquality; NoComparison>]
type Indices =
    {
        First: Interval[]
        Total: Interval[]
        /// The share of the variance between single runs that no parameter explains.
        Noise: Interval
        /// One parameter's total index less another's.
        Lead: int -> int -> Interval
        /// The width of the widest total index's interval, before it was cut to the range of a share.
        Widest: float
    }

/// A row's points: two independent ones, then the first with each coordinate in turn taken from the second.
let row (first: float[]) (second: float[]) : float[][] =
    [| first
       second
       for index in 0 .. first.Length - 1 do
           Array.updateAt index second[index] first |]

/// One row's estimates of: the mean's variance, a run's variance, each first-order variance, each total variance.
let private terms (centre: float) (values: (float * float)[]) : float[] =
    let less (a: float, b: float) (c: float, d: float) = a - c, b - d
    let crossed (a: float, b: float) (c: float, d: float) = (a * d + b * c) / 2.0
    let centred = values |> Array.map (fun value -> less value (centre, centre))
    let moves = values[2..] |> Array.map (fun mixed -> less mixed values[0])

    // All points serve the variances. A rare value then enters both parts of an index, and cannot blow it up.
    [| centred |> Array.averageBy (fun value -> crossed value value)
       centred |> Array.averageBy (fun (a, b) -> (a * a + b * b) / 2.0)
       for move in moves do
           crossed centred[1] move
       for move in moves do
           crossed move move / 2.0 |]

let private sums (rows: float[][]) (pick: int -> int) : float[] =
    let totals = Array.zeroCreate rows[0].Length

    for index in 0 .. rows.Length - 1 do
        let picked = rows[pick index]

        for term in 0 .. totals.Length - 1 do
            totals[term] <- totals[term] + picked[term]

    totals

/// From both runs' values at each point of each row. Rows must be independent, since the bootstrap draws whole ones.
/// None where the mean does not clearly vary, so that there is no variance to share out.
let estimate (random: Random) (values: (float * float)[][]) : Indices option =
    let count = values[0].Length - 2

    let centre =
        values |> Array.averageBy (Array.averageBy (fun (a, b) -> (a + b) / 2.0))

    let rows = Array.map (terms centre) values
    let measured = sums rows id

    let resampled =
        Array.init Resamples (fun _ -> sums rows (fun _ -> random.Next rows.Length))

    let interval (statistic: float[] -> float) =
        Interval.around (statistic measured) (Array.map statistic resampled)

    let share (term: int) (totals: float[]) = totals[2 + term] / totals[0]

    // The margin keeps the rounding of a constant from passing for variance.
    if
        rows.Length > 1
        && (interval Array.head).Low > 1e-20 * centre * centre * float rows.Length
    then
        let asShare = Interval.within 0.0 1.0
        let totals = Array.init count (fun index -> interval (share (count + index)))

        let lead (one: int) (other: int) =
            interval (fun sums -> share (count + one) sums - share (count + other) sums)
            |> Interval.within -1.0 1.0

        Some
            { First = Array.init count (share >> interval >> asShare)
              Total = Array.map asShare totals
              Noise = asShare (interval (fun sums -> 1.0 - sums[0] / sums[1]))
              Lead = lead
              Widest = totals |> Array.map (fun total -> total.High - total.Low) |> Array.max }
    else
        None
