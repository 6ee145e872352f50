namespace Ddm.Core;

/// <summary>Part <paramref name="Index"/> of <paramref name="Count"/>, from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(1, 1);
}

/// <summary>The runs from <paramref name="First"/> up to <paramref name="End"/>, of cells on the same graphs.</summary>
internal readonly record struct Piece(SharedRuns[] Team, int First, int End)
{
    public long Runs => (long)Team.Length * (End - First);
}

/// <summary>
/// Cuts jobs into numbered pieces: one block of runs for a team of cells on the same graphs. The numbering depends on
/// the jobs alone, so processes that never meet can deal the pieces out among themselves. One that does all the work
/// may form larger teams, which changes no sum.
/// </summary>
internal sealed class Agenda
{
    // With fewer pieces for each shard, dealing them out whole would leave some shards with little or nothing.
    private const int FewestPiecesEach = 2;

    // Larger teams must leave each thread so many pieces, and may not multiply the memory of wide probes.
    private const int PiecesForEachThread = 16,
        MostTeamsInOne = 4,
        WidestProbe = 256;

    private readonly List<SharedRuns[]> teams = [];
    private readonly List<long> firstPieces = [];
    private readonly List<Piece>? slice;
    private readonly Shard shard;

    public Agenda(List<SharedRuns> cells, Shard shard)
        : this(cells, shard, threads: int.MaxValue) { }

    /// <summary>All the work, for so many threads.</summary>
    public Agenda(List<SharedRuns> cells, int threads)
        : this(cells, Shard.Whole, threads) { }

    private Agenda(List<SharedRuns> cells, Shard shard, int threads)
    {
        this.shard = shard;
        var all = 0L;
        foreach (var alike in cells.GroupBy(cell => (cell.Graphs, cell.BlockLength)))
        {
            // Long blocks mean cheap runs. Up to 32 of those make a team, to spread the costs that they share.
            var size = Math.Max(1, alike.Key.BlockLength / 2);
            var pieces = (long)alike.Count() * alike.First().Job.Runs / (size * alike.Key.BlockLength);
            var spare =
                size > 1 && alike.All(cell => cell.Width <= WidestProbe) ? pieces / PiecesForEachThread / threads : 1;
            foreach (var team in alike.Chunk(size * (int)Math.Clamp(spare, 1, MostTeamsInOne)))
            {
                teams.Add(team);
                firstPieces.Add(all);
                all += ((team[0].Job.Runs - 1) / alike.Key.BlockLength) + 1;
            }
        }

        if (shard.Count > 1 && all < FewestPiecesEach * shard.Count)
        {
            slice = Slice([.. Enumerable.Range(0, (int)all).Select(number => Numbered(number))]);
        }

        Pieces = slice?.Count ?? (all + shard.Count - shard.Index) / shard.Count;
        for (var piece = 0L; piece < Pieces; piece++)
        {
            Runs += this[piece].Runs;
        }
    }

    /// <summary>The number of this shard's pieces.</summary>
    public long Pieces { get; }

    public long Runs { get; }

    public Piece this[long piece] => slice?[(int)piece] ?? Numbered((piece * shard.Count) + shard.Index - 1);

    private Piece Numbered(long number)
    {
        var team = firstPieces.BinarySearch(number);
        team = team < 0 ? ~team - 1 : team;
        var (job, length) = (teams[team][0].Job, teams[team][0].BlockLength);
        var before = (int)(number - firstPieces[team]) * length;
        var first = job.FirstRun + before;
        return new(teams[team], first, first + Math.Min(length, job.Runs - before));
    }

    /// <summary>Lays all runs in a row, cell after cell in each piece, and takes this shard's stretch.</summary>
    private List<Piece> Slice(Piece[] all)
    {
        var runs = all.Sum(piece => piece.Runs);
        var (from, to) = (Edge(shard.Index - 1), Edge(shard.Index));
        List<Piece> own = [];
        foreach (var (team, first, end) in all)
        {
            foreach (var member in team)
            {
                var length = end - first;
                if (Math.Max(from, 0) < Math.Min(to, length))
                {
                    own.Add(new([member], first + (int)Math.Max(from, 0), first + (int)Math.Min(to, length)));
                }

                from -= length;
                to -= length;
            }
        }

        return own;

        long Edge(int shards) => ((runs * shards) + shard.Count - 1) / shard.Count;
    }
}
