namespace Ddm.Core;

/// <summary>The same graph in every run. It is known by its content, wherever that came from.</summary>
internal abstract class FixedNetwork : Network
{
    public override int Agents => Fixed.Nodes;

    public override double Degree => Contacts?.MeanHearing ?? Fixed.MeanHearing;

    internal override bool IsPlain => Fixed.IsPlain && Contacts is null;

    internal override string Key => field ??=
        $"graph({Fixed.AddTo(Contacts?.AddTo(new()) ?? new())})";

    internal abstract override Graph Fixed { get; }

    internal override IEnumerable<string> Mistakes()
    {
        try
        {
            return Fixed.Edges > 0 ? [] : [$"the network {Name} has no edges; the model needs at least one."];
        }
        catch (BadInputException unreadable)
        {
            return [unreadable.Message];
        }
    }

    internal override void Draw(Rng random, EdgeBuffer edges) => edges.Add(Fixed);
}

internal sealed class GivenNetwork(string name, Graph graph) : FixedNetwork
{
    public override string Name => name;

    internal override Graph Fixed => graph;
}

internal sealed class FileNetwork(string path, ReadOptions options) : FixedNetwork
{
    private readonly Lazy<NetworkFile> file = new(() => NetworkFile.Read(path, options));

    public override string Name => System.IO.Path.GetFileName(Path);

    public string Path => path;

    public ReadOptions Options => options;

    internal override NetworkFile File => file.Value;

    internal override Graph Fixed => File.Graph;
}
