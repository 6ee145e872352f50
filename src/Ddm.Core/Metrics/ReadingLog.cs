using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>
/// The agents' readings in one run. It keeps only their changes, so a label costs little more than its flips. Each
/// agent's changes form a chain, with a bookmark that makes it quick to read them in order of time.
/// </summary>
internal sealed class ReadingLog
{
    /// <summary>At 16 bytes each.</summary>
    private const int MostChanges = 60_000_000;

    // It begins with each reading's first value for each agent.
    private readonly List<Change> changes = [];
    private int[] bookmarks = [];
    private bool[] hasChanges = [];
    private World world = null!;
    private StateReading[] readings = [];

    public EventCounts Counts { get; } = new();

    public void Begin(World world)
    {
        this.world = world;
        readings = world.Setup.Cell.Dynamics.Readings;
        Counts.Begin(world.Setup.Cell.Dynamics, world.Agents);
        changes.Clear();
    }

    /// <summary>From the states and stances that a path has written into the world.</summary>
    public double Now(int reading, int agent)
    {
        try
        {
            return readings[reading].Read?.Invoke(world.AnyStates, agent, world.Stances[agent])
                ?? Counts.OfAgent(reading, agent);
        }
        catch (Exception failure) when (Culprit.Name(failure, $"the reading \"{readings[reading].Name}\""))
        {
            throw;
        }
    }

    /// <summary>Steps come in order. One that is left out has the values of the one before.</summary>
    public void Record(int step)
    {
        var isFirst = changes.Count == 0;
        if (isFirst)
        {
            Buffers.Reuse(ref bookmarks, readings.Length * world.Agents);
            Buffers.Reuse(ref hasChanges, world.Setup.Cell.Steps + 1).Clear();
        }

        for (int reading = 0, chain = 0; reading < readings.Length; reading++)
        {
            for (var agent = 0; agent < world.Agents; agent++, chain++)
            {
                var value = Now(reading, agent);
                if (!isFirst)
                {
                    ref var latest = ref CollectionsMarshal.AsSpan(changes)[bookmarks[chain]];
                    if (latest.Value.Equals(value))
                    {
                        continue;
                    }

                    latest.Next = changes.Count < MostChanges ? changes.Count : throw TooMany(step);
                }

                bookmarks[chain] = changes.Count;
                changes.Add(new(step, Next: 0, value));
                hasChanges[step] = true;
            }
        }
    }

    /// <summary>Whether any reading differs from the step before.</summary>
    public bool ChangesAt(int step) => hasChanges[step];

    public double At(int reading, int step, int agent)
    {
        var (chain, all) = ((reading * world.Agents) + agent, changes);
        var place = all[bookmarks[chain]].Step <= step ? bookmarks[chain] : chain;
        while (all[place].Next is > 0 and var next && all[next].Step <= step)
        {
            place = next;
        }

        bookmarks[chain] = place;
        return all[place].Value;
    }

    private BadInputException TooMany(int step) =>
        new(
            Text.Invariant($"the readings of the rule {world.Setup.Cell.Dynamics} change over {MostChanges:N0} times ")
                + Text.Invariant($"by step {step}, which is too many to keep; take fewer steps, or only the last.")
        );

    /// <param name="Step">The first step with this value.</param>
    /// <param name="Next">The place of the agent's next change, or 0.</param>
    /// <param name="Value">The reading.</param>
    private record struct Change(int Step, int Next, double Value);
}
