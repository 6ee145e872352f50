namespace Ddm.Core;

/// <summary>
/// A cascade is a group of agents that share +1, or share −1, joined by ties of either direction. One agent alone
/// counts.
/// </summary>
internal sealed class Cascades
{
    private readonly Distances search = new();

    public (int Count, int Largest) Count(Graph graph, ReadOnlySpan<sbyte> stances)
    {
        search.Clear(graph);
        var (count, largest) = (0, 0);
        for (var origin = 0; origin < graph.Nodes; origin++)
        {
            if (stances[origin] != 0 && search.Component(graph, origin, stances).Length is > 0 and var size)
            {
                count += 1;
                largest = Math.Max(largest, size);
            }
        }

        return (count, largest);
    }
}
