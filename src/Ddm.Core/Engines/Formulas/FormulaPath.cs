using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ddm.Core.WorldFeatures;

namespace Ddm.Core;

/// <summary>
/// A rule that has a <see cref="Formula"/>. Calling it for each agent costs several times its arithmetic, so each
/// term is computed for many agents in turn. The numbers and the draws are those of the calls.
/// </summary>
internal sealed unsafe class FormulaPath(NoiseTape noise) : IPath
{
    // The terms of so many agents stay in the first-level cache.
    private const int Batch = 2 * Word.Agents;

    // A line apart, so that terms do not share the cache's sets.
    private const int Stride = Batch + TermLanes.Count;

    // A policy is a user's code too, and might change what the rule reads. The conviction acts only at the start.
    private static readonly PathScope Scope = new(
        OneWayTies | Silencing,
        AgentSetting.Activity,
        AgentSetting.Conviction
    );

    private readonly ShownStances stances = new();
    private readonly Participants participants = new(Batch);
    private Aligned<double> lanes,
        drawn;
    private Aligned<Work> work;
    private int workCount;
    private Formula formula = null!;
    private Rng random = null!;
    private World world = null!;
    private Ledger ledger = null!;

    /// <summary>This path, if it suits the world.</summary>
    public IPath? For(World world, Delegate step, Rng random)
    {
        var cell = world.Setup.Cell;
        if (
            cell.Steps > Formula.MostSteps
            || Formula.Of(step) is not { } found
            || !Scope.Covers(world, found.Implements)
            || !found.Settings.All(cell.Dynamics.Settings.Contains)
            || !stances.Suits(world)
        )
        {
            return null;
        }

        (formula, this.random) = (found, random);
        return this;
    }

    public void Resume(World world, Ledger ledger, int step)
    {
        this.world = world;
        this.ledger = ledger;
        workCount = 0;
        stances.Resume(world, ledger, step);
        stances.ReadSources(world);
        participants.Resume(world);
        var terms = formula.Terms;
        lanes.Reuse(terms.Length * Stride).Clear();
        drawn.Reuse(Batch * Formula.MostDraws);
        work.Reuse(terms.Length);

        // What stays the same is computed once.
        Span<bool> varies = stackalloc bool[terms.Length];
        for (var place = 0; place < terms.Length; place++)
        {
            var term = terms[place];
            var operands = formula.Operands.AsSpan(3 * place, 3);
            var each = work.Start + workCount;
            *each = new()
            {
                Place = place,
                Operation = term.Operation,
                To = Lanes(place),
                A = Lanes(operands[0]),
                B = Lanes(operands[1]),
                C = Lanes(operands[2]),
            };
            varies[place] = term.Source is AgentSetting setting
                ? world.Settings[setting].Varies
                : term.Operands.Length == 0 && term.Operation != Operation.Constant;
            foreach (var operand in operands[..term.Operands.Length])
            {
                varies[place] |= varies[operand];
            }

            if (varies[place])
            {
                workCount++;
            }
            else if (term.Operands.Length > 0)
            {
                TermLanes.Compute(term.Operation, term.Source, each->A, each->B, each->C, each->To, Batch);
            }
            else
            {
                new Span<double>(each->To, Batch).Fill(
                    term.Source is AgentSetting shared ? world.Settings[shared][0] : term.Value
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int until)
    {
        var states = world.States<double>().AsSpan(0, world.Agents);
        for (; step < until; step++)
        {
            for (var first = 0; first < states.Length; first += Batch)
            {
                Move(step, first, states.Slice(first, Math.Min(states.Length - first, Batch)));
            }

            stances.Force();
            stances.Show(step + 1);
            ledger.Confidences?.Set(step + 1, states);
        }

        ledger.CloseWindow();
    }

    public void SwitchSources(int step) => stances.ReadSources(world);

    public void Suspend(int step) => stances.Own.Write(world.Stances.AsSpan(0, world.Agents));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Lanes(int place) => lanes.Start + (place * Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int step, int first, Span<double> states)
    {
        var count = states.Length;
        var taking = participants.Find(step, first, count);
        var normals = noise.Take(taking * formula.Normals);
        if (formula.Uniforms > 0)
        {
            random.Fill(new(drawn.Start, taking * formula.Uniforms), 0, 1);
        }

        for (Work* each = work.Start, end = each + workCount; each < end; each++)
        {
            var source = formula.Terms[each->Place].Source;
            switch (each->Operation)
            {
                case Operation.State:
                    states.CopyTo(new(each->To, Batch));
                    break;
                case Operation.Setting:
                    world.Settings[(AgentSetting)source!].All.Slice(first, count).CopyTo(new(each->To, Batch));
                    break;
                case Operation.Step:
                    new Span<double>(each->To, count).Fill(step);
                    break;
                case Operation.Stance or Operation.IsForced:
                    var isStance = each->Operation == Operation.Stance;
                    InputLanes.OfBits(
                        isStance ? stances.Own : stances.Forced,
                        first,
                        isStance ? -1 : 1,
                        each->To,
                        count
                    );
                    break;
                case Operation.Plus or Operation.Minus or Operation.Ties:
                    var counts = each->Operation == Operation.Ties ? stances.Ties : stances.Counts;
                    InputLanes.OfCounts(
                        counts + first,
                        each->Operation == Operation.Minus ? HeardCounts.Bits : 0,
                        each->To,
                        count
                    );
                    break;
                case Operation.Normal when taking == count && formula.Normals == 1:
                    InputLanes.OfFloats(normals, each->To, count);
                    break;
                case Operation.Normal:
                    InputLanes.Deal(normals + (int)source!, formula.Normals, new(participants.Lanes, taking), each->To);
                    break;
                case Operation.Uniform:
                    InputLanes.Deal(
                        drawn.Start + (int)source!,
                        formula.Uniforms,
                        new(participants.Lanes, taking),
                        each->To
                    );
                    break;
                default:
                    TermLanes.Compute(each->Operation, source, each->A, each->B, each->C, each->To, count);
                    break;
            }
        }

        var next = new ReadOnlySpan<double>(Lanes(formula.State), count);
        if (taking == count)
        {
            next.CopyTo(states);
        }
        else
        {
            foreach (var lane in new ReadOnlySpan<int>(participants.Lanes, taking))
            {
                states[lane] = next[lane];
            }
        }

        for (var lane = 0; lane < count; lane += Word.Agents)
        {
            TakeStances(
                step,
                first + lane,
                Lanes(formula.Stance) + lane,
                Lanes(formula.Check) + lane,
                Math.Min(count - lane, Word.Agents)
            );
        }
    }

    /// <summary>Gives one word of agents their stances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeStances(int step, int first, double* next, double* checks, int count)
    {
        ulong sharing = 0,
            minus = 0,
            valid = 0,
            moved = participants.Bits[first % Batch / Word.Agents] & (ulong.MaxValue >> -count);
        for (var lane = 0; lane < count; lane += TermLanes.Count)
        {
            Vector512<double> stance = Vector512.Load(next + lane),
                check = Vector512.Load(checks + lane),
                size = Vector512.Abs(stance);
            sharing |= Vector512.GreaterThan(size, Vector512<double>.Zero).ExtractMostSignificantBits() << lane;
            minus |= stance.ExtractMostSignificantBits() << lane;
            valid |=
                (
                    Vector512.LessThanOrEqual(size, Vector512<double>.One) & Vector512.Equals(check, check)
                ).ExtractMostSignificantBits() << lane;
        }

        if ((moved & ~valid) != 0)
        {
            var lane = BitOperations.TrailingZeroCount(moved & ~valid);
            Fail(step, first + lane, next[lane], checks[lane]);
        }

        ulong* ownPlus = stances.Own.Plus + (first >> 6),
            ownMinus = stances.Own.Minus + (first >> 6);
        *ownPlus = (*ownPlus & ~moved) | (sharing & ~minus & moved);
        *ownMinus = (*ownMinus & ~moved) | (sharing & minus & moved);
    }

    /// <summary>Fails as the call for this agent would have.</summary>
    private void Fail(int step, int agent, double stance, double check)
    {
        try
        {
            throw new InvalidStanceException(double.IsNaN(check) ? Math.Sign(check) : (int)stance);
        }
        catch (Exception failure) when (failure is ArithmeticException or InvalidStanceException)
        {
            throw RuleFailure.Of(failure, world, agent, step);
        }
    }

    /// <summary>A term that is computed at each step.</summary>
    private struct Work
    {
        public double* To,
            A,
            B,
            C;
        public int Place;
        public Operation Operation;
    }
}
