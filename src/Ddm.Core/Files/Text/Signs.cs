namespace Ddm.Core;

/// <summary>The symbols and words in which signed networks give their weights.</summary>
internal static class Signs
{
    public static int? Of(string text) =>
        text.ToLowerInvariant() switch
        {
            "+" or "plus" or "pos" or "positive" or "trust" or "like" or "friend" or "ally" => 1,
            "-" or "\u2212" or "\u2013" or "minus" or "neg" or "negative" => -1,
            "distrust" or "dislike" or "foe" or "enemy" => -1,
            "neutral" => 0,
            _ => null,
        };
}
