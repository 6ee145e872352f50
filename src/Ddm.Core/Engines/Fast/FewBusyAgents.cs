using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ddm.Core;

/// <summary>
/// Up to 128 busy agents, as in the paper, for whom most of a step would go on handing numbers from part to part. Here
/// all stances are one vector, one loop moves the agents and counts what they hear, and the ledger is told at rests.
/// </summary>
internal sealed unsafe class FewBusyAgents(NoiseTape noise, AwakeAgents awake) : BusyAgents(noise, awake)
{
    private const int Most = FewStances.Agents,
        RowsAtOnce = 4;

    // With more, the rows crowd the first-level cache.
    private const int MostArcs = 6000;

    // The step at which the ledger stands, and those since.
    private readonly Aligned<FewStances> untold = new(SleepingPath.StepsBetweenRests + 1);
    private readonly Aligned<Room> room = new(1);
    private readonly Aligned<int> flipped = new(Most + SetBits.Slack);

    // For each quarter, a row that names its members, and then one for the k-th speaker of each, in whole fours.
    private Aligned<Row> rows;
    private GraphKey listed;
    private Ledger ledger = null!;
    private FewStances* latest;

    public override long Agreement => latest->Agreement;

    // Degrees are below 128, so P − M fits a signed byte. Where it does not suit, ManyBusyAgents gives the same bytes.
    public override bool Suits(World world, Ledger ledger) =>
        Avx2.IsSupported && world.Agents <= Most && world.Graph.Arcs <= MostArcs && ledger.TakesSteps;

    public override int Stance(int agent) => room.Start->Own[agent];

    public override int Net(int agent) => room.Start->Nets[agent];

    public override int Change(int agent) => (*latest)[agent] - latest[-1][agent];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<int> FlipsThatSleepersHear()
    {
        var changed = latest->Bits ^ latest[-1].Bits;
        var heard = (changed.GetLower() | changed.GetUpper()) & Vector128.Load(IsHeardBySleeper);
        var end = SetBits.Append(SetBits.Append(flipped.Start, heard[0], 0), heard[1], Word.Agents);
        return new(flipped.Start, (int)(end - flipped.Start));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Advance(int step, int until)
    {
        var steps = SlotsAreInOrder ? until - step : 1;
        var draws = SlotsAreInOrder ? Noise.Take(steps * Agents) : SortedDraws();
        for (var end = step + steps; step < end; step++, draws += Agents)
        {
            var hasTie = Move(draws);

            // Each part of a step waits for the one before, and closing the last step fills the longest wait.
            CloseLatest(step);
            Hear(TakeStances(hasTie), ++latest);
        }

        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Book(int step)
    {
        var steps = (int)(latest - untold.Start);
        CloseLatest(step);
        ledger.FlipSteps(step - steps, untold.Start, steps);
        *untold.Start = *latest;
        latest = untold.Start;
    }

    protected override void Resume(World world, Ledger ledger, int step)
    {
        this.ledger = ledger;
        ledger.BeginSteps(step);
        if (GraphKey.Of(world.Setup, world.Graph) is var key && key != listed)
        {
            listed = key;
            ListRows(world.Graph);
        }

        var silenced = FewStances.BitsOf(MemoryMarshal.Cast<bool, sbyte>(world.Silenced.AsSpan(0, Agents)));
        room.Start->Audible = ~Vector256.Create(silenced.GetLower());
        room.Start->Own.Bits = FewStances.BitsOf(world.Stances.AsSpan(0, Agents));
        latest = untold.Start;
        Hear(FewStances.BitsOf(ledger.Stances), latest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Vector512<int> Nets(int first) =>
        Vector512.Create(
            Avx2.ConvertToVector256Int32(room.Start->Nets + first),
            Avx2.ConvertToVector256Int32(room.Start->Nets + first + 8)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseLatest(int step) => Flips += latest > untold.Start ? ledger.CloseStep(step, latest) : 0;

    /// <summary>Gives all their next levels, marks their sides, and says whether one is exactly on a threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Move(float* draws)
    {
        var own = SettingsOf(0);
        var nets = room.Start->Nets;
        var marks = (int*)&room.Start->Marks;
        var levels = Levels;
        var (nearest, differ) = (Vector256<byte>.AllBitsSet, SettingsStride != 0);
        Eight early = new(own, 0),
            late = new(own, Eight.Agents);
        for (nint first = 0, end = Agents; first < end; first += Word.Quarter, marks++)
        {
            if (differ)
            {
                early = new(own, 0);
                late = new(own++, Eight.Agents);
            }

            Vector256<float> one = early.Move(nets, levels, draws, first),
                other = late.Move(nets, levels, draws, first + Eight.Agents);

            // Packing keeps each difference's sign, and whether it is 0.
            var sides = Avx2.PackSignedSaturate(
                Avx2.PackSignedSaturate((early.High - one).AsInt32(), (late.High - other).AsInt32()),
                Avx2.PackSignedSaturate((one - early.Low).AsInt32(), (other - late.Low).AsInt32())
            );
            nearest = Vector256.Min(nearest, sides.AsByte());
            *marks = Avx2.MoveMask(sides);
        }

        return Vector256.EqualsAny(nearest, Vector256<byte>.Zero);
    }

    /// <summary>Gives the awake agents the stances that are marked, and returns what all show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<ulong> TakeStances(bool hasTie)
    {
        var here = room.Start;
        var takePart = Avx2.BroadcastVector128ToVector256(hasTie ? ApartFromTies() : IsAwake);
        var bits = Vector256.ConditionalSelect(takePart, InOrder(here->Marks), here->Own.Bits);
        here->Own.Bits = bits;
        return bits & here->Audible;
    }

    /// <summary>Packing leaves a quarter's bytes as +1, −1, +1, −1, and its fours of agents in the order 0, 2, 1, 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> InOrder(Vector256<byte> marks)
    {
        var evenFirst = Vector256.Create(Vector128.Create((byte)0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15));
        var bySide = Avx2.Permute4x64(Avx2.Shuffle(marks, evenFirst).AsUInt64(), 0b11_01_10_00);
        var swapped = ((bySide >> 4) ^ bySide) & Vector256.Create((ushort)0xF0).AsUInt64();
        return bySide ^ swapped ^ (swapped << 4);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong* ApartFromTies()
    {
        var own = room.Start->Own.Bits;
        room.Start->TakePart[1] = 0;
        for (var word = 0; word < Word.CountFor(Agents); word++)
        {
            room.Start->TakePart[word] = IsAwake[word] & ~StayingAtTies(word, own[word], own[2 + word]);
        }

        return room.Start->TakePart;
    }

    /// <summary>Notes what all show at a step, and counts what each hears. P is in the lower halves, M in the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hear(Vector256<ulong> shown, FewStances* now)
    {
        var (table, one, agreement) = (shown.AsByte(), Vector256<byte>.One, Vector256<short>.Zero);
        var row = rows.Start;
        var nets = (Vector128<sbyte>*)room.Start->Nets;
        for (var count = room.Start->Rows; *count != 0; count++)
        {
            Vector256<byte> own = row++->Ones(table, one),
                heard = default;
            var left = *count;
            do
            {
                heard += row[0].Ones(table, one) + row[1].Ones(table, one);
                heard += row[2].Ones(table, one) + row[3].Ones(table, one);
                row += RowsAtOnce;
            } while ((left -= RowsAtOnce) > 1);

            var net = (heard - Avx2.Permute2x128(heard, heard, 1)).AsSByte();
            *nets++ = net.GetLower();
            agreement += Avx2.MultiplyAddAdjacent(own, net);
        }

        now->Bits = shown;
        now->Agreement = Vector256.Sum(Avx2.MultiplyAddAdjacent(agreement, Vector256<short>.One));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListRows(Graph graph)
    {
        var counts = new Span<int>(room.Start->Rows, Room.Quarters + 1);
        counts.Clear();
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            counts[agent / Word.Quarter] = Math.Max(
                counts[agent / Word.Quarter],
                1 + ((Math.Max(graph.Heard(agent).Length, 1) + RowsAtOnce - 1) & -RowsAtOnce)
            );
        }

        var total = 0;
        foreach (var count in counts)
        {
            total += count;
        }

        rows.Reuse(total).Clear();
        var first = rows.Start;
        for (var agent = 0; agent < graph.Nodes; agent++)
        {
            first += agent > 0 && agent % Word.Quarter == 0 ? counts[(agent / Word.Quarter) - 1] : 0;
            var row = first;
            row++->Name(agent % Word.Quarter, agent);
            foreach (var speaker in graph.Heard(agent))
            {
                row++->Name(agent % Word.Quarter, speaker);
            }
        }
    }

    /// <summary>Where 16 agents are in a set of bits, in both halves. A lane without an agent has no bit.</summary>
    private struct Row
    {
        private Vector256<byte> place,
            bit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector256<byte> Ones(Vector256<byte> table, Vector256<byte> one) =>
            Vector256.Min(Avx2.Shuffle(table, place) & bit, one);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Name(int lane, int agent)
        {
            Span<byte> places = MemoryMarshal.AsBytes(new Span<Vector256<byte>>(ref place)),
                bits = MemoryMarshal.AsBytes(new Span<Vector256<byte>>(ref bit));
            places[lane] = places[Word.Quarter + lane] = (byte)(agent >> 3);
            bits[lane] = bits[Word.Quarter + lane] = (byte)(1 << (agent & 7));
        }
    }

    /// <summary>The settings of half a quarter, in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Eight(Settings* quarter, int lane)
    {
        public const int Agents = 8;

        public readonly Vector256<float> Low = Vector256.Load((float*)&quarter->Low + lane),
            High = Vector256.Load((float*)&quarter->High + lane);
        private readonly Vector256<float> keep = Vector256.Load((float*)&quarter->Keep + lane),
            gain = Vector256.Load((float*)&quarter->Gain + lane),
            broadcast = Vector256.Load((float*)&quarter->Broadcast + lane);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Move(sbyte* nets, float* levels, float* draws, nint first)
        {
            var drive = (Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(nets + first)) * gain) + broadcast;
            var level = Vector256.FusedMultiplyAdd(
                keep,
                Vector256.Load(levels + first),
                drive + Vector256.Load(draws + first)
            );
            level.Store(levels + first);
            return level;
        }
    }

    private struct Room
    {
        public const int Quarters = Most / Word.Quarter;

        public Vector256<byte> Marks;
        public Vector256<ulong> Audible;
        public FewStances Own;
        public fixed sbyte Nets[Most];
        public fixed ulong TakePart[2];

        /// <summary>The rows of each quarter, and then 0.</summary>
        public fixed int Rows[Quarters + 1];
    }
}
