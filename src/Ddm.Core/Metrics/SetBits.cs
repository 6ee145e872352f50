using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>Turns words of bits into lists of places.</summary>
internal static unsafe class SetBits
{
    /// <summary>A list needs room for so many places beyond those that it will hold.</summary>
    public const int Slack = 4;

    /// <summary>
    /// Lists a word's set bits, and returns the new end. Writing four at a time spares most branches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int* Append(int* list, ulong word, int first)
    {
        var end = list + BitOperations.PopCount(word);
        do
        {
            list[0] = first + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            list[1] = first + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            list[2] = first + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            list[3] = first + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            list += Slack;
        } while (word != 0);

        return end;
    }

    /// <summary>Lists the set bits of some words, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<int> Drain(ulong* words, int count, int* list)
    {
        var end = list;
        for (var word = 0; word < count; word++)
        {
            end = Append(end, words[word], word * 64);
            words[word] = 0;
        }

        return new(list, (int)(end - list));
    }
}
