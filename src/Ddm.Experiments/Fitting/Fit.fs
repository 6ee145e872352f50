namespace Ddm

open Ddm.Core.Fitting

/// How one candidate or baseline did on a study's answers.
[<Sealed>]
type Fit
    internal
    (
        name: string,
        answers: int[],
        losses: float[],
        estimates: (Sought * Interval) list,
        model: (Study * Population) option
    ) =
    /// A mean over all answers. Those of one unit are not independent, so its error is taken between units.
    let perAnswer (sums: float[]) =
        let total, units = float (Array.sum answers), float sums.Length
        let mean = Array.sum sums / total

        let squares =
            Array.map2 (fun sum count -> pown (sum - mean * float count) 2) sums answers
            |> Array.sum

        let half =
            Estimate.student (sums.Length - 1) * sqrt (squares * units / (units - 1.0))
            / total

        Interval(mean, mean - half, mean + half)

    let estimateOf (parameter: Parameter) (value: string option) =
        let all =
            estimates
            |> List.filter (fun (each, _) -> each.Range.Naming.Column = parameter.Naming.Column)

        let values = all |> List.choose (fst >> _.Among) |> List.map _.Value

        match all |> List.tryFind (fun (each, _) -> Option.map _.Value each.Among = value) with
        | Some(_, estimate) -> estimate
        | None when all.IsEmpty ->
            refuse $"\"{name}\" has no estimate of {parameter.Naming.Word}; add one with `estimating`."
        | None when values.IsEmpty ->
            refuse $"\"{name}\" has one {parameter.Naming.Word} for all people; use `Estimate`."
        | None ->
            refuse
                $"""the fit "{name}" has an estimate of {parameter.Naming.Word} for each of {String.concat ", " values}; give `EstimateAmong` one of them."""

    /// The candidate's name, or "overall rate" or "as last time".
    member _.Name: string = name

    /// The mean of −ln(the chance that it gave an answer), over answers that were held out. Lower is better.
    member _.LogLoss: Interval = perAnswer losses

    /// Its log loss less another's, on the same answers. An interval below 0 means that this one predicts better.
    member _.Against(other: Fit) : Interval =
        if other.Answers <> answers then
            refuse
                $"\"{name}\" and \"{other.Name}\" were fitted to different answers; compare the fits of one experiment."

        perAnswer (Array.map2 (-) losses other.Losses)

    /// A setting's estimate from all trials, with its 95% interval.
    member _.Estimate(parameter: Parameter) : Interval = estimateOf parameter None

    /// The same, among the people who have this value in the column of `separatelyBy`.
    member _.EstimateAmong(parameter: Parameter, value: string) : Interval = estimateOf parameter (Some value)

    /// For each unit, the number of answers that were scored.
    member internal _.Answers: int[] = answers

    member internal _.Losses: float[] = losses

    member internal _.Estimates: (Sought * Interval) list = estimates

    /// The rule at its estimates, and the study as it heard it. A baseline has none.
    member internal _.Model: (Study * Population) option = model

    /// Its name.
    override _.ToString() : string = name

module internal Fits =
    let baselines (study: Study) : Fit list =
        [ for name, heights in
              [ Candidates.OverallRate, Baselines.OverallRate study
                Candidates.AsLastTime, Baselines.AsLastTime study ] ->
              Fit(name, study.ScoredIn, Array.map (~-) heights, [], None) ]

    let ofCandidate
        (saved: Ddm.Core.Checkpoints option)
        (study: Study)
        (seed: int64)
        (threads: int)
        (candidate: Candidate)
        : Fit =
        let surface = Candidates.surface study seed candidate

        for checkpoints in Option.toList saved do
            for key in Option.toList (Candidates.key surface seed candidate) do
                surface.Saved <- SavedClimbs(checkpoints, key)

        let estimator = Estimator(surface, threads)
        let folds = estimator.Folds()
        let struct (top, lows, highs) = estimator.Intervals(estimator.Top folds)

        let estimate (index: int) (sought: Sought) =
            let at (places: float[]) =
                Variation.nearest sought.Range (surface.Unknowns[index].At places[index])

            sought, Interval(at top.Places, at lows, at highs)

        Fit(
            candidate.Name,
            study.ScoredIn,
            Array.map (~-) (estimator.HeldOut(estimator.Mended(folds, top))),
            Candidates.sought study candidate |> List.mapi estimate,
            Some(surface.Study, surface.PopulationAt top.Places)
        )
