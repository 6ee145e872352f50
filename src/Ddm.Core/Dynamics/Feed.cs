namespace Ddm.Core;

/// <summary>A neighbour who is sharing, as a feed sees it.</summary>
public readonly struct Speaker
{
    private readonly Self listener;
    private readonly int index;

    internal Speaker(Self listener, int index, int stance, double weight)
    {
        this.listener = listener;
        this.index = index;
        Stance = stance;
        Weight = weight;
    }

    /// <summary>Its place in the network. Its degree is the number of its listeners.</summary>
    public Agent Agent => new(listener.Network, listener.Graph, index);

    /// <summary>The stance that it shows, which is not 0.</summary>
    public int Stance { get; }

    /// <summary>The weight of the tie, which is 1 in a network without weights.</summary>
    public double Weight { get; }
}

/// <summary>Says whom an agent with limited attention hears first. Ties are broken at random.</summary>
public sealed class Feed
{
    private readonly string name;

    private Feed(string name, Func<Self, Speaker, double> score)
    {
        this.name = name;
        Score = score;
    }

    /// <summary>Any, all equally likely.</summary>
    public static Feed Random { get; } = new("random", (_, _) => 0);

    /// <summary>Those who show the agent's own stance.</summary>
    public static Feed Agreeing { get; } = new("agreeing", (me, speaker) => speaker.Stance == me.Stance ? 1 : 0);

    /// <summary>Those with the most listeners.</summary>
    public static Feed Popular { get; } = new("popular", (_, speaker) => speaker.Agent.Degree);

    internal static Feed[] BuiltIn => [Random, Agreeing, Popular];

    internal Func<Self, Speaker, double> Score { get; }

    /// <summary>The user's function, if the feed is theirs.</summary>
    internal object? Code { get; private init; }

    /// <summary>Your own feed: the highest scores come first. All cores call the function.</summary>
    /// <exception cref="BadInputException">The name is empty, or that of a built-in feed.</exception>
    public static Feed Custom(string name, Func<Self, Speaker, double> score) =>
        string.IsNullOrWhiteSpace(name) || Array.Exists(BuiltIn, known => known.name == name)
            ? throw new BadInputException(
                $"a feed of your own is named \"{name}\"; give it a name that no built-in feed has."
            )
            : new(name, score) { Code = score };

    /// <inheritdoc/>
    public override string ToString() => name;
}
