namespace Ddm.Core;

/// <summary>
/// A number that each agent has, such as its threshold. It is declared once, beside its rule: checks, draws, keys,
/// flags and columns follow from that.
/// </summary>
public sealed class AgentSetting : IFingerprinted
{
    // Far beyond any use, and far short of overflow over any horizon.
    internal const double Largest = 1e100;

    private static int declared;

    /// <summary>A setting for a rule of your own. Its default is <paramref name="usual"/>.</summary>
    /// <exception cref="BadInputException">The name is empty.</exception>
    public AgentSetting(
        string name,
        double usual,
        double lowest = double.NegativeInfinity,
        double highest = double.PositiveInfinity
    )
    {
        Name = string.IsNullOrWhiteSpace(name)
            ? throw new BadInputException("a setting's name is empty; give it one.")
            : name;
        Column = name;
        Symbol = name;
        (Lowest, Highest) = (Math.Max(lowest, -Largest), Math.Min(highest, Largest));
        Allowed = (Lowest > -Largest, Highest < Largest) switch
        {
            (true, true) => Text.Invariant($"from {Lowest} to {Highest}"),
            (true, false) => Text.Invariant($"a finite number, {Lowest} or more"),
            (false, true) => Text.Invariant($"a finite number, {Highest} or less"),
            _ => "a finite number",
        };
        Default = double.IsNaN(usual) ? null : (Trait)usual;
        Stream = Rng.PurposeNamed(name);
    }

    /// <summary>ρ: the confidence needed to share.</summary>
    public static AgentSetting Threshold => DriftDiffusion.Threshold;

    /// <summary>δ: the pull of confidence towards the bias.</summary>
    public static AgentSetting Decay => DriftDiffusion.Decay;

    /// <summary>σ: the deviation of a step's noise.</summary>
    public static AgentSetting Noise => DriftDiffusion.Noise;

    /// <summary>β: the resting confidence.</summary>
    public static AgentSetting Bias => DriftDiffusion.Bias;

    /// <summary>γ: how much of the evidence against its stance an agent ignores.</summary>
    public static AgentSetting Discount => DriftDiffusion.Discount;

    /// <summary>The size of the confidence with which a starting stance is held.</summary>
    public static AgentSetting Conviction => DriftDiffusion.Conviction;

    /// <summary>p: the chance that one sharing neighbour passes its stance on in a step.</summary>
    public static AgentSetting Transmission => Epidemic.Transmission;

    /// <summary>r: the chance that a sharing agent falls silent in a step.</summary>
    public static AgentSetting Recovery => Epidemic.Recovery;

    /// <summary>θ: the share of an agent's ties that must back a stance.</summary>
    public static AgentSetting Quorum => Majority.Quorum;

    /// <summary>a: the chance that an agent takes part in a step. Every rule has it.</summary>
    public static AgentSetting Activity { get; } =
        new("activity", 1, 0, 1)
        {
            Symbol = "a",
            Help = "chance that an agent takes part in a step (1)",
            IsOptional = true,
        };

    /// <summary>The most sharing neighbours that an agent hears in a move. It acts before any rule does.</summary>
    public static AgentSetting Attention { get; } =
        new("attention", double.PositiveInfinity, lowest: 0)
        {
            Help = "most sharing neighbours that an agent hears in a move (unlimited)",
            Allowed = "0 or more, or infinity for no limit",
            IsOptional = true,
            Stream = Rng.PurposeNamed("attention limit"),
        };

    /// <summary>Its word in scripts and messages.</summary>
    public string Name { get; }

    /// <summary>Its column in tables, and its flag.</summary>
    internal string Column { get; init; }

    internal string Symbol { get; init; }

    internal string Help { get; init; } = "";

    /// <summary>Null where it follows from other things.</summary>
    internal Trait? Default { get; }

    /// <summary>A default that follows from the network's mean hearing. Tables and keys hold its name.</summary>
    internal (string Name, Func<double, double> For)? Derived { get; init; }

    /// <summary>Whether it does nothing at its default, and is then left out of keys and tables.</summary>
    internal bool IsOptional { get; init; }

    internal double Lowest { get; }

    internal double Highest { get; }

    internal string Allowed { get; init; }

    /// <summary>The random numbers from which agents draw it.</summary>
    internal Purpose Stream { get; init; }

    /// <summary>Its place in <see cref="AgentSettings"/>. It varies by process, so no result may hold it.</summary>
    internal int Slot { get; } = Interlocked.Increment(ref declared);

    internal string Label => Column == Name ? Name : $"{Name} ({Column})";

    /// <inheritdoc/>
    public override string ToString() => Name;

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending) =>
        Text.Invariant($"{Name} {Default} {Lowest} {Highest}");

    internal double DerivedFrom(double meanHearing) => Derived?.For(meanHearing) ?? double.NaN;

    internal bool IsIdleAt(Trait? value) => IsOptional && (value is null || value.Shared == Default?.Shared);

    internal bool Holds(double value) =>
        (value >= Lowest && value <= Highest) || (this == Attention && double.IsPositiveInfinity(value));

    internal string Refusal(double value, string whose = "") =>
        Text.Invariant($"{Label} is {value}{whose}; it must be ")
        + (
            double.IsFinite(value) && Math.Abs(value) > Largest && Holds(Math.CopySign(Largest, value))
                ? "at most 1e100 in size."
                : $"{Allowed}."
        );
}
