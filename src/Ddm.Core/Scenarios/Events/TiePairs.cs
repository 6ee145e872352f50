namespace Ddm.Core;

/// <summary>Draws the ties that an event cuts or adds between two groups.</summary>
internal static class TiePairs
{
    /// <summary>So many pairs from one group to the other that are tied, or untied; all, if there are fewer.</summary>
    public static List<(int, int)> Draw(int[] from, int[] to, Graph graph, bool tied, int count, Rng random)
    {
        HashSet<int> starts = [.. from],
            ends = [.. to];

        // An edge within both groups would be found from either end.
        bool IsListed(int one, int other) =>
            one != other && (graph.IsDirected || one < other || !starts.Contains(other) || !ends.Contains(one));

        List<(int, int)> pairs =
        [
            .. from.SelectMany(one =>
                graph
                    .Neighbours(one)
                    .Where(other => ends.Contains(other) && IsListed(one, other))
                    .Select(other => (one, other))
            ),
        ];
        if (!tied)
        {
            HashSet<(int, int)> taken = [.. pairs];
            pairs.Clear();

            // Where free pairs abound, trying at random finds them without listing them all.
            if ((double)from.Length * to.Length > 8.0 * (taken.Count + count + from.Length))
            {
                while (pairs.Count < count)
                {
                    var (one, other) = (from[random.Below(from.Length)], to[random.Below(to.Length)]);
                    if (IsListed(one, other) && taken.Add((one, other)))
                    {
                        pairs.Add((one, other));
                    }
                }

                return pairs;
            }

            pairs.AddRange(
                from.SelectMany(one =>
                    to.Where(other => IsListed(one, other) && !taken.Contains((one, other)))
                        .Select(other => (one, other))
                )
            );
        }

        int[] order = [.. Enumerable.Range(0, pairs.Count)];
        random.ChooseFirst(order, Math.Min(count, order.Length));
        return [.. order.Take(count).Select(index => pairs[index])];
    }
}
