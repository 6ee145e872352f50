namespace Ddm.Core.Fitting;

/// <summary>The exact filter for the built-in rules whose state is the stance, and in SIR one's immunity.</summary>
internal sealed class StanceFilter(Study study, PersonModel model, StanceFilter.Law law) : PersonFilter(study, model)
{
    // The first three are stance + 1.
    private const int Minus = 0,
        Silent = 1,
        Plus = 2,
        Immune = 3,
        States = 4;

    private readonly double activity = model[AgentSetting.Activity];
    private readonly PersonModel model = model;
    private readonly double[] mass = new double[States];

    internal enum Law
    {
        Voter,
        Sis,
        Sir,
        Majority,
        Threshold,
    }

    /// <summary>Null for a rule or a setting that it does not implement.</summary>
    public static PersonFilter? For(Study study, PersonModel model)
    {
        Law? law =
            model.Is(Voter.Dynamics) ? Law.Voter
            : model.Is(Epidemic.Sis, Epidemic.Transmission, Epidemic.Recovery) ? Law.Sis
            : model.Is(Epidemic.Sir, Epidemic.Transmission, Epidemic.Recovery) ? Law.Sir
            : model.Is(Majority.Changeable, Majority.Quorum) ? Law.Majority
            : model.Is(Majority.Lasting, Majority.Quorum) ? Law.Threshold
            : null;
        return law is { } known ? new StanceFilter(study, model, known) : null;
    }

    protected override void Start(FittedPerson person, long number)
    {
        Array.Clear(mass);
        mass[person.Occasions[0].Stance + 1] = 1;
    }

    protected override void Move(Occasion occasion)
    {
        Span<double> next = stackalloc double[States];
        switch (law)
        {
            case Law.Sis or Law.Sir:
                Spread(immunises: law == Law.Sir, occasion, next);
                break;
            case Law.Majority or Law.Threshold:
                Follow(onlySilentMove: law == Law.Threshold, occasion, next);
                break;
            case Law.Voter:
                Copy(occasion, next);
                break;
        }

        for (var state = 0; state < States; state++)
        {
            mass[state] = (activity * next[state]) + ((1 - activity) * mass[state]);
        }
    }

    protected override double Observe(ReadOnlySpan<double> chances)
    {
        var total = 0.0;
        for (var state = 0; state < States; state++)
        {
            mass[state] *= chances[state == Immune ? Silent : state];
            total += mass[state];
        }

        for (var state = 0; state < States; state++)
        {
            mass[state] /= total;
        }

        return total;
    }

    private void Copy(Occasion occasion, Span<double> next)
    {
        var ((plus, minus), weight) = (occasion.Evidence, occasion.Weight);
        if (weight == 0)
        {
            mass.CopyTo(next);
            return;
        }

        next[Minus] = minus / weight;
        next[Silent] = Math.Max(0, weight - plus - minus) / weight;
        next[Plus] = plus / weight;
    }

    private void Spread(bool immunises, Occasion occasion, Span<double> next)
    {
        var ((plus, minus), recovery) = (occasion.Evidence, model[AgentSetting.Recovery]);
        var infected = mass[Silent] * Epidemic.ChanceToShare(model[AgentSetting.Transmission], plus + minus);
        var perEvidence = plus + minus > 0 ? infected / (plus + minus) : 0;
        next[Minus] = (mass[Minus] * (1 - recovery)) + (perEvidence * minus);
        next[Plus] = (mass[Plus] * (1 - recovery)) + (perEvidence * plus);
        (next[Silent], next[Immune]) = (mass[Silent] - infected, mass[Immune]);
        next[immunises ? Immune : Silent] += (mass[Minus] + mass[Plus]) * recovery;
    }

    private void Follow(bool onlySilentMove, Occasion occasion, Span<double> next)
    {
        var backed =
            Majority.Backed(
                occasion.Evidence.Plus,
                occasion.Evidence.Minus,
                occasion.Weight,
                model[AgentSetting.Quorum]
            ) + 1;
        for (var state = Minus; state <= Plus; state++)
        {
            next[onlySilentMove && state != Silent ? state : backed] += mass[state];
        }
    }
}
