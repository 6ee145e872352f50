using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// A state as columns of doubles: it is one number, or a record or tuple of numbers. It copies states to columns and back.
/// </summary>
internal sealed unsafe class StateLayout
{
    private static readonly ConditionalWeakTable<Type, StateLayout> Known = [];

    // Null for a state that is one number.
    private readonly FieldInfo?[] fields;
    private Copy? unpack,
        pack;

    private StateLayout(Type type)
    {
        Type = type;
        fields = IsNumber(type) ? [null] : [.. FieldsOf(type)];
        Parts = Array.ConvertAll(fields, field => field?.FieldType ?? type);

        // Packing makes new objects, so nothing may tell states apart by their identity. F# holds None as null.
        var isValue =
            type is { IsEnum: false, IsAbstract: false, IsExplicitLayout: false, IsArray: false }
            && type.Namespace != "Microsoft.FSharp.Core"
            && !type.CustomAttributes.Any(given => given.AttributeType.Name == "ReferenceEqualityAttribute")
            && (type.IsValueType || type.GetMethod("Equals", [typeof(object)])!.DeclaringType == type);
        if (!isValue || !Array.TrueForAll(Parts, IsNumber))
        {
            throw new Obstacle(
                $"a state of type {StateReading.InWords(type)}, which is neither a number nor a record or tuple of numbers"
            );
        }
    }

    private delegate void Copy(Array states, int agent, double* first, nint stride);

    public Type Type { get; }

    /// <summary>The type of each column's numbers.</summary>
    public Type[] Parts { get; }

    /// <exception cref="NotSupportedException">Columns cannot hold such a state.</exception>
    public static StateLayout Of(Type type) => Known.GetValue(type, unknown => new(unknown));

    /// <summary>Whether a term can stand for it. A narrower number would be cut when stored.</summary>
    public static bool IsNumber(Type type) => type == typeof(double) || type == typeof(int) || type == typeof(bool);

    public static FieldInfo[] FieldsOf(Type? type) =>
        type is null
            ? []
            :
            [
                .. FieldsOf(type.BaseType),
                .. type.GetFields(
                        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                    )
                    .OrderBy(field => field.MetadataToken),
            ];

    /// <summary>False if a state is null, or of a derived type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Unpack(Array states, int agents, double* columns, nint stride)
    {
        if (states is double[] numbers)
        {
            numbers.AsSpan(0, agents).CopyTo(new(columns, agents));
            return true;
        }

        var (copy, objects) = (unpack ??= Compile(packs: false), states as object?[]);
        for (var agent = 0; agent < agents; agent++)
        {
            if (objects is not null && objects[agent]?.GetType() != Type)
            {
                return false;
            }

            copy(states, agent, columns + agent, stride * sizeof(double));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(Array states, int agents, double* columns, nint stride)
    {
        if (states is double[] numbers)
        {
            new Span<double>(columns, agents).CopyTo(numbers);
            return;
        }

        var (copy, objects) = (pack ??= Compile(packs: true), states as object?[]);
        for (var agent = 0; agent < agents; agent++)
        {
            // The old one may be the script's, or another agent's too.
            objects?[agent] = RuntimeHelpers.GetUninitializedObject(Type);
            copy(states, agent, columns + agent, stride * sizeof(double));
        }
    }

    private Copy Compile(bool packs)
    {
        Type[] parameters = [typeof(Array), typeof(int), typeof(double*), typeof(nint)];
        var method = new DynamicMethod("Copy", null, parameters, typeof(StateLayout).Module, skipVisibility: true);
        var il = method.GetILGenerator();
        foreach (var (field, part) in fields.Zip(Parts))
        {
            if (!packs)
            {
                il.Emit(OpCodes.Ldarg_2);
            }

            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Castclass, Type.MakeArrayType());
            il.Emit(OpCodes.Ldarg_1);
            il.Emit(Type.IsValueType ? OpCodes.Ldelema : OpCodes.Ldelem, Type);
            if (field is not null)
            {
                il.Emit(OpCodes.Ldflda, field);
            }

            if (packs)
            {
                il.Emit(OpCodes.Ldarg_2);
                il.Emit(OpCodes.Ldind_R8);
                il.Emit(part == typeof(double) ? OpCodes.Nop : OpCodes.Conv_I4);
                il.Emit(OpCodes.Stobj, part);
            }
            else
            {
                il.Emit(OpCodes.Ldobj, part);
                il.Emit(OpCodes.Conv_R8);
                il.Emit(OpCodes.Stind_R8);
            }

            il.Emit(OpCodes.Ldarg_2);
            il.Emit(OpCodes.Ldarg_3);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Starg_S, (byte)2);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Copy>();
    }
}
