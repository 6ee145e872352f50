namespace Ddm.Core;

/// <summary>The rule by which agents change their stance, with the settings that it reads.</summary>
public abstract partial class Dynamics : IFingerprinted
{
    private (AgentSetting Setting, Trait Value)[] given = [];

    private protected Dynamics(string name, IEnumerable<AgentSetting> settings)
    {
        Name = name;
        Settings = [.. settings.Append(AgentSetting.Activity).Distinct()];
        SettingsInRuns = [.. Settings.Union([AgentSetting.Attention])];
    }

    /// <summary>The paper's rule (ddm): agents gather evidence, and share once confidence passes a threshold.</summary>
    public static Dynamics DriftDiffusion => Core.DriftDiffusion.Dynamics;

    /// <summary>Each agent copies one neighbour, drawn by weight.</summary>
    public static Dynamics Voter => Core.Voter.Dynamics;

    /// <summary>Its name in tables: ddm, voter, and so on.</summary>
    public string Name { get; }

    /// <summary>The rules that the tool knows by name.</summary>
    internal static Dynamics[] BuiltIn =>
        [
            Core.DriftDiffusion.Dynamics,
            Core.Voter.Dynamics,
            Epidemic.Sis,
            Epidemic.Sir,
            Epidemic.SisByTie,
            Epidemic.SirByTie,
            Core.Majority.Changeable,
            Core.Majority.Lasting,
        ];

    /// <summary>Those of the rule, and then the activity.</summary>
    internal AgentSetting[] Settings { get; }

    /// <summary>With the attention, which is no part of a rule, and so of no fit.</summary>
    internal AgentSetting[] SettingsInRuns { get; }

    /// <summary>Whether agents act on each other in their turns, and hear no sums.</summary>
    internal bool IsMeeting { get; init; }

    /// <summary>Whether distrust means anything to the rule.</summary>
    internal bool TakesNegativeWeights { get; init; }

    /// <summary>Whether each weight is a chance, and so at most 1.</summary>
    internal bool WeighsChances { get; init; }

    /// <summary>Whether an agent's state is one number that is worth following, as a confidence is.</summary>
    internal bool HasConfidence { get; init; }

    /// <summary>The user's functions, if the rule is theirs.</summary>
    internal object? Code { get; private set; }

    /// <summary>The user's step, unless the rule is built in or a meeting.</summary>
    internal Delegate? OwnStep { get; private init; }

    /// <summary>The name, with the values that it was given: "sir(transmission 0.1, recovery 0.3)".</summary>
    internal string Description =>
        given.Length == 0
            ? Name
            : $"{Name}({string.Join(", ", given.Select(pair => $"{pair.Setting} {pair.Value.InWords}"))})";

    /// <summary>An epidemic in which those who fall silent may share again.</summary>
    public static Dynamics Sis(Trait transmission, Trait recovery) =>
        Epidemic.Sis.With(Epidemic.Transmission, transmission).With(Epidemic.Recovery, recovery);

    /// <summary>Those who fall silent never share again. A recovery of 1 gives the independent cascade.</summary>
    public static Dynamics Sir(Trait transmission, Trait recovery) =>
        Epidemic.Sir.With(Epidemic.Transmission, transmission).With(Epidemic.Recovery, recovery);

    /// <summary>Each agent takes the better backed stance, if that has the quorum, and is otherwise silent.</summary>
    public static Dynamics Majority(Trait quorum) => Core.Majority.Changeable.With(Core.Majority.Quorum, quorum);

    /// <summary>As <see cref="Majority"/>, but only silent agents move: complex contagion.</summary>
    public static Dynamics Threshold(Trait quorum) => Core.Majority.Lasting.With(Core.Majority.Quorum, quorum);

    /// <summary>Your own rule. Each agent has one number as its state, which starts at 0.</summary>
    /// <param name="name">Its name in tables.</param>
    /// <param name="step">Gives an agent's next stance, −1, 0 or 1, and may set its state. All cores call it.</param>
    /// <param name="settings">Those that it reads.</param>
    public static Dynamics Custom(
        string name,
        Func<Self<double>, Heard<double>, int> step,
        params IEnumerable<AgentSetting> settings
    ) => Custom(name, _ => 0.0, step, settings);

    /// <summary>Your own rule, with a state of any type.</summary>
    /// <param name="name">Its name in tables.</param>
    /// <param name="start">Gives an agent's state at step 0.</param>
    /// <param name="step">Gives an agent's next stance, −1, 0 or 1, and may set its state. All cores call it.</param>
    /// <param name="settings">Those that it reads.</param>
    public static Dynamics Custom<TState>(
        string name,
        Func<Self, TState> start,
        Func<Self<TState>, Heard<TState>, int> step,
        params IEnumerable<AgentSetting> settings
    ) =>
        new Dynamics<OwnRule<TState>, TState>(name, new(start, step), settings)
        {
            Code = new object[] { start, step },
            OwnStep = step,
            TakesNegativeWeights = true,
            HasConfidence = StateReading.IsNumber(typeof(TState)),
        };

    /// <summary>Your own rule, by which an agent in its turn may change both itself and those whom it meets.</summary>
    /// <param name="name">Its name in tables.</param>
    /// <param name="start">Gives an agent's state at step 0.</param>
    /// <param name="meet">One turn. All cores call it.</param>
    /// <param name="settings">Those that it reads.</param>
    public static Dynamics Meeting<TState>(
        string name,
        Func<Self, TState> start,
        Action<Party<TState>> meet,
        params IEnumerable<AgentSetting> settings
    ) =>
        new Dynamics<Meeting<TState>, TState>(name, new(start, meet), settings)
        {
            Code = new object[] { start, meet },
            IsMeeting = true,
            HasConfidence = StateReading.IsNumber(typeof(TState)),
        };

    /// <summary>The same rule, with a value for one of its settings. The scenario's value takes precedence.</summary>
    /// <exception cref="BadInputException">The rule has no such setting.</exception>
    public Dynamics With(AgentSetting setting, Trait value)
    {
        var copy = (Dynamics)MemberwiseClone();
        copy.given = Settings.Contains(setting)
            ? [.. given.Where(pair => pair.Setting != setting), (setting, value)]
            : throw new BadInputException(
                $"the rule {Name} has no setting {setting}; it has {string.Join(", ", Settings.AsEnumerable())}."
            );
        return copy;
    }

    /// <summary>SIS or SIR in which a tie of weight w transmits with chance p w.</summary>
    /// <exception cref="BadInputException">The rule is another.</exception>
    public Dynamics WithWeightsAsChances()
    {
        var rule =
            WeighsChances ? this
            : SharesRuleWith(Epidemic.Sis) ? Epidemic.SisByTie
            : SharesRuleWith(Epidemic.Sir) ? Epidemic.SirByTie
            : throw new BadInputException($"the rule {Name} cannot read weights as chances; take sis or sir.");
        return given.Aggregate(rule, (current, pair) => current.With(pair.Setting, pair.Value));
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        pending.Push(Code);
        pending.Push(Settings);
        pending.Push(given);
        return Name;
    }

    internal Trait? ValueOf(AgentSetting setting) => Array.Find(given, pair => pair.Setting == setting).Value;

    /// <summary>Whether both have one rule, whatever values they were given.</summary>
    internal bool SharesRuleWith(Dynamics other) => Settings == other.Settings;

    internal IEnumerable<string> Mistakes()
    {
        if (string.IsNullOrWhiteSpace(Name) || (Code is not null && BuiltIn.Any(known => known.Name == Name)))
        {
            yield return $"a rule of your own is named \"{Name}\"; give it a name that no built-in rule has.";
        }

        foreach (var twins in Settings.CountBy(setting => setting.Column).Where(named => named.Value > 1))
        {
            yield return $"the rule {Name} has {twins.Value} settings named \"{twins.Key}\"; rename yours.";
        }
    }

    /// <summary>Hands the rule to code that is compiled for each rule.</summary>
    internal abstract TResult Accept<TResult>(IRuleVisitor<TResult> visitor);
}

internal sealed class Dynamics<TRule, TState>(string name, TRule rule, IEnumerable<AgentSetting> settings)
    : Dynamics(name, settings)
    where TRule : struct, IRule<TState>
{
    private protected override Type StateType => typeof(TState);

    internal override TResult Accept<TResult>(IRuleVisitor<TResult> visitor) => visitor.Visit<TRule, TState>(rule);
}
