namespace Ddm.Core;

/// <summary>Settings or a file that cannot be used. The message names the cause, the place and the remedy.</summary>
public sealed class BadInputException : Exception
{
    /// <summary>Reports one mistake.</summary>
    public BadInputException(string message)
        : this([new Note(message)]) { }

    internal BadInputException(IReadOnlyList<string> mistakes)
        : this(mistakes.Select(mistake => new Note(mistake)).ToList()) { }

    internal BadInputException(IReadOnlyList<Note> mistakes)
        : base(string.Join('\n', mistakes)) => Notes = mistakes;

    internal IReadOnlyList<Note> Notes { get; }

    internal IEnumerable<string> Mistakes => Notes.Select(mistake => mistake.ToString());
}
