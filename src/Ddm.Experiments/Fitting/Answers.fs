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
            /// Given the chosen headings: the rows, and notes on reading them.
            Read: Map<string, string> -> Row[] * string list
            Headings: Map<string, string>
            Ties: Ties.Source
            People: string option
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

/// Checks a study's tables against each other, and joins them.
module internal Studies =
    let declare (name: string) (read: Map<string, string> -> Row[] * string list) : Answers =
        { Name = name
          Read = read
          Headings = Map.empty
          Ties = Ties.Unsaid
          People = None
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
                raise (
                    row.Place.Bad(
                        $"person {Wording.Quoted row.Person} of trial {Wording.Quoted row.Trial} has another answer for step {row.Step}, "
                        + $"on {seen[key].Place.Words}; keep one of the two."
                    )
                )

    /// Whether each listed person of a trial is a bot. None for one who is not listed.
    let private lookUp (listed: Listed[]) : string -> string -> bool option =
        let known =
            listed
            |> Array.groupBy (fun each -> each.Within, each.Id)
            |> Array.map (fun (key, same) -> key, Array.exists _.IsBot same)
            |> Map

        fun trial id -> known.TryFind(Some trial, id) |> Option.orElse (known.TryFind(None, id))

    let private contactWirings
        (name: string)
        (contacts: Contact[])
        (rows: Row[])
        (listed: string -> string -> bool option)
        : string -> Ties.Wiring =
        let answering =
            HashSet(
                rows
                |> Seq.collect (fun row -> [ Some row.Trial, row.Person; None, row.Person ])
            )

        for contact in contacts do
            for id in [ fst contact.Ends; snd contact.Ends ] do
                if
                    not (
                        answering.Contains(contact.During, id)
                        || (listed (defaultArg contact.During OnlyTrial) id).IsSome
                    )
                then
                    let within =
                        contact.During |> Option.map (fun trial -> $" in trial {Wording.Quoted trial}")

                    raise (
                        contact.Origin.Bad
                            $"""{Wording.Quoted id} gives no answer{defaultArg within ""}; correct the id, or list it with `withPeople`."""
                    )

        let wirings =
            Map [ for trial, own in Array.groupBy _.During contacts -> trial, Ties.ofContacts name own ]

        fun trial ->
            wirings.TryFind(Some trial)
            |> Option.orElse (wirings.TryFind None)
            |> Option.defaultWith (fun () ->
                raise (
                    (rows |> Array.find (fun row -> row.Trial = trial)).Place.Bad
                        $"{name} has no contact in trial {Wording.Quoted trial}; correct the trial, or add its contacts."
                ))

    /// Each trial's ties, given its name and its people.
    let private wirings
        (answers: Answers)
        (rows: Row[])
        (listed: string -> string -> bool option)
        : (string -> string[] -> Ties.Wiring) * string list =
        match answers.Ties with
        | Ties.Unsaid ->
            refuse $"nothing says who heard whom in {answers}; add `onNetwork`, `withContacts` or `allHearAll`."
        | Ties.AllHearAll -> (fun _ -> Ties.complete), []
        | Ties.Networks networkOf -> (fun trial _ -> Ties.ofNetwork (networkOf trial)), []
        | Ties.ContactTable path ->
            let read, notes = contacts path answers.Headings
            let wiringOf = contactWirings (IO.Path.GetFileName path) read rows listed
            (fun trial _ -> wiringOf trial), notes

    let private record
        (answers: Answers)
        (listed: string -> string -> bool option)
        (wiringOf: string -> string[] -> Ties.Wiring)
        (trial: string, rows: Row[])
        : TrialRecord =
        let people = rows |> Seq.map _.Person |> Ties.ordered

        let wiring, numbers =
            wiringOf trial people, people |> Seq.mapi (fun index id -> id, index) |> readOnlyDict

        let nodes = Array.map wiring.NodeOf people

        let bots =
            HashSet(rows |> Seq.filter (fun row -> row.Kind = AnswerKind.Bot) |> Seq.map _.Person)

        for row in rows |> Array.distinctBy _.Person do
            match answers.People with
            | Some path when (listed trial row.Person).IsNone ->
                raise (
                    row.Place.Bad
                        $"{IO.Path.GetFileName path} lists no person {Wording.Quoted row.Person} for trial {Wording.Quoted trial}; correct the id, or add it there."
                )
            | None when nodes[numbers[row.Person]] < 0 ->
                raise (
                    row.Place.Bad(
                        $"{wiring.Network.Name} has no node {Wording.Quoted row.Person} for trial {Wording.Quoted trial}; "
                        + "correct the id, or list those who have no ties with `withPeople`."
                    )
                )
            | _ -> ()

        TrialRecord(
            trial,
            [| for row in rows ->
                   Answer(numbers[row.Person], row.Step, Option.toNullable row.Stance, (row.Kind = AnswerKind.Person)) |],
            [| for id in people -> bots.Contains id || listed trial id = Some true |],
            nodes,
            wiring.Network,
            wiring.Meetings |> Option.map (fun at -> Func<int, Graph> at) |> Option.toObj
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

        let idle =
            study.Trials |> Array.filter (_.FittedPeople >> Seq.isEmpty) |> Array.map _.Name

        [ if answers.ForcedChoice && zeros > 0 then
              $"{answers} has {zeros} answers of 0, which is neither option. They are not fitted, and others heard nothing of them."
          if not answers.ForcedChoice && zeros = 0 then
              $"Nobody in {answers} is ever silent. If people had to choose, add `forcedChoice`."
          if isolated > 0 then
              $"{isolated} of the people in {answers} have no ties, and heard nobody."
          if absent > 0 then
              $"{absent} of those whom people heard have no row in their trial of {answers}, and count as silent."
          if idle.Length > 0 then
              $"In {answers}, these trials have no answer to fit; check their names: {Wording.Listed idle}."
          if study.HoldsOutPeople then
              $"{answers} has one trial to fit, so people are held out in place of trials. The scores say nothing of other trials." ]

    /// The study, with notes on reading it.
    let load (answers: Answers) : Study * string list =
        let rows, notes = answers.Read answers.Headings
        refuseTwins rows
        refuseAny (mistakes answers rows)

        let listed, peopleNotes =
            answers.People
            |> Option.map (fun path -> people path answers.Headings)
            |> Option.defaultValue ([||], [])

        let isBot = lookUp listed
        let wiringOf, tieNotes = wirings answers rows isBot
        let byTrial = rows |> Array.groupBy _.Trial |> Map

        let records =
            [| for trial in Ties.ordered byTrial.Keys -> record answers isBot wiringOf (trial, byTrial[trial]) |]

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

        let networkNotes =
            [ for record in records |> Array.distinctBy _.Network do
                  for file in Option.toList (Option.ofObj record.Network.File) do
                      for note in file.Notes -> $"{record.Network.Name}: {note}" ]

        study,
        notes
        @ peopleNotes
        @ tieNotes
        @ networkNotes
        @ cautions answers rows records study
