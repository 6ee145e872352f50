using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>Walks all that a user's function can reach, values and code, and adds it to a fingerprint.</summary>
internal sealed class Closure(Fingerprint fingerprint)
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // Beyond this, a function has led into a large library, and reading on would take longer than many runs.
    private const int MostMembers = 20_000;

    // A longer array of numbers is hashed in one piece.
    private const int MostBoxedNumbers = 4096;

    private static readonly AsyncLocal<Hashtable?> Remembered = new();

    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<object?> values = new();
    private readonly HashSet<MemberInfo> reached = [];
    private readonly Queue<MemberInfo> members = new();
    private string? doubt;
    private bool readsTopLevel;

    /// <summary>Told what a function does that hides its inputs or has an effect, as in "uses File.ReadAllText".</summary>
    public static AsyncLocal<Action<string>?> Doubted { get; } = new();

    /// <summary>
    /// For work during which a script stands still. Its top-level values, which may be large, are then hashed once,
    /// and not for each cell.
    /// </summary>
    public static T WhileScriptWaits<T>(Func<T> work)
    {
        var outer = Remembered.Value;
        Remembered.Value = Hashtable.Synchronized(new Hashtable(StructuralComparisons.StructuralEqualityComparer));
        try
        {
            return work();
        }
        finally
        {
            Remembered.Value = outer;
        }
    }

    public void Add(object function)
    {
        values.Push(function);
        AddValues();
        if (doubt is null)
        {
            (var hash, var hasValues, doubt) = Behind([.. members]);
            if (hasValues)
            {
                fingerprint.Add(hash);
            }
            else if (Fingerprint.HasCode(hash))
            {
                fingerprint.AddCode(hash);
            }
        }

        if (doubt is not null)
        {
            fingerprint.Add(Guid.NewGuid().ToString());
            Doubted.Value?.Invoke(doubt);
        }
    }

    /// <summary>All the code and top-level values that these types and methods lead to.</summary>
    private static (string Hash, bool HasValues, string? Doubt) Behind(MemberInfo[] roots)
    {
        if (Remembered.Value?[roots] is ValueTuple<string, bool, string?> known)
        {
            return known;
        }

        var hash = new Fingerprint();
        var walk = new Closure(hash);
        Array.ForEach(roots, walk.Reach);
        while (walk.doubt is null && walk.members.TryDequeue(out var member))
        {
            walk.AddMember(member);
            walk.AddValues();
        }

        var found = (hash.ToString(), walk.readsTopLevel, walk.doubt);
        Remembered.Value?[roots] = found;
        return found;
    }

    private void AddValues()
    {
        while (doubt is null && values.TryPop(out var value))
        {
            var isNew = value is null or string or ValueType || seen.TryAdd(value, seen.Count);
            fingerprint.Add(isNew ? Describe(value) : Text.Invariant($"again {seen[value!]}"));
        }
    }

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
                return Text.Invariant($"{time.Ticks}");
            case IConvertible or MemberInfo or Assembly:
                Reach(value as Type ?? value.GetType());
                return Text.Invariant($"{value}");
            case IFingerprinted known:
                return known.Describe(fingerprint, values);
            case Delegate { HasSingleTarget: false } several:
                values.Push(several.GetInvocationList());
                return nameof(Delegate);
            case Delegate function:
                values.Push(function.Target);
                Reach(function.Method);
                return $"{StableName(function.Method.DeclaringType)}.{function.Method}";
            case Array { Length: > MostBoxedNumbers and < int.MaxValue / 8 } numbers when numbers.GetType().GetElementType()!.IsPrimitive:
                fingerprint.Add(MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(numbers), Buffer.ByteLength(numbers)));
                return Shape(numbers);
            case Array or IDictionary or IReadOnlySet<string> when value is Array || !Libraries.IsUsers(value.GetType()):
                // Hash tables go by their entries, since their buckets differ from process to process.
                ((IEnumerable)value).Cast<object?>().ToList().ForEach(values.Push);
                return value is Array array ? Shape(array) : value.GetType().Name;
            case Random when ReferenceEquals(value, MathNet.Numerics.Random.SystemRandomSource.Default):
                // Every MathNet distribution holds it, though few functions draw from it.
                return nameof(Random);
            default:
                return DescribeFields(value);
        }
    }

    /// <summary>F# names a lambda after its line. The two of ours that are in the first release's keys keep their first names.</summary>
    private static string StableName(Type? type) => $"{type}".Split('@') switch
    {
        ["Ddm.TraitWords+byAgent", _] => "Ddm.TraitWords+byAgent@37",
        ["Ddm.NetworkWords+custom", _] => "Ddm.NetworkWords+custom@41",
        _ => $"{type}",
    };

    private static string Shape(Array array) =>
        array.GetType().Name + string.Concat(Enumerable.Range(1, array.Rank - 1).Select(axis => " " + Text.Of(array.GetLength(axis))));

    private string DescribeFields(object value)
    {
        var kind = value.GetType();
        if (!Libraries.IsPlainValue(kind))
        {
            doubt = $"holds a {kind.Name}";
            return "";
        }

        Reach(kind);
        for (var type = kind; type is not null; type = type.BaseType)
        {
            Array.ForEach(type.GetFields(Declared), field => values.Push(field.GetValue(value)));
        }

        return StableName(kind);
    }

    private void Reach(MemberInfo? member)
    {
        if (member is not null && reached.Add(member))
        {
            members.Enqueue(member);
            doubt = reached.Count > MostMembers ? "calls too much code to be checked" : doubt;
        }
    }

    private void AddMember(MemberInfo member)
    {
        Reach(member.DeclaringType);
        switch (member)
        {
            case Type type:
                AddType(type);
                break;
            case MethodBase method:
                AddMethod(method);
                break;
            case FieldInfo { IsStatic: true } field when Libraries.IsUsers(field):
                AddTopLevelValue(field);
                break;
        }
    }

    /// <summary>Anything may call a virtual method, so those of every type that is met count as called.</summary>
    private void AddType(Type type)
    {
        Reach(type.GetElementType());
        Array.ForEach(type.GenericTypeArguments, Reach);
        if (Libraries.IsUsers(type))
        {
            fingerprint.AddCode($"{type}: {type.BaseType} {string.Join(' ', type.GetInterfaces().AsEnumerable())}");
            Reach(type.BaseType);
            Array.ForEach(type.GetInterfaces(), Reach);
            foreach (var method in type.GetMethods(Declared).Where(method => method.IsVirtual).OrderBy(method => method.MetadataToken))
            {
                Reach(method);
            }
        }
    }

    private void AddMethod(MethodBase method)
    {
        Array.ForEach(method.IsGenericMethod ? method.GetGenericArguments() : [], Reach);
        if (Libraries.IsUsers(method))
        {
            var code = MethodCode.Of(method);
            fingerprint.AddCode(code.Hash);
            code.Uses.ForEach(Reach);
            doubt ??= code.Doubt;
        }
        else if (!Libraries.IsPure(method))
        {
            doubt = $"uses {method.DeclaringType?.Name}.{method.Name.Replace("get_", "", StringComparison.Ordinal).TrimStart('.')}";
        }
    }

    private void AddTopLevelValue(FieldInfo field)
    {
        try
        {
            // A function that captures nothing is kept in a field too, but is all code.
            var value = field.GetValue(null);
            if (!(field.IsInitOnly && field.FieldType == field.DeclaringType && field.FieldType.GetFields(Declared).Length == 0))
            {
                fingerprint.Add(field.Name);
                values.Push(value);
                readsTopLevel = true;
            }
        }
        catch (Exception unreadable) when (unreadable is InvalidOperationException or TargetInvocationException or TypeInitializationException)
        {
            doubt = $"reads {field.Name}, which cannot be looked at";
        }
    }
}
