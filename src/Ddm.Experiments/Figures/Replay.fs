namespace Ddm.Figures

/// One run on its network. Every agent starts silent, and the flips are in order of time.
type internal Replay =
    {
        Title: string
        Steps: int
        Names: string[]
        Edges: (int * int)[]
        /// (agent, stance)
        Sources: (int * int)[]
        /// (step, agent, new stance)
        Flips: (int * int * int)[]
    }
