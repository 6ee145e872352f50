namespace Ddm.Core;

/// <summary>A value that a user's function may capture, and that is known by its content rather than by its fields.</summary>
internal interface IFingerprinted
{
    /// <summary>The text that stands for this value. It may add to the hash itself, and push the user's code that it holds.</summary>
    string Describe(Fingerprint fingerprint, Stack<object?> pending);
}
