using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// The paper's rule and the voter, where no narrower path suits: with many narratives, limited attention, weights or
/// contacts. It moves every agent at every step, four at a time, in the plain stepper's arithmetic and on its draws.
/// </summary>
internal sealed unsafe partial class ColumnPath(NoiseTape noise) : IPath
{
    private const WorldFeatures AnyTies =
        OneWayTies | Weights | Silencing | Broadcasts | Policies | WorldFeatures.Contacts;

    private static readonly PathScope VoterScope = new(AnyTies, AgentSetting.Attention, AgentSetting.Activity),
        PaperScope =
            new(
                AnyTies | WorldFeatures.Narratives,
                [AgentSetting.Attention, AgentSetting.Conviction, .. Settings.Listed]
            );

    private readonly EvidenceColumns heard = new();
    private readonly AttendedColumns attended = new();
    private readonly BlockDraws votes = new();

    // For each four agents, a vector for each accumulator. Two narratives have one confidence, and a voter has its W.
    private Aligned<Vector256<double>> states;
    private Aligned<Settings> settings;
    private Aligned<sbyte> own;
    private World world = null!;
    private Ledger ledger = null!;
    private Self me = null!;

    // All bits set where agents differ, and none where they share the first settings.
    private nint settingsMask;
    private int width;
    private bool isVoter,
        attends,
        discounts;

    private int Fours => Four.CountFor(world.Agents);

    /// <summary>This path, if it suits the world. Only the stepper can tell a tracer whom an agent attended to.</summary>
    public IPath? For<TRule>(World world, Stepper<TRule, double> stepper)
        where TRule : struct, IRule<double>
    {
        me = stepper.Me;
        isVoter = stepper.Rule is Voter;
        attends = !world.Settings[AgentSetting.Attention].IsAlways(double.PositiveInfinity);
        return
            (isVoter ? VoterScope : PaperScope).Covers(world)
            && (!attends || (stepper.Tracer is null && AttendedColumns.Suits(world)))
            ? this
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        heard.Resume(world, ledger, step);
        world.Stances.AsSpan(0, world.Agents).CopyTo(own.Reuse(Four.ColumnLength(world.Agents)));
        width = me.Narratives.AreMany ? me.Narratives.Count : 1;
        states.Reuse(checked(Fours * width))[^width..].Clear();
        if (attends)
        {
            attended.Resume(world);
        }

        if (isVoter)
        {
            ReadWeights();
            return;
        }

        ReadSettings();
        if (width == 1)
        {
            world.States<double>().AsSpan(0, world.Agents).CopyTo(new(states.Start, world.Agents));
        }
        else
        {
            ReadAccumulators();
        }
    }

    // Without events, only a contact list's window has changed.
    public void Continue(World world, Ledger ledger, int step)
    {
        if (world.Setup.Cell.Events.Length > 0 || isVoter)
        {
            Resume(world, ledger, step);
        }
        else
        {
            heard.Resume(world, ledger, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        for (; step < until; step++)
        {
            var evidence = attends ? attended.Narrow(heard.Origin, heard.Stride, step) : heard.Origin;
            if (isVoter)
            {
                Vote(evidence, step);
            }
            else
            {
                Diffuse(evidence);
            }

            heard.Show(step + 1, own.Start);
            if (ledger.Confidences is { } confidences && !isVoter)
            {
                Suspend(step + 1);
                confidences.Set(step + 1, world.States<double>().AsSpan(0, world.Agents));
            }
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step) => heard.ReadSources();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Suspend(int step)
    {
        new Span<sbyte>(own.Start, world.Agents).CopyTo(world.Stances);
        if (width > 1)
        {
            WriteAccumulators(world.States<double>());
        }
        else if (!isVoter)
        {
            new Span<double>(states.Start, world.Agents).CopyTo(world.States<double>());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadWeights()
    {
        var graph = world.Graph;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            ((double*)states.Start)[agent] = graph.Hearing(agent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadSettings()
    {
        settingsMask = 0;
        foreach (var setting in Settings.Listed)
        {
            settingsMask |= world.Settings[setting].Varies ? -1 : 0;
        }

        discounts = !world.Settings[AgentSetting.Discount].IsAlways(0);
        var count = settings.Reuse(settingsMask == 0 ? 1 : Fours).Length;
        for (var field = 0; field < Settings.Listed.Length; field++)
        {
            var values = world.Settings[Settings.Listed[field]];
            for (var four = 0; four < count; four++)
            {
                ((Vector256<double>*)(settings.Start + four))[field] = values.Four(four * Four.Agents);
            }
        }
    }

    /// <summary>As <see cref="Voter.Step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Vote(double* evidence, int step)
    {
        var (stride, agents) = (heard.Stride, world.Agents);
        var (participation, moves) = (new Participation(world), world.Setup.KeyFor(Purpose.Dynamics));
        var (activity, activityDraws) = (
            participation.IsOfAll ? null : participation.Activity,
            participation.DrawsAt(step)
        );
        var luck = (uint*)votes.Of(new(0, (agents + Word.Quarter - 1) / Word.Quarter), StepDraws.At(moves, step));
        var weights = states.Start;
        var stances = own.Start;
        for (nint agent = 0; agent < agents; agent += Four.Agents)
        {
            var plus = Vector256.Load(evidence + stride + agent);
            var sharing = plus + Vector256.Load(evidence - stride + agent);
            var whole = Vector256.MaxNative(*weights++, sharing);
            var drawn = StepDraws.Uniforms(Vector128.Load(luck + agent)) * whole;
            var chosen = Vector256.ConditionalSelect(
                Vector256.LessThan(drawn, plus).AsInt64(),
                Four.At(1),
                Vector256.LessThan(drawn, sharing).AsInt64() & Four.At(-1)
            );
            var stays = Vector256.IsZero(whole);
            if (activity is not null)
            {
                var uniforms = StepDraws.Uniforms(activityDraws.BitsFrom((int)agent).GetLower());
                stays |= Vector256.GreaterThanOrEqual(uniforms, activity.Four((int)agent));
            }

            Four.Store(
                Vector256.ConditionalSelect(stays.AsInt64(), Four.Load(stances + agent), chosen),
                stances + agent
            );
        }
    }

    private void Diffuse(double* evidence)
    {
        var batch = NoiseTape.Longest / width / Four.Agents;
        for (var first = 0; first < Fours; first += batch)
        {
            var end = Math.Min(Fours, first + batch);
            var draws = noise.Take((end - first) * Four.Agents * width);
            if (width == 1)
            {
                MoveConfidences(first, end, evidence, draws);
            }
            else
            {
                // The processor overlaps more passes of two short loops than of one long loop.
                MoveAccumulators(first, end, discounts ? Discounted(first, end, evidence) : evidence, draws);
                FindLeaders(first, end);
            }
        }

        noise.PutBack(((Fours * Four.Agents) - world.Agents) * width);
    }

    /// <summary>As <see cref="DriftDiffusion"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveConfidences(nint first, nint end, double* evidence, float* draws)
    {
        Vector256<double>* forPlus = (Vector256<double>*)(evidence + heard.Stride),
            forMinus = (Vector256<double>*)(evidence - heard.Stride);
        for (var four = first; four < end; four++, draws += Four.Agents)
        {
            var mine = settings.Start + (four & settingsMask);
            var stances = own.Start + (four * Four.Agents);
            Vector256<double> plus = forPlus[four],
                minus = forMinus[four],
                state = states.Start[four];
            if (discounts)
            {
                var (former, one) = (Four.Load(stances), Vector256<double>.One);
                plus *= one - (mine->Discount & Vector256.Equals(former, Four.At(-1)).AsDouble());
                minus *= one - (mine->Discount & Vector256.Equals(former, Four.At(1)).AsDouble());
            }

            state =
                state
                + (plus - minus)
                - (mine->Decay * (state - mine->Bias))
                + (mine->Noise * Four.Widen(Vector128.Load(draws)));
            states.Start[four] = state;
            Four.Store(
                (Vector256.GreaterThan(state, mine->Threshold).AsInt64() & Four.At(1))
                    | (Vector256.LessThan(state, -mine->Threshold).AsInt64() & Four.At(-1)),
                stances
            );
        }
    }

    private readonly record struct Settings(
        Vector256<double> Threshold,
        Vector256<double> Decay,
        Vector256<double> Noise,
        Vector256<double> Bias,
        Vector256<double> Discount
    )
    {
        /// <summary>In the order of the fields.</summary>
        public static readonly AgentSetting[] Listed =
        [
            AgentSetting.Threshold,
            AgentSetting.Decay,
            AgentSetting.Noise,
            AgentSetting.Bias,
            AgentSetting.Discount,
        ];
    }
}
