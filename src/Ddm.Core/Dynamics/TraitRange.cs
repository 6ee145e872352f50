namespace Ddm.Core;

/// <summary>One of the four settings of an agent, and the values that it may take.</summary>
internal sealed record TraitRange(string Name, Purpose Purpose, double Lowest, double Highest, string Allowed)
{
    // Far beyond any use, and far short of overflow over any horizon.
    public const double Largest = 1e100;

    public static readonly TraitRange Threshold = new("threshold (rho)", Purpose.Threshold, double.Epsilon, Largest, "a finite number above 0");
    public static readonly TraitRange Decay = new("decay (delta)", Purpose.Decay, 0, 1, "from 0 to 1");
    public static readonly TraitRange Noise = new("noise (sigma)", Purpose.Noise, 0, Largest, "a finite number, 0 or more");
    public static readonly TraitRange Bias = new("bias (beta)", Purpose.Bias, -Largest, Largest, "a finite number");

    public bool Holds(double value) => value >= Lowest && value <= Highest;

    public string Refusal(double value, string whose = "") => Text.Invariant($"{Name} is {value}{whose}; it must be {Allowed}.");
}
