using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>Sixteen generators of normal values side by side, whatever the hardware's width.</summary>
internal sealed unsafe class NoiseLanes
{
    public const int Lanes = 16;

    /// <summary>Each round of the lanes gives their 16 cosine values, then their 16 sine values.</summary>
    public const int RoundLength = 2 * Lanes;

    /// <summary>Rounds are drawn in pairs.</summary>
    public const int PairLength = 2 * RoundLength;

    private const int Words = 4;

    private readonly Aligned<float> state = new(Words * Lanes);
    private Aligned<float> squares;

    public void Seed(Rng random)
    {
        for (var pair = 0; pair < Words * Lanes / 2; pair++)
        {
            ((ulong*)state.Start)[pair] = random.NextBits();
        }
    }

    /// <summary>Writes the next standard normal values. <paramref name="count"/> is a multiple of a pair.</summary>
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
        // The processor overlaps more passes of three short loops than of one long loop.
        var radii = squares.Reuse(count / 2);
        for (var lane = 0; lane < Lanes; lane += T.Count)
        {
            DrawWords<T>(state.Start + lane, values + lane, values + count, squares.Start + lane);
            Square<T>(squares.Start + lane, squares.Start + radii.Length);
            ToNormal<T>(values + lane, values + count, squares.Start + lane);
        }
    }

    /// <summary>Gives each round the words for its radii, and then its angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawWords<T>(float* state, float* round, float* end, float* uniforms)
        where T : struct, ILanes<T>
    {
        var generator = new Xoshiro128<T>(state);
        for (; round < end; round += RoundLength, uniforms += Lanes)
        {
            var word = generator.Next();
            T.Store(word, round);
            T.Store(BoxMuller.Uniform(word), uniforms);
            T.Store(BoxMuller.Angle(generator.Next()), round + Lanes);
        }

        generator.Save(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Square<T>(float* uniforms, float* end)
        where T : struct, ILanes<T>
    {
        for (; uniforms < end; uniforms += 2 * Lanes)
        {
            var (one, other) = BoxMuller.Squares(T.Load(uniforms), T.Load(uniforms + Lanes));
            T.Store(one, uniforms);
            T.Store(other, uniforms + Lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ToNormal<T>(float* round, float* end, float* squares)
        where T : struct, ILanes<T>
    {
        for (; round < end; round += RoundLength, squares += Lanes)
        {
            var radius = BoxMuller.Radius(T.Load(squares), T.Load(round));
            var (cosine, sine) = BoxMuller.Direction(T.Load(round + Lanes));
            T.Store(radius * cosine, round);
            T.Store(radius * sine, round + Lanes);
        }
    }
}
