using System.Runtime.CompilerServices;

namespace Ddm.Core;

internal interface IStepper : IPath
{
    /// <summary>Whether agents may leave the <see cref="Frontier"/>, from the next resumption on.</summary>
    bool SkipsSettled { get; set; }

    /// <summary>Is told of the moves that a run's flips do not explain: those in turns or with limited attention.</summary>
    InfluenceTracer? Tracer { set; }

    /// <summary>What a rule gets as <see cref="Self.Random"/>.</summary>
    Rng Random { get; }

    /// <summary>Who is muted or forced at the present step, as a user's rule hears it.</summary>
    (bool[] Muted, sbyte[] Forced) Roles { get; }

    /// <summary>After a first move: the world's roles, which were those of the coming step, are the present ones.</summary>
    void NoteRoles();

    /// <summary>Step 0: gives the world the agents' first states, and the ledger their first stances.</summary>
    void Start(World world, Ledger ledger);
}

/// <summary>
/// Runs any rule as it is written. Unless they take turns, all agents move at once, from what they heard before.
/// </summary>
internal sealed partial class Stepper<TRule, TState> : IStepper
    where TRule : struct, IRule<TState>
{
    private readonly Rng random = new();
    private readonly Self<TState> me;
    private readonly Heard<TState> heard = new();
    private readonly HeardSums sums = new();
    private readonly Frontier frontier = new();
    private readonly AttentionFilter attention = new();
    private World world = null!;
    private Ledger ledger = null!;
    private TState[] states = [],
        nextStates = [];
    private int[] flipped = [];
    private bool[] muted = [];
    private sbyte[] forced = [];
    private Participation participation;
    private TRule rule;
    private bool anySilenced;

    public Stepper(Normals normals) => me = new() { Normals = normals, Random = random };

    public TRule Rule
    {
        get => rule;
        set => rule = value;
    }

    public bool SkipsSettled { get; set; }

    public InfluenceTracer? Tracer { get; set; }

    public bool IsSettled => SkipsSettled && frontier.IsEmpty;

    public Rng Random => random;

    public (bool[] Muted, sbyte[] Forced) Roles => (muted, forced);

    /// <summary>The agent whose turn it is, which also holds everybody's accumulators.</summary>
    public Self Me => me;

    private bool VisitsList => SkipsSettled || !participation.IsOfAll || attention.IsLimited;

    public void Start(World world, Ledger ledger)
    {
        var (setup, first) = (world.Setup, world.States<TState>());
        random.Start(setup.Seed, setup.Run, Purpose.Rule);
        Enter(world, ledger);
        try
        {
            StartAgents(first);
        }
        catch (Exception failure) when (setup.Cell.Dynamics.Code is not null && failure is not OutOfMemoryException)
        {
            throw RuleFailure.Of($"failed at the start, with \"{failure.Message}\"", world, me.Index, me.Step);
        }

        sums.Start(world, ledger);
        NoteRoles();
        Record(0, first);
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        Enter(world, ledger);
        world.States<TState>().AsSpan(0, world.Agents).CopyTo(Buffers.Reuse(ref states, world.Agents));
        Buffers.Reuse(ref nextStates, world.Agents);
        Buffers.Reuse(ref flipped, world.Agents);
        sums.Resume(world, ledger, step);
        anySilenced = world.Silenced.AsSpan(0, world.Agents).Contains(true);
        sums.Connect(heard);
        participation = new(world);
        attention.Resume(world);
        heard.Unheard = null;
        if (rule is Meeting<TState>)
        {
            GatherCrowd(step);
        }

        SwitchSources(step);
    }

    public void Advance(int step, int until)
    {
        for (var first = step; step < until && !IsSettled; step++)
        {
            try
            {
                if (TakesTurns)
                {
                    MoveInTurns(step);
                }
                else
                {
                    MoveTogether(step);
                }
            }
            catch (Exception failure)
                when (failure is FeedException
                    || (world.Setup.Cell.Dynamics.Code is not null && failure is not OutOfMemoryException)
                )
            {
                throw RuleFailure.Of(failure, world, me.Index, me.Step);
            }

            Record(step + 1, states);
            if (step == first)
            {
                NoteRoles();
            }
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step) => frontier.ListAll(VisitsList ? world.Agents : 0);

    public void Suspend(int step) => states.AsSpan(0, world.Agents).CopyTo(world.States<TState>());

    private void Enter(World world, Ledger ledger)
    {
        (this.world, this.ledger) = (world, ledger);
        me.Network = world.Setup.Cell.Network;
        me.Graph = world.Graph;
        me.Settings = world.Settings;
        me.Narratives = world.Setup.Cell.Narratives;
        me.Forced = world.Forced;
        me.Counts = ledger.Readings.Counts;
    }

    public void NoteRoles()
    {
        if (world.Setup.Cell.Dynamics.Code is not null || TakesTurns)
        {
            world.Silenced.AsSpan(0, world.Agents).CopyTo(Buffers.Reuse(ref muted, world.Agents));
            world.Forced.AsSpan(0, world.Agents).CopyTo(Buffers.Reuse(ref forced, world.Agents));
            (heard.Muted, heard.Forced) = (muted, forced);
        }
    }

    private void StartAgents(TState[] first)
    {
        var (stances, cell) = (world.Stances, world.Setup.Cell);
        me.Step = 0;

        var areAlike =
            !cell.Narratives.AreMany
            && rule.StartsAlike(world.Settings, anyStartingStances: cell.InitialStances.Length > 0);
        for (int agent = 0, agents = areAlike ? 1 : world.Agents; agent < agents; agent++)
        {
            (me.Index, me.Stance) = (agent, stances[agent]);
            first[agent] = rule.Start(me);
        }

        first.AsSpan(0, areAlike ? world.Agents : 0).Fill(first[0]);
    }

    private void MoveTogether(int step)
    {
        var flips = Move(step);
        sums.Show(step + 1, flips);
        if (SkipsSettled)
        {
            frontier.AddListeners(world.Graph, flips);
        }
        else
        {
            (states, nextStates) = (nextStates, states);
        }
    }

    /// <summary>Gives agents their next stances and states, and lists those who will show another stance.</summary>
    private ReadOnlySpan<int> Move(int step)
    {
        me.Step = step;
        me.Draws = StepDraws.At(world.Setup.KeyFor(Purpose.Dynamics), step);
        heard.States = states;
        if (VisitsList)
        {
            // Where agents are skipped, nobody reads a neighbour's state, so it can change in place.
            return MoveListed(participation.DrawsAt(step), SkipsSettled ? states : nextStates);
        }

        MoveAll(world.Stances.AsSpan(0, world.Agents));
        return FindFlips();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> MoveListed(StepDraws draws, TState[] next)
    {
        var (stances, sources, silenced) = (world.Stances, world.Forced, world.Silenced);
        var (allTakePart, attends) = (participation.IsOfAll, attention.IsLimited);
        var flips = 0;
        foreach (var agent in frontier.Take())
        {
            var former = stances[agent];
            var takesPart = allTakePart || participation.Includes(agent, draws.Bits(agent));
            me.HasDrawn = !takesPart;
            var chosen = takesPart ? Step(me, heard, agent, former, states[agent], attends ? agent : null) : former;
            next[agent] = takesPart ? me.State : states[agent];
            if (attends && takesPart)
            {
                Tracer?.Hear(me.Step + 1, agent, agent, heard.Unheard);
            }

            var isForced = sources[agent] != 0;
            var stance = isForced ? sources[agent] : chosen;
            stances[agent] = stance;
            frontier.PutBack(agent, stays: !SkipsSettled || stance != former || (me.HasDrawn && !isForced));
            flipped[flips] = agent;
            flips += (silenced[agent] ? 0 : stance) == sums.Shown[agent] ? 0 : 1;
        }

        return flipped.AsSpan(0, flips);
    }

    // Apart, so that all it needs stays in registers while a user's function is called.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveAll(Span<sbyte> stances)
    {
        var self = me;
        for (var agent = 0; agent < stances.Length; agent++)
        {
            stances[agent] = Step(self, heard, agent, stances[agent], states[agent], limitedMove: null);
            nextStates[agent] = self.State;
        }
    }

    // A move has a number only where attention is limited, which draws by it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private sbyte Step(Self<TState> self, Heard<TState> ears, int agent, int former, TState state, int? limitedMove)
    {
        (self.Index, self.Stance, self.State) = (agent, former, state);
        sums.Tell(agent, ears);
        if (limitedMove is { } move)
        {
            attention.Narrow(self, ears, move);
        }

        var stance = rule.Step(self, ears);
        return (uint)(stance + 1) <= 2 || self.Narratives.Has(stance)
            ? (sbyte)stance
            : throw new InvalidStanceException(stance, self.Narratives);
    }

    private void ForceSources()
    {
        foreach (var source in new Sharers(world.Forced.AsSpan(0, world.Agents)))
        {
            world.Stances[source] = world.Forced[source];
        }
    }

    /// <summary>Forces the sources, and lists the agents who will show another stance.</summary>
    private ReadOnlySpan<int> FindFlips()
    {
        ForceSources();
        var stances = world.Stances.AsSpan(0, world.Agents);
        var flips = 0;
        if (anySilenced || !stances.SequenceEqual(sums.Shown.AsSpan(0, stances.Length)))
        {
            var (silenced, shown) = (world.Silenced, sums.Shown);
            for (var agent = 0; agent < stances.Length; agent++)
            {
                flipped[flips] = agent;
                flips += (silenced[agent] ? 0 : stances[agent]) == shown[agent] ? 0 : 1;
            }
        }

        return flipped.AsSpan(0, flips);
    }

    private void Record(int step, TState[] all)
    {
        if (ledger.Confidences is { } confidences && world.Setup.Cell.Dynamics.HasConfidence)
        {
            for (var agent = 0; agent < world.Agents; agent++)
            {
                confidences.Set(
                    step,
                    agent,
                    all is double[] numbers ? numbers[agent] : Convert.ToDouble(all[agent], null)
                );
            }
        }
    }
}
