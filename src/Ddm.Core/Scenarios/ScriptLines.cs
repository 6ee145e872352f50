using System.Collections.Immutable;

namespace Ddm.Core;

/// <summary>
/// What the lines of a declaration have set so far, and which of them a later line overrode. It changes no run, so
/// all values are equal.
/// </summary>
internal readonly struct ScriptLines(ImmutableList<string>? set, ImmutableList<string>? notes)
    : IEquatable<ScriptLines>,
        IFingerprinted
{
    public ImmutableList<string> Notes => notes ?? [];

    /// <summary>For a declaration that derives from this one, and so overrides it on purpose.</summary>
    public ScriptLines Inherited => new(null, notes);

    public bool Has(string word) => set?.Contains(word) ?? false;

    public ScriptLines Noting(string note) => new(set, Notes.Add(note));

    /// <summary>With one more line. The remedy is for when an earlier line set the same.</summary>
    public ScriptLines Setting(string word, string remedy = "delete one") =>
        Has(word)
            ? Noting($"{word} is given twice, and only the last counts; {remedy}.")
            : new((set ?? []).Add(word), notes);

    public bool Equals(ScriptLines other) => true;

    public override bool Equals(object? obj) => obj is ScriptLines;

    public override int GetHashCode() => 0;

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending) => "";
}
