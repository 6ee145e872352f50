using System.Reflection;

namespace Ddm.Core;

/// <summary>
/// Tells a user's code, which is read, from that of the libraries that come with Ddm, and lists the parts of those
/// that are understood. Whatever is not listed keeps a function's runs from being reused.
/// </summary>
internal static class Libraries
{
    private static readonly string? Framework = Path.GetDirectoryName(typeof(object).Assembly.Location);

    private static readonly HashSet<string> SystemValues = Words(
        """
        Object ValueType Enum Boolean Char String SByte Byte Int16 UInt16 Int32 UInt32 Int64 UInt64 Int128 UInt128
        Half Single Double Decimal Tuple ValueTuple Nullable Lazy LazyHelper Index Range Array ArraySegment Memory
        ReadOnlyMemory TimeSpan DateOnly TimeOnly DateTime DateTimeOffset Guid Random
        StringComparer OrdinalComparer OrdinalCaseSensitiveComparer OrdinalIgnoreCaseComparer
        """
    );

    private static readonly HashSet<string> SystemFunctions = Words(
        """
        Math MathF Convert BitConverter Buffer Span ReadOnlySpan MemoryExtensions TupleExtensions HashCode
        Func Action Predicate Comparison Converter FormattableString
        IDisposable IComparable IEquatable IFormattable IConvertible ICloneable
        """
    );

    // The members of understood types that ask the clock, the time zone or the process.
    private static readonly HashSet<string> Outside = Words(
        """
        get_Now get_UtcNow get_Today get_LocalDateTime ToLocalTime ToUniversalTime FromFileTime ToFileTime
        NewGuid CreateVersion7 get_Shared IsInterned get_IsValueCreated ConsoleIn get_ConsoleIn Lock
        """
    );

    // Tables that are ordered by their strings' hash codes, such as Hashtable and ImmutableHashSet, are left out.
    private static readonly HashSet<string> OtherCollections = Words(
        """
        IEnumerable IEnumerator ICollection IList IComparer IEqualityComparer IStructuralEquatable
        IStructuralComparable BitArray ImmutableArray ImmutableList ImmutableQueue ImmutableStack
        """
    );

    private static readonly HashSet<string> Mathematics = Words(
        """
        Distributions Statistics LinearAlgebra Interpolation Integration Differentiation RootFinding Optimization
        LinearRegression SpecialFunctions Trig Distance Euclid Precision Polynomial Combinatorics Generate Fit
        GoodnessOfFit Integrate Interpolate Differentiate FindRoots FindMinimum Random
        """
    );

    public static bool IsUsers(MemberInfo member)
    {
        var assembly = member.Module.Assembly;
        return member is not (Type { HasElementType: true } or Type { IsGenericParameter: true })
            && member.DeclaringType?.IsArray != true
            && !IsOurs(member)
            && Library(member) is not ("FSharp.Core" or "MathNet.Numerics")
            && !IsFrameworks(assembly);
    }

    /// <summary>The folder alone cannot tell: in a self-contained program, it holds that program's code too.</summary>
    private static bool IsFrameworks(Assembly assembly) =>
        !assembly.IsDynamic
        && Path.GetDirectoryName(assembly.Location) == Framework
        && assembly.FullName?.Split('.')[0] is "System" or "Microsoft";

    public static bool IsOurs(MemberInfo member) => Library(member) is "Ddm.Core" or "Ddm.Experiments";

    public static bool IsMathNets(MemberInfo member) => Library(member) is "MathNet.Numerics";

    /// <summary>Whether an object's fields are all that there is to it, and are the same in every process.</summary>
    public static bool IsPlainValue(Type type) =>
        IsUsers(type)
        || IsOurs(type)
        || IsMathNets(type)
        || type == typeof(Lock)
        || (type.Namespace, Family(type)) switch
        {
            ("System", var family) => SystemValues.Contains(family),
            ("System.Collections.Generic", "HashSet") => HasSteadyHash(type.GenericTypeArguments[0]),
            ("System.Collections.Generic", "Dictionary") => type.IsNested,
            ("System.Collections.Generic" or "System.Collections.ObjectModel" or "System.Numerics", _) => true,
            ("System.Collections" or "System.Collections.Immutable", var family) => OtherCollections.Contains(family),
            ("System.Linq", "Enumerable") or ("Microsoft.FSharp.Control", "LazyExtensions") => true,
            (var space, _) => Library(type) == "FSharp.Core" && (space is ['<', ..] || IsFSharps(space)),
        };

    /// <summary>Whether a method depends on its arguments alone, apart from <see cref="TakesUnsteadyHash"/>.</summary>
    public static bool IsPure(MethodBase method) =>
        method.DeclaringType is { } type
        && !Outside.Contains(method.Name)
        && (type.Namespace, Family(type), method.Name) switch
        {
            _ when type.IsArray => true,
            _ when CallsOperatorsUnseen(method) => false,
            _ when method.GetParameters().Any(IsPath) => false,
            (_, _, "run" or "draw") => false,
            _ when IsOurs(type) => true,
            _ when IsMathNets(type) => IsPureMathematics(method, type),
            ("System", var family, _) => IsPureInSystem(method, family),

            // Printing and waiting change no result.
            ("System.IO", "TextWriter", "Write" or "WriteLine" or "Flush") => true,
            ("System.Threading", "Thread", "Sleep" or "SpinWait") => true,
            ("System.Collections.Generic" or "System.Collections.ObjectModel" or "System.Numerics", _, _) => true,
            ("System.Collections" or "System.Collections.Immutable", var name, _) => OtherCollections.Contains(name),
            ("System.Linq", "Enumerable" or "IGrouping" or "ILookup", var name) => name != "Shuffle",
            ("System.Text", "StringBuilder" or "Encoding" or "Rune", _) => true,
            ("System.Text.RegularExpressions", _, _) => true,
            ("System.Globalization", "CultureInfo", "get_InvariantCulture") => true,
            ("System.Runtime.CompilerServices", "RuntimeHelpers" or "ITuple" or "SwitchExpressionException", _) => true,
            ("System.Runtime.CompilerServices", "DefaultInterpolatedStringHandler", _) => true,
            ("Microsoft.FSharp.Control", "LazyExtensions", _) => true,
            (var space, _, var name) when IsFSharps(space) => type.Name != "Parallel"
                && (!Starts(name, "Random") || Ends(name, "With") || Ends(name, "By")),
            _ => false,
        };

    /// <summary>Whether a call gives a hash code that may differ between processes, as that of any text does.</summary>
    public static bool TakesUnsteadyHash(MethodBase method) =>
        (
            Ends(method.Name, "GetHashCode")
            || method.DeclaringType == typeof(HashCode)
            || (Library(method) == "FSharp.Core" && method.Name.Contains("Hash", StringComparison.Ordinal))
        )
        && !(
            method.IsGenericMethod && Library(method) == "FSharp.Core" && !Starts(method.Name, "Physical")
                ? method.GetGenericArguments().All(HasSteadyHash)
                : HasSteadyHash(method.DeclaringType!)
        );

    /// <summary>Whether a call may turn a value into text or back, which shows its case's and fields' names.</summary>
    public static bool MayShowNames(MethodBase method) =>
        method switch
        {
            _ when Ends(method.Name, "ToString") => true,
            _ when IsUsers(method) || (method.IsStatic && method.GetParameters().Length == 0) => false,
            _ when IsOurs(method) => method.IsGenericMethod,
            _ when Family(method.DeclaringType!) is "PrintfFormat" or "Enum" or "StringBuilder" => true,
            MethodInfo { DeclaringType.IsGenericType: false } giving => (
                giving.IsGenericMethod ? giving.GetGenericMethodDefinition() : giving
            ).ReturnType == typeof(string),
            _ => false,
        };

    /// <summary>Whether a call changes the collection or the reference cell that it is made on.</summary>
    public static bool Changes(MethodBase method) =>
        method is MethodInfo { IsStatic: false, DeclaringType: { IsValueType: false } type } called
        && (type.Namespace == "System.Collections.Generic" || Family(type) == "FSharpRef")
        && (
            called.ReturnType == typeof(void)
                ? method.Name is not ("CopyTo" or "ForEach")
                : method.Name is "Add" or "TryAdd" or "Remove" or "Dequeue" or "TryDequeue" or "Pop" or "TryPop"
        );

    /// <summary>Whether a call draws from a MathNet distribution's own source of random numbers.</summary>
    public static bool Draws(MethodBase method) =>
        IsMathNets(method) && !method.IsStatic && Starts(method.Name, "Sample");

    public static bool TakesRandom(MethodBase method) =>
        method.GetParameters().Any(parameter => parameter.ParameterType == typeof(Random) && !parameter.IsOptional);

    private static bool IsPureInSystem(MethodBase method, string family) =>
        (family, method.Name) switch
        {
            ("Console", var name) => name is "get_Out" or "get_Error" or "Write" or "WriteLine",
            ("Type", var name) => name is "GetTypeFromHandle" or "op_Equality" or "op_Inequality",
            ("Random", ".ctor") => method.GetParameters().Length > 0,

            // These fill in a missing date or zone from the machine.
            ("DateTime" or "DateTimeOffset", var name) when name.Contains("Parse", StringComparison.Ordinal) => false,
            (_, ".ctor" or "get_Message") when method.DeclaringType!.IsAssignableTo(typeof(Exception)) => true,
            _ => SystemValues.Contains(family) || SystemFunctions.Contains(family),
        };

    private static bool IsPureMathematics(MethodBase method, Type type)
    {
        var part = type.Namespace!.Split('.') is [_, _, var subject, ..] ? subject : Family(type);
        var parameters = method.GetParameters();
        var takesOwnRandom = part switch
        {
            "Random" => method.IsConstructor ? !parameters.Any(given => given.Name == "seed") : method.IsStatic,
            "Distributions" => method.IsStatic ? Starts(method.Name, "Sample") : method.Name == "get_RandomSource",
            "Generate" => !Starts(method.Name, "Linear") && !Starts(method.Name, "LogSpaced"),
            "Combinatorics" => Starts(method.Name, "Generate") || Starts(method.Name, "Select"),
            _ => method.Name.Contains("Random", StringComparison.Ordinal) || Ends(type.Namespace, "Mcmc"),
        };
        return Mathematics.Contains(part) && (!takesOwnRandom || TakesRandom(method));
    }

    /// <summary>Generic arithmetic finds the operators of a user's type only while it runs.</summary>
    private static bool CallsOperatorsUnseen(MethodBase method) =>
        (Ends(method.Name, "Dynamic") && method.IsGenericMethod && method.GetGenericArguments().Any(IsUsers))
        || (method is { IsStatic: true, IsVirtual: true } && method.DeclaringType!.GenericTypeArguments.Any(IsUsers));

    private static bool HasSteadyHash(Type type) =>
        type.IsPrimitive
        || type.IsEnum
        || (type.Namespace == "System" && Family(type) == "Tuple" && type.GenericTypeArguments.All(HasSteadyHash));

    private static bool IsPath(ParameterInfo parameter) =>
        parameter.Name == "path" && parameter.ParameterType == typeof(string);

    private static bool IsFSharps(string? space) =>
        space
            is "Microsoft.FSharp.Core"
                or "Microsoft.FSharp.Core.CompilerServices"
                or "Microsoft.FSharp.Collections"
                or "Microsoft.FSharp.Primitives.Basics";

    /// <summary>The name of the outermost type around this one, without its number of type arguments.</summary>
    private static string Family(Type type) =>
        type.DeclaringType is { } outer ? Family(outer) : type.Name.Split('`')[0];

    private static string? Library(MemberInfo member) => member.Module.Assembly.FullName?.Split(',')[0];

    private static bool Starts(string name, string start) => name.StartsWith(start, StringComparison.Ordinal);

    private static bool Ends(string name, string end) => name.EndsWith(end, StringComparison.Ordinal);

    private static HashSet<string> Words(string text) =>
        [.. text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)];
}
