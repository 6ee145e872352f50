using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

internal enum ReadingKind
{
    Number,
    Label,

    /// <summary>A number: how many events the agent has counted so far.</summary>
    Count,
}

/// <summary>A number or a label that a rule names. A label's value is its place among the labels.</summary>
/// <param name="Name">Its name in scripts and tables.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Labels">All that a label can be.</param>
/// <param name="Read">From all agents' states, an agent and its own stance. Null for a count.</param>
internal sealed record StateReading(string Name, ReadingKind Kind, string[] Labels, Func<Array, int, int, double>? Read)
{
    public override string ToString() => $"\"{Name}\" (a {Kind.ToString().ToLowerInvariant()})";

    /// <summary>A count is a number too.</summary>
    public bool Is(string name, ReadingKind kind) =>
        Name == name && (Kind == kind || (Kind, kind) == (ReadingKind.Count, ReadingKind.Number));

    /// <summary>The mistake of a name that none of these rules has.</summary>
    public static BadInputException Unknown(IEnumerable<Dynamics> rules, string name, ReadingKind kind)
    {
        string[] names = [.. rules.Select(rule => rule.Name).Distinct()];
        string[] known = [.. rules.SelectMany(rule => rule.Readings).Select(reading => $"{reading}").Distinct()];
        var (subject, verb) = names.Length == 1 ? ("the rule", "has") : ("the rules", "have");
        var word = kind == ReadingKind.Number ? "reading" : kind.ToString().ToLowerInvariant();
        var remedy =
            known.Length == 0
                ? "take `sir`, or name it in a rule of your own"
                : $"{(names.Length == 1 ? "it" : "they")} {verb} {string.Join(", ", known)}";
        var hint = rules.Any(rule => rule.Find(name, ReadingKind.Label) >= 0) ? " Group by a label, with `by`." : "";
        return new($"{subject} {string.Join(", ", names)} {verb} no {word} \"{name}\"; {remedy}.{hint}");
    }

    /// <summary>
    /// An agent's state as the type that a function takes, or null if it is none. A rule does not show its state's
    /// type to the compiler, so <c>fst</c> comes as a function of a number and an object.
    /// </summary>
    public static Func<Array, int, TWanted>? StateAs<TWanted>(Type state)
    {
        if (state == typeof(TWanted))
        {
            return (states, agent) => ((TWanted[])states)[agent];
        }

        ParameterExpression all = Expression.Parameter(typeof(Array)),
            index = Expression.Parameter(typeof(int));
        var own = Expression.ArrayIndex(Expression.Convert(all, state.MakeArrayType()), index);
        return Converted(own, typeof(TWanted)) is { } body
            ? Expression.Lambda<Func<Array, int, TWanted>>(body, all, index).Compile()
            : null;
    }

    /// <summary>Whether a state of this type can stand for one double.</summary>
    public static bool IsNumber(Type type) =>
        !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    /// <summary>A type as F# writes it.</summary>
    public static string InWords(Type type) =>
        type.Name.Split('`')[0] switch
        {
            "Tuple" => $"({string.Join(" * ", type.GenericTypeArguments.Select(InWords))})",
            "FSharpList" => $"{InWords(type.GenericTypeArguments[0])} list",
            "FSharpOption" => $"{InWords(type.GenericTypeArguments[0])} option",
            _ when type.IsArray => $"{InWords(type.GetElementType()!)} array",
            _ when IsAnonymous(type) => $"{{| {string.Join("; ", type.GetProperties().Select(InWords))} |}}",
            "Double" => "float",
            "Int32" => "int",
            "Boolean" => "bool",
            "Object" => "_",
            var name => type.Namespace is "System" or "Microsoft.FSharp.Core" ? name.ToLowerInvariant() : name,
        };

    private static string InWords(PropertyInfo part) => $"{part.Name}: {InWords(part.PropertyType)}";

    private static bool IsAnonymous(Type type) => type.Name.Contains("AnonymousType", StringComparison.Ordinal);

    /// <summary>Numbers widen. A tuple or an anonymous record is made anew, of the parts asked for.</summary>
    private static Expression? Converted(Expression value, Type wanted)
    {
        if (value.Type.IsAssignableTo(wanted) || (wanted == typeof(double) && IsNumber(value.Type)))
        {
            return Expression.Convert(value, wanted);
        }

        var areTuples = wanted.IsAssignableTo(typeof(ITuple)) && wanted.Name == value.Type.Name;
        if (!(areTuples || IsAnonymous(wanted)) || wanted.GetConstructors() is not [var make])
        {
            return null;
        }

        const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        var parts = Array.ConvertAll(make.GetParameters(), part =>
            value.Type.GetProperty(part.Name!, AnyCase) is { } found
                ? Converted(Expression.Property(value, found), part.ParameterType)
                : null
        );
        return parts.Contains(null) ? null : Expression.New(make, parts!);
    }
}
