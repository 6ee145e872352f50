namespace Ddm

open System
open System.Collections.Generic
open Ddm.Core

/// Where a row stands, for a message about it.
[<NoEquality; NoComparison>]
type internal RowPlace =
    { Words: string
      Bad: string -> exn }

    member this.Refuse(cause: string) : 'T = raise (this.Bad cause)

/// How the times of a table became steps: the time of step 0, in days if they are dates.
type internal Clock = { AreDates: bool; Zero: float }

/// What was read from one table of a study.
[<NoEquality; NoComparison>]
type internal Read<'Row> =
    {
        Rows: 'Row[]
        Notes: Note list
        /// The heading that each column has.
        Used: Map<string, string>
        Clock: Clock
        /// Whether version 0.2 gave its rows other trials or steps.
        WasMisread: bool
    }

module internal StudyTables =
    let plainClock: Clock = { AreDates = false; Zero = 0.0 }

    /// These may well head something else, and version 0.2 knew none. So they come after the others.
    let private doubtful: Set<string> =
        set (
            ObservedColumns.listed "steps timestep tick iteration hour days datetime timestamp"
            @ ObservedColumns.laterTimes
            @ ObservedColumns.groups
        )

    let isDoubtful (heading: string) : bool =
        doubtful.Contains(Headings.Plain heading)

    /// Whether a column holds dates, and each row's time: for dates, in days since 1970.
    let times (table: TextTable) (column: int) : bool * float[] =
        let times = table.TimesOf(column, Array.init table.Rows.Count id)
        let values = times.Values().ToArray()

        if times.AreDates then
            true, values |> Array.map (fun seconds -> seconds / Times.SecondsPerDay)
        elif TimeUnit.Evident(times.Values()) = TimeUnit.Dates then
            true,
            values
            |> Array.map (fun digits -> TimeUnit.Dates.Seconds.Invoke digits / Times.SecondsPerDay)
        elif values |> Array.forall (fun day -> Times.IsSerial(table.Columns[column], day)) then
            true, values |> Array.map (fun day -> day - DateTime.UnixEpoch.ToOADate())
        else
            false, values

/// A table of a study, with the headings that the script chose.
type internal StudyTable(path: string, chosen: Map<string, string>) =
    let table = TextTable.Read(path, true)
    let used = List<string * int>()

    let column (heading: string) : int option =
        Some(if heading = "" then -1 else table.Find heading) |> Option.filter ((<=) 0)

    do
        if table.Rows.Count = 0 then
            table.Refuse "it has a header and no rows; add them."

    member _.Table: TextTable = table

    member _.Rows: int[] = Array.init table.Rows.Count id

    /// `takes` says which of the doubtful headings will do. A column that the script chose serves nothing else.
    member _.Optional(what: string, ?takes: string -> bool) : int option =
        let sure, doubtful =
            ObservedColumns.headings[what] |> List.partition (StudyTables.isDoubtful >> not)

        let reserved = (chosen.Remove what).Values |> Seq.choose column |> set

        let found =
            match chosen.TryFind what with
            | Some "" -> None
            | own ->
                Option.bind column own
                |> Option.orElseWith (fun () ->
                    sure @ List.filter (defaultArg takes (fun _ -> true)) doubtful
                    |> List.choose column
                    |> List.tryFind (reserved.Contains >> not))

        found |> Option.iter (fun place -> used.Add((what, place)))
        found

    member this.Required(what: string) : int =
        this.Optional what
        |> Option.defaultWith (fun () ->
            table.Refuse
                $"none of the columns {Wording.Listed table.Columns} gives the {what}; name one {what}, or choose it with `withColumn`.")

    /// A heading that the script chose must not be passed over for a usual one.
    member _.RequireChosen(columns: string list) : unit =
        for heading in List.choose chosen.TryFind columns do
            if heading <> "" && table.Find heading < 0 then
                table.Refuse
                    $"it has no column {Wording.Quoted heading}; give `withColumn` one of {Wording.Listed table.Columns}."

    /// The columns that have a heading and no use so far.
    member _.Others: int[] =
        [| for place in 0 .. table.Columns.Count - 1 do
               if
                   table.Columns[place] <> ""
                   && not (table.IsRowNumbers place || used.Exists(fun (_, taken) -> taken = place))
               then
                   place |]

    /// Whether a doubtful heading was taken for one of these, unasked.
    member _.Guessed(columns: string list) : bool =
        used.Exists(fun (what, place) ->
            List.contains what columns
            && StudyTables.isDoubtful table.Columns[place]
            && Option.bind column (chosen.TryFind what) <> Some place)

    /// `kept` are the other columns that are not passed over.
    member this.Read(rows: 'Row[], ?kept: int[]) : Read<'Row> =
        let named (places: int[]) =
            places
            |> Seq.map (fun place -> Wording.Quoted table.Columns[place])
            |> String.concat ", "

        let uses = [ for what, place in used -> $"{named [| place |]} as the {what}" ]

        let attributes, passed =
            this.Others |> Array.partition (set (defaultArg kept [||])).Contains

        { Rows = rows
          Notes =
            [ yield! table.File.Notes
              Note $"""Read {Numbers.counted table.Rows.Count "row"}, with {String.concat ", " uses}."""
              if attributes.Length > 0 then
                  Note $"Only a rule of your own or `separatelyBy` can use {named attributes}."
              if passed.Length > 0 then
                  Note $"Passed over {named passed}; `withColumn` takes one as the trial, or for another use." ]
            |> List.map _.About(IO.Path.GetFileName path)
          Used = Map [ for what, place in used -> what, table.Columns[place] ]
          Clock = StudyTables.plainClock
          WasMisread = false }

    member _.Place(row: int) : RowPlace =
        { Words = $"line {table.LineOf row}"
          Bad = fun cause -> table.File.Bad(table.LineOf row, cause) }

    member this.Refuse(row: int, column: int, remedy: string) : 'T =
        let held =
            match table.Rows[row][column] with
            | "" -> "is empty"
            | cell -> $"holds {Wording.Quoted cell}"

        this.Place(row).Refuse $"column {Wording.Quoted table.Columns[column]} {held}; {remedy}."

    member this.Id(row: int, column: int) : string =
        let text = CsvText.Unguard(table.Rows[row][column])
        let isError = text.StartsWith '#' && (text.EndsWith '!' || text.EndsWith '?')

        if Numerals.IsMissing text || isError then
            this.Refuse(row, column, "fill it in, or delete the row")
        else
            Numerals.AsId text

    member this.Trial(row: int, column: int option) : string option =
        column |> Option.map (fun found -> this.Id(row, found))

    member this.Flag(row: int, column: int option) : bool option =
        column
        |> Option.bind (fun found ->
            match table.Rows[row].[found].ToLowerInvariant(), table.TryNumber(row, found) with
            | _ when Numerals.IsMissing(table.Rows[row][found]) -> None
            | ("true" | "yes" | "t" | "y"), _
            | _, (true, 1.0) -> Some true
            | ("false" | "no" | "f" | "n"), _
            | _, (true, 0.0) -> Some false
            | _ -> this.Refuse(row, found, "write 1 or 0"))

    member this.Whole(row: int, column: int, least: int) : int =
        match table.TryNumber(row, column) with
        | true, number when Double.IsInteger number && number >= float least && number <= 1e9 -> int number
        | _ -> this.Refuse(row, column, $"give a whole number from {least}")
