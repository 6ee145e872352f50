using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>Sixteen generators of normal values side by side, whatever the hardware's width.</summary>
internal sealed unsafe class NoiseLanes
{
    public const int Lanes = 16;

    /// <summary>Each round of the lanes gives their 16 cosine values, then their 16 sine values.</summary>
    public const int RoundLength = 2 * Lanes;

    private const int Words = 4;

    private readonly Aligned<float> state = new(Words * Lanes);

    public void Seed(Rng random)
    {
        for (var pair = 0; pair < Words * Lanes / 2; pair++)
        {
            ((ulong*)state.Start)[pair] = random.NextBits();
        }
    }

    /// <summary>Writes the next standard normal values. <paramref name="count"/> is a multiple of a round.</summary>
    public void Fill(float* values, int count)
    {
        if (WideLanes.IsSupported)
        {
            Fill<WideLanes>(values, count);
        }
        else
        {
            Fill<PortableLanes>(values, count);
        }
    }

    private void Fill<T>(float* values, int count)
        where T : struct, ILanes<T>
    {
        // Two short loops overlap more passes than one long loop would.
        for (var lane = 0; lane < Lanes; lane += T.Count)
        {
            DrawRadii<T>(state.Start + lane, values + lane, values + count);
            ToNormal<T>(values + lane, values + count);
        }
    }

    /// <summary>Gives each round its radii, and then the words for its angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawRadii<T>(float* state, float* words, float* end)
        where T : struct, ILanes<T>
    {
        var generator = new Xoshiro128<T>(state);
        for (; words < end; words += RoundLength)
        {
            // The radius fills the generator's waits.
            T.Store(BoxMuller.Radius(generator.Next()), words);
            T.Store(generator.Next(), words + Lanes);
        }

        generator.Save(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ToNormal<T>(float* words, float* end)
        where T : struct, ILanes<T>
    {
        for (var round = words; round < end; round += RoundLength)
        {
            var radius = T.Load(round);
            var angle = BoxMuller.Angle(T.Load(round + Lanes));
            T.Store(radius * BoxMuller.Cosine(angle), round);
            T.Store(radius * BoxMuller.Sine(angle), round + Lanes);
        }
    }
}
