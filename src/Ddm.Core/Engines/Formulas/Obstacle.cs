using System.Reflection;
using System.Reflection.Emit;

namespace Ddm.Core;

/// <summary>One instruction of a method.</summary>
internal sealed record CodeSite(MethodBase Method, Instruction Instruction);

/// <summary>What keeps a rule from being read as a formula. Its message can follow "it has".</summary>
internal sealed class Obstacle(string what, CodeSite? site = null) : NotSupportedException(what)
{
    /// <summary>Where it is in the user's own code, if that is known.</summary>
    public CodeSite? Site => site;

    public static Obstacle TooLong() =>
        new("too much arithmetic, or a loop that is neither `for other in heard` nor of a fixed length");

    /// <summary>Names what the user wrote, given the calls within which a reading has failed.</summary>
    public static Obstacle Of(Exception failure, CodeSite[] trail) =>
        (failure, Array.FindLast(trail, site => Libraries.IsUsers(site.Method))) switch
        {
            (Obstacle { Site: not null } placed, _) => placed,
            (Obstacle named, var own) when own is null || own == trail[^1] => new(named.Message, own),
            (_, var own) => new(own is null ? "code that cannot be read" : InWords(own), own),
        };

    private static string InWords(CodeSite site)
    {
        var code = site.Instruction.Code;
        if (code.OperandType == OperandType.InlineMethod)
        {
            var called = site.Instruction.Member(site.Method);
            var owner = called.DeclaringType!.Name.Split('`')[0].Replace("Module", "", StringComparison.Ordinal);
            return owner switch
            {
                "FSharpList" or "ListCollector" => "a list",
                "PrintfFormat" => "text or printing",
                _ when code == OpCodes.Ldftn => "a delegate",
                _ => $"a use of {(owner == "Self" ? "me" : owner == "Heard" ? "heard" : owner)}"
                    + (
                        called is ConstructorInfo ? "" : "." + called.Name.Replace("get_", "", StringComparison.Ordinal)
                    ),
            };
        }

        return code.Name!.Split('.')[0] switch
        {
            "rem" => "a remainder (%)",
            "conv" => "a conversion, such as `int x`",
            "stfld" or "stsfld" => "a change to something other than its own variables and me.State",
            "ldstr" or "throw" => "text, printing or `failwith`",
            "newarr" or "ldelem" or "ldelema" or "stelem" or "ldlen" => "an array",
            _ => "a value or an operation that is not plain arithmetic",
        };
    }
}
