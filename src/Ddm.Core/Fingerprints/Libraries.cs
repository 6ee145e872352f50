using System.Reflection;

namespace Ddm.Core;

/// <summary>
/// Tells a user's code, which is read, from that of the libraries that come with Ddm, and knows which parts of those
/// depend on their arguments alone. Whatever is not listed counts as depending on more.
/// </summary>
internal static class Libraries
{
    private static readonly string? Framework = Path.GetDirectoryName(typeof(object).Assembly.Location);

    private static readonly string[] PureNamespaces =
    [
        "Ddm", "MathNet", "Microsoft.FSharp.Collections", "Microsoft.FSharp.Control", "Microsoft.FSharp.Core", "Microsoft.FSharp.Primitives",
        "System.Buffers", "System.Collections", "System.Globalization", "System.Linq", "System.Numerics",
        "System.Runtime.CompilerServices", "System.Runtime.Intrinsics", "System.Text",
    ];

    public static bool IsUsers(MemberInfo member)
    {
        var assembly = member.Module.Assembly;
        return member is not Type { HasElementType: true } and not Type { IsGenericParameter: true } and not { DeclaringType.IsArray: true } &&
            assembly.FullName?.Split(',')[0] is not ("Ddm.Core" or "Ddm.Experiments" or "FSharp.Core" or "MathNet.Numerics") &&
            (assembly.IsDynamic || Path.GetDirectoryName(assembly.Location) != Framework);
    }

    /// <summary>Whether an object's fields are all that there is to it, as they are not for an open file or a stopwatch.</summary>
    public static bool IsPlainValue(Type type) => IsUsers(type) || type == typeof(Lock) || InPureNamespace(type);

    public static bool IsPure(MethodBase method) => (method.DeclaringType?.FullName, method.Name) switch
    {
        // Printing and waiting change no result.
        ("System.Console" or "System.IO.TextWriter", var name) => name is "get_Out" or "get_Error" or "Write" or "WriteLine" or "Flush",
        ("System.Threading.Thread", var name) => name is "Sleep" or "SpinWait",
        ("System.Environment" or "System.AppContext" or "System.AppDomain" or "System.Activator" or "System.GC" or "System.TimeProvider" or "System.TimeZoneInfo", _) => false,
        ("System.Random", ".ctor") => method.GetParameters().Length > 0,
        (_, "get_Now" or "get_UtcNow" or "get_Today" or "NewGuid" or "CreateVersion7" or "get_Shared" or "get_ConsoleIn" or "ConsoleIn") => false,
        (_, "InvokeMember" or "CreateDelegate" or "Compile") => false,

        // Threads share such a collection in order to change it; and a path leads to a file.
        _ => method.DeclaringType is { Namespace: not "System.Collections.Concurrent" } type && (type.IsArray || InPureNamespace(type)) &&
            !method.GetParameters().Any(parameter => parameter.Name == "path" && parameter.ParameterType == typeof(string)),
    };

    private static bool InPureNamespace(Type type) =>
        type.Namespace is "System" or null or ['<', ..] ||
        Array.Exists(PureNamespaces, name => type.Namespace == name || type.Namespace.StartsWith(name + ".", StringComparison.Ordinal));
}
