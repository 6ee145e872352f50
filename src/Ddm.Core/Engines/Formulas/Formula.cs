using System.Reflection;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A rule as terms that can be computed for many agents at once. A rule has one if it is arithmetic and choices on the
/// numbers of the agent and its neighbours, without effects, and draws as often whatever it chooses.
/// </summary>
internal sealed class Formula
{
    /// <summary>Steps are whole numbers too, so sums with them need room.</summary>
    public const int MostSteps = 1 << 24;

    /// <summary>The draws of a batch of agents are taken in one piece.</summary>
    public const int MostDraws = 8;

    // In a longer loop, the runtime would stop optimising.
    private const int MostTerms = 800;

    // A formula, or the obstacle to one.
    private static readonly ConditionalWeakTable<Delegate, object> Known = [];

    private readonly (FieldInfo Field, object? Owner, object? Value)[] fields;
    private (InputForm[] Forms, FormulaLoop Loop)[] loops = [];

    private Formula(RuleReader reader, RuleTerms terms, Branch end)
    {
        fields = [.. reader.Fields];
        (Normals, Uniforms, _) = end.Draws;
        Layout = reader.Layout;
        Settings = [.. reader.Settings];
        Implements = setting => !setting.IsOptional || Settings.Contains(setting);

        RuleTerm Truth(Operation operation) => terms.Of(operation, null, 1);
        RuleTerm Less(RuleTerm low, RuleTerm high) => terms.Apply(Operation.Less, low, high);
        RuleTerm Moved(RuleTerm next, RuleTerm former) => terms.Select(Truth(Operation.TakesPart), next, former);
        var (zero, one) = (terms.Whole(0), terms.Whole(1));
        (Stance, Failure) = (end.PopNumber(), end.Failure);
        Plus = Moved(terms.Test(Stance, stance => Less(zero, stance)), Truth(Operation.ShowsPlus));
        Minus = Moved(terms.Test(Stance, stance => Less(stance, zero)), Truth(Operation.ShowsMinus));
        var isWrong = Stance.Most <= 1 ? zero : terms.Select(Less(one, Stance), one, Less(Stance, terms.Whole(-1)));
        Fails = Moved(terms.Select(Failure, one, isWrong), zero);
        States =
        [
            .. (end.State is Compound state && state.Type == Layout.Type ? state.Fields : [end.State]).Select(
                (part, index) =>
                    part is RuleTerm next
                        ? Moved(next, terms.Of(Operation.State, index, next.IsWhole ? RuleTerms.AnyInt : double.NaN))
                        : throw new Obstacle("a state whose type varies")
            ),
        ];

        Dictionary<RuleTerm, int> places = [];
        List<string> shape = [];
        shape.Add(Places([Plus, Minus, Fails, Stance, Failure, .. States]));
        Terms = places.Count > MostTerms ? throw Obstacle.TooLong() : [.. places.Keys];
        Inputs = Array.FindAll(Terms, term => term.IsInput);
        HasLoops = Array.Exists(Terms, term => term.Operation == Operation.Total);
        Shape = string.Join(';', shape);

        string Places(RuleTerm[] parts) => string.Join(' ', Array.ConvertAll(parts, Place));

        int Place(RuleTerm term)
        {
            if (places.TryAdd(term, places.Count))
            {
                var detail = term.Source switch
                {
                    LoopVariable each => $"{each.Loop} {Places([each.Ties, each.First, each.Carried, each.Next])}",
                    MethodInfo function => function.Name,
                    double value when term.IsTruth => value == 0 ? "false" : "true",
                    _ => "",
                };
                shape.Add($"{places[term]} {term.Operation} {detail} {Places(term.Operands)}");
            }

            return places[term];
        }
    }

    /// <summary>All that its results depend on.</summary>
    public RuleTerm[] Terms { get; }

    public RuleTerm[] Inputs { get; }

    /// <summary>Equal for formulas that differ only in their inputs.</summary>
    public string Shape { get; }

    /// <summary>Whether the next stance is +1, and whether it is −1.</summary>
    public RuleTerm Plus { get; }

    public RuleTerm Minus { get; }

    /// <summary>The parts of the next state.</summary>
    public RuleTerm[] States { get; }

    /// <summary>Whether the call would have failed. The next two tell how.</summary>
    public RuleTerm Fails { get; }

    public RuleTerm Stance { get; }

    public RuleTerm Failure { get; }

    public StateLayout Layout { get; }

    public bool HasLoops { get; }

    /// <summary>The draws of each agent at each step.</summary>
    public int Normals { get; }

    public int Uniforms { get; }

    /// <summary>All that it asks for, used or not.</summary>
    public AgentSetting[] Settings { get; }

    /// <summary>A setting that is not optional is the rule's own, and acts only if the rule reads it.</summary>
    public Predicate<AgentSetting> Implements { get; }

    /// <summary>Whether all that it captures and reads still has the value that it took.</summary>
    public bool IsCurrent =>
        Array.TrueForAll(fields, read => IsSame(read.Field.GetValue(read.Owner), read.Value, read.Field));

    /// <summary>
    /// The formula of a function, with the present values of all that it captures and reads; or null.
    /// </summary>
    public static Formula? Of(Delegate step) => Reading(step) as Formula;

    /// <summary>Why a function has no formula, or null if it has one.</summary>
    public static Obstacle? ObstacleIn(Delegate step) => Reading(step) as Obstacle;

    /// <summary>Its compiled loop, for inputs of these forms.</summary>
    public FormulaLoop Loop(ReadOnlySpan<InputForm> forms)
    {
        foreach (var known in loops)
        {
            if (forms.SequenceEqual(known.Forms))
            {
                return known.Loop;
            }
        }

        var loop = FormulaCompiler.Loop(this, [.. forms]);
        loops = [.. loops, ([.. forms], loop)];
        return loop;
    }

    // Numbers by their bits, since 0 and −0 are equal.
    private static bool IsSame(object? now, object? then, FieldInfo field) =>
        field.FieldType.IsValueType ? RuntimeHelpers.Equals(now, then) : now == then;

    private static object Reading(Delegate step)
    {
        if (!Known.TryGetValue(step, out var reading) || reading is Formula { IsCurrent: false })
        {
            reading = Read(step);
            Known.AddOrUpdate(step, reading);
        }

        return reading;
    }

    private static object Read(Delegate step)
    {
        var terms = new RuleTerms();
        var reader = new RuleReader(terms);
        try
        {
            return new Formula(reader, terms, reader.Read(step));
        }
        catch (Exception failure)
            when (failure
                    is NotSupportedException
                        or TargetException
                        or TargetInvocationException
                        or TypeInitializationException
                        or ArgumentException
                        or InvalidOperationException
                        or IOException
                        or TypeLoadException
                        or MemberAccessException
            )
        {
            // Whatever cannot be read is simply called.
            return Obstacle.Of(failure, reader.Trail);
        }
    }
}
