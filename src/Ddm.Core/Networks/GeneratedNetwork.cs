namespace Ddm.Core;

/// <summary>A generator whose name, size and degree are known beforehand.</summary>
internal abstract class GeneratedNetwork(string name, int agents, double degree) : Network
{
    public sealed override string Name => name;

    public sealed override int Agents => agents;

    public sealed override double Degree => degree;
}
