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
    let file (path: string) : Network =
        Network.FromFile(input path, ReadOptions().For Caller.Script)

    let private reading (option: ReadOption) (network: Network) : Network =
        match network with
        | :? FileNetwork as source -> Network.FromFile(source.Path, source.Options.With option)
        | :? CustomNetwork when option.Word = ReadOption.Weight.Word ->
            refuse "weighted names a file's column; for weights of your own, use `customWeighted` in place of `custom`."
        | other ->
            refuse $"{option.Word} applies to a file, not to the network {other.Name}; put it straight after `file`."

    /// Reads the file in this format, whatever it looks like.
    let readAs (format: NetworkFormat) (network: Network) : Network =
        network |> reading (ReadOption.Format.Of format)

    /// Says whether the file's first row names its columns.
    let header (present: bool) (network: Network) : Network =
        network |> reading (ReadOption.Header.Of present)

    /// Says what separates the file's columns.
    let separator (character: char) (network: Network) : Network =
        network |> reading (ReadOption.Separator.Of character)

    /// Chooses the two columns that hold an edge's ends, by name or by number from "1".
    let columns (source: string) (target: string) (network: Network) : Network =
        network
        |> reading (ReadOption.From.Of source)
        |> reading (ReadOption.To.Of target)

    /// Keeps only the largest connected component.
    let largestComponent (network: Network) : Network =
        network |> reading ReadOption.LargestComponent

    /// Joins a table of node attributes by id.
    let attributes (path: string) (network: Network) : Network =
        network |> reading (ReadOption.Attributes.Of(input path))

    /// Names the column of the attributes' table that holds the ids.
    let idColumn (name: string) (network: Network) : Network =
        network |> reading (ReadOption.IdColumn.Of name)

    /// Adds a number to the ids of the attributes' table: `idOffset 1` if they count from 0 and the network's from 1.
    let idOffset (offset: int) (network: Network) : Network =
        network |> reading (ReadOption.IdOffset.Of offset)

    /// Names the column with groups that each number their people apart: with `idsWithin "class"`, 7 of A is "A/7".
    let idsWithin (column: string) (network: Network) : Network =
        network |> reading (ReadOption.IdsWithin.Of column)

    /// Gives the codes that stand for nobody in a table of edges or a survey: `missingIds "-1,99"`.
    let missingIds (codes: string) (network: Network) : Network =
        network |> reading (ReadOption.MissingIds.Of codes)

    /// Chooses the sheet of a workbook, the file in a zip archive or the network in a Pajek project.
    let sheet (name: string) (network: Network) : Network =
        network |> reading (ReadOption.Sheet.Of name)

    /// Says that the two ends of the edges, or a matrix's rows and columns, are nodes of two kinds.
    let twoMode (network: Network) : Network = network |> reading ReadOption.TwoMode

    /// Keeps the ties of one relation, in a file that has several.
    let relation (name: string) (network: Network) : Network =
        network |> reading (ReadOption.Relation.Of name)

    /// Takes a file's weights from a column or an edge attribute. Repeated ties add up; a negative weight is distrust.
    let weighted (column: string) (network: Network) : Network =
        network |> reading (ReadOption.Weight.Of column)

    /// Replays a list of contacts: each step hears one window of this length, in the file's unit or, for dates, seconds.
    let windows (length: float) (network: Network) : Network =
        network |> reading (ReadOption.Window.Of length)

    /// Names the column or edge attribute with the times of the contacts.
    let timeColumn (name: string) (network: Network) : Network =
        network |> reading (ReadOption.Time.Of name)

    /// Says what the times count: "ns", "us", "ms", "s", "min", "h", "d" or "date". `windows` then takes seconds.
    let timeUnit (unit: string) (network: Network) : Network =
        network |> reading (ReadOption.TimeUnit.Of unit)

    /// Starts the contacts again after their last window.
    let looped (network: Network) : Network = network |> reading ReadOption.Loop

    /// As `custom`, with a weight for each tie.
    let customWeighted (name: string) (agents: int) (ties: Random -> (int * int * float) list) : Network =
        Network.CustomWeighted(name, agents, fun random -> ties random |> Seq.map (fun (a, b, w) -> struct (a, b, w)))

    /// Keeps the direction of a file or a custom network: the tie a → b means that b hears a.
    let directed (network: Network) : Network = Network.Directed network

    /// With `directed`, turns each arc round: for lists of who follows or names whom.
    let reversed (network: Network) : Network = Network.Reversed network

    /// Divides each agent's incoming weights by their absolute sum W. It applies to any network.
    let normalised (network: Network) : Network = Network.Normalised network
