using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>Computes one term for many agents. Each lane gets the bits that the scalar instruction gives.</summary>
internal static unsafe class TermLanes
{
    /// <summary>Whole vectors of so many lanes are read and written.</summary>
    public const int Count = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Compute(
        Operation operation,
        object? source,
        double* first,
        double* second,
        double* third,
        double* result,
        nint lanes
    )
    {
        Vector512<double>* a = (Vector512<double>*)first,
            b = (Vector512<double>*)second,
            c = (Vector512<double>*)third;
        Vector512<double>* to = (Vector512<double>*)result,
            end = (Vector512<double>*)(result + lanes);
        var one = Vector512<double>.One;
        switch (operation)
        {
            case Operation.Add:
                for (; to < end; a++, b++)
                {
                    *to++ = *a + *b;
                }
                break;
            case Operation.Subtract:
                for (; to < end; a++, b++)
                {
                    *to++ = *a - *b;
                }
                break;
            case Operation.Multiply:
                for (; to < end; a++, b++)
                {
                    *to++ = *a * *b;
                }
                break;
            case Operation.Divide:
                for (; to < end; a++, b++)
                {
                    *to++ = *a / *b;
                }
                break;
            case Operation.Negate:
                for (; to < end; a++)
                {
                    *to++ = *a ^ Vector512.Create(-0.0);
                }
                break;
            case Operation.Abs:
                for (; to < end; a++)
                {
                    *to++ = Vector512.Abs(*a);
                }
                break;
            case Operation.Sqrt:
                for (; to < end; a++)
                {
                    *to++ = Vector512.Sqrt(*a);
                }
                break;
            case Operation.Min:
                for (; to < end; a++, b++)
                {
                    *to++ = Vector512.Min(*a, *b);
                }
                break;
            case Operation.Max:
                for (; to < end; a++, b++)
                {
                    *to++ = Vector512.Max(*a, *b);
                }
                break;
            case Operation.Sign:
                // NaN has no sign, and stays NaN.
                for (; to < end; a++)
                {
                    *to++ = Vector512.AndNot(Vector512.CopySign(one, *a), Vector512.IsZero(*a)) | Vector512.IsNaN(*a);
                }
                break;
            case Operation.Less:
                for (; to < end; a++, b++)
                {
                    *to++ = Vector512.LessThan(*a, *b) & one;
                }
                break;
            case Operation.AtMost:
                for (; to < end; a++, b++)
                {
                    *to++ = Vector512.LessThanOrEqual(*a, *b) & one;
                }
                break;
            case Operation.Equal:
                for (; to < end; a++, b++)
                {
                    *to++ = Vector512.Equals(*a, *b) & one;
                }
                break;
            case Operation.Select:
                for (; to < end; a++, b++, c++)
                {
                    *to++ = Vector512.ConditionalSelect(Vector512.IsZero(*a), *c, *b);
                }
                break;
            default:
                Call(source, first, second, result, lanes);
                break;
        }
    }

    /// <summary>Functions such as the exponential are the platform's own, and are called for each agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Call(object? function, double* a, double* b, double* to, nint lanes)
    {
        var (ofOne, ofTwo) = (function as Func<double, double>, function as Func<double, double, double>);
        for (nint lane = 0; lane < lanes; lane++)
        {
            to[lane] = ofOne is null ? ofTwo!(a[lane], b[lane]) : ofOne(a[lane]);
        }
    }
}
