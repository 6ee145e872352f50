namespace Ddm.Core;

/// <summary>The scores of a table's shapes, for <see cref="Readings"/>, against that of a list of edges.</summary>
internal static class Plausibility
{
    public const double None = 0;

    /// <summary>Loses to edges, but is named as their rival.</summary>
    public const double Possible = 1;

    /// <summary>That of a list of edges, which any table may be.</summary>
    public const double AnyTable = 2;

    /// <summary>Beats edges, which are named as its rival.</summary>
    public const double Likely = 3;

    /// <summary>A matrix that is not square: it beats edges, so that its reader can say what is wrong.</summary>
    public const double Broken = 4;

    public const double Clear = 6;

    /// <summary>The table's labels, headings or marks say so.</summary>
    public const double Stated = 8;

    /// <summary>Beats every other shape.</summary>
    public const double Certain = 10;

    /// <summary>What puts one of two shapes that fit equally just ahead.</summary>
    public const double Margin = 0.3;
}
