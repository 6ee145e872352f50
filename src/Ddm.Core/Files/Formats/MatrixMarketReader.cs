using static Ddm.Core.Wording;

namespace Ddm.Core;

/// <summary>Reads Matrix Market, also with the liberties that Network Repository's files take.</summary>
internal sealed class MatrixMarketReader
{
    private readonly NetworkDraft draft;
    private readonly Preamble preamble;
    private readonly Rows rows;
    private readonly bool dense;
    private readonly bool general;
    private readonly bool skew;
    private readonly bool complex;
    private long height;
    private long width;
    private long entries;
    private long sizeLine;
    private long zeros;

    public MatrixMarketReader(Lines lines, Preamble preamble, NetworkDraft draft)
    {
        (this.draft, this.preamble) = (draft, preamble);
        rows = new Rows(lines, preamble.FirstLine.Contains(',') && !preamble.FirstLine.Contains(' ') ? ',' : ' ');
        var banner = Banner(preamble) ?? [];
        if (banner is [_, "vector", ..])
        {
            throw lines.File.Bad(1, "the file holds a vector; a network needs a matrix.");
        }

        dense = banner.Contains("array");
        skew = banner.Contains("skew-symmetric");
        complex = banner.Contains("complex");
        general = !skew && !banner.Contains("symmetric") && !banner.Contains("hermitian");
    }

    /// <summary>The words of the banner, if there is one.</summary>
    public static string[]? Banner(Preamble preamble) =>
        preamble.Comments.Find(comment =>
            comment.TrimStart('%', ' ').StartsWith("MatrixMarket ", StringComparison.OrdinalIgnoreCase)
            && comment[0] == '%'
        )
            is { } banner
            ? Preamble.Words(banner.ToLowerInvariant())
            : null;

    public void Read()
    {
        var pending = ReadSize();
        long read = 0;
        var (row, column, fewestFields) = (skew ? 2L : 1L, 1L, int.MaxValue);
        for (; pending || rows.Next(); pending = false)
        {
            if (rows.Tagged)
            {
                continue;
            }

            if (!dense)
            {
                if (rows.Count < 2 || (rows.Lines.Unfinished && read > 0 && rows.Count < fewestFields))
                {
                    throw rows.Bad("the entry is incomplete; complete it, or get the file again if it is cut off.");
                }

                fewestFields = Math.Min(fewestFields, rows.Count);
                zeros += Add(Index(0, height), Index(1, width), valueField: 2) ? 0 : 1;
                read++;
                continue;
            }

            // An array runs down the columns, and a symmetric one holds only its lower triangle.
            for (var field = 0; field < rows.Count; field += complex ? 2 : 1)
            {
                if (++read > entries)
                {
                    throw rows.Bad($"the array has more than its {entries} entries; correct line {sizeLine}.");
                }

                Add(row, column, field);
                (row, column) = row < height ? (row + 1, column) : (general ? 1 : column + (skew ? 2 : 1), column + 1);
            }
        }

        Finish(read);
    }

    private static long[]? Counts(string[] words) =>
        Array.ConvertAll(words, word => Numerals.TryInteger(word, out var count) ? count : -1) is var counts
        && Array.TrueForAll(counts, count => count >= 0)
            ? counts
            : null;

    /// <summary>Gives true if the size stood in a comment, so that the row just read is an entry.</summary>
    private bool ReadSize()
    {
        if (!rows.Next())
        {
            throw rows.Lines.Bad(
                "the file ends before the line with the matrix's size, so it is cut off; get it again."
            );
        }

        var (size, line) = (Counts(rows.Texts()), rows.Line);
        var commented = !dense && preamble.Comments.Count > 0 ? Counts(Preamble.Words(preamble.Comments[^1])) : null;
        var pending =
            commented is [_, _, _] && (size is not [_, _, _] || (commented[0] == commented[1] && size[0] != size[1]));
        if (pending)
        {
            (size, line) = (commented, preamble.CommentLines[^1]);
            size = size![0] != size[1] && size[1] == size[2] ? [size[1], size[2], size[0]] : size;
            draft.File.Notes.Add($"The matrix's size was taken from the comment on line {line}.");
        }

        if (size is null || size.Length != (dense ? 2 : 3))
        {
            throw rows.Bad(
                $"this line should hold the numbers of rows{(dense ? " and columns" : ", columns and entries")}, "
                    + $"within the limits; "
                    + $"correct it, or give {ReadOption.Format.Of(NetworkFormat.EdgeList)}."
            );
        }

        (height, width, sizeLine) = (size[0], size[1], line);
        draft.CheckDeclared(Math.Max(height, width), dense ? 0 : size[2], line);
        entries =
            !dense ? size[2]
            : general ? height * width
            : height * (height + (skew ? -1 : 1)) / 2;
        if (height != width && !general)
        {
            throw draft.File.Bad(
                line,
                $"a symmetric matrix cannot be {height} by {width}; correct the size or the banner."
            );
        }

        draft.Mirrored = general && height == width;
        return pending;
    }

    private long Index(int field, long most) =>
        (Numerals.TryPlain(rows[field], out var index) || Numerals.TryInteger(rows.Text(field), out index))
        && index >= 1
        && index <= most
            ? index
            : throw rows.Bad(
                $"{Quoted(rows.Text(field))} is not a {(field == 0 ? "row" : "column")} from 1 to {most}, "
                    + $"as line {sizeLine} declares; "
                    + $"correct it, or give {ReadOption.Format.Of(NetworkFormat.EdgeList)}."
            );

    private double Value(int field) =>
        Numerals.TryPlain(rows[field], out var whole) ? whole
        : Numerals.TryReal(rows.Text(field).Replace('D', 'E').Replace('d', 'e'), out var value) ? value
        : throw rows.Bad($"the value {Quoted(rows.Text(field))} is not a number; correct it.");

    private bool Add(long row, long column, int valueField)
    {
        var value = valueField < rows.Count ? Value(valueField) : 1;
        if (value == 0 && !(complex && Value(valueField + 1) != 0))
        {
            return false;
        }

        var weighted = draft.Options.WeightColumn is not null;
        if (weighted && (complex || valueField >= rows.Count))
        {
            throw rows.Bad(
                $"the weight is {(complex ? "a complex number" : "missing")}; give each entry a real value, "
                    + $"or leave out {ReadOption.Weight}."
            );
        }

        if (skew && weighted)
        {
            // The upper triangle holds the opposite values, so undirected they cancel.
            draft.AddValued(Key(2, column), Key(1, row), Direction.OneWay, -value);
        }

        var direction =
            skew && weighted ? Direction.OneWay
            : draft.Mirrored ? Direction.Unstated
            : Direction.BothWays;
        draft.AddValued(Key(1, row), Key(2, column), direction, value);
        return true;
    }

    private int Key(int mode, long index) =>
        height == width ? draft.Ids.Key(index) : draft.InMode(mode, Digits(index), sizeLine);

    private void Finish(long read)
    {
        if (read < entries)
        {
            throw rows.Lines.Bad(
                $"the file ends after {read} of the {entries} entries that line {sizeLine} declares, so it is cut off; "
                    + "get it again."
            );
        }

        if (read > entries)
        {
            draft.File.Notes.Add(
                $"Line {sizeLine} declares {entries} entries, but there are {read}, and all were read."
            );
        }

        if (zeros > 0)
        {
            draft.File.Notes.Add($"Read {Counted(zeros, "stored zero")} as no edge.");
        }

        draft.CheckBacked(height == width ? height : height + width, 0, sizeLine);
        for (long index = 1; draft.Rows > 0 && index <= Math.Max(height, width); index++)
        {
            Key(1, Math.Min(index, height));
            Key(2, Math.Min(index, width));
        }
    }
}
