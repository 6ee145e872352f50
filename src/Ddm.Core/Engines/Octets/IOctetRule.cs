namespace Ddm.Core;

/// <summary>The stances of one word of agents, as a bit for each.</summary>
/// <param name="Plus">Those at +1.</param>
/// <param name="Minus">Those at −1.</param>
/// <param name="Restless">After a step, those whom another draw could have sent another way.</param>
internal readonly record struct WordStances(ulong Plus, ulong Minus, ulong Restless = 0);

/// <summary>A discrete rule, for eight agents at once and in integers. It gives exactly the stances of the rule as written.</summary>
internal unsafe interface IOctetRule<TRule>
{
    /// <summary>Whether the agents' settings allow it.</summary>
    static virtual bool Suits(World world) => true;

    /// <summary>Reads the world's graph, settings and states.</summary>
    void Resume(TRule rule, World world, int step, int mostSpeakers);

    /// <summary>Moves the 64 agents of one word, given their <see cref="HeardCounts"/>.</summary>
    WordStances Step(int word, ulong plus, ulong minus, int* counts, StepDraws draws);

    /// <summary>Writes the agents' states into the world.</summary>
    void Suspend(World world);
}
