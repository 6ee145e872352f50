namespace Ddm.Core;

/// <summary>The order in which agents move from one step to the next.</summary>
public sealed class Schedule
{
    private readonly string name;

    private Schedule(string name) => this.name = name;

    /// <summary>All move at once, from what they heard at the step before.</summary>
    public static Schedule Together { get; } = new("together");

    /// <summary>A step is N turns, each of an agent drawn at random, who hears what is shown at that moment.</summary>
    public static Schedule Turns { get; } = new("turns");

    /// <inheritdoc/>
    public override string ToString() => name;
}
