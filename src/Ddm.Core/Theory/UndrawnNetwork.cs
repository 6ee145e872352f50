namespace Ddm.Core;

/// <summary>A random regular graph that theory describes and nobody draws, and that may so be larger.</summary>
internal sealed class UndrawnNetwork(int agents, double degree) : GeneratedNetwork("rr", agents, degree)
{
    private const int MostAgents = 1_000_000_000;

    // To check an unusual cell takes a graph, and up to this size that is quick.
    private const int MostDrawn = 1_000_000;

    /// <summary>The same scenario, whose graph is left undrawn if it is large and regular.</summary>
    public static Scenario In(Scenario scenario) =>
        scenario.Network is RegularNetwork { Agents: > MostDrawn } large
            ? scenario.WithNetwork(new UndrawnNetwork(large.Agents, large.Degree))
            : scenario;

    internal override Network Resized(int agents, double degree) => new RegularNetwork(agents, degree);

    internal override IEnumerable<string> Mistakes() =>
        Agents > MostAgents
            ? [Text.Invariant($"agents is {Agents}; for a prediction it must be at most {MostAgents:N0}.")]
        : Degree % 1 == 0 && Degree > 0 && Degree < Agents && Agents * Degree % 2 == 0 ? []
        :
        [
            Text.Invariant(
                $"degree is {Degree}; among {Agents} agents it must be a whole number above 0, and even if they are odd."
            ),
        ];

    internal override void Draw(Rng random, EdgeBuffer edges) =>
        throw new BadInputException(
            Text.Invariant($"no theory covers traits, events or placements, and to check them on {Agents:N0} agents ")
                + "would be slow; leave them out."
        );
}
