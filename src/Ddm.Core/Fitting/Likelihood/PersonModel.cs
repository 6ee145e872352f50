namespace Ddm.Core.Fitting;

/// <summary>A rule with a value for each setting, which all people of one kind share.</summary>
internal sealed class PersonModel
{
    public static readonly AgentSetting Lapse = new("lapse", 0, 0, 1)
    {
        Symbol = "ε",
        Help = "chance that a fitted person's answer is a guess (0)",
        IsOptional = true,
    };

    private readonly AgentSetting[] inForce;

    /// <exception cref="BadInputException">A setting differs between agents, or lies outside its range.</exception>
    public PersonModel(Scenario scenario, Study study)
    {
        Dynamics = scenario.Dynamics;
        RefuseWhatDataDecide(scenario);
        Settings.List(Dynamics.Settings);
        foreach (var setting in Dynamics.Settings)
        {
            Settings[setting].Share(Shared(scenario, setting) ?? setting.DerivedFrom(study.MeanHearing));
        }

        inForce = Array.FindAll(Dynamics.Settings, setting => !setting.IsIdleAt(scenario.ValueOf(setting)));
        LapseChance = Shared(scenario, Lapse) ?? 0;
    }

    public Dynamics Dynamics { get; }

    public AgentSettings Settings { get; } = new();

    public double LapseChance { get; }

    public double this[AgentSetting setting] => Settings[setting][0];

    /// <summary>The value of a setting that the rule may lack.</summary>
    public double ValueOr(AgentSetting setting, double otherwise) =>
        Dynamics.Settings.Contains(setting) ? this[setting] : otherwise;

    /// <summary>Whether it has this rule, and no setting in force but these and the activity.</summary>
    public bool Is(Dynamics rule, params AgentSetting[] settings) =>
        Dynamics.SharesRuleWith(rule)
        && Array.TrueForAll(inForce, setting => setting == AgentSetting.Activity || settings.Contains(setting));

    private static void RefuseWhatDataDecide(Scenario scenario)
    {
        if (scenario.Narratives.AreMany)
        {
            throw new BadInputException(
                "a fit cannot take more than two narratives, since answers have two; take two."
            );
        }

        var unfit =
            scenario.Dynamics.IsMeeting ? $"a meeting, such as {scenario.Dynamics}"
            : scenario.Schedule == Schedule.Turns ? "the schedule turns"
            : scenario.MayLimitAttention || scenario.Feed != Feed.Random ? "attention or a feed"
            : null;
        if (unfit is not null)
        {
            throw new BadInputException(
                $"a fit cannot take {unfit}, since the answers say who moved when, and whom they heard; leave it out."
            );
        }
    }

    private static double? Shared(Scenario scenario, AgentSetting setting) =>
        scenario.ValueOf(setting) switch
        {
            null => null,
            ConstantTrait { Shared: var value } => setting.Holds(value)
                ? value
                : throw new BadInputException(setting.Refusal(value)),
            var other => throw new BadInputException(
                $"{setting.Label} is {other.InWords}, but a fit needs a number; give one, or use `separatelyBy`."
            ),
        };
}
