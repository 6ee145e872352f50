namespace Ddm.Core;

/// <summary>The one way to evaluate cells: shares jobs among threads, and saves and reuses their blocks of runs.</summary>
internal sealed class Evaluator
{
    private long computed, reused;

    public int Threads { get; init; } = Workers.Available;

    /// <summary>Without checkpoints, nothing is saved.</summary>
    public Checkpoints? Checkpoints { get; init; }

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
            var (team, block) = schedule[piece];
            foreach (var tally in team)
            {
                var runs = tally.Job.RunsIn(block);
                missing += runs - (Checkpoints?.Longest(tally.SavedAs, tally.Job.FirstOf(block), runs) ?? 0);
            }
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
        Progress?.Invoke(0, total);
        Workers.Share(schedule.Pieces, Threads, (run, piece) =>
        {
            var (team, block) = schedule[piece];
            var samples = Compute(run, team, block);
            for (var member = 0; join && member < team.Length; member++)
            {
                team[member].Add(block, samples[member]);
            }

            Progress?.Invoke(Interlocked.Add(ref done, team.Length * samples[0].Runs), total);
        });
    }

    /// <summary>One block of a team's jobs. They take turns at each run, and so share its graph and its noise.</summary>
    private Ensemble[] Compute(Run run, Tally[] team, int block)
    {
        var (first, runs) = (team[0].Job.FirstOf(block), team[0].Job.RunsIn(block));
        var samples = Array.ConvertAll(team, tally => Checkpoints?.Load(tally.SavedAs, first, runs) is { } found
            ? Ensemble.FromBytes(tally.Job.Probe, found.Runs, found.Payload)
            : new(tally.Job.Probe));
        var saved = Array.ConvertAll(samples, sample => sample.Runs);
        var jobs = new Job?[team.Length];
        var values = new double[team.Max(tally => tally.Job.Probe.Width)];
        for (var index = 0; index < runs; index++)
        {
            for (var member = 0; member < team.Length; member++)
            {
                if (index >= saved[member])
                {
                    var (tally, job) = (team[member], jobs[member] ??= team[member].Job.Held());
                    try
                    {
                        run.Perform(job.Cell, job.Seed, first + index, job.Engine, tally.Wanted, keepNoise: team.Length > 1);
                        job.Probe.Measure(run, values.AsSpan(0, job.Probe.Width));
                    }
                    catch (Exception failure) when (job.HasOwnCode && Culprit.Place(failure, job.Cell.Description, first + index))
                    {
                        throw;
                    }

                    samples[member].Add(values.AsSpan(0, job.Probe.Width));
                    if (run.Wanted != tally.Wanted)
                    {
                        tally.Wanted = run.Wanted;
                    }
                }
            }
        }

        for (var member = 0; member < team.Length; member++)
        {
            Interlocked.Add(ref reused, saved[member]);
            Interlocked.Add(ref computed, runs - saved[member]);
            if (saved[member] < runs)
            {
                Checkpoints?.Save(team[member].SavedAs, first, runs, samples[member].Bytes);
            }
        }

        Checkpoints?.Flush();
        return samples;
    }
}
