namespace Ddm.Core;

/// <summary>
/// Picks whom an agent with limited attention hears. Chance comes from a hash of the run, the step and the move.
/// So the choice uses up no stream, and can be made again from the stances alone.
/// </summary>
internal sealed class AttentionFilter
{
    private const int MostPickedSingly = 4;

    private Offer[] offers = [];
    private bool[] unheard = [];
    private int[] pool = [];
    private World world = null!;
    private SettingValues limits = null!;
    private ulong key;

    public bool IsLimited { get; private set; }

    public void Resume(World world)
    {
        this.world = world;
        limits = world.Settings[AgentSetting.Attention];
        IsLimited = !limits.IsAlways(double.PositiveInfinity);
        key = world.Setup.KeyFor(Purpose.Attention);
    }

    /// <summary>Takes from what an agent is told all that it has no attention for.</summary>
    /// <param name="me">The agent.</param>
    /// <param name="heard">All that is shown to it.</param>
    /// <param name="move">The move's number within the step: the agent's own, or that of its turn.</param>
    public void Narrow<TState>(Self me, Heard<TState> heard, int move)
    {
        heard.Unheard = null;
        var sharing = ListSharers(me.Index, heard.Stances);
        if (sharing.Length <= limits[me.Index])
        {
            return;
        }

        var (limit, luck) = ((int)limits[me.Index], Rng.Nth(key, me.Step));
        var feed = world.Feeds?[me.Index] ?? world.Setup.Cell.Scenario.Feed;
        if (feed == Feed.Random)
        {
            DrawForward(sharing, limit, me, heard.Stances, luck, move);
        }
        else
        {
            Rate(sharing, feed, me, heard.Stances, Rng.Nth(luck, move));
            BringForward(sharing, limit);
        }

        Buffers.Reuse(ref unheard, heard.Count).Clear();
        foreach (var offer in sharing[limit..])
        {
            unheard[offer.Tie] = true;
        }

        heard.Unheard = unheard;
        heard.AddUp();
    }

    private Span<Offer> ListSharers(int agent, sbyte[] shown)
    {
        var speakers = world.Graph.Heard(agent);
        var all = Buffers.Reuse(ref offers, speakers.Length);
        var count = 0;
        for (var tie = 0; tie < speakers.Length; tie++)
        {
            all[count].Tie = tie;
            count += shown[speakers[tie]] == 0 ? 0 : 1;
        }

        return all[..count];
    }

    /// <summary>
    /// Draws so many to the front, each from the rest in order of narrative. Which narratives are heard then follows
    /// from their counts alone, as <see cref="AttendedColumns"/> needs.
    /// </summary>
    private void DrawForward(Span<Offer> sharing, int count, Self me, sbyte[] shown, ulong luck, int move)
    {
        var speakers = world.Graph.Heard(me.Index);
        var ties = Buffers.Reuse(ref pool, sharing.Length);
        Span<int> starts = stackalloc int[me.Narratives.Count + 2];
        foreach (var offer in sharing)
        {
            starts[Narratives.Slot(shown[speakers[offer.Tie]])]++;
        }

        for (var slot = 1; slot < starts.Length; slot++)
        {
            starts[slot] += starts[slot - 1];
        }

        foreach (var offer in sharing)
        {
            ties[--starts[Narratives.Slot(shown[speakers[offer.Tie]])]] = offer.Tie;
        }

        for (var taken = 0; taken < count; taken++)
        {
            // It passes each earlier narrative by one swap.
            var place = taken + (int)(StepDraws.At(luck, taken).Uniform(move) * (ties.Length - taken));
            for (var slot = Narratives.Slot(shown[speakers[ties[place]]]); slot > 0; slot--)
            {
                var front = starts[slot]++;
                (ties[place], ties[front]) = (ties[front], ties[place]);
                place = front;
            }
        }

        for (var place = 0; place < ties.Length; place++)
        {
            sharing[place].Tie = ties[place];
        }
    }

    private void Rate(Span<Offer> sharing, Feed feed, Self me, sbyte[] shown, ulong luck)
    {
        var speakers = world.Graph.Heard(me.Index);
        var weights = world.Graph.HeardWeights(me.Index);
        foreach (ref var offer in sharing)
        {
            var speaker = speakers[offer.Tie];
            offer.Score = Score(feed, me, new(me, speaker, shown[speaker], weights.IsEmpty ? 1 : weights[offer.Tie]));
            offer.Luck = Rng.Nth(luck, speaker);
        }
    }

    /// <summary>Moves the first so many in the feed to the front. For a few, that is quicker than sorting.</summary>
    private static void BringForward(Span<Offer> sharing, int count)
    {
        if (count > MostPickedSingly)
        {
            sharing.Sort();
            return;
        }

        for (var place = 0; place < count; place++)
        {
            var best = place;
            for (var other = place + 1; other < sharing.Length; other++)
            {
                best = sharing[other].CompareTo(sharing[best]) < 0 ? other : best;
            }

            (sharing[place], sharing[best]) = (sharing[best], sharing[place]);
        }
    }

    private static double Score(Feed feed, Self me, Speaker speaker)
    {
        double score;
        try
        {
            score = feed.Score(me, speaker);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new FeedException(feed, $"failed with \"{failure.Message}\"");
        }

        return double.IsNaN(score) ? throw new FeedException(feed, "gave the score NaN") : score;
    }

    private record struct Offer(int Tie, double Score, ulong Luck) : IComparable<Offer>
    {
        public readonly int CompareTo(Offer other) =>
            Score == other.Score ? Luck.CompareTo(other.Luck) : other.Score.CompareTo(Score);
    }
}
