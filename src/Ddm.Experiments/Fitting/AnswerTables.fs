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
    [<NoEquality; NoComparison>]
    type Row =
        { Trial: string
          Person: string
          Step: int
          Stance: int option
          Kind: AnswerKind
          Place: RowPlace }

    /// A row of a table of people. Without a trial, it holds in all.
    type Listed =
        { Within: string option
          Id: string
          IsBot: bool
          Line: int }

    [<NoEquality; NoComparison>]
    type Contact =
        { During: string option
          Ends: string * string
          At: int option
          Weight: float option
          Origin: RowPlace }

    /// The name of the trial in a table that has no column for it.
    [<Literal>]
    let OnlyTrial = "1"

    /// Another table takes a doubtful heading only where the answers have the same.
    let private sameAs (answers: Read<Row>) (what: string) (heading: string) : bool =
        answers.Used.TryFind what |> Option.exists (Headings.Plain >> (=) heading)

    /// A row for each person and step.
    let answers (path: string) (chosen: Map<string, string>) (options: Coding.Options) : Read<Row> =
        let reader = StudyTable(path, chosen)
        reader.RequireChosen [ "trial"; "person"; "step"; "stance"; "fitted" ]

        let trial, person, step, stance =
            reader.Optional "trial", reader.Required "person", reader.Required "step", reader.Required "stance"

        let bot, fitted = reader.Optional "bot", reader.Optional "fitted"
        let steps = reader.Table.Steps(step, reader.Rows)
        let areDates, times = StudyTables.times reader.Table step
        let stances = Coding.stances reader stance options

        let rows =
            [| for row in reader.Rows ->
                   { Trial = defaultArg (reader.Trial(row, trial)) OnlyTrial
                     Person = reader.Id(row, person)
                     Step = steps[row]
                     Stance = stances[row]
                     Kind =
                       match reader.Flag(row, bot), reader.Flag(row, fitted) with
                       | Some true, _ -> AnswerKind.Bot
                       | _, Some false -> AnswerKind.Unfitted
                       | _ -> AnswerKind.Person
                     Place = reader.Place row } |]

        { reader.Read rows with
            Clock =
                { AreDates = areDates
                  Zero = if areDates then floor (Array.min times) else 0.0 }
            WasMisread =
                reader.Guessed [ "trial" ]
                || reader.Table.File.Misreadings.HasFlag Misreadings.Times }

    /// A row for each person, with the period in which they adopted. The steps start just before the first adoption.
    let adoptions (path: string) (chosen: Map<string, string>) : Read<Row> =
        let reader = StudyTable(path, chosen)
        reader.RequireChosen [ "trial"; "person"; "adopted" ]

        let trial, person, adopted =
            reader.Optional "trial", reader.Required "person", reader.Required "adopted"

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
            reader.Table.Refuse
                $"its periods run from {first + 1} to {last}, which is too many; number them 1, 2 and so on."

        let rows =
            [| for row, step in Array.allPairs reader.Rows [| first..last |] ->
                   { Trial = defaultArg (reader.Trial(row, trial)) OnlyTrial
                     Person = reader.Id(row, person)
                     Step = step
                     Stance = Some(if periods[row] |> Option.exists ((>=) step) then 1 else 0)
                     Kind = AnswerKind.Person
                     Place = reader.Place row } |]

        { reader.Read rows with
            WasMisread = reader.Guessed [ "trial" ] && trial <> Some(reader.Table.Find "group") }

    /// Also gives the table, and its columns that have one value for each person.
    let people (path: string) (chosen: Map<string, string>) (answers: Read<Row>) : Read<Listed> * TextTable * int[] =
        let reader = StudyTable(path, chosen)

        let trial, person, bot =
            reader.Optional("trial", sameAs answers "trial"), reader.Required "person", reader.Optional "bot"

        let listed =
            [| for row in reader.Rows ->
                   { Within = reader.Trial(row, trial)
                     Id = reader.Id(row, person)
                     IsBot = reader.Flag(row, bot) = Some true
                     Line = row } |]

        let byPerson =
            listed |> Array.groupBy (fun each -> each.Within, each.Id) |> Array.map snd

        let describes (column: int) =
            let cell (each: Listed) = reader.Table.Rows[each.Line][column]

            byPerson
            |> Array.forall (fun same -> same |> Array.forall (fun each -> cell each = cell same[0]))

        let attributes =
            [| yield! Option.toList trial; yield! Option.toList bot; yield! reader.Others |]
            |> Array.filter describes

        { reader.Read(listed, attributes) with
            WasMisread = bot.IsSome && reader.Guessed [ "trial" ] },
        reader.Table,
        attributes

    let contacts (path: string) (chosen: Map<string, string>) (answers: Read<Row>) : Read<Contact> =
        let reader = StudyTable(path, chosen)
        reader.RequireChosen [ "source"; "target"; "weight" ]
        let source, target = reader.Required "source", reader.Required "target"

        let trial, step, weight =
            reader.Optional("trial", sameAs answers "trial"),
            reader.Optional("step", sameAs answers "step"),
            reader.Optional "weight"

        // Dates count from the answers' first day. Version 0.2 took those that look like numbers for steps.
        let stepsIn (column: int) =
            match answers.Clock.AreDates, lazy (StudyTables.times reader.Table column) with
            | true, Lazy(true, days) ->
                [| for day in days -> int (floor day - answers.Clock.Zero) |],
                not (Times.IsDate(reader.Table.Rows[0][column]))
            | _ -> [| for row in reader.Rows -> reader.Whole(row, column, 0) |], false

        let steps = Option.map stepsIn step

        let rows =
            [| for row in reader.Rows ->
                   { During = reader.Trial(row, trial)
                     Ends = reader.Id(row, source), reader.Id(row, target)
                     At = steps |> Option.map (fun (all, _) -> all[row])
                     Weight = weight |> Option.map (fun column -> reader.Table.Number(row, column))
                     Origin = reader.Place row } |]

        { reader.Read rows with
            WasMisread = reader.Guessed [ "trial"; "step" ] || Option.exists snd steps }
