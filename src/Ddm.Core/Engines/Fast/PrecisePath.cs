using System.Runtime.CompilerServices;

namespace Ddm.Core;

/// <summary>
/// The paper's rule in runs that float32 would distort: little or no noise, or a very long memory. It keeps the vector
/// noise and the updates at flips, but moves every agent at every step, in the plain stepper's arithmetic.
/// </summary>
internal sealed unsafe class PrecisePath(NoiseTape noise) : IPath
{
    private State[] states = [];
    private (int Agent, int Stance)[] flips = [];
    private World world = null!;
    private Ledger ledger = null!;
    private Graph graph = null!;

    // Σ over edges of the product of their stances.
    private long agreement;

    public void Resume(World world, Ledger ledger, int step)
    {
        (this.world, this.ledger, graph, agreement) = (world, ledger, world.Graph, 0);
        var agents = Buffers.Reuse(ref states, graph.Nodes);
        Buffers.Reuse(ref flips, agents.Length);
        for (var agent = 0; agent < agents.Length; agent++)
        {
            agents[agent] = new State(world, agent);
        }

        for (var agent = 0; agent < agents.Length; agent++)
        {
            Show(agent, ledger.Stance(agent));
        }

        SwitchSources(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        var agents = states.AsSpan(0, graph.Nodes);
        while (step++ < until)
        {
            foreach (var (agent, stance) in flips.AsSpan(0, Move(agents)))
            {
                ledger.Flip(step, agent, stance);
                Show(agent, stance);
            }

            ledger.Close(step, agreement);
            for (var agent = 0; ledger.Confidences is { } confidences && agent < agents.Length; agent++)
            {
                confidences.Set(step, agent, agents[agent].Confidence);
            }
        }
    }

    public void SwitchSources(int step)
    {
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            states[agent].Held = Holding.Of(world, agent);
        }
    }

    public void Suspend(int step)
    {
        var confidences = world.States<double>();
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            ref var state = ref states[agent];
            confidences[agent] = state.Confidence;
            Holding.HandBack(world, agent, state.Held, state.Stance, DriftDiffusion.StanceAt(state.Confidence, state.Threshold), step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Show(int agent, int stance)
    {
        var change = stance - states[agent].Stance;
        states[agent].Stance = stance;
        agreement += change * states[agent].Heard;
        foreach (var neighbour in change == 0 ? [] : graph.Around(agent))
        {
            states[neighbour].Heard += change;
        }
    }

    /// <summary>Takes one step, and returns the number of flips that it has listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Move(Span<State> agents)
    {
        var count = 0;
        for (var first = 0; first < agents.Length; first += NoiseTape.Longest)
        {
            var some = agents[first..Math.Min(agents.Length, first + NoiseTape.Longest)];
            var draws = noise.Take(some.Length);
            for (var i = 0; i < some.Length; i++)
            {
                ref var a = ref some[i];
                var c = a.Confidence = a.Confidence + (a.Heard + a.Broadcast) - (a.Decay * (a.Confidence - a.Bias)) + (a.Noise * draws[i]);
                var stance = a.Held != Holding.Free ? a.Held : DriftDiffusion.StanceAt(c, a.Threshold);
                if (stance != a.Stance)
                {
                    flips[count++] = (first + i, stance);
                }
            }
        }

        return count;
    }

    private struct State(World world, int agent)
    {
        public readonly double Threshold = world.Settings[AgentSetting.Threshold][agent], Decay = world.Settings[AgentSetting.Decay][agent];
        public readonly double Noise = world.Settings[AgentSetting.Noise][agent], Bias = world.Settings[AgentSetting.Bias][agent];
        public readonly double Broadcast = world.Broadcast is { } all ? all[agent].Plus - all[agent].Minus : 0;
        public double Confidence = world.States<double>()[agent];
        public int Heard, Stance;
        public sbyte Held;
    }
}
