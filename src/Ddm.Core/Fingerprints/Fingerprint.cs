using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Ddm.Core;

/// <summary>
/// A 128-bit hash of what determines a result. The compiled code of users' functions has a second hash, so that the
/// first alone still finds the runs that were saved under the text of their script.
/// </summary>
internal sealed partial class Fingerprint
{
    private const string CodeMark = " code:";

    private readonly XxHash128 hash = new();
    private XxHash128? code;

    public UInt128 Value => hash.GetCurrentHashAsUInt128() ^ (code?.GetCurrentHashAsUInt128() ?? 0);

    /// <summary>Whether a key holds a fingerprint of compiled code.</summary>
    public static bool HasCode(string key) => key.Contains(CodeMark, StringComparison.Ordinal);

    public static string WithoutCode(string key) => CodePart().Replace(key, "");

    public Fingerprint Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.Append(BitConverter.GetBytes(values.Length));

        // A span of bytes cannot be longer than an int.
        const int Piece = 1 << 24;
        for (; !values.IsEmpty; values = values[Math.Min(Piece, values.Length)..])
        {
            hash.Append(MemoryMarshal.AsBytes(values[..Math.Min(Piece, values.Length)]));
        }

        return this;
    }

    /// <summary>The text may hold other fingerprints.</summary>
    public Fingerprint Add(string text)
    {
        if (!HasCode(text))
        {
            return Add(text.AsSpan());
        }

        AddCode(text);
        return Add(WithoutCode(text).AsSpan());
    }

    public Fingerprint Add(IFingerprinted known)
    {
        known.Describe(this, []);
        return this;
    }

    /// <summary>
    /// Adds a user's function: its code, the values that it has captured, and the top-level values that it reads, as
    /// they are now. If it also depends on something that cannot be seen, no later fingerprint equals this one.
    /// </summary>
    public Fingerprint AddClosure(object function)
    {
        new Closure(this).Add(function);
        return this;
    }

    public void AddCode(string text) => (code ??= new()).Append(MemoryMarshal.AsBytes((text + "\0").AsSpan()));

    public override string ToString() =>
        Convert.ToHexStringLower(hash.GetCurrentHash())
        + (code is null ? "" : CodeMark + Convert.ToHexStringLower(code.GetCurrentHash()));

    [GeneratedRegex(CodeMark + "[0-9a-f]{32}")]
    private static partial Regex CodePart();
}
