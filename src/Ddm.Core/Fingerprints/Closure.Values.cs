using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Ddm.Core;

// The values that a function holds. The usual ones must keep the text that they have in released keys, so a type, a
// length or a comparer is added only where nothing else implies it.
internal sealed partial class Closure
{
    // A longer array of numbers is hashed in one piece.
    private const int MostBoxedNumbers = 4096;

    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<object?> values = new();

    // The collections whose items are being described, each with the number of values that wait below those.
    private readonly Stack<(Type Type, int Below)> open = new();
    private readonly Dictionary<Type, int> openOfType = [];

    private void AddValues()
    {
        while (doubt is null && values.TryPop(out var value))
        {
            while (open.TryPeek(out var last) && last.Below > values.Count)
            {
                openOfType[open.Pop().Type]--;
            }

            var isNew = value is null or string or ValueType || seen.TryAdd(value, seen.Count);
            fingerprint.Add(isNew ? Describe(value) : Text.Invariant($"again {seen[value!]}"));
        }

        open.Clear();
        openOfType.Clear();
    }

    /// <summary>A user's value, from a field or an array of the type <paramref name="slot"/>.</summary>
    private void Push(object? value, Type slot)
    {
        if (value is Random && !Libraries.IsOurs(value.GetType()))
        {
            doubt = "holds a Random that all runs share";
        }

        values.Push(value);

        // Empty text would read as null.
        if (value is "" || (value is not null && HidesType(value, slot)))
        {
            values.Push($"as {value.GetType()}");
        }
    }

    private static bool HidesType(object value, Type slot) =>
        !slot.IsValueType
        && !slot.IsGenericType
        && value.GetType() is var kind
        && kind != slot
        && (value is IConvertible || (value is IEnumerable && (kind.GetElementType() ?? kind).IsGenericType));

    private string Describe(object? value)
    {
        switch (value)
        {
            case null:
                return "";
            case Pointer or nint or nuint:
                doubt = "holds a pointer";
                return "";
            case DateTime time:
                return Text.Invariant($"{time.Ticks}{(time.Kind == DateTimeKind.Unspecified ? "" : time.Kind)}");
            case Enum label when Libraries.IsUsers(label.GetType()):
                Reach(label.GetType());
                return $"{label} {label:D}";
            case IConvertible or MemberInfo or Assembly when value is Type || !Libraries.IsUsers(value.GetType()):
                Reach(value as Type ?? value.GetType());
                return Text.Invariant($"{value}");
            case IFingerprinted known:
                return known.Describe(fingerprint, values);
            case Delegate { HasSingleTarget: false } several:
                values.Push(several.GetInvocationList());
                return nameof(Delegate);
            case Delegate function:
                doubt = Libraries.TakesUnsteadyHash(function.Method) ? MethodCode.TakesHash : null;
                values.Push(function.Target);
                Reach(function.Method);
                return $"{StableName(function.Method.DeclaringType)}.{function.Method}";
            case Array { Length: > MostBoxedNumbers and < int.MaxValue / 8 } numbers
                when numbers.GetType().GetElementType()!.IsPrimitive:
                ref var first = ref MemoryMarshal.GetArrayDataReference(numbers);
                fingerprint.Add(MemoryMarshal.CreateReadOnlySpan(ref first, Buffer.ByteLength(numbers)));
                return Shape(numbers);
            case Array array:
                return Shape(array) + PushItems(array, array.GetType().GetElementType()!);
            case IEnumerable table when IsTable(table):
                return DescribeTable(table);
            case Regex pattern when pattern.GetType() == typeof(Regex):
                return $"{nameof(Regex)} {pattern.Options} {pattern}";
            case Random when !Libraries.IsOurs(value.GetType()):
                // Every MathNet distribution holds one. A draw from it is found in the code.
                return nameof(Random);
            default:
                return DescribeFields(value);
        }
    }

    /// <summary>Hash tables go by their entries, since their buckets differ from process to process.</summary>
    private static bool IsTable(IEnumerable value) =>
        value.GetType() is { Namespace: "System.Collections.Generic", IsNested: false } type
        && !Libraries.IsUsers(type)
        && (
            value is IDictionary or IReadOnlySet<string> || (type.Name == "HashSet`1" && !Libraries.IsPlainValue(type))
        );

    private string DescribeTable(IEnumerable table)
    {
        var type = table.GetType();
        var keys = type.GenericTypeArguments[0];
        var description = type.Name + PushItems(table, table is IDictionary ? typeof(ValueType) : keys);
        var property = type.GetProperty("Comparer")!;
        var isSorted = property.PropertyType.GetGenericTypeDefinition() == typeof(IComparer<>);
        var usual = (isSorted ? typeof(Comparer<>) : typeof(EqualityComparer<>))
            .MakeGenericType(keys)
            .GetProperty("Default")!
            .GetValue(null);
        var comparer = property.GetValue(table)!;

        // F#'s `dict` brings the comparer of that language's equality.
        var isUsual =
            comparer == usual
            || (!isSorted && comparer.Equals(StringComparer.Ordinal))
            || comparer.GetType().DeclaringType?.FullName == "Microsoft.FSharp.Core.CompilerServices.RuntimeHelpers"
            || comparer.GetType().DeclaringType?.FullName == "Microsoft.FSharp.Core.ExtraTopLevelOperators";
        if (isUsual)
        {
            return description;
        }

        values.Push(comparer);
        return description + " with a comparer";
    }

    /// <summary>Gives their number where they could be taken for items of a collection around them.</summary>
    private string PushItems(IEnumerable collection, Type slot)
    {
        var (type, items) = (collection.GetType(), collection.Cast<object?>().ToList());
        var around = openOfType.GetValueOrDefault(type);
        openOfType[type] = around + 1;
        open.Push((type, values.Count));
        items.ForEach(item => Push(item, slot));
        return around > 0 && !(items.Count > 0 && items.TrueForAll(item => item is Delegate))
            ? " of " + Text.Of(items.Count)
            : "";
    }

    private string DescribeFields(object value)
    {
        var kind = value.GetType();
        if (Lineage(kind).FirstOrDefault(type => !Libraries.IsPlainValue(type)) is { } unknown)
        {
            doubt = $"holds a {Plainly(unknown)}";
            return "";
        }

        Reach(kind);
        foreach (var field in Lineage(kind).SelectMany(type => type.GetFields(Declared)))
        {
            var held = field.GetValue(value);
            if (held is null or IFingerprinted { IsIdle: true } && field.IsDefined(typeof(AddedLaterAttribute)))
            {
                continue;
            }

            if (Libraries.IsOurs(field) || Libraries.IsMathNets(field))
            {
                values.Push(held);
            }
            else
            {
                Push(held, field.FieldType);
            }
        }

        return StableName(kind);
    }

    private static IEnumerable<Type> Lineage(Type type) =>
        type.BaseType is { } parent ? [type, .. Lineage(parent)] : [type];

    private static string Shape(Array array) =>
        array.GetType().Name
        + string.Concat(Enumerable.Range(1, array.Rank - 1).Select(axis => " " + Text.Of(array.GetLength(axis))));
}
