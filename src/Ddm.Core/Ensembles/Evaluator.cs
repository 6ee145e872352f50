namespace Ddm.Core;

/// <summary>The one way to evaluate cells: shares jobs among threads, and saves and reuses their blocks of runs.</summary>
internal sealed class Evaluator
{
    // Their moments take a megabyte. A piece with more values is saved less often, to spare the disk.
    private const int ValuesInOneSaving = 40_000;

    private long computed, reused;

    public int Threads { get; init; } = Workers.Available;

    /// <summary>Without checkpoints, nothing is saved.</summary>
    public Checkpoints? Checkpoints { get; init; }

    /// <summary>How long a thread works before it saves and reports the runs that it has finished.</summary>
    public TimeSpan SaveEvery { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Stands for the files and arguments that the script has read, in the keys of jobs that call a user's function.</summary>
    public Func<string> InputsKey { get; set; } = () => "";

    /// <summary>Stands for the script's text as well. It takes the place of a function's code where a key lacks that.</summary>
    public Func<string> ScriptKey { get; set; } = () => "";

    /// <summary>Told how many runs are done, and of how many: first with none, then from any thread.</summary>
    public Action<long, long>? Progress { get; set; }

    public long ComputedRuns => Interlocked.Read(ref computed);

    public long ReusedRuns => Interlocked.Read(ref reused);

    /// <summary>One sample for each job. Equal jobs are computed once.</summary>
    public Ensemble[] Evaluate(IReadOnlyList<Job> jobs)
    {
        var tallies = Tallies(jobs, out var distinct);
        Work(new Schedule(distinct, Shard.Whole), join: true);
        return Array.ConvertAll(tallies, tally => tally.Total);
    }

    /// <summary>Computes and saves one shard's part of the jobs, for a later <see cref="Evaluate"/> to find.</summary>
    public void Save(IReadOnlyList<Job> jobs, Shard shard)
    {
        Tallies(jobs, out var distinct);
        Work(new Schedule(distinct, shard), join: false);
    }

    /// <summary>How many of the runs of one shard's part are not saved yet.</summary>
    public long Missing(IReadOnlyList<Job> jobs, Shard shard)
    {
        Tallies(jobs, out var distinct);
        var schedule = new Schedule(distinct, shard);
        var missing = 0L;
        for (var piece = 0L; piece < schedule.Pieces; piece++)
        {
            var (team, first, end) = schedule[piece];
            missing += team.Sum(tally => Math.Max(0, end - new OpenBlock(tally, first, Checkpoints).Next));
        }

        return missing;
    }

    private Tally[] Tallies(IReadOnlyList<Job> jobs, out List<Tally> distinct)
    {
        Dictionary<UInt128, Tally> known = new(jobs.Count);
        Dictionary<(long, int, int, int, string), int> kinds = [];
        var tallies = new Tally[jobs.Count];
        Lazy<string> inputs = new(InputsKey), script = new(ScriptKey);
        distinct = [];
        for (var i = 0; i < jobs.Count; i++)
        {
            var job = jobs[i].Held();
            var key = job.Key;
            var withRuns = new Fingerprint().Add<int>([job.FirstRun, job.Runs]).Add(key).Value;
            if (!known.TryGetValue(withRuns, out var tally))
            {
                var kind = (job.Seed, job.FirstRun, job.Runs, job.BlockLength, job.Cell.NetworkKey);
                kinds.TryAdd(kind, kinds.Count);
                distinct.Add(known[withRuns] = tally = new Tally(jobs[i], Checkpoints is null ? default : SavedAs(Checkpoints, job, key, inputs, script), kinds[kind]));
            }

            tallies[i] = tally;
        }

        return tallies;
    }

    private static UInt128 SavedAs(Checkpoints saved, Job job, string key, Lazy<string> inputs, Lazy<string> script)
    {
        if (!job.HasOwnCode)
        {
            return new Fingerprint().Add(key).Add("").Value;
        }

        // Version 0.1 knew a function by its script's text, and what it saved for this very text still holds.
        var byText = new Fingerprint().Add(Fingerprint.WithoutCode(key)).Add(script.Value).Value;
        var knowsCode = (!job.Cell.HasOwnCode || Fingerprint.HasCode(job.Cell.Key)) && (!job.Probe.HasOwnCode || Fingerprint.HasCode(job.Probe.Key));
        return knowsCode && saved.Longest(byText, job.FirstRun, job.Runs) == 0 ? new Fingerprint().Add(key).Add(inputs.Value).Value : byText;
    }

    private void Work(Schedule schedule, bool join)
    {
        var (done, total) = (0L, schedule.Runs);
        void Report(long runs) => Progress?.Invoke(Interlocked.Add(ref done, runs), total);
        Report(0);
        Workers.Share(schedule.Pieces, Threads, (run, piece) => Compute(run, schedule[piece], join, Report));
    }

    /// <summary>A team's jobs take turns at each run, and so share its graph and its noise.</summary>
    private void Compute(Run run, Piece piece, bool join, Action<long> report)
    {
        var team = piece.Team;
        var blocks = Array.ConvertAll(team, tally => new OpenBlock(tally, piece.First, Checkpoints));
        var jobs = new Job?[team.Length];
        var values = new double[team.Max(tally => tally.Job.Probe.Width)];
        var pause = SaveEvery * (1 + (team.Sum(tally => (double)tally.Job.Probe.Width) / ValuesInOneSaving));
        var (performed, found, lastSaved) = (0L, 0L, Environment.TickCount64);
        for (var index = piece.First; index < piece.End; index++)
        {
            for (var member = 0; member < team.Length; member++)
            {
                if (index < blocks[member].Next)
                {
                    found++;
                    continue;
                }

                var (tally, job) = (team[member], jobs[member] ??= team[member].Job.Held());
                try
                {
                    run.Perform(job.Cell, job.Seed, index, job.Engine, tally.Wanted, keepNoise: team.Length > 1);
                    job.Probe.Measure(run, values.AsSpan(0, job.Probe.Width));
                }
                catch (Exception failure) when (job.HasOwnCode && Culprit.Place(failure, job.Cell.Description, index))
                {
                    throw;
                }

                blocks[member].Sample.Add(values.AsSpan(0, job.Probe.Width));
                if (run.Wanted != tally.Wanted)
                {
                    tally.Wanted = run.Wanted;
                }

                performed++;
                if (Environment.TickCount64 - lastSaved >= pause.TotalMilliseconds)
                {
                    SaveAndReport();
                }
            }
        }

        SaveAndReport();
        for (var member = 0; join && member < team.Length; member++)
        {
            team[member].Add(blocks[member].Number, blocks[member].Sample);
        }

        void SaveAndReport()
        {
            Array.ForEach(blocks, block => block.Save());
            Checkpoints?.Flush();
            Interlocked.Add(ref computed, performed);
            Interlocked.Add(ref reused, found);
            report(performed + found);
            (performed, found, lastSaved) = (0, 0, Environment.TickCount64);
        }
    }
}
