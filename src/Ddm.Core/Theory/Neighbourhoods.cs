using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// Every way to count an agent's neighbours by kind, and the law of those counts once each neighbour has moved by
/// itself to another kind of its role.
/// </summary>
internal sealed class Neighbourhoods
{
    // Those of fewer neighbours come first, since each is built from one that is smaller by one.
    private readonly List<Tally> tallies = [];

    /// <summary>Takes the role of each kind.</summary>
    public Neighbourhoods(int degree, int[] roles)
    {
        Tally[] level = [new(new int[roles.Length], null, 0) { Chances = [1] }];
        level[0].Alike = level;
        for (var size = 1; size <= degree; size++)
        {
            OrderedDictionary<string, Tally> larger = [];
            foreach (var tally in level)
            {
                for (var kind = 0; kind < roles.Length; kind++)
                {
                    var counts = tally.Counts[..];
                    counts[kind]++;
                    var name = string.Join(',', counts);
                    larger.TryAdd(name, new(counts, tally, kind) { Index = larger.Count });
                    tally.With[kind] = larger[name];
                }
            }

            level = [.. larger.Values];
            foreach (var group in level.GroupBy(RolesIn))
            {
                Tally[] alike = [.. group];
                foreach (var (place, tally) in alike.Index())
                {
                    (tally.Alike, tally.Place, tally.Chances) = (alike, place, new double[alike.Length]);
                }
            }

            tallies.AddRange(level);
        }

        Full = level;

        (int Plus, int Minus) RolesIn(Tally tally) =>
            (
                tally.Counts.Where((_, kind) => roles[kind] > 0).Sum(),
                tally.Counts.Where((_, kind) => roles[kind] < 0).Sum()
            );
    }

    /// <summary>Those of K neighbours, each at its index.</summary>
    public Tally[] Full { get; }

    /// <summary>Sets every tally's chances, from those with which a neighbour of each kind becomes another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move((int Kind, double Chance)[][] moves, double negligible)
    {
        foreach (var tally in tallies)
        {
            var smaller = tally.Smaller!;
            Array.Clear(tally.Chances);
            for (var place = 0; place < smaller.Chances.Length; place++)
            {
                if (smaller.Chances[place] > negligible)
                {
                    foreach (var (kind, chance) in moves[tally.Added])
                    {
                        tally.Chances[smaller.Alike[place].With[kind].Place] += smaller.Chances[place] * chance;
                    }
                }
            }
        }
    }

    /// <summary>The neighbours of each kind: those of <paramref name="Smaller"/>, and one that is added.</summary>
    public sealed record Tally(int[] Counts, Tally? Smaller, int Added)
    {
        /// <summary>Its number among those of its size.</summary>
        public int Index { get; init; }

        /// <summary>The same with one more neighbour of each kind.</summary>
        public Tally[] With { get; } = new Tally[Counts.Length];

        /// <summary>Those with the same roles, which it may become.</summary>
        public Tally[] Alike { get; set; } = [];

        /// <summary>Its own place among them.</summary>
        public int Place { get; set; }

        /// <summary>Its chance to become each of them.</summary>
        public double[] Chances { get; set; } = [];
    }
}
