/// Searches for the k candidates that score highest together. Scores are noisy, and members may need each other.
module internal Ddm.Subsets

open System
open MathNet.Numerics

/// Up to this many sets, all are tried.
[<Literal>]
let private MostEnumerated = 10_000.0

/// Beyond this many candidates, the search keeps to a shortlist of the same length.
[<Literal>]
let private Shortlisted = 96

/// Only the foremost candidates are tried for the shortlist.
[<Literal>]
let private MostScreened = 2048

[<Literal>]
let private MostPasses = 2

[<Literal>]
let private FewestRuns = 8

/// Each set's mean over the first so many runs, which are the same for all. NaN where it has none.
type Score = int -> int list[] -> float[]

type Question =
    {
        /// They are numbered from 0, the likeliest first. That order settles ties.
        Candidates: int
        Size: int
        Runs: int
    }

    member this.Sets: float = Combinatorics.Combinations(this.Candidates, this.Size)

    member this.IsEnumerated: bool = this.Sets <= MostEnumerated

/// The best first. Equal ones keep their order.
let private ranked (score: Score) (runs: int) (sets: int list[]) : int list[] =
    score runs sets
    |> Seq.zip sets
    |> Seq.sortBy (fun (_, mean) -> if Double.IsNaN mean then infinity else -mean)
    |> Seq.map fst
    |> Array.ofSeq

/// A race: the best quarter goes on to four times the runs, until the last few have them all.
[<TailCall>]
let rec private race (score: Score) (question: Question) (runs: int) (sets: int list[]) : int list =
    let order = ranked score (min runs question.Runs) sets

    if runs >= question.Runs then
        order[0]
    else
        race score question (4 * runs) (Array.truncate (max 4 (order.Length / 4)) order)

/// The runs of a race's first round, if a round may cost `effort` times the question's runs.
let private firstRuns (question: Question) (effort: int) (sets: int) : int =
    max FewestRuns (int (min (int64 question.Runs) (int64 effort * int64 question.Runs / int64 sets)))

let private enumerate (question: Question) : int list[] =
    // Each member leaves room for those after it, so no dead end is visited.
    let extend (sets: int list list) (left: int) =
        [ for chosen in sets do
              for next in (if chosen.IsEmpty then 0 else chosen.Head + 1) .. question.Candidates - left ->
                  next :: chosen ]

    List.fold extend [ [] ] [ question.Size .. -1 .. 1 ]
    |> List.map List.rev
    |> Array.ofList

/// Those who do best alone, and the foremost, who may shine only in company.
let private shortlist (score: Score) (question: Question) : int[] =
    let length = max Shortlisted (2 * question.Size)

    if question.Candidates <= length then
        Array.init question.Candidates id
    else
        Array.init (min (max length MostScreened) question.Candidates) List.singleton
        |> ranked score (min question.Runs (2 * FewestRuns))
        |> Array.map List.head
        |> Array.append (Array.init (length / 3) id)
        |> Array.distinct
        |> Array.take length

/// Adds the best member k times, and then tries to replace each in turn.
let private climb (score: Score) (question: Question) : int list =
    let pool = shortlist score question

    let extended (members: int list) =
        [| for candidate in Array.except members pool -> List.sort (candidate :: members) |]
        |> fun sets -> race score question (firstRuns question 4 sets.Length) sets

    // Judged on all the runs, so that a change never makes the set worse on them.
    let better (current: int list) (challenger: int list) =
        race score question question.Runs [| current; challenger |]

    let replace (current: int list) (leaver: int) =
        better current (extended (List.except [ leaver ] current))

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec improve (passes: int) (current: int list) =
        let next = List.fold replace current current

        if next = current || passes = 1 then
            next
        else
            improve (passes - 1) next

    List.fold (fun members _ -> extended members) [] [ 1 .. question.Size ]
    |> better [ 0 .. question.Size - 1 ]
    |> improve MostPasses

/// The best set found, in rising order.
let search (score: Score) (question: Question) : int list =
    if question.IsEnumerated then
        let sets = enumerate question
        race score question (max (2 * FewestRuns) (firstRuns question 32 sets.Length)) sets
    else
        climb score question

/// About how many runs a search takes.
let effort (question: Question) : int64 =
    let runs = int64 question.Runs

    if question.IsEnumerated then
        3L
        * min (int64 question.Sets * runs) (max (32L * runs) (int64 question.Sets * 16L))
    else
        16L * int64 (min MostScreened question.Candidates)
        + 32L * runs * int64 question.Size
