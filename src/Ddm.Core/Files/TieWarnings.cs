using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>What the direction, weights and windows that were kept may unexpectedly do to a run.</summary>
internal static class TieWarnings
{
    // The + 1 in the default threshold, and the noise, are made for ties that weigh about 1.
    private const double LightWeight = 0.2;
    private const double HeavyWeight = 10;

    private const double FewBusyWindows = 0.1;

    public static IEnumerable<Note> Of(FileNetwork network) =>
        new[] { Deaf(network), Scale(network), Silence(network.Contacts) }
            .OfType<Note>()
            .Select(warning => warning.For(network.Options.Caller));

    private static Note? Deaf(FileNetwork network)
    {
        var graph = network.Fixed;
        int[] deaf = graph.IsDirected
            ? [.. Enumerable.Range(0, graph.Nodes).Where(node => graph.Hearing(node) == 0)]
            : [];
        return deaf is []
            ? null
            : $"{deaf.Length} of {graph.Nodes} agents hear nobody, such as {Quoted(network.Id(deaf[0]))}, "
                + $"so no message can reach them. "
                + "A tie from a to b means that b hears a"
                + (
                    network.Options.Reversed
                        ? ", once it has been turned round."
                        : (Note)$"; if the file lists who follows or names whom, give {ReadOption.Reversed}."
                );
    }

    private static Note? Scale(FileNetwork network)
    {
        var (graph, contacts) = (network.Fixed, network.Contacts);
        var mean = contacts is null
            ? graph.TotalWeight / graph.Arcs
            : contacts.MeanHearing * contacts.Windows * graph.Nodes / (contacts.Ties * (graph.IsDirected ? 1 : 2));
        return network.IsNormalised || mean is >= LightWeight and <= HeavyWeight
            ? null
            : Text.Invariant($"The weights average {mean:G3} in size, ")
                + "but the default threshold (the mean of W, plus 1) and the noise suit weights near 1. "
                + (
                    mean < LightWeight
                        ? "Beside that 1, agents will hardly hear each other. "
                        : "Beside such weights, the noise and the bias will hardly matter. "
                )
                + (Note)$"Rescale the weights, set the threshold and the noise, or give {ReadOption.Normalised}.";
    }

    private static Note? Silence(Contacts? contacts) =>
        contacts is { Windows: 1 }
            ? "All contacts fall in one window, so their order is lost; "
                + (Note)$"make the windows shorter with {ReadOption.Window}."
        : contacts is null || contacts.WindowsWithTies >= FewBusyWindows * contacts.Windows ? null
        : $"Only {contacts.WindowsWithTies} of {contacts.Windows} windows have a contact, "
            + $"so at most steps nobody hears anybody; "
            + (Note)$"make them longer with {ReadOption.Window}.";
}
