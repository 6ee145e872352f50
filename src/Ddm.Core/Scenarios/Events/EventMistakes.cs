namespace Ddm.Core;

/// <summary>Finds the events that cannot happen, before any work.</summary>
internal static class EventMistakes
{
    /// <summary>Those that show without a graph.</summary>
    public static IEnumerable<string> Of(Intervention happening, Scenario scenario) =>
        OfTime(happening, scenario.Steps)
            .Concat(OfSize(happening))
            .Select(mistake => $"the event \"{happening.Action}\" {mistake}")
            .Concat(happening.Placements.SelectMany(placement => placement.Mistakes()))
            .Concat(
                happening.Setting?.Holds(happening.Value) == false
                    ? [happening.Setting.Refusal(happening.Value, " after an event")]
                    : []
            )
            .Concat(
                happening.Campaign is not null && (uint)happening.Step < scenario.Steps
                    ? happening.Launched.Mistakes(scenario)
                    : []
            );

    /// <summary>Refuses what a run's first graph shows to be impossible, and adds whom the events' names stand for.</summary>
    public static void Inspect(RunSetup setup, Fingerprint fingerprint)
    {
        var (cell, chooser) = (setup.Cell, new Chooser().On(setup.Cell.Network, setup.Graph));
        var (removed, tiesMayBeNew) = (0L, false);
        Graph Ties() => cell.Network.Contacts?.Ever ?? setup.Graph;
        foreach (var happening in cell.Events)
        {
            long[] sizes =
            [
                .. happening.Placements.Select(placement => Size(happening, placement, cell, chooser, fingerprint)),
            ];
            removed += happening is { Kind: InterventionKind.Remove, Targets: { HasSize: true, Share: not 1 } }
                ? sizes[0]
                : 0;
            if (removed > cell.Agents)
            {
                throw Refusal(
                    happening,
                    Text.Invariant($"brings the removed to {removed}, of {cell.Agents} agents; remove fewer")
                );
            }

            if (happening.Others is not null && happening.TieCount > sizes[0] * sizes[1])
            {
                throw Refusal(
                    happening,
                    Text.Invariant($"asks for more ties than the {sizes[0] * sizes[1]} pairs there; ask for fewer")
                );
            }

            var isKnown = cell.Network.Fixed is not null && !tiesMayBeNew && happening.Kind == InterventionKind.Cut;
            if (isKnown && happening.Others is not null && happening.TieCount > Ties().Edges)
            {
                throw Refusal(
                    happening,
                    Text.Invariant($"asks for more than the {Ties().Edges} ties of {cell.Network.Name}; ask for fewer")
                );
            }

            foreach (var (from, to) in happening.Ties ?? [])
            {
                int[] ends = [cell.Network.NodeOf(from), cell.Network.NodeOf(to)];
                fingerprint.Add<int>(
                    isKnown && Ties().Weight(ends[0], ends[1]) == 0
                        ? throw Refusal(
                            happening,
                            $"names a tie from \"{from}\" to \"{to}\", which {cell.Network.Name} does not have; leave it out"
                        )
                        : ends
                );
            }

            tiesMayBeNew |= happening.Kind is InterventionKind.Add or InterventionKind.Policy;
        }
    }

    private static IEnumerable<string> OfTime(Intervention happening, int steps)
    {
        if ((uint)happening.Step >= steps)
        {
            yield return Text.Invariant(
                $"is at step {happening.Step}, and no move follows that; give a step from 0 to {steps - 1}, or more steps."
            );
        }

        if (happening.Duration < 0)
        {
            yield return Text.Invariant($"lasts {happening.Duration} steps; it must last 0 or more.");
        }
        else if (happening.Duration is not null && happening.IsForGood)
        {
            yield return "has a duration, but holds for good; leave the duration out. To undo it in time, mute, or add and cut the ties again.";
        }

        if (happening is { Kind: InterventionKind.Policy, Every: < 1 })
        {
            yield return "never looks; it must look every 1 step or more.";
        }
    }

    private static IEnumerable<string> OfSize(Intervention happening)
    {
        foreach (
            var open in happening.Placements.Where(placement =>
                !placement.HasSize && (placement.HasOrder || placement == Placement.Random)
            )
        )
        {
            yield return $"does not say how many agents at \"{open}\"; give a number with `top`, or take `everyone`.";
        }

        if (happening.TieCount < 0 || happening.TieCount > happening.Ties?.Length)
        {
            yield return Text.Invariant(
                $"cannot have so many; the number must be 0 or more{(happening.Ties is { } ties ? Text.Invariant($", and at most the {ties.Length} named") : "")}."
            );
        }

        foreach (var (id, _) in happening.Ties?.Where(tie => tie.From == tie.To) ?? [])
        {
            yield return $"ties \"{id}\" to itself; a tie needs two agents.";
        }

        if (happening.Kind == InterventionKind.Broadcast && !(Math.Abs(happening.Value) <= AgentSetting.Largest))
        {
            yield return "needs a finite number as its evidence.";
        }
    }

    private static long Size(
        Intervention happening,
        Placement placement,
        Cell cell,
        Chooser chooser,
        Fingerprint fingerprint
    )
    {
        chooser.Inspect(placement, fingerprint);
        var candidates = chooser.Candidates(placement, [], []);
        fingerprint.Add<int>(placement.Ids is null ? [] : candidates);

        // Distances differ from run to run.
        var there = placement.IsRelative ? cell.Agents : candidates.Length;
        var wanted = placement.Ids is null && placement.Share != 1 ? placement.SizeAmong(cell.Agents) : null;
        return there >= (wanted ?? 1)
            ? wanted ?? there
            : throw Refusal(
                happening,
                Text.Invariant(
                    $"needs {wanted?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "some"} agents at \"{placement.Place}\", and {cell.Network.Name} has {there} there; ask for fewer, or choose others"
                )
            );
    }

    private static BadInputException Refusal(Intervention happening, string cause) =>
        new($"the event \"{happening.Action}\" {cause}.");
}
