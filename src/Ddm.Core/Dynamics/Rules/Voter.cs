namespace Ddm.Core;

/// <summary>An agent takes narrative k with chance n_k / W, and else silence. With W = 0 it stays.</summary>
internal readonly struct Voter : IRule<double>
{
    public static readonly Dynamics Dynamics = new Dynamics<Voter, double>("voter", default, []);

    public double Start(Self me) => 0;

    public bool StartsAlike(AgentSettings settings, bool anyStartingStances) => true;

    public int Step(Self<double> me, Heard<double> heard)
    {
        // A broadcast adds evidence and no tie, so P + M can pass W.
        var whole = Math.Max(heard.Weight, heard.Plus + heard.Minus + heard.Further);
        var drawn = me.Uniform * whole;
        return whole == 0 ? me.Stance
            : drawn < heard.Plus ? 1
            : drawn < heard.Plus + heard.Minus ? -1
            : heard.Further > 0 ? heard.StanceAt(drawn)
            : 0;
    }
}
