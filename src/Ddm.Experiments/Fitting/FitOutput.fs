/// Fits candidates to a study, scores them and checks them: the output of `fitTo`.
module internal Ddm.FitOutput

open Ddm.Core.Fitting

[<Literal>]
let private File = "estimates.csv"

/// With fewer, the variance between them is itself a guess.
[<Literal>]
let private FewUnits = 5

/// An interval that stops at the end of a range says less than it seems to, unless the rule allows no more.
let private openEnds (fit: Fit) : Core.Note list =
    let isOpen ({ Range = range }: Sought, estimate: Interval) =
        let lowest, highest =
            match range.Parameter.AgentSetting with
            | Some setting -> setting.Lowest, setting.Highest
            | None -> -infinity, infinity

        (estimate.Low <= range.Least && estimate.High >= range.Most)
        || (estimate.Low <= range.Least && range.Least > lowest)
        || (estimate.High >= range.Most && range.Most < highest)

    let labels =
        [ for each, _ in List.filter isOpen fit.Estimates -> each.Range.Naming.Label + Sought.whose each ]

    [ if not labels.IsEmpty then
          Core.Note.Of
              $"""For "{fit}", the interval of {String.concat " and " labels} reaches an end of the range that was searched.""" ]

let private estimates (fits: Fit list) : Product =
    let all =
        [ for fit in fits do
              for sought, estimate in fit.Estimates -> fit, sought, estimate ]

    let ifSeparate (fields: string list) =
        if all |> List.exists (fun (_, sought, _) -> sought.Among.IsSome) then
            fields
        else
            []

    let rows =
        [ for fit, { Range = range; Among = level }, estimate in all ->
              [ fit.Name
                range.Naming.Column
                Numbers.exact range.Least
                Numbers.exact range.Most ]
              @ Interval.fields estimate
              @ ifSeparate (
                  match level with
                  | Some among -> [ among.Column; among.Value ]
                  | None -> [ ""; "" ]
              ) ]

    let columns =
        [ "model"; "parameter"; "from"; "to" ]
        @ Interval.columns "estimate"
        @ ifSeparate [ "by"; "among" ]

    { Output.nothing with
        Files = [ Table.named File columns rows ]
        Findings =
            [ for fit in fits do
                  if not fit.Estimates.IsEmpty then
                      let each =
                          [ for sought, estimate in fit.Estimates ->
                                $"{sought.Range.Naming.Symbol} = {estimate}{Sought.whose sought}" ]

                      $"""The estimates of "{fit}" are {String.concat ", " each}.""" ]
        Notes = List.collect openEnds fits }

let private make
    (answers: Answers)
    (loaded: Loaded)
    (candidates: Candidate list)
    (plan: Plan)
    (context: Context)
    : Product<Fit list * Misfit> =
    let study = loaded.Study

    let fits =
        List.map (Fits.ofCandidate context.Saved study plan.Seed context.Threads) candidates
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
            [ yield! loaded.Notes
              if study.Units.Length < FewUnits then
                  Core.Note $"{answers} has only {study.Units.Length} {unit} to hold out, so the intervals are rough."
              yield! parts |> List.collect _.Notes ]
        Values =
            [ fits,
              { MisreadTables = loaded.WasMisread
                MistookPeople = lazy (Misfits.mistookPeople fits) } ] }

let output (answers: Answers) (candidates: Candidate list) : Output<Fit list * Misfit> =
    Output.create OutputKind.Fit ("fitTo" :: string answers :: List.map string candidates) (fun plan ->
        let loaded = Studies.load answers
        refuseAny (Candidates.mistakes loaded.Study candidates)
        Output.fromJobs [||] (make answers loaded candidates plan))
