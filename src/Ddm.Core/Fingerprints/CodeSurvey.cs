using System.Reflection;

namespace Ddm.Core;

/// <summary>Which of our members a user's function may call, and which objects it holds.</summary>
internal sealed class CodeSurvey
{
    private readonly Closure walk = new(new Fingerprint());

    public CodeSurvey(object function) => IsComplete = walk.Survey(function);

    /// <summary>Whether it was read to the end. If not, it may call anything.</summary>
    public bool IsComplete { get; }

    /// <summary>The libraries' methods that it calls.</summary>
    public IEnumerable<MethodBase> Calls => walk.Reached.OfType<MethodBase>().Where(call => !Libraries.IsUsers(call));

    public IEnumerable<object> Held => walk.Held;

    /// <summary>Whether it reads any of these properties or methods of a type, which may be generic.</summary>
    public bool Reads(Type owner, params string[] properties) =>
        Calls.Any(call =>
            call.DeclaringType?.Name == owner.Name
            && properties.Any(name => call.Name == "get_" + name || call.Name == name)
        );
}
