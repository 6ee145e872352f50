/// Fits candidates to a study, scores them and checks them: the output of `fitTo`.
module internal Ddm.FitOutput

open Ddm.Core.Fitting

[<Literal>]
let Keyword = "fitTo"

[<Literal>]
let private File = "estimates.csv"

/// With fewer, the variance between them is itself a guess.
[<Literal>]
let private FewUnits = 5

/// An interval that stops at the end of a range says less than it seems to, unless the rule allows no more.
let private openEnds (fit: Fit) : string list =
    let isOpen (range: Variation, estimate: Interval) =
        let lowest, highest =
            match range.Parameter.AgentSetting with
            | Some setting -> setting.Lowest, setting.Highest
            | None -> -infinity, infinity

        (estimate.Low <= range.Least && estimate.High >= range.Most)
        || (estimate.Low <= range.Least && range.Least > lowest)
        || (estimate.High >= range.Most && range.Most < highest)

    match
        fit.Estimates
        |> List.filter isOpen
        |> List.map (fun (range, _) -> range.Naming.Label)
    with
    | [] -> []
    | labels ->
        [ $"""For "{fit}", the interval of {String.concat " and " labels} reaches an end of the range that was searched.""" ]

let private estimates (fits: Fit list) : Product =
    let rows =
        [ for fit in fits do
              for range, estimate in fit.Estimates ->
                  [ fit.Name
                    range.Naming.Column
                    Numbers.exact range.Least
                    Numbers.exact range.Most ]
                  @ Interval.fields estimate ]

    { Output.nothing with
        Files = [ Table.named File ([ "model"; "parameter"; "from"; "to" ] @ Interval.columns "estimate") rows ]
        Findings =
            [ for fit in fits do
                  if not fit.Estimates.IsEmpty then
                      let each =
                          [ for range, estimate in fit.Estimates -> $"{range.Naming.Symbol} = {estimate}" ]

                      $"""The estimates of "{fit}" are {String.concat ", " each}.""" ]
        Notes = List.collect openEnds fits }

let private make
    (answers: Answers)
    (study: Study, notes: string list)
    (candidates: Candidate list)
    (plan: Plan)
    (context: Context)
    : Product =
    let fits =
        List.map (Fits.ofCandidate study plan.Seed context.Threads) candidates
        @ Fits.baselines study

    let unit = if study.HoldsOutPeople then "people" else "trials"

    let parts =
        Scores.product unit fits
        :: estimates fits
        :: SimulatedTrials.products plan context.Threads study answers.TippedAt fits

    { Output.nothing with
        Files = parts |> List.collect _.Files
        Panels = parts |> List.collect _.Panels
        Findings = parts |> List.collect _.Findings
        Notes =
            [ yield! notes
              if study.Units.Length < FewUnits then
                  $"{answers} has only {study.Units.Length} {unit} to hold out, so the intervals are rough."
              yield! parts |> List.collect _.Notes ]
        Values = List.map box fits }

let output (answers: Answers) (candidates: Candidate list) : Output =
    // An output is prepared several times, and the tables need reading only once.
    let loaded =
        lazy
            (let study, notes = Studies.load answers
             refuseAny (Candidates.mistakes study candidates)
             study, notes)

    Output.create Keyword (box answers :: List.map box candidates) (fun plan ->
        Output.fromJobs [||] (make answers loaded.Value candidates plan))
