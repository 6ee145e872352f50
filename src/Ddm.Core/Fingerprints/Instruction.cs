using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Ddm.Core;

/// <summary>One instruction of a compiled method (ECMA-335, partition III), with its offset and the next.</summary>
internal readonly record struct Instruction(OpCode Code, ReadOnlyMemory<byte> Operand, int Offset, int End)
{
    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    /// <summary>An operand of one, two or four bytes.</summary>
    public int Number =>
        Operand.Length switch
        {
            1 when Code.OperandType == OperandType.ShortInlineVar => Operand.Span[0],
            1 => (sbyte)Operand.Span[0],
            2 => MemoryMarshal.Read<ushort>(Operand.Span),
            _ => MemoryMarshal.Read<int>(Operand.Span),
        };

    public static IEnumerable<Instruction> Of(MethodBody body)
    {
        var bytes = body.GetILAsByteArray() ?? [];
        for (var offset = 0; offset < bytes.Length; )
        {
            var code = Codes[bytes[offset] == 0xFE ? (short)(0xFE00 | bytes[offset + 1]) : bytes[offset]];
            var rest = bytes.AsMemory(offset + code.Size);
            var operand = rest[..OperandLength(code.OperandType, rest.Span)];
            yield return new(code, operand, offset, offset += code.Size + operand.Length);
        }
    }

    /// <summary>The method, field or type that it names.</summary>
    public MemberInfo Member(MethodBase within) =>
        within.Module.ResolveMember(
            Number,
            within.DeclaringType?.GetGenericArguments(),
            within.IsGenericMethod ? within.GetGenericArguments() : null
        )!;

    private static int OperandLength(OperandType kind, ReadOnlySpan<byte> rest) =>
        kind switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 + (4 * MemoryMarshal.Read<int>(rest)),
            _ => 4,
        };
}
