using System.Collections;
using System.Reflection;

namespace Ddm.Core;

/// <summary>Walks all that a user's function can reach, values and code, and adds it to a fingerprint.</summary>
internal sealed partial class Closure(Fingerprint fingerprint)
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // Beyond this, a function has led into a large library, and reading on would take longer than many runs.
    private const int MostMembers = 20_000;

    private static readonly AsyncLocal<Hashtable?> Remembered = new();

    private readonly HashSet<MemberInfo> reached = [];
    private readonly Queue<MemberInfo> members = new();
    private readonly List<MethodCode> code = [];
    private readonly List<Type> named = [];
    private string? doubt;
    private bool readsTopLevel;

    /// <summary>Told how a function hides its inputs or has an effect, as in "uses File.ReadAllText".</summary>
    public static AsyncLocal<Action<string>?> Doubted { get; } = new();

    public IEnumerable<MemberInfo> Reached => reached;

    public IEnumerable<object> Held => seen.Keys;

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
            var (hash, hasValues, laterDoubt) = Behind([.. members]);
            doubt = laterDoubt;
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

    /// <summary>Walks on past code that has an effect, and says whether it saw all code and values.</summary>
    public bool Survey(object function)
    {
        values.Push(function);
        AddValues();
        while (doubt is null && reached.Count <= MostMembers && members.TryDequeue(out var member))
        {
            AddMember(member);
            doubt = member is FieldInfo ? doubt : null;
            AddValues();
        }

        return doubt is null && members.Count == 0;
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

        walk.AddNames();
        var found = (hash.ToString(), walk.readsTopLevel, walk.doubt ?? walk.SharedState());
        Remembered.Value?[roots] = found;
        return found;
    }

    /// <summary>An object that a function changes, and has not made, carries one run over into the next.</summary>
    private string? SharedState()
    {
        var made = code.SelectMany(method => method.Makes).ToHashSet();
        var shared = code.SelectMany(method => method.Changes).FirstOrDefault(type => !made.Any(type.IsAssignableFrom));
        return shared is null ? null
            : Libraries.IsMathNets(shared) ? $"draws from a {Plainly(shared)} without the run's random numbers"
            : $"changes an object that all runs share ({Plainly(shared)})";
    }

    /// <summary>The names of cases and fields, where the function may see them.</summary>
    private void AddNames()
    {
        foreach (var type in code.Exists(method => method.MayShowNames) ? named : [])
        {
            var names = type.GetMembers(Declared | BindingFlags.Static)
                .OrderBy(member => member.MetadataToken)
                .Select(member =>
                    member is FieldInfo { IsLiteral: true } label
                        ? Text.Invariant($"{label.Name}={label.GetRawConstantValue()}")
                        : member.Name
                );
            fingerprint.AddCode(string.Join(' ', names));
            if (Has(type, "StructuredFormatDisplayAttribute"))
            {
                doubt ??= $"may show a {Plainly(type)} by its StructuredFormatDisplay";
            }
        }
    }

    private static bool Has(Type type, string attribute) =>
        type.CustomAttributes.Any(given => given.AttributeType.Name == attribute);

    private static string Plainly(Type type) =>
        type.IsArray ? $"{Plainly(type.GetElementType()!)} array" : type.Name.Split('`', '@')[0];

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

            // F# marks its records and unions so, and also its modules, which are static.
            if (type.IsEnum || (Has(type, "CompilationMappingAttribute") && !(type.IsAbstract && type.IsSealed)))
            {
                named.Add(type);
            }

            Array.ForEach(type.GetInterfaces(), Reach);
            var virtuals = type.GetMethods(Declared).Where(method => method.IsVirtual);
            foreach (var method in virtuals.OrderBy(method => method.MetadataToken))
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
            var read = MethodCode.Of(method);
            code.Add(read);
            fingerprint.AddCode(read.Hash);
            read.Uses.ForEach(Reach);
            doubt ??= read.Doubt;
        }
        else if (!Libraries.IsPure(method))
        {
            var name = method.Name.Replace("get_", "", StringComparison.Ordinal).TrimStart('.');
            doubt = $"uses {Plainly(method.DeclaringType!)}.{name}";
        }
    }

    private void AddTopLevelValue(FieldInfo field)
    {
        try
        {
            var value = field.GetValue(null);
            if (field.IsDefined(typeof(ThreadStaticAttribute)))
            {
                doubt = $"reads {field.Name}, which differs from thread to thread";
            }
            else if (!IsAllCode(field, value))
            {
                fingerprint.Add(field.Name);
                Push(value, field.FieldType);
                readsTopLevel = true;
            }
        }
        catch (Exception unreadable)
            when (unreadable is InvalidOperationException or TargetInvocationException or TypeInitializationException)
        {
            doubt = $"reads {field.Name}, which cannot be looked at";
        }
    }

    /// <summary>A function that captures nothing is kept in a field too, as is a case without fields.</summary>
    private static bool IsAllCode(FieldInfo field, object? value) =>
        field.IsInitOnly
        && field.FieldType == field.DeclaringType
        && value?.GetType() is { } kind
        && (kind == field.FieldType || field.Name.StartsWith("_unique_", StringComparison.Ordinal))
        && Lineage(kind).All(type => type.GetFields(Declared).Length == 0);
}
