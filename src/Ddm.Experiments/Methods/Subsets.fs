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

/// Only the foremost candidates, and the foremost pairs, are tried for a shortlist.
[<Literal>]
let private MostScreened = 2048

[<Literal>]
let private KeptPairs = 96

[<Literal>]
let private GrowingSets = 16

/// A round of a race for one more member may cost this many times the question's runs.
[<Literal>]
let private ClimbingEffort = 4

[<Literal>]
let private MostPasses = 2

[<Literal>]
let private FewestRuns = 8

/// Each set's mean over the first so many runs, which are the same for all. NaN where it has none.
type Score = int -> int list[] -> float[]

[<NoEquality; NoComparison>]
type Question =
    {
        /// They are numbered from 0, the likeliest first. That order settles ties.
        Candidates: int
        Size: int
        Runs: int
        /// Two candidates who may do together what neither does alone, in rising order. The likeliest pair is first.
        Pairs: Lazy<int list[]>
    }

    member this.Sets: float = Combinatorics.Combinations(this.Candidates, this.Size)

    member this.IsEnumerated: bool = this.Sets <= MostEnumerated

type Answer =
    {
        /// In rising order.
        Members: int list
        /// Whether the start from pairs led further than that from single candidates.
        IsFromPairs: bool
    }

let private survivors (sets: int) : int = max 4 (sets / 4)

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
        race score question (4 * runs) (Array.truncate (survivors order.Length) order)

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

let private shortlistLength (question: Question) : int = max Shortlisted (2 * question.Size)

let private screened (question: Question) : int =
    min (max (shortlistLength question) MostScreened) question.Candidates

let private screeningRuns (question: Question) : int = min question.Runs (2 * FewestRuns)

/// Those who do best alone, and the foremost, who may shine only in company.
let private shortlist (score: Score) (question: Question) : int[] =
    let length = shortlistLength question

    if question.Candidates <= length then
        Array.init question.Candidates id
    else
        Array.init (screened question) List.singleton
        |> ranked score (screeningRuns question)
        |> Array.map List.head
        |> Array.append (Array.init (length / 3) id)
        |> Array.distinct
        |> Array.take length

/// Sets of pairs. The best pair need not be in the best set, so several sets grow side by side.
let private joinedPairs (score: Score) (question: Question) (pairs: int list[]) : int list =
    let foremost (count: int) (sets: int list[]) =
        ranked score (screeningRuns question) sets |> Array.truncate count

    let kept = foremost KeptPairs pairs

    let grow (sets: int list[]) _ =
        let larger =
            [| for members in Array.truncate GrowingSets sets do
                   for pair in kept do
                       if List.except members pair = pair then
                           List.sort (pair @ members) |]

        if larger.Length = 0 then
            sets
        else
            foremost KeptPairs (Array.distinct larger)

    List.fold grow kept [ 2 .. question.Size / 2 ]
    |> race score question (2 * screeningRuns question)

/// Builds one set from the best single candidates and one from the best pairs, and tries to replace each member of both.
let private climb (score: Score) (question: Question) (pairs: int list[]) : Answer =
    let pool = shortlist score question

    let withOne (members: int list) =
        [| for candidate in Array.except members pool -> List.sort (candidate :: members) |]
        |> fun sets -> race score question (firstRuns question ClimbingEffort sets.Length) sets

    let filled (members: int list) =
        List.fold (fun members _ -> withOne members) members [ members.Length + 1 .. question.Size ]

    // Judged on all the runs, so that a change never makes the set worse on them.
    let better (current: int list) (challenger: int list) =
        race score question question.Runs [| current; challenger |]

    let replace (current: int list) (leaver: int) =
        better current (withOne (List.except [ leaver ] current))

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec improve (passes: int) (current: int list) =
        let next = List.fold replace current current

        if next = current || passes = 1 then
            next
        else
            improve (passes - 1) next

    let fromSingles =
        filled [] |> better [ 0 .. question.Size - 1 ] |> improve MostPasses

    let best =
        if pairs.Length = 0 then
            fromSingles
        else
            joinedPairs score question pairs
            |> filled
            |> improve MostPasses
            |> better fromSingles

    { Members = best
      IsFromPairs = best <> fromSingles }

let private firstRunsOfAll (question: Question) : int =
    max (2 * FewestRuns) (firstRuns question 32 (int question.Sets))

let private pairsOf (question: Question) : int list[] =
    if question.Size < 2 then
        [||]
    else
        Array.truncate MostScreened question.Pairs.Value

let search (score: Score) (question: Question) : Answer =
    if question.IsEnumerated then
        { Members = race score question (firstRunsOfAll question) (enumerate question)
          IsFromPairs = false }
    else
        climb score question (pairsOf question)

let private raceEffort (question: Question) (runs: int) (sets: int) : int64 =
    Some(runs, sets)
    |> List.unfold (
        Option.map (fun (runs, sets) ->
            int64 sets * int64 (min runs question.Runs),
            if runs >= question.Runs then
                None
            else
                Some(4 * runs, min sets (survivors sets)))
    )
    |> List.sum

/// The most runs that a search can take.
let effort (question: Question) : int64 =
    // Fewer sets begin with more runs, so the largest race need not be the dearest.
    let extending (groups: int) =
        [ for sets in 1..groups -> raceEffort question (firstRuns question ClimbingEffort sets) sets ]
        |> List.fold max 0L

    if question.IsEnumerated then
        raceEffort question (firstRunsOfAll question) (int question.Sets)
    else
        let size, duel, pairs =
            int64 question.Size, 2L * int64 question.Runs, (pairsOf question).Length

        let adding = extending (min question.Candidates (shortlistLength question))
        let kept, screening = min pairs KeptPairs, screeningRuns question
        let joining = int64 pairs + (size / 2L - 1L) * int64 (GrowingSets * kept)
        let climbing = size * adding + duel + int64 MostPasses * size * (adding + duel)

        int64 (screened question) * int64 screening
        + climbing
        + (if pairs = 0 then
               0L
           else
               joining * int64 screening + raceEffort question (2 * screening) kept + climbing)
