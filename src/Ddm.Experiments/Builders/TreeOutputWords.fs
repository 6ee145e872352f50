namespace Ddm

/// Pipe this onto an experiment: `run (study |> trees 0)`.
[<AutoOpen>]
module TreeOutputWords =
    /// Writes and draws who moved whom in this run, in the traced cells or else the first twelve.
    let trees (run: int) (experiment: Experiment) : Experiment =
        Experiment.sharing Trees.File run Trees.output experiment
