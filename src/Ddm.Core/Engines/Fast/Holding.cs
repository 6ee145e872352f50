namespace Ddm.Core;

/// <summary>Forced and silenced agents are alike to a path of the paper's rule: each is held at a stance, whatever its confidence.</summary>
internal static class Holding
{
    public const sbyte Free = 2;

    public static sbyte Of(World world, int agent) => world.Silenced[agent] ? default : world.Forced[agent] != 0 ? world.Forced[agent] : Free;

    /// <summary>Gives the world an agent's own stance, which a silenced agent has not been showing.</summary>
    public static void HandBack(World world, int agent, sbyte held, int shown, int believed, int step)
    {
        if (step > 0)
        {
            world.Stances[agent] = (sbyte)(held != 0 ? shown : world.Forced[agent] != 0 ? world.Forced[agent] : believed);
        }
    }
}
