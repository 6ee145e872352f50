using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>A run's standard normal values. Those that were drawn ahead cost a rule no call.</summary>
internal abstract unsafe class Normals
{
    protected float* Ahead { get; set; }

    protected float* AheadEnd { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next() => Ahead < AheadEnd ? *Ahead++ : DrawNext();

    protected abstract double DrawNext();
}

/// <summary>One value at a time, in double precision.</summary>
internal sealed class PlainNormals(Rng random) : Normals
{
    protected override double DrawNext() => Normal.Sample(random, 0, 1);
}
