namespace Ddm.Core;

/// <summary>Finds what parts a table's columns, by trying each candidate on its first rows.</summary>
internal static class Separators
{
    /// <summary>Of marks that fit equally, the earlier is less likely to be part of a value.</summary>
    private const string Marks = "\t;,|";

    public static Sample BestSplit(Lines lines)
    {
        Sample? best = null;
        foreach (var separator in Marks)
        {
            var other = Occurs(lines, separator) ? new Sample(lines, separator) : null;
            if (other is null || other.Divided == 0 || 2 * other.Divided < other.Cells.Count)
            {
                continue;
            }

            var tied = other.Regular == best?.Regular && !HasNames(best);
            if (best is null || other.Regular > best.Regular || (tied && other.NumberPairs > best.NumberPairs))
            {
                best = other;
            }
            else if (tied && best.NumberPairs == 0)
            {
                best.Rival = separator;
            }
        }

        if (best is not null && best.NumberPairs == best.Cells.Count)
        {
            return best;
        }

        var blanks = new Sample(lines, ' ');
        return best is null || Beats(blanks, best) ? blanks : best;
    }

    private static bool Occurs(Lines lines, char separator)
    {
        var (found, seen) = (false, 0);
        lines.Mark();
        while (!found && seen < Sample.FewRows && lines.BytesSinceMark < Sample.MostBytes && lines.Next(out var line))
        {
            seen += line.IsEmpty ? 0 : 1;
            found = line.Contains((byte)separator);
        }

        lines.Rewind();
        return found;
    }

    private static bool HasNames(Sample sample) =>
        !Array.Exists(sample.Cells[0], Numerals.IsNumber) && sample.IsNumeric(sample.Width - 1, 1);

    // Blanks part the columns although a mark is in most rows: 1 2 0,5 or a b {'x': 1, 'y': 2}.
    private static bool Beats(Sample blanks, Sample marked)
    {
        var last = blanks.Cells.Count > 0 ? blanks.Cells[^1] : [];
        if (last.Length < 2 || last[0].Contains(marked.Separator) || Headings.NameTheEnds(marked.Cells[0]))
        {
            return false;
        }

        var onlySome = marked.Divided < blanks.Divided && blanks.Regular == blanks.Cells.Count;
        return blanks.NumberPairs > marked.NumberPairs + (blanks.Cells.Count / 2)
            || (last is [_, var second, ['{', ..]] && !second.Contains(marked.Separator))
            || (marked.Separator == '\t' && onlySome);
    }
}
