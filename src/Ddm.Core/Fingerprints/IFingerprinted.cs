namespace Ddm.Core;

/// <summary>A value that a user's function may capture, known by its content rather than by its fields.</summary>
internal interface IFingerprinted
{
    /// <summary>Whether it is as good as absent, in a field that was added later.</summary>
    bool IsIdle => false;

    /// <summary>The text for this value. It may also add to the hash, and push the user's code that it holds.</summary>
    string Describe(Fingerprint fingerprint, Stack<object?> pending);
}
