using System.Numerics;
using System.Runtime.CompilerServices;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// A rule that has a <see cref="Formula"/>. Calling it for each agent costs several times its arithmetic, so one
/// compiled loop moves whole vectors of agents. The numbers and the draws are those of the calls.
/// </summary>
internal sealed unsafe class FormulaPath : IPath
{
    // So many agents take their draws at once, or fewer if the tape is too short for that.
    private const int Batch = 2 * Block.Agents;

    // A line more, so that columns do not share the cache's sets.
    private const int Gap = 8;

    // The conviction acts only at the start.
    private static readonly PathScope Scope = new(
        OneWayTies | Silencing | Weights | Broadcasts | Policies,
        AgentSetting.Activity,
        AgentSetting.Conviction
    );

    private readonly NoiseTape noise;
    private readonly ShownStances stances = new();
    private readonly WeighedStances weighed;
    private readonly Participants participants = new(Batch);

    // The uniform draws of a batch in their order, then each draw by agent, and three vectors about a failure.
    private readonly Aligned<double> drawn = new(Batch * Formula.MostDraws),
        dealt = new(2 * Batch * Formula.MostDraws),
        failure = new(3 * Vector<double>.Count);
    private readonly Aligned<TieCursor> cursor = new(1);

    // The inputs whose places change from step to step, and from batch to batch.
    private readonly List<int> ofStep = [],
        ofBatch = [];
    private Aligned<double> stateColumns,
        settingColumns;
    private Aligned<byte> marks;
    private Aligned<int> offsets;
    private Aligned<nint> slots;
    private InputForm[] forms = [];
    private Formula formula = null!;
    private FormulaLoop loop = null!;
    private IStepper stepper = null!;
    private World world = null!;
    private Ledger ledger = null!;
    private nint stride;
    private bool isWeighed;

    // They are the same, unless neighbours read the states.
    private double* states,
        nextStates;

    public FormulaPath(NoiseTape noise) => (this.noise, weighed) = (noise, new(stances.Own));

    /// <summary>A policy is a user's code too, and might change what the rule reads.</summary>
    public bool IsOutdated => !formula.IsCurrent;

    private nint* Inputs => slots.Start + (int)Outputs.Count + formula.States.Length;

    /// <summary>This path, if it suits the world. The stepper has the rule's random numbers and the roles.</summary>
    public IPath? For(World world, Delegate step, IStepper stepper)
    {
        var cell = world.Setup.Cell;
        if (
            cell.Steps > Formula.MostSteps
            || Formula.Of(step) is not { } found
            || !Scope.Covers(world, found.Implements)
            || !Array.TrueForAll(found.Settings, cell.Dynamics.Settings.Contains)
            || !stances.Suits(world)
        )
        {
            return null;
        }

        (formula, this.stepper, stride) = (found, stepper, (world.Agents + (2 * Gap) - 1) & -Gap);
        var size = checked((int)stride * found.States.Length);
        stateColumns.Reuse(checked(found.HasLoops ? 2 * size : size)).Clear();
        states = stateColumns.Start;
        nextStates = found.HasLoops ? states + size : states;
        return found.Layout.Unpack(world.AnyStates, world.Agents, states, stride) ? this : null;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        isWeighed = world.Graph.IsWeighted || world.Broadcast is not null;
        if (isWeighed)
        {
            weighed.Resume(world, ledger, step);
        }
        else
        {
            stances.Resume(world, ledger, step);
        }

        SwitchSources(step);
        participants.Resume(world);
        if (formula.HasLoops)
        {
            var padded = offsets.Reuse((int)stride);
            world.Graph.HeardOffsets.AsSpan(0, world.Agents).CopyTo(padded);
            padded[world.Agents..].Clear();
            cursor.Start->Offsets = offsets.Start;
            cursor.Start->LastTie = world.Graph.Arcs - 1;
        }

        Connect();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        for (var first = step; step < until; step++)
        {
            Move(step);
            TakeStances();
            if (isWeighed)
            {
                weighed.Show(step + 1);
            }
            else
            {
                stances.Show(step + 1);
            }

            if (ledger.Confidences is { } confidences && world.Setup.Cell.Dynamics.HasConfidence)
            {
                confidences.Set(step + 1, new Span<double>(states, world.Agents));
            }

            if (step == first)
            {
                stepper.NoteRoles();
            }
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step) => stances.Forced.Read(world.Forced.AsSpan(0, world.Agents));

    public void Suspend(int step)
    {
        stances.Own.Write(world.Stances.AsSpan(0, world.Agents));
        formula.Layout.Pack(world.AnyStates, world.Agents, states, stride);
    }

    private static (InputForm, nint) Shared(double value) =>
        (InputForm.Shared, (nint)BitConverter.DoubleToInt64Bits(value));

    /// <summary>Tells the loop where its inputs and outputs are, and takes the one that is compiled for their forms.</summary>
    private void Connect()
    {
        var inputs = formula.Inputs;
        slots.Reuse((int)Outputs.Count + formula.States.Length + inputs.Length);
        var room = StanceBits.Padded(world.Agents) / Vector<double>.Count;
        marks.Reuse(2 * room);
        slots.Start[(int)Outputs.Plus] = (nint)marks.Start;
        slots.Start[(int)Outputs.Minus] = (nint)(marks.Start + room);
        for (var output = Outputs.Fails; output < Outputs.Count; output++)
        {
            slots.Start[(int)output] = (nint)(failure.Start + ((output - Outputs.Fails) * Vector<double>.Count));
        }

        var varying = 0;
        foreach (var setting in formula.Settings)
        {
            varying += world.Settings[setting].Varies ? 1 : 0;
        }

        settingColumns.Reuse(checked(varying * (int)stride));
        var free = settingColumns.Start;
        var chosen = Buffers.Reuse(ref forms, inputs.Length);
        ofStep.Clear();
        ofBatch.Clear();
        for (var index = 0; index < inputs.Length; index++)
        {
            (chosen[index], Inputs[index]) = Place(inputs[index], ref free);
            if (Inputs[index] == 0 && inputs[index].Operation is not Operation.Constant and not Operation.Setting)
            {
                (
                    inputs[index].Operation is Operation.Normal or Operation.Uniform or Operation.TakesPart
                        ? ofBatch
                        : ofStep
                ).Add(index);
            }
        }

        loop = formula.Loop(chosen);
    }

    /// <summary>Where an input is. That is 0 for one that moves.</summary>
    private (InputForm, nint) Place(RuleTerm input, ref double* free)
    {
        if (input.Source is AgentSetting setting && world.Settings[setting] is var values)
        {
            if (!values.Varies)
            {
                return Shared(values[0]);
            }

            values.All.CopyTo(new(free, world.Agents));
            free += stride;
            return (InputForm.Doubles, (nint)(free - stride));
        }

        return input.Operation switch
        {
            Operation.Constant => Shared(input.Value),
            Operation.ShowsPlus => (InputForm.Bits, (nint)stances.Own.Plus),
            Operation.ShowsMinus => (InputForm.Bits, (nint)stances.Own.Minus),
            Operation.ForcedPlus => (InputForm.Bits, (nint)stances.Forced.Plus),
            Operation.ForcedMinus => (InputForm.Bits, (nint)stances.Forced.Minus),
            Operation.TakesPart => participants.AreAll ? (InputForm.Always, 1) : (InputForm.Bits, 0),
            >= Operation.Plus and <= Operation.Broadcast when isWeighed => (
                InputForm.Doubles,
                (nint)weighed.Column(input.Operation)
            ),
            Operation.Plus => (InputForm.LowHalves, (nint)stances.Counts),
            Operation.Minus => (InputForm.HighHalves, (nint)stances.Counts),
            Operation.Weight or Operation.Ties => (InputForm.LowHalves, (nint)stances.Ties),
            Operation.Step or Operation.Broadcast => Shared(0),
            Operation.State or Operation.Uniform => (InputForm.Doubles, 0),
            Operation.Normal => (InputForm.Floats, 0),
            Operation.OtherIndex => (InputForm.Speakers, 0),
            Operation.OtherState => (InputForm.SpeakersDoubles, 0),
            Operation.OtherWeight => world.Graph.IsWeighted ? (InputForm.TiesDoubles, 0) : Shared(1),
            _ => (InputForm.SpeakersBytes, 0),
        };
    }

    /// <summary>Gives all agents their next states, and marks their next stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int step)
    {
        var (graph, roles) = (world.Graph, stepper.Roles);
        fixed (int* sources = graph.HeardSources)
        fixed (double* weights = graph.HeardWeightsFlat)
        fixed (bool* muted = roles.Muted)
        fixed (
            sbyte* forced = roles.Forced,
                shown = ledger.Stances
        )
        {
            cursor.Start->Sources = sources;
            foreach (var index in ofStep)
            {
                var input = formula.Inputs[index];
                Inputs[index] = input.Operation switch
                {
                    Operation.Step => Shared(step).Item2,
                    Operation.State or Operation.OtherState => (nint)(states + ((int)input.Source! * stride)),
                    Operation.OtherStance => (nint)shown,
                    Operation.OtherWeight => (nint)weights,
                    Operation.OtherMuted => (nint)muted,
                    Operation.OtherForced => (nint)forced,
                    _ => 0,
                };
            }

            for (var part = 0; part < formula.States.Length; part++)
            {
                slots.Start[(int)Outputs.Count + part] = (nint)(nextStates + (part * stride));
            }

            var batch = Math.Min(Batch, NoiseTape.Longest / Math.Max(formula.Normals, 1) & -Word.Agents);
            for (var first = 0; first < world.Agents; first += batch)
            {
                var count = Math.Min(world.Agents - first, batch);
                Draw(step, first, count);
                if (loop(slots.Start, cursor.Start, first, first + count) is >= 0 and var failing)
                {
                    Fail(step, (int)failing);
                }
            }
        }

        var former = states;
        states = nextStates;
        nextStates = former;
    }

    /// <summary>The loop reads by the agent's number, so these places lie as far before the batch's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Draw(int step, int first, int count)
    {
        var taking = new ReadOnlySpan<int>(participants.Lanes, participants.Find(step, first, count));
        var normals = noise.Take(taking.Length * formula.Normals);
        if (formula.Uniforms > 0)
        {
            stepper.Random.Fill(new(drawn.Start, taking.Length * formula.Uniforms), 0, 1);
        }

        var free = dealt.Start;
        foreach (var index in ofBatch)
        {
            var input = formula.Inputs[index];
            Inputs[index] = input.Operation switch
            {
                Operation.Normal => ByAgent(normals + (int)input.Source!, formula.Normals, taking),
                Operation.Uniform => ByAgent(drawn.Start + (int)input.Source!, formula.Uniforms, taking),
                _ => (nint)(participants.Bits - (first / Word.Agents)),
            };
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        nint ByAgent<T>(T* draws, int each, ReadOnlySpan<int> lanes)
            where T : unmanaged
        {
            free += Batch;
            return (nint)(
                (each == 1 && lanes.Length == count ? draws : InputLanes.Deal(draws, each, lanes, (T*)(free - Batch)))
                - first
            );
        }
    }

    /// <summary>The sources keep theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeStances()
    {
        var (words, agents) = (stances.Own.Words, world.Agents);
        ulong* plus = InputLanes.Packed((byte*)slots.Start[(int)Outputs.Plus], agents),
            minus = InputLanes.Packed((byte*)slots.Start[(int)Outputs.Minus], agents),
            ownPlus = stances.Own.Plus,
            ownMinus = stances.Own.Minus,
            forcedPlus = stances.Forced.Plus,
            forcedMinus = stances.Forced.Minus;
        for (nint word = 0; word < words; word++)
        {
            ownPlus[word] = (plus[word] & ~forcedMinus[word]) | forcedPlus[word];
            ownMinus[word] = (minus[word] & ~forcedPlus[word]) | forcedMinus[word];
        }

        ownPlus[words - 1] &= ulong.MaxValue >> -agents;
        ownMinus[words - 1] &= ulong.MaxValue >> -agents;
    }

    /// <summary>Fails as the call would have for the first agent of this vector that fails, unless it is padding.</summary>
    private void Fail(int step, int first)
    {
        var lanes = Vector<double>.Count;
        var lane = new Span<double>(failure.Start, lanes).IndexOf(1);
        try
        {
            _ = (Fault)failure.Start[(2 * lanes) + lane] switch
            {
                _ when first + lane >= world.Agents => 0,
                Fault.SignOfNaN => Math.Sign(double.NaN),
                Fault.Overflow => throw new OverflowException(),
                _ => throw new InvalidStanceException((int)failure.Start[lanes + lane]),
            };
        }
        catch (Exception cause) when (cause is ArithmeticException or InvalidStanceException)
        {
            throw RuleFailure.Of(cause, world, first + lane, step);
        }
    }
}
