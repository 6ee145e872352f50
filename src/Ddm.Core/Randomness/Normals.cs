using MathNet.Numerics.Distributions;

namespace Ddm.Core;

/// <summary>A run's standard normal values.</summary>
internal interface INormals
{
    double Next();
}

/// <summary>One value at a time, in double precision.</summary>
internal sealed class PlainNormals(Rng random) : INormals
{
    public double Next() => Normal.Sample(random, 0, 1);
}
