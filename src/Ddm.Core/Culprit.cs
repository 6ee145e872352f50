namespace Ddm.Core;

/// <summary>
/// Marks an exception with the user's function that threw it, and with the run. The exception keeps its type and its
/// stack. The marking methods give false, to serve as filters: <c>catch (Exception e) when (Culprit.Name(e, …))</c>.
/// </summary>
internal static class Culprit
{
    private const string Function = "Ddm.Function";
    private const string Cell = "Ddm.Cell";
    private const string Run = "Ddm.Run";

    /// <summary>The function is given in words, such as <c>the metric "lead"</c>. The innermost one stays.</summary>
    public static bool Name(Exception failure, string function)
    {
        failure.Data[Function] ??= function;
        return false;
    }

    public static bool Place(Exception failure, object cell, int run)
    {
        failure.Data[Cell] = cell;
        failure.Data[Run] = run;
        return false;
    }

    /// <summary>Gives the cell a shorter name, if there is one.</summary>
    public static void Relabel(Exception failure, Func<object, string?> label)
    {
        if (failure.Data[Cell] is { } cell)
        {
            failure.Data[Cell] = label(cell) ?? cell;
        }
    }

    /// <summary>Such as <c>the metric "lead" failed in run 5 of the cell (τ = 3)</c>, or null.</summary>
    public static string? Describe(Exception failure) =>
        (failure.Data[Function], failure.Data[Cell]) switch
        {
            (null, null) => null,
            (null, _) when failure is BadInputException => null,
            (var function, null) => $"{function} failed",
            var (function, cell) => Text.Invariant(
                $"{function ?? "a function"} failed in run {failure.Data[Run]} of the cell ({cell})"
            ),
        };
}
