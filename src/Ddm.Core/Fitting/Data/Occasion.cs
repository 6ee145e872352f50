namespace Ddm.Core.Fitting;

/// <summary>What a fit does with an occasion.</summary>
internal enum OccasionUse : byte
{
    /// <summary>The likelihood counts its answer, and simulations draw it.</summary>
    Scored,

    /// <summary>Simulations draw it, but it has no answer to count.</summary>
    Simulated,

    /// <summary>It is taken as it was: a bot's occasion, or a person's first.</summary>
    Given,
}

/// <summary>One person at one step: what they had heard, and what they showed.</summary>
internal sealed class Occasion
{
    public required int Person { get; init; }

    public required int Step { get; init; }

    public required OccasionUse Use { get; init; }

    /// <summary>Whether the person holds the stance that the occasion shows. If not, others heard nothing.</summary>
    public required bool IsHeld { get; init; }

    /// <summary>The stance that others heard.</summary>
    public required int Stance { get; init; }

    /// <summary>The stance that the person held before, or 0.</summary>
    public required int Previous { get; init; }

    /// <summary>The number of the person's occasion before this one, or −1.</summary>
    public required int Before { get; init; }

    /// <summary>It gives the node its id and attributes.</summary>
    public required Network Roster { get; init; }

    public required Graph Graph { get; init; }

    public required int Node { get; init; }

    /// <summary>For each neighbour in the graph, the number of the occasion that was heard, or −1.</summary>
    public required int[] Sources { get; init; }

    /// <summary>P and M, as they were observed.</summary>
    public (double Plus, double Minus) Evidence { get; set; }

    /// <summary>W.</summary>
    public double Weight => Graph.Hearing(Node);

    /// <summary>P and M, given the stance of each occasion of the trial.</summary>
    public (double Plus, double Minus) EvidenceFrom(ReadOnlySpan<sbyte> stances)
    {
        var weights = Graph.HeardWeights(Node);
        var (plus, minus) = (0.0, 0.0);
        for (var tie = 0; tie < Sources.Length; tie++)
        {
            var heard = Sources[tie] < 0 ? 0 : stances[Sources[tie]] * (weights.IsEmpty ? 1 : weights[tie]);
            plus += heard > 0 ? heard : 0;
            minus -= heard < 0 ? heard : 0;
        }

        return (plus, minus);
    }
}
