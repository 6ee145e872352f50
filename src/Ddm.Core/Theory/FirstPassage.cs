namespace Ddm.Core;

/// <summary>The law of the time at which one agent first shares, while its other neighbours stay silent.</summary>
internal static class FirstPassage
{
    /// <summary>The chance to have shared by each step from 0, under the net drive of its source neighbours.</summary>
    public static double[] Law(Premises premises, int drive)
    {
        var grid = new ConfidenceGrid(premises, premises.Threshold, negligible: 0);
        var (density, next, silent) = (grid.AtRest(1), new double[grid.Length], grid.ShareAt(0));
        var shared = new double[premises.Steps + 1];
        for (var step = 1; step < shared.Length; step++)
        {
            grid.Step(density, premises.IsForcing(step - 1) ? drive : 0, next);
            shared[step] = shared[step - 1];
            for (var node = 0; node < next.Length; node++)
            {
                shared[step] += next[node] * (1 - silent[node]);
                density[node] = next[node] * silent[node];
                next[node] = 0;
            }
        }

        return shared;
    }
}
