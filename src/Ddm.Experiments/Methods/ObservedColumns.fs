/// What the headings of a table of observations, or of answers, mean.
module internal Ddm.ObservedColumns

open System
open System.Text.RegularExpressions
open Ddm.Core

[<RequireQualifiedAccess>]
type Unit =
    | Unstated
    | Percent
    | Count

let listed (names: string) : string list = List.ofArray (Wording.Words names)

let private percentWords: Set<string> = set [ "%"; "percent"; "percentage"; "pct" ]

let private countWords: Set<string> =
    set [ "count"; "counts"; "n"; "num"; "number"; "agents"; "people"; "users" ]

/// Words that say how a stance is measured, and not which it is.
let private measureWords: Set<string> =
    set (listed "share shares fraction frac proportion prop mean value of at in")
    + percentWords
    + countWords

/// "PlusShare", "plus_share" and "Plus (share)" all give plus, share. A sign stays with a lone 1.
let private words (heading: string) : string list =
    [ for word in
          Regex.Matches((CsvText.Unguard heading).Replace('−', '-'), @"[+-]?1(?!\d)|\d+|%|\p{Lu}?\p{Ll}+|\p{L}+") ->
          word.Value.ToLowerInvariant() ]

let private plain (heading: string) : string = String.concat "" (words heading)

/// +1, −1 or 0, for a heading or for a label in a column of stances.
let stance (heading: string) : int option =
    match
        words heading
        |> List.filter (fun word -> not (measureWords.Contains word || word = "stance"))
    with
    | [ "plus" | "positive" | "pos" | "pro" | "for" | "yes" | "agree" | "support" | "+1" | "1" ] -> Some 1
    | [ "minus" | "negative" | "neg" | "anti" | "against" | "con" | "no" | "disagree" | "oppose" | "-1" ] -> Some -1
    | [ "silent" | "neutral" | "undecided" | "zero" | "0" ] -> Some 0
    | _ -> None

let unitOf (heading: string) : Unit =
    if List.exists percentWords.Contains (words heading) then
        Unit.Percent
    elif List.exists countWords.Contains (words heading) then
        Unit.Count
    else
        Unit.Unstated

let private first (names: string list) (headings: string[]) : int option =
    names
    |> List.tryPick (fun name -> headings |> Array.tryFindIndex (fun heading -> plain heading = name))



/// Headings of a time that no table had to have before version 0.3.
let laterTimes: string list = listed "year roundnumber subsessionroundnumber"

/// Headings that may name trials, or only describe people.
let groups: string list =
    listed "group groupid gameid runid runnumber replicate team village sessionid sessioncode"

/// The headings by which each column is known. The first that a table has is taken.
let headings: Map<string, string list> =
    Map
        [ "trial", listed "trial trialid game session run" @ groups
          "person",
          listed "person personid participant player subject agent node id ids agentid nodeid playerid subjectid"
          @ listed "subjidx subjid subj participantid participantcode respondent respondentid userid uniqueid who"
          "step",
          listed "step event steps timestep t time tick iteration round period wave hour day days week month date"
          @ listed "datetime timestamp"
          @ laterTimes
          "stance", listed "stance answer choice opinion response state decision vote playerchoice"
          "bot", listed "bot isbot committed confederate"
          "fitted", listed "fitted own"
          "adopted", listed "adopted adoption toa"
          "source", listed "source from i"
          "target", listed "target to j"
          "weight", listed "weight" ]

/// Beside shares, an event is more often a remark than a time.
let time: string[] -> int option =
    first (headings["step"] |> List.sortBy ((=) "event"))

/// The number of people that a row's counts are out of.
let total (table: TextTable) : int option =
    Some(table.Find("total", "n", "agents", "population", "respondents", "sample size", "poll size", "polled"))
    |> Option.filter (fun column -> column >= 0)

/// The number of people who were asked.
let pollSize (table: TextTable) : int option =
    Some(table.Find("respondents", "sample size", "poll size", "polled", "sample", "size", "n", "total"))
    |> Option.filter (fun column ->
        column >= 0
        && table.Column column
           |> Seq.exists (fun cell -> cell <> "" && Char.IsDigit cell[0]))

/// Whether the heading of a poll's size could as well be that of the whole population.
let mayBeEverybody (heading: string) : bool =
    List.contains (plain heading) [ "n"; "total" ]

/// In a table with a row for each time and stance: the column that names the stance, and the one with its value.
let long (headings: string[]) : (int * int) option =
    let value =
        first (listed "mean share fraction proportion value percent percentage pct % count")

    Option.map2
        (fun label number -> label, number)
        (first [ "stance"; "metric"; "opinion"; "state"; "variable" ] headings)
        (value headings)
