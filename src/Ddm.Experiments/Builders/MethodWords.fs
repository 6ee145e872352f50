namespace Ddm

open System.Numerics

/// The words of the research methods. Each works in every cell of the sweep.
[<AutoOpen>]
module MethodWords =
    /// A range of a parameter, with both ends, for a method to draw from uniformly: `vary Decay 0.005 0.02`.
    let vary<'T when 'T :> INumber<'T>> (parameter: Parameter<'T>) (low: 'T) (high: 'T) : Variation =
        Variation.create parameter low high

    /// A method's second use writes NAME_2.csv, and so on.
    let private adding
        (name: string, isAlike: OutputKind -> bool, conclude: 'Value -> Conclusion)
        (method: string -> Output<'Value>)
        (current: Experiment)
        : Experiment =
        match current.Outputs |> List.filter (_.Kind >> isAlike) with
        | [] -> Experiment.concluding conclude (method name) current
        | earlier -> Experiment.concluding conclude (method $"{name}_{earlier.Length + 1}") current

    let private searching
        (output: Tipping -> Output<TippingPoint>)
        (variation: Variation)
        (metric: Metric)
        (level: float)
        : Experiment -> Experiment =
        adding ("tipping", _.IsCrossings, Conclusion.Crossing) (fun stem ->
            output
                { Variation = variation
                  Metric = metric
                  Level = level
                  Stem = stem })

    let private calibrating: (string -> Output<Posterior>) -> Experiment -> Experiment =
        adding ("calibration", _.IsCalibration, Conclusion.Estimated)

    let private selecting (role: Role) (goal: Goal) : Experiment -> Experiment =
        adding ("best", _.IsBestAgents, Conclusion.Best) (Selection.output role goal)

    /// The goal of a search: as much of a metric as possible.
    let highest (metric: Metric) : Goal = { Wanted = metric; Sign = 1.0 }

    /// The goal of a search: as little of a metric as possible.
    let lowest (metric: Metric) : Goal = { Wanted = metric; Sign = -1.0 }

    /// Searches for a further campaign's best sources: `study |> bestSources (plusAt (top 3 anywhere)) (highest Reach)`.
    /// With `|> lasting 0` on the campaign, it chooses who begins with that stance, as a cascade's seeds do.
    let bestSources (campaign: Campaign) (goal: Goal) (experiment: Experiment) : Experiment =
        selecting (Role.ofSources "bestSources" campaign) goal experiment

    /// Searches for a further event's best agents: `study |> bestTargets (remove (top 5 anywhere)) (lowest MinusShare)`.
    let bestTargets (event: Intervention) (goal: Goal) (experiment: Experiment) : Experiment =
        selecting (Role.ofEvent "bestTargets" event) goal experiment

    type ExperimentBuilder with
        /// Finds where in a range a metric's mean crosses a level: `tipping Plus (0.0, 0.5) EarlyConsensus 0.5`.
        /// It costs about 18 times `runs`. A sweep traces the crossing along another parameter.
        [<CustomOperation "tipping">]
        member _.Tipping<'T when 'T :> INumber<'T>>
            (current: Experiment, parameter: Parameter<'T>, range: 'T * 'T, metric: Metric, level: float)
            : Experiment =
            let output (tipping: Tipping) =
                Tipping.output "tipping" tipping (Tipping.product tipping)

            searching output (vary parameter <|| range) metric level current

        /// As `tipping`, beside what a formula predicts for each cell:
        /// `tipping Plus (0.0, 0.5) PlusWins 0.5 (fun cell -> 0.1 / float (cell.Value Commitment))`.
        [<CustomOperation "tipping">]
        member _.Tipping<'T when 'T :> INumber<'T>>
            (
                current: Experiment,
                parameter: Parameter<'T>,
                range: 'T * 'T,
                metric: Metric,
                level: float,
                formula: Point -> float
            ) : Experiment =
            searching (Prediction.output formula) (vary parameter <|| range) metric level current

        /// As `tipping`, and compares an exponential and a power law through the crossings along the first sweep.
        [<CustomOperation "fitBoundary">]
        member _.FitBoundary<'T when 'T :> INumber<'T>>
            (current: Experiment, parameter: Parameter<'T>, range: 'T * 'T, metric: Metric, level: float)
            : Experiment =
            searching Boundary.output (vary parameter <|| range) metric level current

        /// Sobol indices of a metric's mean: `sensitivity Disagreement [ vary Commitment 1 10; vary Decay 0.005 0.02 ]`.
        /// With k ranges, it costs 2 (k + 2) times `runs`.
        [<CustomOperation "sensitivity">]
        member _.Sensitivity(current: Experiment, metric: Metric, ranges: Variation list) : Experiment =
            adding ("sensitivity", _.IsSensitivity, Conclusion.Index) (Sensitivity.output metric ranges) current

        /// Estimates parameters from a table of observed shares over time, relative to the script:
        /// `calibrate "observed.csv" [ vary Commitment 1 10 ]`. It costs 16 times `runs`.
        [<CustomOperation "calibrate">]
        member _.Calibrate(current: Experiment, path: string, ranges: Variation list) : Experiment =
            calibrating (Calibration.ofFile (input path) ranges) current

        /// As `calibrate`, against one simulated run with known values: `recover [ Commitment => 4 ] [ vary Commitment 1 10 ]`.
        [<CustomOperation "recover">]
        member _.Recover(current: Experiment, truth: Setting list, ranges: Variation list) : Experiment =
            calibrating (Calibration.simulated truth ranges) current
