namespace Ddm.Core;

/// <summary>Finds the events that cannot happen, before any work. It remembers what the earlier ones do.</summary>
internal sealed class EventMistakes(RunSetup setup)
{
    private readonly Chooser chooser = new Chooser().On(setup.Cell.Network, setup.Graph);

    public Network Network => setup.Cell.Network;

    public long Removed { get; set; }

    public bool TiesMayBeNew { get; set; }

    /// <summary>All the ties that there can be by now, if they are the same in every run.</summary>
    public Graph? AllTies =>
        Network.Fixed is null || TiesMayBeNew ? null
        : Network.IsLayered ? Array.Find(setup.Graph.Layers, layer => layer.Name == Layer)?.Ties
        : Network.Contacts?.Ever ?? setup.Graph;

    /// <summary>The one layer that the present event acts on, if any.</summary>
    public string? Layer { get; private set; }

    /// <summary>Those that show without a graph.</summary>
    public static IEnumerable<string> Of(Intervention happening, Scenario scenario) =>
        OfTimeAndSize(happening, scenario.Steps)
            .Concat(
                scenario.Dynamics.IsMeeting && happening.Effect.ActsOnHearing
                    ? [$"has no meaning under {scenario.Dynamics}, a meeting, which hears no sums; leave it out"]
                    : []
            )
            .Select(happening.Effect.Mistake)
            .Concat(happening.Effect.Placements.SelectMany(placement => placement.Mistakes()))
            .Concat(happening.LayerMistakes(scenario.Network))
            .Concat(happening.Effect.Mistakes(happening, scenario));

    /// <summary>Refuses the next event if the run's first graph shows it to be impossible.</summary>
    public void Inspect(Intervention happening)
    {
        var effect = happening.Effect;
        Layer = happening.Layer;
        effect.Inspect(this, Array.ConvertAll(effect.Placements, placement => Size(effect, placement)));
    }

    private static IEnumerable<string> OfTimeAndSize(Intervention happening, int steps)
    {
        if ((uint)happening.Step >= steps)
        {
            yield return Text.Invariant($"is at step {happening.Step}, and no move follows that; ")
                + Text.Invariant($"give a step from 0 to {steps - 1}, or more steps");
        }

        if (happening.Duration < 0)
        {
            yield return Text.Invariant($"lasts {happening.Duration} steps; it must last 0 or more");
        }
        else if (happening.Duration is not null && happening.Effect.IsForGood)
        {
            yield return "has a duration, but holds for good; leave the duration out. "
                + "To undo it in time, mute, or add and cut the ties again";
        }

        foreach (var open in happening.Effect.Placements.Where(NeedsSize))
        {
            yield return $"does not say how many agents at \"{open}\"; give a number with `top`, or take `everyone`";
        }
    }

    private static bool NeedsSize(Placement agents) =>
        !agents.HasSize && (agents.HasOrder || agents == Placement.Random);

    private long Size(Effect effect, Placement placement)
    {
        chooser.Check(placement);
        var candidates = chooser.Candidates(placement, [], []);

        // Distances differ from run to run.
        var there = placement.IsRelative ? setup.Cell.Agents : candidates.Length;
        var wanted = placement.Ids is null && placement.Share != 1 ? placement.SizeAmong(setup.Cell.Agents) : null;
        var needed = Text.Invariant($"{wanted as object ?? "some"} agents at \"{placement.Place}\"");
        return there >= (wanted ?? 1)
            ? wanted ?? there
            : throw effect.Refusal(
                $"needs {needed}, and {Network.Name} has {there} there; ask for fewer, or choose others"
            );
    }
}
