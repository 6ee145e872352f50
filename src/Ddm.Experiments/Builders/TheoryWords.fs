namespace Ddm

/// What theory predicts for a scenario, without simulating: `(Theory.Of paper).PlusFirst`.
type Theory = Ddm.Core.Theory

/// Stances on a graph, with the law of each confidence: `(SteadyState.Of run).IsStable`.
type SteadyState = Ddm.Core.SteadyState

/// Theory beside simulation. Pipe it onto an experiment: `run (study |> theory)`.
[<AutoOpen>]
module TheoryWords =
    /// Lays what theory predicts over the curves and maps, and adds its columns to the summary and the series.
    /// A value is empty, with a note, wherever no theory was checked.
    let theory (experiment: Experiment) : Experiment =
        if not experiment.HasCells then
            Experiment.mistaken
                "`theory` predicts simulated cells, and a fit to data has none; leave it out."
                experiment
        elif experiment.Outputs |> List.exists _.Kind.IsTheory then
            experiment
        else
            Experiment.withOutput Theories.output experiment
