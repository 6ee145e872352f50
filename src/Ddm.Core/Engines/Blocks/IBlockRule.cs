using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Agents with consecutive numbers whose bits fill one vector, or the rest of the graph.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Quarters">How many quarters of a <see cref="Word"/> they take.</param>
internal readonly record struct Block(int First, int Quarters)
{
    public const int Shift = 9,
        Agents = 1 << Shift;

    public int Word => First / Core.Word.Agents;
}

/// <summary>The stances of a block, as a bit for each agent.</summary>
internal struct BlockStances
{
    public Vector512<ulong> Plus,
        Minus;

    /// <summary>After a step, those whom another draw could have sent another way.</summary>
    public Vector512<ulong> Restless;
}

/// <summary>A discrete rule, in vectors of integers. It gives exactly the stances of the rule as written.</summary>
internal unsafe interface IBlockRule<TRule>
{
    /// <summary>Whether it implements this variant of the rule, with the agents' settings.</summary>
    static abstract bool Suits(TRule rule, World world);

    /// <summary>Reads the world's graph, settings and states.</summary>
    void Resume(TRule rule, World world, int step, ShownStances stances);

    /// <summary>Changes the stances of a block, given its <see cref="HeardCounts"/>.</summary>
    void Step(Block block, BlockStances* stances, int* counts, StepDraws draws);

    /// <summary>Writes the agents' states into the world.</summary>
    void Suspend(World world);
}
