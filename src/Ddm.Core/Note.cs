using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>The front that a note is for, and so how it spells options.</summary>
internal enum Caller
{
    Script,
    Program,
    Tool,
}

/// <summary>A piece of a note.</summary>
internal abstract record NotePart
{
    public abstract string For(Caller caller);

    /// <summary>Our own words, the same in every note from one place in the code.</summary>
    public sealed record Words(string Text) : NotePart
    {
        public override string For(Caller caller) => Text;
    }

    /// <summary>A number, a name or a user's own text.</summary>
    public sealed record Value(string Text) : NotePart
    {
        public override string For(Caller caller) => Text;
    }

    /// <summary>A remedy that takes other steps with flags than in a script.</summary>
    public sealed record Remedy(string InScript, string InFlags) : NotePart
    {
        public override string For(Caller caller) => caller == Caller.Tool ? InFlags : InScript;
    }
}

/// <summary>A remark or a mistake. An interpolated string makes one, and its holes stay parts of their own.</summary>
[InterpolatedStringHandler]
internal sealed partial record Note
{
    private readonly List<NotePart> parts = [];

    public Note(string text) => AppendLiteral(text);

    public Note(int literalLength, int formattedCount) => parts.Capacity = 2 * formattedCount + 1;

    /// <summary>A note that quotes another is of its kind.</summary>
    public NoteKind Kind { get; private set; }

    /// <summary>The file, cell or study that it is about, which stands before a colon.</summary>
    public string? Subject { get; private init; }

    public Caller Caller { get; private init; }

    public IReadOnlyList<NotePart> Parts => parts;

    public static implicit operator Note(string text) => new(text);

    public static Note operator +(Note first, Note second) => $"{first}{second}";

    /// <summary>For F#, whose interpolated strings come in this form.</summary>
    public static Note Of(FormattableString text)
    {
        var note = new Note(0, text.ArgumentCount);
        foreach (Match piece in Pieces().Matches(text.Format))
        {
            if (int.TryParse(piece.Groups["hole"].Value, out var hole))
            {
                note.AppendFormatted(text.GetArgument(hole), piece.Groups["format"].Value);
            }
            else
            {
                note.AppendLiteral(string.Format(CultureInfo.InvariantCulture, piece.Value));
            }
        }

        return note;
    }

    public void AppendLiteral(string text) => parts.Add(new NotePart.Words(text));

    public void AppendFormatted(object? value, string? format = null)
    {
        Kind = value is Note { Kind: not NoteKind.Plain } quoted ? quoted.Kind : Kind;
        parts.AddRange(
            value switch
            {
                Note { Subject: null } note => note.parts,
                Note note => [new NotePart.Value(note.Subject), new NotePart.Words(": "), .. note.parts],
                NotePart part => [part],
                IFormattable number => [new NotePart.Value(number.ToString(format, CultureInfo.InvariantCulture))],
                _ => [new NotePart.Value($"{value}")],
            }
        );
    }

    public Note As(NoteKind kind) => this with { Kind = kind };

    public Note About(string subject) => this with { Subject = Subject is null ? subject : $"{subject}: {Subject}" };

    public Note For(Caller caller) => this with { Caller = caller };

    public override string ToString() =>
        (Subject is null ? "" : Subject + ": ") + string.Concat(parts.Select(part => part.For(Caller)));

    public bool Equals(Note? other) => Kind == other?.Kind && ToString() == other.ToString();

    public override int GetHashCode() => ToString().GetHashCode();

    [GeneratedRegex(@"([^{]|\{\{)+|\{(?<hole>\d+):?(?<format>[^}]*)\}")]
    private static partial Regex Pieces();
}
