namespace Ddm

/// Whole distributions, in every cell. Pipe these onto an experiment: `run (study |> survival FirstSharing)`.
[<AutoOpen>]
module HistogramWords =
    /// Writes and draws the share of runs, or of agents, between each two edges: `histogram Reach [ 0.0; 0.5; 1.0 ]`.
    let histogram (metric: Metric) (edges: float seq) (experiment: Experiment) : Experiment =
        // One too many is enough to refuse them.
        let kept = edges |> Seq.truncate (Distributions.MostBins + 2) |> Array.ofSeq
        Experiment.sharing Distributions.HistogramFile (metric, kept) Distributions.histogram experiment

    /// Writes and draws the share of runs, or of agents, that still wait after each step: `survival FirstSharing`.
    /// Those whose time never comes stay in the curve.
    let survival (metric: Metric) (experiment: Experiment) : Experiment =
        Experiment.sharing Distributions.SurvivalFile metric Distributions.survival experiment
