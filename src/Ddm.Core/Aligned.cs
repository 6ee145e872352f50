using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>Reusable room for vector code. It never moves, and starts on a cache line, so no load spans two.</summary>
internal unsafe struct Aligned<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private T[]? pinned;

    public Aligned(int length) => Reuse(length);

    public T* Start { get; private set; }

    public int Length { get; private set; }

    private static int Spare => (CacheLine + sizeof(T) - 1) / sizeof(T);

    /// <summary>The first items, in new room if the old is too short. They hold leftovers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Reuse(int count)
    {
        if (Length < count)
        {
            Allocate(count);
        }

        return new(Start, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Allocate(int count)
    {
        pinned = GC.AllocateArray<T>(count + Spare, pinned: true);
        Start = (T*)((Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) + CacheLine - 1) & -CacheLine);
        Length = count;
    }
}
