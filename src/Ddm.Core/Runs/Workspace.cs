namespace Ddm.Core;

/// <summary>The buffers and engines that compute one run after another, and each again for a detail.</summary>
internal sealed class Workspace
{
    private FastEngine? fast;
    private ReferenceEngine? reference;
    private IEngine engine = null!;

    // The agent whose confidences are kept, where all would be too many.
    private int watched;

    public RunSetup Setup { get; } = new();

    public Ledger Ledger { get; } = new();

    public Detail Wanted { get; private set; }

    public IEngine EngineOf(Engine kind, bool keepNoise)
    {
        if (kind == Engine.Reference)
        {
            return reference ??= new();
        }

        fast ??= new();
        fast.KeepsNoise = keepNoise;
        return fast;
    }

    public void Perform(Cell cell, long seed, int index, IEngine engine, Detail wanted)
    {
        Setup.Prepare(cell, seed, index);
        this.engine = engine;
        Simulate(wanted, agent: 0);
    }

    public Ledger With(Detail detail) => Ledger.Keeps(detail) ? Ledger : Simulate(Wanted | detail, watched);

    public Ledger Watching(int agent) =>
        Ledger.Confidences?.Has(agent) == true ? Ledger : Simulate(Wanted | Detail.Confidences, agent);

    private Ledger Simulate(Detail wanted, int agent)
    {
        Wanted = wanted;
        watched = agent;
        Ledger.Begin(Setup, wanted, agent);
        engine.Run(Setup, Ledger);
        Ledger.Finish();
        return Ledger;
    }
}
