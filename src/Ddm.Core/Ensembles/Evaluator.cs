namespace Ddm.Core;

/// <summary>The one way to evaluate cells: shares jobs among threads, and saves and reuses blocks of runs.</summary>
internal sealed class Evaluator
{
    // Their moments take a megabyte. A piece with more values is saved less often, to spare the disk.
    private const int ValuesInOneSaving = 40_000;

    private long computed,
        reused;

    public int Threads { get; init; } = Workers.Available;

    /// <summary>Without checkpoints, nothing is saved.</summary>
    public Checkpoints? Checkpoints { get; init; }

    /// <summary>How long a thread works before it saves and reports the runs that it has finished.</summary>
    public TimeSpan SaveEvery { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Stands for the script's files and arguments, in the keys of jobs that call a user's function.</summary>
    public Func<string> InputsKey { get; set; } = () => "";

    /// <summary>Stands for the script's text as well. It replaces a function's code where a key lacks that.</summary>
    public Func<string> ScriptKey { get; set; } = () => "";

    /// <summary>Told how many runs are done, and of how many: first with none, then from any thread.</summary>
    public Action<long, long>? Progress { get; set; }

    /// <summary>Ends the work before the next run, by <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Stop { get; set; }

    public long ComputedRuns => Interlocked.Read(ref computed);

    /// <summary>The runs that were saved for all the jobs that asked for them.</summary>
    public long ReusedRuns => Interlocked.Read(ref reused);

    /// <summary>One sample for each job. A run is computed once, however many jobs ask for it.</summary>
    public Ensemble[] Evaluate(IReadOnlyList<Job> jobs)
    {
        var tallies = Tallies(jobs, out var distinct);
        Work(new Agenda(distinct, Threads), join: true);
        return Array.ConvertAll(tallies, tally => tally.Total);
    }

    /// <summary>Computes and saves one shard's part of the jobs, for a later <see cref="Evaluate"/> to find.</summary>
    public void Save(IReadOnlyList<Job> jobs, Shard shard)
    {
        Tallies(jobs, out var distinct);
        Work(new Agenda(distinct, shard), join: false);
    }

    /// <summary>How many of the runs of one shard's part are not saved yet.</summary>
    public long Missing(IReadOnlyList<Job> jobs, Shard shard)
    {
        Tallies(jobs, out var distinct);
        var agenda = new Agenda(distinct, shard);
        var missing = 0L;
        for (var piece = 0L; piece < agenda.Pieces; piece++)
        {
            var runs = agenda[piece];
            missing += Open(runs)
                .Sum(blocks =>
                    Enumerable
                        .Range(runs.First, runs.End - runs.First)
                        .Count(index => Array.Exists(blocks, block => block.Lacks(index)))
                );
        }

        return missing;
    }

    /// <summary>For each cell of a piece, the blocks of all its jobs.</summary>
    private OpenBlock[][] Open(Piece piece) =>
        Array.ConvertAll(piece.Team, cell =>
            cell.Tallies.SelectMany(tally => OpenBlock.Within(piece, tally, Checkpoints)).ToArray()
        );

    private Tally[] Tallies(IReadOnlyList<Job> jobs, out List<SharedRuns> distinct)
    {
        Dictionary<UInt128, Tally> known = new(jobs.Count);
        Dictionary<(long, int, int, string), int> kinds = [];
        Dictionary<(int, Engine, string), SharedRuns> cells = [];
        var tallies = new Tally[jobs.Count];
        Lazy<string> inputs = new(InputsKey),
            script = new(ScriptKey);
        distinct = [];
        for (var i = 0; i < jobs.Count; i++)
        {
            var job = jobs[i].Held();
            var key = job.Key;
            var withRuns = new Fingerprint().Add<int>([job.FirstRun, job.Runs]).Add(key).Value;
            if (!known.TryGetValue(withRuns, out var tally))
            {
                var savedAs = Checkpoints is null ? default : SavedAs(Checkpoints, job, key, inputs, script);
                tally = new Tally(jobs[i], savedAs);
                known[withRuns] = tally;
                var kind = (job.Seed, job.FirstRun, job.Runs, job.Cell.NetworkKey);
                kinds.TryAdd(kind, kinds.Count);

                // A method's million cells each have one probe, and their keys would fill the memory.
                var cell = (kinds[kind], job.Engine, jobs[i].HoldsCell ? job.Cell.Key : "");
                if (jobs[i].HoldsCell && cells.TryGetValue(cell, out var shared) && LookAlike(shared.Job, job))
                {
                    shared.Tallies = [.. shared.Tallies, tally];
                }
                else
                {
                    cells[cell] = new SharedRuns(tally, kinds[kind]);
                    distinct.Add(cells[cell]);
                }
            }

            tallies[i] = tally;
        }

        return tallies;
    }

    /// <summary>Whether no probe can tell two cells with one key apart, as by their agents' attributes.</summary>
    private static bool LookAlike(Job one, Job other) =>
        one.Cell == other.Cell || KeyV1.IdleSettings(one.Cell) == KeyV1.IdleSettings(other.Cell);

    private static UInt128 SavedAs(Checkpoints saved, Job job, string key, Lazy<string> inputs, Lazy<string> script)
    {
        if (!job.HasOwnCode)
        {
            return new Fingerprint().Add(key).Add("").Value;
        }

        // Version 0.1 knew a function by its script's text, and what it saved for this very text still holds.
        var byText = new Fingerprint().Add(Fingerprint.WithoutCode(key)).Add(script.Value).Value;
        var knowsCode =
            (!job.Cell.HasOwnCode || Fingerprint.HasCode(job.Cell.Key))
            && (!job.Probe.HasOwnCode || Fingerprint.HasCode(job.Probe.Key));
        return knowsCode && saved.Longest(byText, job.FirstRun, job.Runs) == 0
            ? new Fingerprint().Add(key).Add(inputs.Value).Value
            : byText;
    }

    private void Work(Agenda agenda, bool join)
    {
        var (done, total) = (0L, agenda.Runs);
        void Report(long runs) => Progress?.Invoke(Interlocked.Add(ref done, runs), total);
        Report(0);
        Workers.Share(agenda.Pieces, Threads, (run, piece) => Compute(run, agenda[piece], join, Report));
    }

    /// <summary>A team's cells take turns at each run, and so share its graph and its noise.</summary>
    private void Compute(Run run, Piece piece, bool join, Action<long> report)
    {
        var (team, blocks) = (piece.Team, Open(piece));
        var all = blocks.SelectMany(own => own).ToList();
        var jobs = new Job?[team.Length];
        var values = new double[all.Max(block => block.Probe.Width)];
        var pause = SaveEvery * (1 + (all.Sum(block => (double)block.Probe.Width) / ValuesInOneSaving));
        var (performed, found, lastSaved) = (0L, 0L, Environment.TickCount64);
        for (var index = piece.First; index < piece.End; index++)
        {
            for (var member = 0; member < team.Length; member++)
            {
                if (!Perform(member, index))
                {
                    found++;
                    continue;
                }

                performed++;
                if (Environment.TickCount64 - lastSaved >= pause.TotalMilliseconds)
                {
                    SaveAndReport();
                }
            }
        }

        SaveAndReport();
        if (join)
        {
            all.ForEach(block => block.Join());
        }

        // Computes a run if some job lacks it, and says whether one did.
        bool Perform(int member, int index)
        {
            var (cell, isPerformed) = (team[member], false);
            foreach (var block in blocks[member])
            {
                if (!block.Lacks(index))
                {
                    continue;
                }

                Stop.ThrowIfCancellationRequested();
                var job = jobs[member] ??= cell.Job.Held();
                try
                {
                    if (!isPerformed)
                    {
                        run.Perform(job.Cell, job.Seed, index, job.Engine, cell.Wanted, keepNoise: team.Length > 1);
                        isPerformed = true;
                    }

                    block.Probe.Measure(run, values.AsSpan(0, block.Probe.Width));
                }
                catch (Exception failure)
                    when ((job.HasOwnCode || block.Probe.HasOwnCode) && Culprit.Place(failure, job.Cell, index))
                {
                    throw;
                }

                block.Sample.Add(values.AsSpan(0, block.Probe.Width));
                if (run.Wanted != cell.Wanted)
                {
                    cell.Wanted = run.Wanted;
                }
            }

            return isPerformed;
        }

        void SaveAndReport()
        {
            all.ForEach(block => block.Save());
            Checkpoints?.Flush();
            Interlocked.Add(ref computed, performed);
            Interlocked.Add(ref reused, found);
            report(performed + found);
            (performed, found) = (0, 0);
            lastSaved = Environment.TickCount64;
        }
    }
}
