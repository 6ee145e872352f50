using System.Reflection;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A rule as terms that can be computed for many agents at once. A rule has one if it is arithmetic and choices
/// on the agent's own numbers, without loops or effects, and draws as often whatever it chooses.
/// </summary>
internal sealed class Formula
{
    /// <summary>Steps are whole numbers too, so sums with them need room.</summary>
    public const int MostSteps = 1 << 24;

    /// <summary>The draws of a batch of agents are taken in one piece.</summary>
    public const int MostDraws = 8;

    private static readonly ConditionalWeakTable<Delegate, Formula?> Known = [];

    private readonly (FieldInfo Field, object? Owner, object? Value)[] fields;

    private Formula(RuleReader reader, Branch end)
    {
        fields = [.. reader.Fields];
        Normals = end.Normals;
        Uniforms = end.Uniforms;
        List<RuleTerm> ordered = [];
        Stance = Place(end.PopNumber());
        State = Place(end.State);
        Check = Place(end.Check);
        Terms = [.. ordered];
        Operands =
        [
            .. ordered.SelectMany(term =>
                Enumerable.Range(0, 3).Select(index => index < term.Operands.Length ? Place(term.Operands[index]) : 0)
            ),
        ];
        Settings = [.. reader.Settings];
        Implements = setting => !setting.IsOptional || Settings.Contains(setting);

        int Place(RuleTerm term)
        {
            if (!ordered.Contains(term))
            {
                Array.ForEach(term.Operands, operand => Place(operand));
                ordered.Add(term);
            }

            return ordered.IndexOf(term);
        }
    }

    /// <summary>Each comes after its operands.</summary>
    public RuleTerm[] Terms { get; }

    /// <summary>Three places for each term.</summary>
    public int[] Operands { get; }

    /// <summary>The places of the next stance and state, and of <see cref="Branch.Check"/>.</summary>
    public int Stance { get; }

    public int State { get; }

    public int Check { get; }

    /// <summary>The draws of each agent at each step.</summary>
    public int Normals { get; }

    public int Uniforms { get; }

    /// <summary>All that it asks for, used or not.</summary>
    public AgentSetting[] Settings { get; }

    /// <summary>A setting that is not optional is the rule's own, and acts only if the rule reads it.</summary>
    public Predicate<AgentSetting> Implements { get; }

    /// <summary>
    /// The formula of a function, with the present values of all that it captures and reads; or null.
    /// </summary>
    public static Formula? Of(Delegate step)
    {
        if (!Known.TryGetValue(step, out var formula) || formula?.IsCurrent() == false)
        {
            formula = Read(step);
            Known.AddOrUpdate(step, formula);
        }

        return formula;
    }

    private static Formula? Read(Delegate step)
    {
        try
        {
            var reader = new RuleReader();
            var formula = new Formula(reader, reader.Read(step));
            return formula.Normals > MostDraws || formula.Uniforms > MostDraws ? null : formula;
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
            return null;
        }
    }

    private bool IsCurrent() => Array.TrueForAll(fields, read => (read.Field.GetValue(read.Owner), read.Value) switch
            {
                (double now, double then) => BitConverter.DoubleToInt64Bits(now)
                    == BitConverter.DoubleToInt64Bits(then),
                (int or bool, _) and var (now, then) => now.Equals(then),
                var (now, then) => now == then,
            });
}
