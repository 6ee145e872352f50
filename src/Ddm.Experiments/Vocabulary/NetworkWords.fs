namespace Ddm

open System
open Ddm.Core

/// The networks. A generator draws a new graph for each run.
[<AutoOpen>]
module NetworkWords =
    /// rr: every agent has the same degree K. N × K must be even, and K below N.
    let regular (agents: int) (degree: int) : Network = Network.Regular(agents, degree)

    /// ws: Watts-Strogatz, of even degree K. Its `Rewiring` η is 0.1.
    let smallWorld (agents: int) (degree: int) : Network = Network.SmallWorld(agents, degree)

    /// ba: Barabási-Albert, of even mean degree K.
    let scaleFree (agents: int) (degree: int) : Network = Network.ScaleFree(agents, degree)

    /// sbm: a regular half (block 0) and a scale-free half (block 1). Its `Crossing` λ is K / 10N.
    let twoBlocks (agents: int) (degree: int) : Network = Network.TwoBlocks(agents, degree)

    /// er: Erdős-Rényi, of this mean degree.
    let erdosRenyi (agents: int) (degree: float) : Network = Network.ErdosRenyi(agents, degree)

    /// A square lattice with borders, numbered row by row.
    let lattice (rows: int) (columns: int) : Network = Network.Lattice(rows, columns)

    /// A square lattice whose borders wrap round.
    let torus (rows: int) (columns: int) : Network = Network.Lattice(rows, columns, true)

    /// Every pair is joined.
    let complete (agents: int) : Network = Network.Complete agents

    /// Networks side by side, each pair of nodes from two of them joined with the chance `crossing`.
    let blocks (parts: Network list) (crossing: float) : Network = Network.Blocks(parts, crossing)

    /// The same nodes and degrees, with the edges swapped at random anew in each run.
    let shuffled (network: Network) : Network = Network.Shuffled network

    /// Your own generator: edges among the nodes 0 to N − 1. Draw from the given random numbers only.
    let custom (name: string) (agents: int) (edges: Random -> (int * int) list) : Network =
        Network.Custom(name, agents, fun random -> edges random |> Seq.map (fun (a, b) -> struct (a, b)))

    /// The full path of a data file, given relative to the script. The manifest records its hash.
    let input (path: string) : string = Origin.Current.Input path

    /// A network file in any known format, relative to the script.
    let file (path: string) : Network = Network.FromFile(input path)

    let private reading (word: string) (change: ReadOptions -> ReadOptions) (network: Network) : Network =
        match network with
        | :? FileNetwork as source -> Network.FromFile(source.Path, change source.Options)
        | other -> refuse $"{word} applies to a file, not to the network {other.Name}; put it straight after `file`."

    /// Reads the file in this format, whatever it looks like.
    let readAs (format: NetworkFormat) (network: Network) : Network =
        network |> reading "readAs" (fun options -> options.WithFormat format)

    /// Says whether the file's first row names its columns.
    let header (present: bool) (network: Network) : Network =
        network |> reading "header" (fun options -> options.WithHeader present)

    /// Says what separates the file's columns.
    let separator (character: char) (network: Network) : Network =
        network |> reading "separator" (fun options -> options.WithSeparator character)

    /// Chooses the two columns that hold an edge's ends, by name or by number from "1".
    let columns (source: string) (target: string) (network: Network) : Network =
        network
        |> reading "columns" (fun options -> options.WithColumns(source, target))

    /// Keeps only the largest connected component.
    let largestComponent (network: Network) : Network =
        network
        |> reading "largestComponent" (fun options -> options.WithLargestComponent())

    /// Joins a table of node attributes by id.
    let attributes (path: string) (network: Network) : Network =
        network
        |> reading "attributes" (fun options -> options.WithAttributes(input path))

    /// Names the column of the attributes' table that holds the ids.
    let idColumn (name: string) (network: Network) : Network =
        network |> reading "idColumn" (fun options -> options.WithIdColumn name)
