namespace Ddm

open Ddm.Core

/// What a fit does with an answer.
[<RequireQualifiedAccess>]
type AnswerKind =
    /// A person's own answer: heard and fitted.
    | Person
    /// Heard but not fitted, such as one that was filled in for a person who had left.
    | Unfitted
    /// A bot's or a confederate's: heard, never fitted, and replayed in simulations.
    | Bot

/// Reads the tables of a study: its answers, its people and its contacts.
module internal AnswerTables =
    /// Where a row stands, for a message about it.
    [<NoEquality; NoComparison>]
    type Place = { Words: string; Bad: string -> exn }

    [<NoEquality; NoComparison>]
    type Row =
        { Trial: string
          Person: string
          Step: int
          Stance: int option
          Kind: AnswerKind
          Place: Place }

    /// A row of a table of people. Without a trial, it holds in all.
    type Listed =
        { Within: string option
          Id: string
          IsBot: bool }

    [<NoEquality; NoComparison>]
    type Contact =
        { During: string option
          Ends: string * string
          At: int option
          Weight: float option
          Origin: Place }

    /// The headings by which each column is known. The first that a table has is taken.
    let headings: Map<string, string list> =
        Map
            [ "trial", [ "trial"; "trialid"; "game"; "session"; "run" ]
              "person",
              [ "person"
                "personid"
                "participant"
                "player"
                "subject"
                "agent"
                "node"
                "id" ]
              "step",
              [ "step"
                "event"
                "t"
                "time"
                "round"
                "period"
                "wave"
                "day"
                "week"
                "month"
                "date" ]
              "stance", [ "stance"; "answer"; "choice"; "opinion"; "response"; "state" ]
              "bot", [ "bot"; "isbot"; "committed"; "confederate" ]
              "fitted", [ "fitted"; "own" ]
              "adopted", [ "adopted"; "adoption"; "toa" ]
              "source", [ "source"; "from"; "i" ]
              "target", [ "target"; "to"; "j" ]
              "weight", [ "weight" ] ]

    /// The name of the trial in a table that has no column for it.
    [<Literal>]
    let OnlyTrial = "1"

    /// A table, with the headings that the script chose.
    type private Reader(path: string, chosen: Map<string, string>) =
        let table = TextTable.Read(path, true)
        let used = ResizeArray<string>()

        do
            if table.Rows.Count = 0 then
                raise (table.File.Bad "it has a header and no rows; add them.")

        member _.Table: TextTable = table

        member _.Rows: int[] = Array.init table.Rows.Count id

        member _.Notes: string list =
            [ yield! table.Notes
              $"""Read {Numbers.counted table.Rows.Count "row"}, with {String.concat ", " used}.""" ]
            |> List.map (fun note -> $"{System.IO.Path.GetFileName path}: {note}")

        member _.Optional(what: string, ?others: string list) : int option =
            let names =
                Option.toList (chosen.TryFind what) @ headings[what] @ defaultArg others []

            let column = [ for name in names -> table.Find name ] |> List.tryFind ((<=) 0)

            column
            |> Option.iter (fun found -> used.Add $"{Wording.Quoted table.Columns[found]} as the {what}")

            column

        member this.Required(what: string) : int =
            this.Optional what
            |> Option.defaultWith (fun () ->
                raise (
                    table.File.Bad
                        $"none of the columns {Wording.Listed table.Columns} gives the {what}; name one {what}, or choose it with `withColumn`."
                ))

        /// A heading that the script chose must not be passed over for a usual one.
        member _.RequireChosen(columns: string list) : unit =
            for heading in List.choose chosen.TryFind columns do
                if table.Find heading < 0 then
                    raise (
                        table.File.Bad
                            $"it has no column {Wording.Quoted heading}; give `withColumn` one of {Wording.Listed table.Columns}."
                    )

        member _.Place(row: int) : Place =
            { Words = $"line {table.LineOf row}"
              Bad = fun cause -> table.File.Bad(table.LineOf row, cause) }

        member this.Refuse(row: int, column: int, remedy: string) : 'T =
            let held =
                match table.Rows[row][column] with
                | "" -> "is empty"
                | cell -> $"holds {Wording.Quoted cell}"

            raise (this.Place(row).Bad $"column {Wording.Quoted table.Columns[column]} {held}; {remedy}.")

        /// Spreadsheets and data frames write the id 7 as 7.0.
        member this.Id(row: int, column: int) : string =
            let text = CsvText.Unguard(table.Rows[row][column])

            match Numerals.TryWhole text with
            | _ when
                Numerals.IsMissing text
                || (text.StartsWith '#' && (text.EndsWith '!' || text.EndsWith '?'))
                ->
                this.Refuse(row, column, "fill it in, or delete the row")
            | true, whole when not (Numerals.IsInteger text) -> Wording.Digits whole
            | _ -> text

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

        member this.Stance(row: int, column: int) : int option =
            match table.Rows[row][column], table.TryNumber(row, column) with
            | cell, _ when Numerals.IsMissing cell -> None
            | _, (true, (-1.0 | 0.0 | 1.0 as number)) -> Some(int number)
            // A word only: as a heading, "(1)" would be +1, but an accountant means −1.
            | cell, _ when
                not (Seq.exists System.Char.IsDigit cell)
                && (ObservedColumns.stance cell).IsSome
                ->
                ObservedColumns.stance cell
            | _ -> this.Refuse(row, column, "write 1, -1 or 0, or leave it empty where there was no answer")

        member this.Whole(row: int, column: int, least: int) : int =
            match table.TryNumber(row, column) with
            | true, number when System.Double.IsInteger number && number >= float least && number <= 1e9 -> int number
            | _ -> this.Refuse(row, column, $"give a whole number from {least}")

    /// A row for each person and step.
    let answers (path: string) (chosen: Map<string, string>) : Row[] * string list =
        let reader = Reader(path, chosen)
        reader.RequireChosen [ "trial"; "person"; "step"; "stance"; "fitted" ]

        let trial, person, step, stance =
            reader.Optional "trial", reader.Required "person", reader.Required "step", reader.Required "stance"

        let bot, fitted = reader.Optional "bot", reader.Optional "fitted"
        let steps = reader.Table.Steps(step, reader.Rows)

        [| for row in reader.Rows ->
               { Trial = defaultArg (reader.Trial(row, trial)) OnlyTrial
                 Person = reader.Id(row, person)
                 Step = steps[row]
                 Stance = reader.Stance(row, stance)
                 Kind =
                   match reader.Flag(row, bot), reader.Flag(row, fitted) with
                   | Some true, _ -> AnswerKind.Bot
                   | _, Some false -> AnswerKind.Unfitted
                   | _ -> AnswerKind.Person
                 Place = reader.Place row } |],
        reader.Notes

    /// A row for each person, with the period in which they adopted. The steps start just before the first adoption.
    let adoptions (path: string) (chosen: Map<string, string>) : Row[] * string list =
        let reader = Reader(path, chosen)
        reader.RequireChosen [ "trial"; "person"; "adopted" ]

        let trial, person, adopted =
            reader.Optional("trial", [ "group" ]), reader.Required "person", reader.Required "adopted"

        let periods =
            [| for row in reader.Rows ->
                   if Numerals.IsMissing(reader.Table.Rows[row][adopted]) then
                       None
                   else
                       Some(reader.Whole(row, adopted, 0)) |]

        let last = periods |> Array.choose id |> Array.fold max 0

        // Years such as 1956 would otherwise be 1,955 periods in which nothing happened.
        let first = max 0 ((periods |> Array.choose id |> Array.fold min last) - 1)

        if int64 (last - first) * int64 periods.Length > Ddm.Core.Fitting.Trial.MostOccasions then
            raise (
                reader.Table.File.Bad
                    $"its periods run from {first + 1} to {last}, which is too many; number them 1, 2 and so on."
            )

        Array.allPairs reader.Rows [| first..last |]
        |> Array.map (fun (row, step) ->
            { Trial = defaultArg (reader.Trial(row, trial)) OnlyTrial
              Person = reader.Id(row, person)
              Step = step
              Stance = Some(if periods[row] |> Option.exists ((>=) step) then 1 else 0)
              Kind = AnswerKind.Person
              Place = reader.Place row }),
        reader.Notes

    let people (path: string) (chosen: Map<string, string>) : Listed[] * string list =
        let reader = Reader(path, chosen)

        let trial, person, bot =
            reader.Optional "trial", reader.Required "person", reader.Optional "bot"

        [| for row in reader.Rows ->
               { Within = reader.Trial(row, trial)
                 Id = reader.Id(row, person)
                 IsBot = reader.Flag(row, bot) = Some true } |],
        reader.Notes

    let contacts (path: string) (chosen: Map<string, string>) : Contact[] * string list =
        let reader = Reader(path, chosen)
        let source, target = reader.Required "source", reader.Required "target"

        let trial, step, weight =
            reader.Optional "trial", reader.Optional "step", reader.Optional "weight"

        [| for row in reader.Rows ->
               { During = reader.Trial(row, trial)
                 Ends = reader.Id(row, source), reader.Id(row, target)
                 At = step |> Option.map (fun column -> reader.Whole(row, column, 0))
                 Weight = weight |> Option.map (fun column -> reader.Table.Number(row, column))
                 Origin = reader.Place row } |],
        reader.Notes
