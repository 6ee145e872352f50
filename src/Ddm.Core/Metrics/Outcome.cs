namespace Ddm.Core;

/// <summary>What every run measures.</summary>
internal struct Outcome
{
    public double TemporalEntropy,
        SpatialEntropy,
        Disagreement;

    /// <summary>The mean share of silent agents.</summary>
    public double Silence;

    public Census Final;

    /// <summary>The stance that all agents have at the end, or 0.</summary>
    public int Consensus;

    /// <summary>The step from which they all have it, or −1.</summary>
    public int ConsensusTime;

    /// <summary>The agents who shared at some step.</summary>
    public int Reached;

    public Standing Standing;

    /// <summary>Flips from one sign straight to the other.</summary>
    public long SignJumps;

    /// <summary>Flips in the last tenth of the steps, or in the last step of a run of under ten.</summary>
    public long LateFlips;

    /// <summary>The agents who made those flips.</summary>
    public int LateMovers;
}
