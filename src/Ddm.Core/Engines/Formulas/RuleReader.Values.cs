using System.Reflection;

namespace Ddm.Core;

// Numbers are terms. What the rule makes of them is a compound, and what the script has made is itself.
internal sealed partial class RuleReader
{
    /// <summary>An object of the script's, which is the same for all agents.</summary>
    private static object? Shared(object? value) =>
        value is RuleTerm or Part or Compound or Address || value == Branch.Unknown
            ? throw new NotSupportedException()
            : value;

    private static Type TypeOf(object value) =>
        (value as Compound)?.Type ?? (value as Part)?.Type ?? Shared(value)!.GetType();

    private static bool IsFollowed(Type? kind) =>
        kind is not null
        && (
            StateLayout.IsNumber(kind)
            || kind is { IsPrimitive: false, IsEnum: false, IsByRef: false, IsPointer: false }
        );

    private static object? Stored(object? value, Type? kind) =>
        IsFollowed(kind) || (value is Address && kind is { IsByRef: true }) ? value : Branch.Unknown;

    private static int PopAddress(Branch branch) =>
        (branch.Pop() as Address ?? throw new NotSupportedException()).Index;

    private static object? PopValue(Branch branch) =>
        branch.Pop() is var value && value is Address address ? branch.Values[address.Index] : value;

    private static int PlaceOf(FieldInfo field, Compound owner) =>
        Array.FindIndex(StateLayout.FieldsOf(owner.Type), field.HasSameMetadataDefinitionAs);

    /// <summary>Only a structure in a variable can change, and an object while it is being made.</summary>
    private static void SetField(Branch branch, FieldInfo field)
    {
        var (value, index) = (branch.Pop(), PopAddress(branch));
        if (branch.Values[index] is not Compound owner || value is Address)
        {
            throw new NotSupportedException();
        }

        object?[] fields = [.. owner.Fields];
        fields[PlaceOf(field, owner)] = Stored(value, field.FieldType);
        branch.Values[index] = new Compound(owner.Type, fields);
    }

    private Branch Construct(Branch branch, ConstructorInfo constructor)
    {
        var (type, arguments) = (constructor.DeclaringType!, constructor.GetParameters().Length);
        var first = branch.Values.Count - arguments;
        branch.Values.InsertRange(first, [Made(type, field => Blank(field.FieldType)), new Address(first)]);
        return Call(branch, constructor, isVirtual: false);
    }

    private static Compound Made(Type type, Func<FieldInfo, object?> valueOf) =>
        new(type, [.. StateLayout.FieldsOf(type).Select(valueOf)]);

    /// <summary>A variable's value before anything is stored in it.</summary>
    private object? Blank(Type kind) =>
        !IsFollowed(kind) ? Branch.Unknown
        : kind == typeof(double) ? terms.Real(0)
        : StateLayout.IsNumber(kind) ? terms.Whole(0)
        : kind.IsValueType ? Made(kind, field => Blank(field.FieldType))
        : null;

    private object? Field(FieldInfo field, object? owner)
    {
        if (owner is Compound compound)
        {
            return compound.Fields[PlaceOf(field, compound)];
        }

        var value =
            IsFollowed(field.FieldType) && !field.IsDefined(typeof(ThreadStaticAttribute))
                ? field.GetValue(Shared(owner))
                : throw new NotSupportedException();
        Fields.Add((field, owner, value));
        return value switch
        {
            _ when !field.FieldType.IsValueType && (value is ValueType || value?.GetType() != Layout.Type) => value,
            double real => terms.Real(real),
            int whole => terms.Whole(whole),
            bool truth => terms.Whole(truth ? 1 : 0),
            _ when value?.GetType() != field.FieldType && field.FieldType.IsValueType => Branch.Unknown,
            _ => Made(value!.GetType(), part => IsFollowed(part.FieldType) ? Field(part, value) : Branch.Unknown),
        };
    }

    /// <summary>The agent's state, or a neighbour's.</summary>
    private object StateOf(Operation whose)
    {
        object?[] parts =
        [
            .. Layout.Parts.Select(
                (part, index) =>
                    terms.Of(
                        whose,
                        index,
                        part == typeof(double) ? double.NaN
                            : part == typeof(int) ? RuleTerms.AnyInt
                            : 1
                    )
            ),
        ];
        return StateLayout.IsNumber(Layout.Type) ? parts[0]! : new Compound(Layout.Type, parts);
    }

    /// <summary>The place of a variable among a branch's values.</summary>
    private sealed class Address(int index)
    {
        public int Index => index;
    }
}
