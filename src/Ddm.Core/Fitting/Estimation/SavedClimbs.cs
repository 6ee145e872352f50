using System.Runtime.InteropServices;

namespace Ddm.Core.Fitting;

/// <summary>
/// Keeps where each climb of one candidate ended. A fit depends on nothing else, so one that is started again
/// passes through the same climbs, and gives the same bytes.
/// </summary>
/// <param name="checkpoints">Where they are kept.</param>
/// <param name="key">All that determines the candidate's likelihood.</param>
internal sealed class SavedClimbs(Checkpoints checkpoints, string key)
{
    // A record holds the places of the top, and then its height. Raise this when that changes, or the way of climbing.
    private const string Format = "climb 1";

    /// <summary>The climb's top, from the saved work if the likelihood there is still what it was.</summary>
    /// <param name="start">All that tells this climb from the candidate's others.</param>
    /// <param name="at">The spot at some places.</param>
    /// <param name="climb">Does the work.</param>
    public Spot Top(Fingerprint start, Func<double[], Spot> at, Func<Spot> climb)
    {
        var name = start.Add(Format).Add(key).Value;
        if (
            checkpoints.Load(name, 0, 1) is { } saved
            && MemoryMarshal.Cast<byte, double>(saved.Payload.AsSpan()).ToArray() is [.. var places, var height]
            && at(places) is var found
            && found.Height == height
        )
        {
            return found;
        }

        var top = climb();
        checkpoints.Save(name, 0, 1, MemoryMarshal.AsBytes<double>([.. top.Places, top.Height]));
        checkpoints.Flush();
        return top;
    }
}
