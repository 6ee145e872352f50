namespace Ddm

open System
open System.Collections.Generic
open Ddm.Core
open Ddm.Core.Fitting
open Ddm.AnswerTables

/// What each person of a study answered at each step, and whom they heard. Nothing is read until it is fitted.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Answers =
    internal
        {
            Name: string
            /// Given the chosen headings.
            Read: Map<string, string> -> Coding.Options -> Read<Row>
            Headings: Map<string, string>
            Ties: Ties.Source
            People: string option
            /// The value in the table that is +1.
            Plus: string option
            ForcedChoice: bool
            TakingTurns: bool
            MissingUnheard: bool
            FromOnset: bool
            ForGood: bool
            /// 0 where trials end with their last row.
            LastStep: int
            TippedAt: float
        }

    /// Its table's name.
    override this.ToString() : string = this.Name

/// A study, as it was read.
[<NoEquality; NoComparison>]
type internal Loaded =
    {
        Study: Study
        Notes: Note list
        /// Whether version 0.2 read its trials or steps otherwise.
        WasMisread: bool
    }

/// Checks a study's tables against each other, and joins them.
module internal Studies =
    let declare (name: string) (read: Map<string, string> -> Coding.Options -> Read<Row>) : Answers =
        { Name = name
          Read = read
          Headings = Map.empty
          Ties = Ties.Unsaid
          People = None
          Plus = None
          ForcedChoice = false
          TakingTurns = false
          MissingUnheard = false
          FromOnset = false
          ForGood = false
          LastStep = 0
          TippedAt = 0.5 }

    let private refuseTwins (rows: Row[]) : unit =
        let seen = Dictionary<struct (string * string * int), Row>()

        for row in rows do
            let key = struct (row.Trial, row.Person, row.Step)

            if not (seen.TryAdd(key, row)) then
                row.Place.Refuse(
                    $"person {Wording.Quoted row.Person} of trial {Wording.Quoted row.Trial} has another answer for step {row.Step}, "
                    + $"on {seen[key].Place.Words}; keep one of the two."
                )

    /// A trial's row for a person, who is a bot if any of their rows says so. None for one who is not listed.
    let private lookUp (listed: Listed[]) : string -> string -> Listed option =
        let known =
            listed
            |> Array.groupBy (fun each -> each.Within, each.Id)
            |> Array.map (fun (key, same) -> key, Array.maxBy _.IsBot same)
            |> Map

        fun trial id -> known.TryFind(Some trial, id) |> Option.orElse (known.TryFind(None, id))

    let private contactWirings
        (name: string)
        (contacts: Contact[])
        (rows: Row[])
        (listed: string -> string -> Listed option)
        : string -> Ties.Wiring =
        let answering =
            HashSet(Seq.collect (fun (row: Row) -> [ Some row.Trial, row.Person; None, row.Person ]) rows)

        for contact in contacts do
            for id in [ fst contact.Ends; snd contact.Ends ] do
                let row = listed (defaultArg contact.During OnlyTrial) id

                if row.IsNone && not (answering.Contains(contact.During, id)) then
                    let within =
                        contact.During |> Option.map (fun trial -> $" in trial {Wording.Quoted trial}")

                    contact.Origin.Refuse
                        $"""{Wording.Quoted id} gives no answer{defaultArg within ""}; correct the id, or list it with `withPeople`."""

        let wirings =
            Map [ for trial, own in Array.groupBy _.During contacts -> trial, Ties.ofContacts name own ]

        fun trial ->
            wirings.TryFind(Some trial)
            |> Option.orElse (wirings.TryFind None)
            |> Option.defaultWith (fun () ->
                (rows |> Array.find (fun row -> row.Trial = trial)).Place.Refuse
                    $"{name} has no contact in trial {Wording.Quoted trial}; correct the trial, or add its contacts.")

    /// Each trial's ties, given its name and its rows, and the table of contacts if they come from one.
    let private wirings
        (answers: Answers)
        (read: Read<Row>)
        (listed: string -> string -> Listed option)
        : (string * Row[] -> Ties.Wiring) * Read<Contact> option =
        let earliest = Collections.Concurrent.ConcurrentDictionary<Network, int option>()

        let on (network: Network) (rows: Row[]) =
            Ties.ofNetwork
                read.Clock
                (fun known -> earliest.GetOrAdd(known, ContactWindows.earliest read.Clock))
                network
                (rows |> Seq.map _.Step |> Seq.min, rows |> Seq.map _.Step |> Seq.max)

        match answers.Ties with
        | Ties.Unsaid ->
            refuse $"nothing says who heard whom in {answers}; add `onNetwork`, `withContacts` or `allHearAll`."
        | Ties.AllHearAll -> (snd >> Seq.map _.Person >> Ties.ordered >> Ties.complete), None
        | Ties.OneNetwork network -> (snd >> on network), None
        | Ties.Networks networkOf -> (fun (trial, rows) -> on (networkOf trial) rows), None
        | Ties.ContactTable path ->
            let table = contacts path answers.Headings read
            (fst >> contactWirings (IO.Path.GetFileName path) table.Rows read.Rows listed), Some table

    let private record
        (answers: Answers)
        (listed: string -> string -> Listed option)
        (described: (TextTable * int[]) option)
        (trial: string, rows: Row[])
        (wiring: Ties.Wiring)
        : TrialRecord =
        let people = rows |> Seq.map _.Person |> Ties.ordered
        let numbers = people |> Seq.mapi (fun index id -> id, index) |> readOnlyDict
        let nodes = Array.map wiring.NodeOf people

        let bots =
            HashSet(rows |> Seq.filter (fun row -> row.Kind = AnswerKind.Bot) |> Seq.map _.Person)

        for row in rows |> Array.distinctBy _.Person do
            match answers.People with
            | Some path when (listed trial row.Person).IsNone ->
                row.Place.Refuse
                    $"{IO.Path.GetFileName path} lists no person {Wording.Quoted row.Person} for trial {Wording.Quoted trial}; correct the id, or add it there."
            | None when nodes[numbers[row.Person]] < 0 ->
                row.Place.Refuse(
                    $"{wiring.Network.Name} has no node {Wording.Quoted row.Person} for trial {Wording.Quoted trial}; "
                    + "correct the id, or list those who have no ties with `withPeople`."
                )
            | _ -> ()

        let table =
            described
            |> Option.map (fun (text, columns) ->
                PeopleTable(text, columns, listed trial >> Option.map _.Line >> Option.defaultValue -1))
            |> Option.toObj

        let roster = Roster.Of(wiring.Network, Option.toObj wiring.Ids, table)

        TrialRecord(
            trial,
            [| for row in rows ->
                   Answer(numbers[row.Person], row.Step, Option.toNullable row.Stance, (row.Kind = AnswerKind.Person)) |],
            [| for id in people -> bots.Contains id || Option.exists _.IsBot (listed trial id) |],
            nodes,
            wiring.Network,
            wiring.Meetings |> Option.map (fun at -> Func<int, Graph> at) |> Option.toObj,
            Array.map2
                (fun id node ->
                    if node < 0 then
                        Roster.Alone(wiring.Network, id, table)
                    else
                        roster)
                people
                nodes
        )

    let private mistakes (answers: Answers) (rows: Row[]) : string list =
        let seen = rows |> Seq.choose _.Stance |> set

        [ if answers.ForcedChoice && not (seen.Contains 1 && seen.Contains -1) then
              $"{answers} is a forced choice, but does not have both options; write them as 1 and -1."
          elif Set.isSubset seen (set [ 0 ]) then
              $"nobody in {answers} takes a stance; write the stances as 1 and -1."
          if answers.LastStep > 0 && answers.TakingTurns then
              "`playedUpTo` cannot tell whose turns would have followed; leave out it or `takingTurns`."
          if not (answers.TippedAt > 0.0 && answers.TippedAt <= 1.0) then
              $"`tippedAt` has {Numbers.exact answers.TippedAt}; give a share above 0 and at most 1." ]

    let private cautions (answers: Answers) (rows: Row[]) (records: TrialRecord[]) (study: Study) : string list =
        let zeros = rows |> Seq.filter (fun row -> row.Stance = Some 0) |> Seq.length
        let isolated = records |> Seq.collect _.Nodes |> Seq.filter ((=) -1) |> Seq.length

        let unobserved (record: TrialRecord) =
            let present = HashSet record.Nodes

            record.Nodes
            |> Seq.filter ((<=) 0)
            |> Seq.collect (fun node -> record.Network.Fixed.Heard(node).ToArray())
            |> Seq.filter present.Add

        let absent = records |> Array.sumBy (fun record -> Seq.length (unobserved record))
        let idle, fitted = study.Trials |> Array.partition (_.FittedPeople >> Seq.isEmpty)

        let deaf =
            fitted
            |> Array.filter (fun trial ->
                trial.FittedPeople
                |> Seq.collect id
                |> Seq.forall (fun occasion -> occasion.Evidence = struct (0.0, 0.0)))
            |> Array.map _.Name

        let advice =
            "Check that the ties have the answers' ids and steps, and that the steps have no gaps."

        [ if deaf.Length = fitted.Length then
              $"No answer in {answers} heard anybody take a stance, so the fit says nothing of influence. {advice}"
          elif deaf.Length > 0 then
              $"In these trials of {answers}, no answer heard anybody take a stance: {Wording.Listed deaf}. {advice}"
          if answers.ForcedChoice && zeros > 0 then
              $"{answers} has {zeros} answers of 0, which is neither option. They are not fitted, and others heard nothing of them."
          if not answers.ForcedChoice && zeros = 0 then
              $"Nobody in {answers} is ever silent. If people had to choose, add `forcedChoice`."
          if isolated > 0 then
              $"{isolated} of the people in {answers} have no ties, and heard nobody."
          if absent > 0 then
              $"{absent} of those whom people heard have no row in their trial of {answers}, and count as silent."
          if idle.Length > 0 then
              $"In {answers}, these trials have no answer to fit; check their names: {Wording.Listed(Array.map (fun (trial: Trial) -> trial.Name) idle)}."
          if study.HoldsOutPeople then
              $"{answers} has one trial to fit, so people are held out in place of trials. The scores say nothing of other trials." ]

    /// Ties that all share may join one group to another. There, groups are trials only if they have an id in common.
    let private rowsOf (answers: Answers) : Read<Row> =
        let readWith (headings: Map<string, string>) =
            answers.Read
                headings
                { ForcedChoice = answers.ForcedChoice
                  Plus = answers.Plus }

        let read = readWith answers.Headings

        let sharesTies () =
            match answers.Ties with
            | Ties.OneNetwork _ -> true
            | Ties.ContactTable path -> not ((contacts path answers.Headings read).Used.ContainsKey "trial")
            | _ -> false

        let people = read.Rows |> Array.distinctBy (fun row -> row.Trial, row.Person)

        if
            read.Used.TryFind "trial" |> Option.exists StudyTables.isDoubtful
            && not (answers.Headings.ContainsKey "trial")
            && read.WasMisread
            && sharesTies ()
            && (people |> Array.distinctBy _.Person).Length = people.Length
        then
            readWith (answers.Headings.Add("trial", ""))
        else
            read

    let load (answers: Answers) : Loaded =
        let read = rowsOf answers
        let rows = read.Rows
        refuseTwins rows
        refuseAny (mistakes answers rows)

        let roll, described =
            match answers.People |> Option.map (fun path -> people path answers.Headings read) with
            | Some(roll, table, columns) -> Some roll, Some(table, columns)
            | None -> None, None

        let listed = lookUp (roll |> Option.map _.Rows |> Option.defaultValue [||])
        let wiringOf, met = wirings answers read listed

        let used =
            [ read.Used
              yield! Option.toList roll |> List.map _.Used
              yield! Option.toList met |> List.map _.Used ]

        refuseAny
            [ for KeyValue(what, heading) in answers.Headings do
                  let isTaken (columns: Map<string, string>) =
                      columns.TryFind what
                      |> Option.exists (Headings.Plain >> (=) (Headings.Plain heading))

                  if heading <> "" && not (List.exists isTaken used) then
                      $"no table of {answers} has a column {Wording.Quoted heading} to take as the {what}; correct `withColumn`, or leave it out." ]

        let byTrial = rows |> Array.groupBy _.Trial |> Map
        let trials = [| for trial in Ties.ordered byTrial.Keys -> trial, byTrial[trial] |]
        let wired = Array.map wiringOf trials
        let records = Array.map2 (record answers listed described) trials wired

        let protocol =
            Protocol(
                answers.ForcedChoice,
                answers.TakingTurns,
                answers.MissingUnheard,
                answers.FromOnset,
                answers.ForGood,
                answers.LastStep
            )

        let study = Study(records, protocol)

        if study.Units.Length < 2 then
            refuse
                $"{answers} has too little to fit; it needs two people who are no bots, each with an answer after their first step."

        { Study = study
          Notes =
            read.Notes
            @ List.collect (fun (table: Read<Listed>) -> table.Notes) (Option.toList roll)
            @ List.collect (fun (table: Read<Contact>) -> table.Notes) (Option.toList met)
            @ (wired |> Seq.collect _.Notes |> Seq.distinct |> List.ofSeq)
            @ List.map Note (cautions answers rows records study)
          WasMisread =
            read.WasMisread
            || roll |> Option.exists _.WasMisread
            || met |> Option.exists _.WasMisread
            || wired |> Array.exists _.WasMisread }
