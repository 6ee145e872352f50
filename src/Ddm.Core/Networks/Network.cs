namespace Ddm.Core;

/// <summary>Where a run's graph comes from: a generator, which draws one for each run, or a fixed graph.</summary>
public abstract partial class Network : IFingerprinted
{
    // The ends of all edges must fit one array.
    private const double MostEdges = 5e8;
    private const int MostAgents = 100_000_000;

    private protected Network() { }

    /// <summary>The name in tables: rr, ws, ba, sbm, a file's name, and so on.</summary>
    public abstract string Name { get; }

    /// <summary>The number of nodes, N.</summary>
    public abstract int Agents { get; }

    /// <summary>K, or a fixed graph's mean of W (unweighted, its mean degree). NaN if only a draw can tell.</summary>
    public abstract double Degree { get; }

    /// <summary>All that determines the graph, given the random numbers.</summary>
    internal virtual string Key => Text.Invariant($"{Name}({Agents}, {Degree})");

    /// <summary>The graph, when it is the same in every run.</summary>
    internal virtual Graph? Fixed => null;

    /// <summary>The mean of W, which sets the default threshold. NaN where only the drawn graph can tell.</summary>
    internal virtual double MeanHearing => Degree;

    /// <summary>Whether every graph of this network is undirected, unweighted and the same at each step.</summary>
    internal virtual bool IsPlain => true;

    /// <summary>The ties of each step, if they come and go. <see cref="Fixed"/> is then their union.</summary>
    internal virtual Contacts? Contacts => null;

    internal virtual bool IsNormalised => false;

    internal virtual bool IsLayered => false;

    /// <summary>The network whose nodes this one keeps, with their ids and attributes.</summary>
    internal virtual Network? Original => null;

    /// <summary>The networks that this one is made from.</summary>
    internal virtual IReadOnlyList<Network> Parts => [];

    /// <summary>This network and all that it is made from.</summary>
    internal IEnumerable<Network> WithParts => Parts.SelectMany(part => part.WithParts).Prepend(this);

    /// <summary>A K-regular graph (rr): uniform up to degree 5, and close to uniform beyond.</summary>
    public static Network Regular(int agents, int degree) => new RegularNetwork(agents, degree);

    /// <summary>Watts-Strogatz (ws): a ring of even degree, each edge's far end rewired with this chance.</summary>
    public static Network SmallWorld(int agents, int degree, double rewiring = SmallWorldNetwork.PaperRewiring) =>
        new SmallWorldNetwork(agents, degree, rewiring);

    /// <summary>Barabási-Albert (ba), with half the even degree as the links of each new node.</summary>
    public static Network ScaleFree(int agents, int degree) => new ScaleFreeNetwork(agents, degree);

    /// <summary>The paper's block model (sbm): a regular and a scale-free half, joined with chance K / 10N.</summary>
    public static Network TwoBlocks(int agents, int degree) => new TwoBlockNetwork(agents, degree, null);

    /// <summary>Erdős-Rényi (er): each pair is joined with the chance that gives this mean degree.</summary>
    public static Network ErdosRenyi(int agents, double degree) => new ErdosRenyiNetwork(agents, degree);

    /// <summary>A square lattice, numbered row by row. With <paramref name="wrap"/> it is a torus.</summary>
    public static Network Lattice(int rows, int columns, bool wrap = false) => new LatticeNetwork(rows, columns, wrap);

    /// <summary>Every pair is joined.</summary>
    public static Network Complete(int agents) => new CompleteNetwork(agents);

    /// <summary>Networks side by side, each pair of nodes from two of them joined with the given chance.</summary>
    public static Network Blocks(IEnumerable<Network> blocks, double crossing) =>
        new BlockNetwork([.. blocks], crossing);

    /// <summary>The same nodes and degrees, with the edges swapped at random anew in each run.</summary>
    public static Network Shuffled(Network network) => new ShuffledNetwork(network);

    /// <summary>The same graph in every run.</summary>
    public static Network FromGraph(string name, Graph graph) => new GivenNetwork(name, graph);

    /// <summary>Your generator of edges among nodes 0 to N − 1. It must use only the given random numbers.</summary>
    public static Network Custom(string name, int agents, Func<Random, IEnumerable<(int, int)>> edges) =>
        new CustomNetwork(name, agents, edges, random => edges(random).Select(OfWeightOne), weighted: false);

    /// <summary>As <see cref="Custom"/>, with weights. Repeated ties add up; a negative weight is distrust.</summary>
    public static Network CustomWeighted(string name, int agents, Func<Random, IEnumerable<(int, int, double)>> ties) =>
        new CustomNetwork(name, agents, ties, ties, weighted: true);

    /// <summary>A file or a custom network with its direction kept: the tie (a, b) means that b hears a.</summary>
    public static Network Directed(Network network) => network.WithDirection();

    /// <summary>A directed network with each arc turned round.</summary>
    public static Network Reversed(Network network) => network.WithArcsReversed();

    /// <summary>Any network, with each agent's incoming weights divided by their absolute sum W.</summary>
    public static Network Normalised(Network network) => network.WithWeightsNormalised();

    /// <inheritdoc/>
    public override string ToString() => Name;

    string IFingerprinted.Describe(Fingerprint fingerprint, Stack<object?> pending)
    {
        WithParts.OfType<CustomNetwork>().ToList().ForEach(custom => pending.Push(custom.Code));
        return Key;
    }

    /// <summary>One run's graph. A plain one is built in <paramref name="reused"/>; any other is new.</summary>
    internal virtual Graph DrawGraph(Rng random, EdgeBuffer edges, Graph reused)
    {
        edges.Length = 0;
        Draw(random, edges);
        reused.Rebuild(Agents, edges.From(0));
        return reused;
    }

    /// <summary>Appends the edges of a simple graph. Called only when there are no mistakes.</summary>
    internal abstract void Draw(Rng random, EdgeBuffer edges);

    internal abstract IEnumerable<string> Mistakes();

    /// <summary>The same kind of network at another size.</summary>
    internal virtual Network Resized(int agents, double degree) =>
        throw new BadInputException(
            $"the network {Name} has its own agents and degree; leave them out, or choose a generator such as rr."
        );

    internal virtual int BlockOf(int node) => 0;

    internal virtual Network WithDirection() => throw WithoutDirection();

    internal virtual Network WithArcsReversed() => throw WithoutDirection();

    internal virtual Network WithWeightsNormalised() => new NormalisedNetwork(this);

    private static (int, int, double) OfWeightOne((int From, int To) edge) => (edge.From, edge.To, 1);

    private protected BadInputException WithoutDirection() =>
        new(
            $"the edges of the network {Name} have no direction; "
                + "only a file, a custom network or a graph of arcs can be directed or reversed."
        );

    private protected IEnumerable<string> SizeMistakes(double agents)
    {
        if (agents is < 2 or > MostAgents)
        {
            yield return Text.Invariant($"agents is {agents}; it must be from 2 to {MostAgents:N0}.");
        }
        else if (!(Degree > 0 && Degree < agents))
        {
            yield return Text.Invariant($"degree is {Degree}; it must be above 0 and below agents ({agents}).");
        }
        else if (agents * Degree / 2 > MostEdges)
        {
            yield return Text.Invariant($"{agents} agents of degree {Degree} make too many edges; ")
                + Text.Invariant($"at most {MostEdges:N0} are allowed.");
        }
    }

    private protected IEnumerable<string> EvenDegreeMistakes() =>
        Degree % 2 == 0
            ? SizeMistakes(Agents)
            : [Text.Invariant($"degree is {Degree}; on the network {Name} it must be even: 2, 4, 6 and so on.")];

    private protected static IEnumerable<string> ChanceMistakes(string name, double chance) =>
        chance is >= 0 and <= 1 ? [] : [Text.Invariant($"{name} is {chance}; it must be a chance from 0 to 1.")];
}
