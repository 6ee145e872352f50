using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>Reusable room for vector code. It never moves, and starts on a cache line so that no load spans two.</summary>
internal unsafe struct Aligned<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private T[]? pinned;

    public Aligned(int length) => Reuse(length);

    public T* Start { get; private set; }

    public readonly int Length => pinned is null ? 0 : pinned.Length - Spare;

    private static int Spare => (CacheLine + sizeof(T) - 1) / sizeof(T);

    /// <summary>The first items, in new room if the old is too short. They hold leftovers.</summary>
    public Span<T> Reuse(int count)
    {
        if (Length < count)
        {
            pinned = GC.AllocateArray<T>(count + Spare, pinned: true);
            Start = (T*)((Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) + CacheLine - 1) & -CacheLine);
        }

        return new(Start, count);
    }
}
