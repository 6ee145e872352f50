namespace Ddm.Core;

internal sealed partial class Closure
{
    // F# names a lambda after its line. Those of ours that are in released keys keep the lines that they had then.
    private static readonly Dictionary<string, string> ReleasedLines = new()
    {
        ["Ddm.EventWords+policy"] = "48",
        ["Ddm.NetworkWords+custom"] = "41",
        ["Ddm.NetworkWords+customWeighted"] = "118",
        ["Ddm.ParameterModule+declare"] = "131",
        ["Ddm.ParameterModule+get"] = "122",
        ["Ddm.RuleWords+rule"] = "56",
        ["Ddm.RuleWords+ruleFrom"] = "51",
        ["Ddm.TraitWords+byAgent"] = "37",
    };

    private static string StableName(Type? type) =>
        $"{type}".Split('@', 2) is [var lambda, var rest] && ReleasedLines.TryGetValue(lambda, out var line)
            ? $"{lambda}@{line}{rest.TrimStart("-0123456789".ToCharArray())}"
            : $"{type}";
}
