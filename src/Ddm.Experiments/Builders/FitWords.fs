namespace Ddm

open System.IO
open Ddm.Core

/// The words that fit rules to what single people answered.
[<AutoOpen>]
module FitWords =
    let private uncoded (name: string) (read: Map<string, string> -> Read<AnswerTables.Row>) : Answers =
        Studies.declare name (fun headings options ->
            if options.Plus.IsSome then
                refuse $"`withPlus` is for a table of `answers`, which {name} is not; leave it out."

            read headings)

    /// A table with a row for each trial, person and step, and the stance given then. The path is relative to the script.
    let answers (path: string) : Answers =
        Studies.declare (Path.GetFileName path) (AnswerTables.answers (input path))

    /// A table with a row for each person, and the period in which they adopted for good.
    let adoptions (path: string) : Answers =
        { uncoded (Path.GetFileName path) (AnswerTables.adoptions (input path)) with
            ForGood = true }

    /// Answers that the script has made or read, each as trial, person, step, stance (None if missing) and kind.
    let answersOf (name: string) (rows: (string * string * int * int option * AnswerKind) seq) : Answers =
        let row
            (index: int)
            (trial: string, person: string, step: int, stance: int option, kind: AnswerKind)
            : AnswerTables.Row =
            let words = $"row {index + 1}"

            let bad (cause: string) : exn =
                BadInputException $"{name}, {words}: {cause}"

            if step < 0 || stance |> Option.exists (fun given -> given < -1 || given > 1) then
                raise (bad "a step must be 0 or more, and a stance 1, -1 or 0.")

            { Trial = trial
              Person = person
              Step = step
              Stance = stance
              Kind = kind
              Place = { Words = words; Bad = bad } }

        uncoded name (fun _ ->
            { Rows = rows |> Seq.mapi row |> Array.ofSeq
              Notes = []
              Used = Map.empty
              Clock = StudyTables.plainClock
              WasMisread = false })

    /// The cells of a workbook's first sheet as text, row by row, for a layout that is no table.
    let sheetCells (path: string) : string list list =
        [ for row in Workbook.Cells(input path) -> List.ofArray row ]

    /// Says which heading a column has: `withColumn "step" "wave"`. An empty heading says that there is no such column.
    let withColumn (column: string) (heading: string) (study: Answers) : Answers =
        if not (ObservedColumns.headings.ContainsKey column) then
            refuse
                $"""`withColumn` knows no column "{column}"; give one of {String.concat ", " ObservedColumns.headings.Keys}."""

        { study with
            Headings = study.Headings.Add(column, heading) }

    /// Of the two values in the table's column of answers, this one is +1, and the other −1.
    let withPlus (value: string) (study: Answers) : Answers = { study with Plus = Some value }

    /// A table that lists every person, with their attributes, and marks the bots. One whom the network lacks has no ties.
    let withPeople (path: string) (study: Answers) : Answers =
        { study with People = Some(input path) }

    /// Each trial has its own network, given its name.
    let onNetworks (networkOf: string -> Network) (study: Answers) : Answers =
        { study with
            Ties = Ties.Networks networkOf }

    /// All trials had this network, whose ids are the people's.
    let onNetwork (network: Network) (study: Answers) : Answers =
        { study with
            Ties = Ties.OneNetwork network }

    /// A table of who met whom: source and target, and optionally trial, step and weight.
    let withContacts (path: string) (study: Answers) : Answers =
        { study with
            Ties = Ties.ContactTable(input path) }

    /// Everybody heard everybody else in their trial.
    let allHearAll (study: Answers) : Answers = { study with Ties = Ties.AllHearAll }

    /// People had to answer +1 or −1. One whose rule is silent repeats their last answer.
    let forcedChoice (study: Answers) : Answers = { study with ForcedChoice = true }

    /// A person moves only at the steps for which they have a row.
    let takingTurns (study: Answers) : Answers = { study with TakingTurns = true }

    /// Others heard nothing of a missing answer. Without this, they heard the answer before it.
    let missingUnheard (study: Answers) : Answers = { study with MissingUnheard = true }

    /// Answers are fitted and simulated only from the step at which a bot first shows the bots' stance.
    let fromOnset (study: Answers) : Answers = { study with FromOnset = true }

    /// Trials went on to this step, or until all showed the bots' stance. Simulated ones then do the same.
    let playedUpTo (step: int) (study: Answers) : Answers =
        if step < 1 then
            refuse $"`playedUpTo` has {step}; give the last step that a trial could reach."

        { study with LastStep = step }

    /// A trial has tipped if at least this share of its people ends at the bots' stance. Default 0.5.
    let tippedAt (share: float) (study: Answers) : Answers = { study with TippedAt = share }

    /// ε, the chance that a person's answer is a guess. Only fits read it, and they estimate it unless it is fixed.
    let Lapse: Parameter<float> = Candidates.lapse

    /// κ, the weight of the change in the evidence, in `driftDiffusionWithTrend`.
    let Trend: Parameter<float> = Parameter.ofSetting TrendFollowing.Trend

    /// The paper's rule, in which an agent also gains κ times the change in its evidence since its last move.
    let driftDiffusionWithTrend: Dynamics = TrendFollowing.Dynamics

    /// Your own rule for a choice of two: as `ruleFrom`, but it gives the chance of +1, and the agent otherwise takes −1.
    /// Its fit is exact.
    let choiceRule
        (name: string)
        (settings: Parameter<float> list)
        (start: Self -> 'State)
        (chance: Self<'State> -> Heard<'State> -> float)
        : Dynamics =
        ChoiceRule<'State>(name, chance).ToDynamics(start, settings |> List.map Parameter.settingOf)

    /// A rule to fit, under a name. Its own settings and the lapse are estimated, whatever values it came with.
    let candidate (name: string) (rule: Dynamics) : Candidate =
        { Name = name
          Rule = rule
          Fixed = []
          Ranges = []
          Separate = []
          IsDeaf = false }

    /// Holds settings at these values: `fixing [ Decay => 0.01 ]`.
    let fixing (settings: Setting list) (model: Candidate) : Candidate =
        { model with
            Fixed = model.Fixed @ settings }

    /// Estimates settings within these ranges: `estimating [ vary Activity 0.0 1.0 ]`.
    let estimating (ranges: Variation list) (model: Candidate) : Candidate =
        { model with
            Ranges = model.Ranges @ ranges }

    /// Estimates these settings for each value of an attribute of the people: `separatelyBy "sex" [ Threshold ]`.
    let separatelyBy (attribute: string) (settings: Parameter<float> list) (model: Candidate) : Candidate =
        { model with
            Separate = model.Separate @ [ for setting in settings -> setting.Naming, attribute ] }

    /// A control, in which every neighbour counts as silent. It shows what time alone explains.
    let hearingNobody (model: Candidate) : Candidate = { model with IsDeaf = true }

    /// Estimates each candidate's settings, scores it on trials that were held out, and simulates each trial `runs` times.
    let fitTo (study: Answers) (candidates: Candidate list) (current: Experiment) : Experiment =
        if current.Outputs |> List.exists _.Kind.IsFit then
            Experiment.mistaken "`fitTo` is used twice; give each study an experiment of its own." current
        else
            { Experiment.concluding Conclusion.Fitted (FitOutput.output study candidates) current with
                HasCells =
                    not (
                        current.Outputs.IsEmpty
                        && current.Axes.IsEmpty
                        && current.Metrics.IsEmpty
                        && current.Claims.IsEmpty
                    ) }
