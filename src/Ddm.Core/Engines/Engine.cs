namespace Ddm.Core;

/// <summary>
/// The two implementations of the model. Under the paper's rule they draw different noise, and agree in distribution.
/// </summary>
public enum Engine
{
    /// <summary>Vectorised, and skips agents that cannot flip.</summary>
    Fast,

    /// <summary>The short scalar oracle, in double precision.</summary>
    Reference,
}

internal interface IEngine
{
    /// <summary>Raise this with any change to any seed's results. Manifests and keys of saved work hold it.</summary>
    const int Version = 1;

    /// <summary>Runs steps 0 to T, and tells the ledger of every flip.</summary>
    void Run(RunSetup setup, Ledger ledger);
}
