using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ddm.Core;

/// <summary>
/// The paper's rule in runs that float32 would distort: little or no noise, or a very long memory. It moves every agent
/// at every step, four at a time, in the plain stepper's arithmetic.
/// </summary>
internal sealed unsafe class PrecisePath(NoiseTape noise) : IPath
{
    private const int Lanes = 4;

    // A look for a standstill costs about half a step.
    private const int StepsBetweenLooks = 32;

    private readonly ShownStances stances = new();
    private readonly StanceBits forced = new();
    private Aligned<Four> all;
    private World world = null!;
    private Ledger ledger = null!;
    private bool isNoisy, anyForced;

    public bool Suits(World world) => world.Settings[AgentSetting.Discount].IsAlways(0) && stances.Suits(world);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger) = (world, ledger);
        stances.Resume(world, ledger);
        all.Reuse(2 * stances.Octets).Clear();
        SettingValues threshold = world.Settings[AgentSetting.Threshold], decay = world.Settings[AgentSetting.Decay];
        SettingValues deviation = world.Settings[AgentSetting.Noise], bias = world.Settings[AgentSetting.Bias];
        var confidences = world.States<double>().AsSpan(0, world.Agents);
        for (var agent = 0; agent < confidences.Length; agent++)
        {
            var lane = agent % Lanes;
            var four = all.Start + (agent / Lanes);
            ((double*)&four->Confidence)[lane] = confidences[agent];
            ((double*)&four->Broadcast)[lane] = world.Broadcast is { } sent ? sent[agent].Plus - sent[agent].Minus : 0;
            ((double*)&four->Threshold)[lane] = threshold[agent];
            ((double*)&four->Decay)[lane] = decay[agent];
            ((double*)&four->Noise)[lane] = deviation[agent];
            ((double*)&four->Bias)[lane] = bias[agent];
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
                Move(first / Octet.Size, (count + Octet.Size - 1) / Octet.Size, isNoisy ? noise.Take(count) : null);
            }

            if (anyForced)
            {
                Force();
            }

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
            else if (!isNoisy && step % StepsBetweenLooks == 0 && IsAtStandstill())
            {
                break;
            }
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step)
    {
        forced.Read(world.Forced.AsSpan(0, world.Agents));
        anyForced = world.Forced.AsSpan(0, world.Agents).ContainsAnyExcept(default(sbyte));
    }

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
    private static Vector256<double> Drifted(Four* four) => four->Confidence + four->Evidence - (four->Decay * (four->Confidence - four->Bias));

    private double Confidence(int agent) => ((double*)&all.Start[agent / Lanes].Confidence)[agent % Lanes];

    /// <summary>Moves some octets. Without noise, there are no draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int first, int octets, float* draws)
    {
        byte* plus = (byte*)stances.Own.Plus + first, minus = (byte*)stances.Own.Minus + first;
        for (Four* four = all.Start + (2 * first), end = four + (2 * octets); four < end; four += 2)
        {
            Vector256<double> lower = Drifted(four), upper = Drifted(four + 1);
            if (draws is not null)
            {
                lower += four[0].Noise * Vector256.WidenLower(Vector256.Load(draws));
                upper += four[1].Noise * Vector256.WidenUpper(Vector256.Load(draws));
                draws += Octet.Size;
            }

            (four[0].Confidence, four[1].Confidence) = (lower, upper);
            var shares = Vector256.GreaterThan(Vector256.Abs(lower), four[0].Threshold).ExtractMostSignificantBits() |
                (Vector256.GreaterThan(Vector256.Abs(upper), four[1].Threshold).ExtractMostSignificantBits() << Lanes);
            var isNegative = lower.ExtractMostSignificantBits() | (upper.ExtractMostSignificantBits() << Lanes);
            *plus++ = (byte)(shares & ~isNegative);
            *minus++ = (byte)(shares & isNegative);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Force()
    {
        var own = stances.Own;
        for (var word = 0; word < own.Words; word++)
        {
            own.Plus[word] = (own.Plus[word] & ~forced.Minus[word]) | forced.Plus[word];
            own.Minus[word] = (own.Minus[word] & ~forced.Plus[word]) | forced.Minus[word];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Listen()
    {
        var counts = stances.Counts;
        for (Four* four = all.Start, end = four + (2 * stances.Octets); four < end; four += 2, counts += Octet.Size)
        {
            var net = Vector256.ConvertToSingle(new HeardCounts(counts).Net);
            four[0].Evidence = Vector256.WidenLower(net) + four[0].Broadcast;
            four[1].Evidence = Vector256.WidenUpper(net) + four[1].Broadcast;
        }
    }

    /// <summary>Whether the next step would change no confidence. Then no later one would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAtStandstill()
    {
        for (Four* four = all.Start, end = four + (2 * stances.Octets); four < end; four++)
        {
            if (Drifted(four) != four->Confidence)
            {
                return false;
            }
        }

        return true;
    }

    private struct Four
    {
        public Vector256<double> Confidence, Evidence, Decay, Bias, Threshold, Noise, Broadcast;
    }
}
