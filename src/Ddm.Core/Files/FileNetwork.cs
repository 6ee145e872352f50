namespace Ddm.Core;

internal sealed class FileNetwork(string path, ReadOptions options) : FixedNetwork
{
    private readonly Lazy<NetworkFile> file = new(() => NetworkFile.Read(path, options));

    public override string Name => System.IO.Path.GetFileName(Path);

    public string Path => path;

    public ReadOptions Options => options;

    internal override NetworkFile File => file.Value;

    internal override Graph Fixed => File.Graph;

    internal override Contacts? Contacts => File.Contacts;

    internal override bool IsNormalised => options.Normalised;

    internal override Network WithDirection() => new FileNetwork(path, options with { Directed = true });

    internal override Network WithArcsReversed() =>
        new FileNetwork(path, options with { Reversed = !options.Reversed });

    internal override Network WithWeightsNormalised() => new FileNetwork(path, options with { Normalised = true });
}
