using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>The shares at +1 and −1, and the disagreement.</summary>
internal readonly record struct Shares(double Plus, double Minus, double Disagreement);

/// <summary>
/// An approximate master equation with evidence, for an infinite random regular graph. An agent's kind is its role and
/// the zone of its confidence. This follows the density of the confidence for each role and each count of the
/// neighbours' kinds. A neighbour changes its kind as the average such agent does beside one of this agent's kind.
/// Roles are kept after the release, since they tell who has heard much.
/// </summary>
internal sealed class StarEquation
{
    // Far less than one agent among a thousand million.
    private const double Negligible = 1e-12;

    // With a smaller share, few cascades start between two sources.
    private const double ManySources = 0.1;

    private readonly Premises premises;
    private readonly ConfidenceGrid grid;
    private readonly Kind[] kinds;
    private readonly Neighbourhoods neighbourhoods;

    // By role and then by neighbourhood.
    private readonly Dictionary<int, double[][]> densities = [];
    private int step;

    public StarEquation(Premises premises, int steps)
    {
        this.premises = premises;

        // From further out, nobody can return within the steps.
        grid = new(premises, premises.Threshold + (premises.Degree * steps / 2.0), Negligible);
        int[] roles = [.. Enumerable.Range(-1, 3).Where(role => premises.CountOf(role) > 0)];
        kinds = [.. roles.SelectMany(KindsOf)];
        neighbourhoods = new(premises.Degree, Array.ConvertAll(kinds, kind => kind.Role));
        foreach (var role in roles)
        {
            densities[role] = Array.ConvertAll(neighbourhoods.Full, tally =>
                grid.AtRest(ShareOf(role) * AtFirst(tally))
            );
        }

        foreach (var kind in kinds)
        {
            kind.Next = [.. Enumerable.Range(0, kinds.Length).Where(other => kinds[other].Role == kind.Role)];
            kind.Parts = Array.ConvertAll(neighbourhoods.Full, _ => new Part(grid.Length, kind.Next.Length));
        }
    }

    /// <summary>Gives the present step's shares, and moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Shares Advance()
    {
        var isForcing = premises.IsForcing(step++);
        var shown = Array.ConvertAll(kinds, kind => isForcing && kind.Role != 0 ? kind.Role : kind.Stance);
        var (plus, minus, agreement) = (0.0, 0.0, 0.0);
        foreach (var tally in neighbourhoods.Full)
        {
            var drive = 0;
            for (var kind = 0; kind < kinds.Length; kind++)
            {
                drive += tally.Counts[kind] * shown[kind];
            }

            for (var kind = 0; kind < kinds.Length; kind++)
            {
                var mass = MoveConfidences(kinds[kind], tally.Index, drive);
                plus += shown[kind] > 0 ? mass : 0;
                minus += shown[kind] < 0 ? mass : 0;
                agreement += mass * shown[kind] * drive;
            }
        }

        foreach (var ofRole in densities.Values)
        {
            Array.ForEach(ofRole, Array.Clear);
        }

        for (var kind = 0; kind < kinds.Length; kind++)
        {
            MoveNeighbours(kind);
        }

        return new(plus, minus, (1 - (agreement / premises.Degree)) / 2);
    }

    /// <summary>
    /// The stances, with the silent parted by how near they are to a campaign's stance. Otherwise a sharer would not
    /// know that a neighbour is about to follow and hold it up, and up to a seventh of the cascades would be lost.
    /// Each kind costs time, so two campaigns get fewer, and so do sources.
    /// </summary>
    private IEnumerable<Kind> KindsOf(int role)
    {
        var isAlone = !premises.HasTwoCampaigns;
        int[] gaps = (role, isAlone) switch
        {
            (0, true) => [1, 3],
            (0, false) => [1],
            _ => isAlone && ShareOf(role) > ManySources ? [1] : [],
        };
        int[] nearness = [.. Enumerable.Range(0, grid.Length).Select(node => NearnessOf(grid.At(node)))];
        return
        [
            .. nearness.Distinct().Select(own => new Kind(role, 0, Silent(own), isFirst: own == 0)),
            new(role, 1, grid.ShareAt(1), isFirst: false),
            new(role, -1, grid.ShareAt(-1), isFirst: false),
        ];

        int NearnessOf(double confidence) =>
            Math.Sign(confidence) is var side && premises.CountOf(side) > 0
                ? side * gaps.Count(gap => premises.Threshold - Math.Abs(confidence) < gap)
                : 0;

        double[] Silent(int own) => [.. grid.ShareAt(0).Select((share, node) => nearness[node] == own ? share : 0)];
    }

    private double ShareOf(int role) => (double)premises.CountOf(role) / premises.Agents;

    /// <summary>The multinomial chance of a neighbourhood, while every confidence is 0.</summary>
    private double AtFirst(Neighbourhoods.Tally tally) =>
        tally.Smaller is null ? 1
        : !kinds[tally.Added].IsFirst ? 0
        : AtFirst(tally.Smaller) * ShareOf(kinds[tally.Added].Role) * tally.Counts.Sum() / tally.Counts[tally.Added];

    /// <summary>Moves the agents of one kind and one neighbourhood, and gives their mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MoveConfidences(Kind kind, int tally, int drive)
    {
        var part = kind.Parts[tally];
        part.Density.AsSpan(part.From..part.To).Clear();
        (part.From, part.To) = grid.Step(densities[kind.Role][tally], drive, part.Density, kind.Zone);
        part.Mass = 0;
        for (var next = 0; next < kind.Next.Length; next++)
        {
            var (zone, mass) = (kinds[kind.Next[next]].Zone, 0.0);
            for (var node = Math.Max(part.From, zone.From); node < Math.Min(part.To, zone.To); node++)
            {
                mass += part.Density[node] * zone.Shares[node];
            }

            part.Mass += part.Becoming[next] = mass;
        }

        return part.Mass;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveNeighbours(int kind)
    {
        var (parts, ofRole) = (kinds[kind].Parts, densities[kinds[kind].Role]);
        neighbourhoods.Move(Array.ConvertAll(kinds, neighbour => MovesBeside(kind, neighbour)), Negligible);
        foreach (var tally in neighbourhoods.Full)
        {
            var part = parts[tally.Index];
            for (var place = 0; place < tally.Alike.Length && part.Mass > 0; place++)
            {
                if (tally.Chances[place] * part.Mass > Negligible)
                {
                    var target = ofRole[tally.Alike[place].Index].AsSpan(part.From);
                    ConfidenceGrid.AddScaled(target, part.Density.AsSpan(part.From..part.To), tally.Chances[place]);
                }
            }
        }
    }

    /// <summary>What becomes of a neighbour, beside an agent of a kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Kind, double Chance)[] MovesBeside(int kind, Kind neighbour)
    {
        var (flows, total) = (new double[neighbour.Next.Length], 0.0);
        foreach (var tally in neighbourhoods.Full)
        {
            var part = neighbour.Parts[tally.Index];
            total += tally.Counts[kind] * part.Mass;
            for (var next = 0; next < flows.Length && tally.Counts[kind] > 0; next++)
            {
                flows[next] += tally.Counts[kind] * part.Becoming[next];
            }
        }

        return total > 0
            ?
            [
                .. neighbour
                    .Next.Zip(flows, (next, flow) => (next, chance: flow / total))
                    .Where(move => move.chance > 0),
            ]
            : [(Array.IndexOf(kinds, neighbour), 1)];
    }

    private sealed class Kind(int role, int stance, double[] shares, bool isFirst)
    {
        /// <summary>Whether it holds the confidence 0, at which all start.</summary>
        public bool IsFirst => isFirst;

        public int Role => role;

        public int Stance => stance;

        public Zone Zone { get; } = new(shares);

        /// <summary>The kinds of its role.</summary>
        public int[] Next { get; set; } = [];

        public Part[] Parts { get; set; } = [];
    }

    /// <summary>The agents of one kind and one neighbourhood, after their confidences have moved.</summary>
    private sealed class Part(int nodes, int kinds)
    {
        public double[] Density { get; } = new double[nodes];

        public int From { get; set; }

        public int To { get; set; }

        public double Mass { get; set; }

        /// <summary>The mass that is now of each next kind.</summary>
        public double[] Becoming { get; } = new double[kinds];
    }
}
