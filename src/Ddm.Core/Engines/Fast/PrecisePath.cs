using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// The paper's rule in runs that float32 would distort: little or no noise, or a very long memory. It moves every agent
/// at every step, eight at a time, in the plain stepper's arithmetic.
/// </summary>
internal sealed unsafe class PrecisePath(NoiseTape noise) : IPath
{
    private const int Lanes = 8;

    // A look for the end of all flips costs about as much as a step.
    private const int StepsBetweenLooks = 32;

    // A step errs by a few times 2⁻⁵³ of the numbers in it.
    private const double Rounding = 1e-13;

    private static readonly PathScope Scope = new(
        OneWayTies | Silencing | Broadcasts | Policies,
        AgentSetting.Threshold,
        AgentSetting.Decay,
        AgentSetting.Noise,
        AgentSetting.Bias,
        AgentSetting.Conviction
    );

    private readonly ShownStances stances = new();
    private Aligned<Eight> all;
    private World world = null!;
    private Ledger ledger = null!;
    private int vectors;
    private bool isNoisy;

    /// <summary>This path, if it suits the world.</summary>
    public IPath? For(World world) => Scope.Covers(world) && stances.Suits(world) ? this : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        stances.Resume(world, ledger, step);
        vectors = (world.Agents + Word.Quarter - 1) / Word.Quarter * 2;
        all.Reuse(vectors).Clear();
        SettingValues threshold = world.Settings[AgentSetting.Threshold],
            decay = world.Settings[AgentSetting.Decay];
        SettingValues deviation = world.Settings[AgentSetting.Noise],
            bias = world.Settings[AgentSetting.Bias];
        var confidences = world.States<double>().AsSpan(0, world.Agents);
        for (var agent = 0; agent < confidences.Length; agent++)
        {
            var lane = agent % Lanes;
            var eight = all.Start + (agent / Lanes);
            ((double*)&eight->Confidence)[lane] = confidences[agent];
            ((double*)&eight->Broadcast)[lane] = world.Broadcast is { } sent ? sent[agent].Plus - sent[agent].Minus : 0;
            ((double*)&eight->Threshold)[lane] = threshold[agent];
            ((double*)&eight->Decay)[lane] = decay[agent];
            ((double*)&eight->Noise)[lane] = deviation[agent];
            ((double*)&eight->Bias)[lane] = bias[agent];
        }

        isNoisy = !deviation.IsAlways(0);
        Listen();
        SwitchSources(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        var agents = world.Agents;
        while (step++ < until)
        {
            for (var first = 0; first < agents; first += NoiseTape.Longest)
            {
                var count = Math.Min(agents - first, NoiseTape.Longest);
                Move(first, first + count, isNoisy ? noise.Take(count) : null);
            }

            stances.Force();
            if (stances.Show(step) > 0)
            {
                Listen();
            }

            if (ledger.Confidences is { } confidences)
            {
                for (var agent = 0; agent < agents; agent++)
                {
                    confidences.Set(step, agent, Confidence(agent));
                }
            }
            else if (step % StepsBetweenLooks == 0 && MayStop(until - step, isLast: until == world.Setup.Cell.Steps))
            {
                break;
            }
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step) => stances.ReadSources(world);

    public void Suspend(int step)
    {
        stances.Own.Write(world.Stances.AsSpan(0, world.Agents));
        var confidences = world.States<double>();
        for (var agent = 0; agent < world.Agents; agent++)
        {
            confidences[agent] = Confidence(agent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Drifted(Eight* own, Vector512<double> confidence) =>
        confidence + own->Evidence - (own->Decay * (confidence - own->Bias));

    private double Confidence(int agent) => ((double*)&all.Start[agent / Lanes].Confidence)[agent % Lanes];

    /// <summary>Moves some agents. Without noise, there are no draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int first, int end, float* draws)
    {
        var own = all.Start + (first / Lanes);
        for (nint word = first >> 6, left = end - first; left > 0; word++)
        {
            ulong shares = 0,
                isNegative = 0;
            var lane = 0;
            do
            {
                var confidence = Drifted(own, own->Confidence);
                if (draws is not null)
                {
                    confidence += own->Noise * Vector512.WidenLower(Vector256.Load(draws).ToVector512Unsafe());
                    draws += Lanes;
                }

                own->Confidence = confidence;
                shares |=
                    Vector512.GreaterThan(Vector512.Abs(confidence), own->Threshold).ExtractMostSignificantBits()
                    << lane;
                isNegative |= confidence.ExtractMostSignificantBits() << lane;
                own++;
                left -= Lanes;
                lane += Lanes;
            } while (left > 0 && lane < Word.Agents);

            stances.Own.Plus[word] = shares & ~isNegative;
            stances.Own.Minus[word] = shares & isNegative;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Listen()
    {
        var counts = stances.Counts;
        for (Eight* own = all.Start, end = own + vectors; own < end; own += 2, counts += Word.Quarter)
        {
            var net = Vector512.ConvertToSingle(new HeardCounts(counts).Net);
            own[0].Evidence = Vector512.WidenLower(net) + own[0].Broadcast;
            own[1].Evidence = Vector512.WidenUpper(net) + own[1].Broadcast;
        }
    }

    /// <summary>
    /// Whether so many more steps can be left out. They can if they would change no confidence. At the end of a run,
    /// when nobody will read confidences, it is enough that each is pushed back from its thresholds by more than noise
    /// and rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayStop(int steps, bool isLast)
    {
        for (var index = 0; index < vectors; index++)
        {
            var own = all.Start + index;
            Vector512<double> now = own->Confidence,
                high = own->Threshold,
                low = -high,
                kick = own->Noise * BoxMuller.Largest;
            var safe = (Vector512.Equals(Drifted(own, now), now) & Vector512.IsZero(kick)).ExtractMostSignificantBits();
            if (isLast)
            {
                var margin =
                    kick
                    + (
                        Rounding
                        * (
                            Vector512.Abs(now)
                            + Vector512.Abs(own->Bias)
                            + high
                            + ((Vector512.Abs(own->Evidence) + kick) * steps)
                        )
                    );
                Vector512<double> atHigh = Drifted(own, high) - high,
                    atLow = Drifted(own, low) - low;
                var holds = Vector512.ConditionalSelect(
                    Vector512.GreaterThan(now, high),
                    Vector512.GreaterThan(atHigh, margin),
                    Vector512.ConditionalSelect(
                        Vector512.LessThan(now, low),
                        Vector512.LessThan(atLow, -margin),
                        Vector512.LessThan(atHigh, -margin) & Vector512.GreaterThan(atLow, margin)
                    )
                );
                safe |=
                    holds.ExtractMostSignificantBits()
                    | ((byte*)stances.Forced.Plus)[index]
                    | ((byte*)stances.Forced.Minus)[index];
            }

            if (safe != byte.MaxValue)
            {
                return false;
            }
        }

        return true;
    }

    private struct Eight
    {
        public Vector512<double> Confidence,
            Evidence,
            Decay,
            Bias,
            Threshold,
            Noise,
            Broadcast;
    }
}
