namespace Ddm.Core;

/// <summary>Leads a run from step 0 to T. It stops its path wherever sources switch or the world changes.</summary>
internal abstract class SteppingEngine : IEngine, IRuleVisitor<IStepper>
{
    private readonly World world = new();
    private readonly Timeline timeline = new();
    private readonly Dictionary<Type, IStepper> steppers = [];
    private InfluenceTracer? influence;

    protected abstract Normals Normals { get; }

    public void Run(RunSetup setup, Ledger ledger)
    {
        var cell = setup.Cell;
        world.Begin(setup);
        timeline.Begin(world, ledger);
        ledger.Readings.Begin(world);
        Start(setup);
        var stepper = cell.Dynamics.Accept(this);
        var tracer = ledger.Keeps(Detail.Trees) ? influence ??= new() : null;
        stepper.Tracer = tracer;
        stepper.Start(world, ledger);
        tracer?.Begin(world, ledger);
        var path = Choose(world, stepper);
        path.Resume(world, ledger, 0);
        var hasReadings = cell.Dynamics.Readings.Length > 0 && ledger.Keeps(Detail.LastReadings);
        var readsEachStep = hasReadings && ledger.Keeps(Detail.Readings);
        if (readsEachStep)
        {
            Read(path, ledger, 0);
        }

        var nextSwitch = cell.NextSwitch(0);
        for (var step = 0; step < cell.Steps; )
        {
            var changes = timeline.Happen(step, path);
            if (changes)
            {
                path.Suspend(step);
                tracer?.Suspend(step);
                timeline.Refresh(step);
                tracer?.Resume();
                var former = path;
                path = Choose(world, stepper);
                if (path == former)
                {
                    path.Continue(world, ledger, step);
                }
                else
                {
                    path.Resume(world, ledger, step);
                }
            }

            if (step + 1 == nextSwitch)
            {
                setup.Sources.Force(step + 1, world.Forced);
                path.SwitchSources(step);
                tracer?.SwitchSources();
                nextSwitch = cell.NextSwitch(step + 1);
            }

            var until =
                changes || tracer is not null || (readsEachStep && !path.IsSettled)
                    ? step + 1
                    : (int)Math.Min(Math.Min(cell.Steps, nextSwitch - 1), timeline.Next(step));
            timeline.NoteCampaigns(step + 1);
            path.Advance(step, until);
            step = until;
            tracer?.Follow(step);
            if (changes)
            {
                // New ties change the metrics, with or without a flip.
                ledger.Close(step);
            }

            if (readsEachStep || (hasReadings && step == cell.Steps))
            {
                Read(path, ledger, step);
            }
        }

        path.Finish(cell.Steps);
    }

    IStepper IRuleVisitor<IStepper>.Visit<TRule, TState>(TRule rule)
    {
        if (!steppers.TryGetValue(typeof(TRule), out var stepper))
        {
            stepper = new Stepper<TRule, TState>(Normals);
            steppers[typeof(TRule)] = stepper;
        }

        ((Stepper<TRule, TState>)stepper).Rule = rule;
        return stepper;
    }

    /// <summary>Starts the run's noise.</summary>
    protected abstract void Start(RunSetup setup);

    /// <summary>The path for the world as it is now. Neither the future nor the machine may play a part.</summary>
    protected abstract IPath Choose(World world, IStepper stepper);

    private static void Read(IPath path, Ledger ledger, int step)
    {
        path.Suspend(step);
        ledger.Readings.Record(step);
    }
}
