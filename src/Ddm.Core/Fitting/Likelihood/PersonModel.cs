namespace Ddm.Core.Fitting;

/// <summary>A rule with a value for each setting, which all people share.</summary>
internal sealed class PersonModel
{
    public static readonly AgentSetting Lapse = new("lapse", 0, 0, 1)
    {
        Symbol = "ε",
        Help = "chance that a fitted person's answer is a guess (0)",
        IsOptional = true,
    };

    /// <exception cref="BadInputException">A setting differs between agents, or lies outside its range.</exception>
    public PersonModel(Scenario scenario, Study study)
    {
        Dynamics = scenario.Dynamics;
        Settings.List(Dynamics.Settings);
        foreach (var setting in Dynamics.Settings)
        {
            Settings[setting].Share(Shared(scenario, setting) ?? (setting == AgentSetting.Threshold ? study.MeanHearing + 1 : double.NaN));
        }

        LapseChance = Shared(scenario, Lapse) ?? 0;
    }

    public Dynamics Dynamics { get; }

    public AgentSettings Settings { get; } = new();

    public double LapseChance { get; }

    public double this[AgentSetting setting] => Settings[setting][0];

    private static double? Shared(Scenario scenario, AgentSetting setting) => scenario.ValueOf(setting) switch
    {
        null => null,
        ConstantTrait { Shared: var value } => setting.Holds(value) ? value : throw new BadInputException(setting.Refusal(value)),
        var other => throw new BadInputException($"{setting.Label} is {other.InWords}, but a fit gives all people one value; give a number."),
    };
}
