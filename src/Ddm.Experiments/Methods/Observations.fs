namespace Ddm

open System
open System.IO
open Ddm.Core

/// The share of agents that had a stance at a step.
[<Struct>]
type internal Observation =
    {
        Stance: int
        Step: int
        Share: float
        /// The size of the poll that gave the share, or 0 if everybody was counted.
        Respondents: int
    }

/// Reads observed shares from a table, with a column for each stance or a row for each.
module internal Observations =
    /// Rounded shares may sum to a little more or less than 1.
    [<Literal>]
    let private Rounding = 0.02

    /// A field that holds a value of a stance.
    type private Entry = { Row: int; Column: int; Of: int }

    /// A narrative's own name or column goes before the usual words for a side.
    let private stanceIn (narratives: Narratives) (heading: string) : int option =
        let isMeant (stance: int) =
            let name = narratives.NameOf stance

            [ name; $"share_{name}"; $"{name}_share" ]
            |> List.exists _.Equals(heading.Trim(), StringComparison.OrdinalIgnoreCase)

        (if narratives.AreUsual then
             None
         else
             Seq.tryFind isMeant narratives.Stances)
        |> Option.orElse (ObservedColumns.stance heading)

    let private bad (table: TextTable) (row: int) (cause: string) : 'T =
        raise (table.File.Bad(table.LineOf row, cause))

    /// A column headed "no" may number the rows, with gaps where some were deleted.
    let private numbersRows (table: TextTable) (time: int) (column: int) : bool =
        let rising =
            table.Column column
            |> Seq.map (fun cell -> Numerals.TryInteger(cell.TrimEnd '.'))
            |> Seq.pairwise
            |> Seq.forall (fun ((whole, before), (alsoWhole, after)) -> whole && alsoWhole && before < after)

        Headings.Plain table.Columns[column] = "no"
        && if table.Find "yes" >= 0 then
               column < time && table.IsRowNumbers column
           else
               table.IsRowNumbers column || (column < time && rising)

    let private entries (narratives: Narratives) (table: TextTable) (time: int) : Entry list =
        let headings, rows = Array.ofSeq table.Columns, [ 0 .. table.Rows.Count - 1 ]

        let wide =
            [ for column, heading in Array.indexed headings do
                  match stanceIn narratives heading with
                  | Some _ when numbersRows table time column ->
                      let note =
                          Note.Of $"Column {Wording.Quoted heading} numbers the rows, and was not read as a stance."

                      table.File.Notes.Add(note.As NoteKind.RowNumberColumn)
                  | Some stance -> column, stance
                  | None -> () ]

        // In series.csv, columns named plus and minus are settings, so labelled rows go first.
        let labelled =
            [ for label, value in Option.toList (ObservedColumns.long headings) do
                  for row in rows do
                      for stance in Option.toList (stanceIn narratives (table.Rows[row][label])) ->
                          { Row = row
                            Column = value
                            Of = stance } ]

        match
            labelled,
            wide
            |> List.groupBy snd
            |> List.tryFind (fun (_, columns) -> columns.Length > 1)
        with
        | _ :: _, _ -> labelled
        | _, Some(stance, columns) ->
            let names = [| for column, _ in columns -> headings[column] |]

            table.Refuse
                $"the columns {Wording.Listed names} all give the share of {narratives.NameOf stance}; keep one."
        | _ when
            wide.IsEmpty
            || (ObservedColumns.long headings).IsSome && Array.contains "metric" headings
            ->
            table.Refuse
                $"none of the columns {Wording.Listed headings} gives a stance's share; name them {narratives} or silent."
        | _ ->
            [ for row in rows do
                  for column, stance in wide ->
                      { Row = row
                        Column = column
                        Of = stance } ]

    /// Tells the table which columns count people, since 1.700 is then 1700.
    let private markCounts (stances: int) (table: TextTable) (times: Entry list list) : unit =
        let all, headings = List.concat times, Array.ofSeq table.Columns

        let value (entry: Entry) =
            match table.TryNumber(entry.Row, entry.Column) with
            | true, number -> number
            | _ -> infinity

        let couldBePercent (together: Entry list) =
            let sum = together |> List.distinctBy _.Of |> List.sumBy value

            sum <= 100.0 * (1.0 + Rounding)
            && (together.Length < stances || sum >= 100.0 * (1.0 - Rounding))

        let isCount (entry: Entry) =
            match ObservedColumns.unitOf headings[entry.Column] with
            | _ when (table.Rows[entry.Row][entry.Column]).EndsWith '%' -> false
            | ObservedColumns.Unit.Unstated ->
                all |> List.exists (fun each -> value each > 1.0)
                && ((ObservedColumns.total table).IsSome || not (List.forall couldBePercent times))
            | stated -> stated = ObservedColumns.Unit.Count

        table.ExpectCounts
            [| for entry in List.distinctBy _.Column all do
                   if isCount entry then
                       entry.Column |]

        for column in List.choose id [ ObservedColumns.total table; ObservedColumns.pollSize table ] do
            table.ExpectCounts [| column |]

    /// The size of each row's poll. A total that is the whole network leaves no error of sampling.
    let private respondents (table: TextTable) (agents: int option) : int -> int =
        match ObservedColumns.pollSize table with
        | None -> fun _ -> 0
        | Some column ->
            let heading = Wording.Quoted table.Columns[column]

            fun row ->
                match
                    if Numerals.IsMissing(table.Rows[row][column]) then
                        None
                    else
                        Some(table.Number(row, column))
                with
                | None -> 0
                | Some size when not (Double.IsInteger size && size >= 1.0 && size <= 2e9) ->
                    bad
                        table
                        row
                        $"column {heading} holds {Numbers.exact size}; the size of a poll must be a whole number from 1."
                | Some size when agents = Some(int size) && ObservedColumns.mayBeEverybody table.Columns[column] -> 0
                | Some size -> int size

    /// What one time's values are divided by, to give shares.
    let private divisor
        (stances: int)
        (table: TextTable)
        (agents: int option)
        (all: Entry list)
        : Entry list -> Entry -> float =
        let value (entry: Entry) = table.Number(entry.Row, entry.Column)

        let hasSign (entry: Entry) =
            (table.Rows[entry.Row][entry.Column]).EndsWith '%'

        let units = table.Columns |> Seq.map ObservedColumns.unitOf |> Array.ofSeq

        let areShares =
            all |> List.forall (fun entry -> hasSign entry || value entry <= 1.0)

        let total = ObservedColumns.total table
        let areWhole = all |> List.forall (fun entry -> Double.IsInteger(value entry))

        fun together entry ->
            match units[entry.Column], total, agents with
            | _ when hasSign entry -> 1.0
            | ObservedColumns.Unit.Percent, _, _ -> 100.0
            | ObservedColumns.Unit.Unstated, _, _ when areShares -> 1.0
            | _ when together.Length = stances -> List.sumBy value together
            | ObservedColumns.Unit.Count, Some column, _ -> table.Number(entry.Row, column)
            | _, Some column, _ when areWhole -> table.Number(entry.Row, column)
            | ObservedColumns.Unit.Count, _, Some size -> float size
            | _, None, Some 100 -> 100.0
            | _ ->
                bad
                    table
                    entry.Row
                    ($"column {Wording.Quoted table.Columns[entry.Column]} may hold percentages, or counts out of an unknown total; "
                     + "give shares from 0 to 1, put % in the heading, or add a column named total.")

    let private atOneStep
        (stances: int)
        (table: TextTable)
        (divide: Entry list -> Entry -> float)
        (polled: int -> int)
        (step: int, given: Entry list)
        : Observation list =
        let value (entry: Entry) = table.Number(entry.Row, entry.Column)
        let together = given |> List.distinctBy (fun entry -> entry.Of, value entry)

        for _, rivals in List.groupBy _.Of together do
            if rivals.Length > 1 then
                bad
                    table
                    rivals[1].Row
                    $"step {step} has another value on line {table.LineOf rivals[0].Row}; keep the rows of one series."

        let shares = together |> List.map (fun entry -> value entry / divide together entry)
        let sum = List.sum shares

        if not (shares |> List.forall (fun share -> share >= 0.0 && share <= 1.0)) then
            bad
                table
                together.Head.Row
                $"""the shares come to {shares |> List.map Numbers.brief |> String.concat ", "}; each must be from 0 to 1."""

        if sum > 1.0 + Rounding || (shares.Length = stances && sum < 1.0 - Rounding) then
            bad
                table
                together.Head.Row
                $"""the shares sum to {Numbers.brief sum}; those of the {if stances = 3 then "three" else string stances} stances must sum to 1."""

        List.map2
            (fun entry share ->
                { Stance = entry.Of
                  Step = step
                  Share = share
                  Respondents = polled entry.Row })
            together
            shares

    /// The observations in order of stance and step, and notes on how they were read. Counts may be out of `agents`.
    let read (narratives: Narratives) (path: string) (agents: int option) : Observation[] * Note list =
        let table, stances = TextTable.Read path, narratives.Count + 1
        let headings = Array.ofSeq table.Columns

        let time =
            ObservedColumns.time headings
            |> Option.defaultWith (fun () ->
                table.Refuse
                    $"none of the columns {Wording.Listed headings} gives the time; start the file with a header such as step,plus,minus.")

        let given, gaps =
            entries narratives table time
            |> List.partition (fun entry -> not (Numerals.IsMissing(table.Rows[entry.Row][entry.Column])))

        if given.IsEmpty then
            table.Refuse "it holds no observed share; add a row for each time."

        let rows = given |> List.map _.Row |> List.distinct |> Array.ofList
        let stepOf = Map(Array.zip rows (table.Steps(time, rows)))
        let times = given |> List.groupBy (fun entry -> stepOf[entry.Row])
        markCounts stances table (List.map snd times)

        let observations =
            times
            |> List.collect (atOneStep stances table (divisor stances table agents given) (respondents table agents))
            |> List.sortBy (fun each -> -each.Stance, each.Step)

        let used =
            time :: List.map _.Column given
            |> List.distinct
            |> List.map (Array.get headings)

        Array.ofList observations,
        [ yield! table.File.Notes
          Note $"""Read {Numbers.counted observations.Length "share"} from the columns {Wording.Listed used}."""
          if observations |> List.exists (fun each -> each.Respondents > 0) then
              let column = Wording.Quoted headings[(ObservedColumns.pollSize table).Value]
              Note($"Took column {column} as each poll's size, which sets its error of sampling.").As NoteKind.PollSize
          if not gaps.IsEmpty then
              Note $"""Skipped {Numbers.counted gaps.Length "missing value"}."""
          if List.contains "mean" used then
              Note "Its means are taken as the shares of one run, which vary more than a mean does." ]
        |> List.map _.About(Path.GetFileName path)
