namespace Ddm.Core;

/// <summary>Settings or a file that cannot be used. The message names the cause, the place and the remedy.</summary>
public sealed class BadInputException : Exception
{
    /// <summary>Reports one mistake.</summary>
    public BadInputException(string message)
        : this([message]) { }

    internal BadInputException(IReadOnlyList<string> mistakes)
        : base(string.Join('\n', mistakes)) => Mistakes = mistakes;

    internal IReadOnlyList<string> Mistakes { get; }
}
