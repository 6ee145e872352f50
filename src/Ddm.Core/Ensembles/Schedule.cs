namespace Ddm.Core;

/// <summary>Part <paramref name="Index"/> of <paramref name="Count"/>, from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(1, 1);
}

/// <summary>
/// Cuts jobs into numbered pieces: one block of runs for a team of jobs on the same graphs. The numbering depends on
/// the jobs alone, so processes that never meet can deal the pieces out among themselves.
/// </summary>
internal sealed class Schedule
{
    private readonly List<Tally[]> teams = [];
    private readonly List<long> firstPieces = [];
    private readonly Shard shard;

    public Schedule(List<Tally> tallies, Shard shard)
    {
        this.shard = shard;
        var all = 0L;
        foreach (var alike in tallies.GroupBy(tally => tally.Kind))
        {
            // Long blocks mean cheap runs. Up to 32 of those make a piece, which is enough to spread the shared costs.
            foreach (var team in alike.Chunk(Math.Max(1, alike.First().Job.BlockLength / 2)))
            {
                teams.Add(team);
                firstPieces.Add(all);
                all += team[0].Job.Blocks;
            }
        }

        Pieces = (all + shard.Count - shard.Index) / shard.Count;
        for (var piece = 0L; piece < Pieces; piece++)
        {
            var (team, block) = this[piece];
            Runs += team.Length * team[0].Job.RunsIn(block);
        }
    }

    /// <summary>The number of this shard's pieces.</summary>
    public long Pieces { get; }

    public long Runs { get; }

    public (Tally[] Team, int Block) this[long piece]
    {
        get
        {
            var number = (piece * shard.Count) + shard.Index - 1;
            var team = firstPieces.BinarySearch(number);
            team = team < 0 ? ~team - 1 : team;
            return (teams[team], (int)(number - firstPieces[team]));
        }
    }
}
