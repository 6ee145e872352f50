module internal Ddm.Cli.NetworkCommand

open System
open Argu
open Ddm

type NetworkFlag =
    | [<MainCommand; Unique>] File of file: string list

    interface IArgParserTemplate with
        member _.Usage: string =
            "a network file in any known format, also as gzip, zip or a workbook"

/// Sorts the values.
let private spread (sorted: float[]) : string =
    Array.Sort sorted
    let median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0

    let spelt (value: float) =
        if Double.IsInteger(2.0 * value) then
            Numbers.exact value
        else
            Numbers.brief value

    $"min {spelt sorted[0]}, median {spelt median}, mean {Numbers.brief (Array.average sorted)}, max {spelt (Array.last sorted)}"

let private weights (graph: Core.Graph) : string =
    let mutable least, most, sum, negative = infinity, -infinity, 0.0, 0

    for arc in 0 .. graph.Arcs - 1 do
        let weight = graph.Weights[arc]
        least <- min least weight
        most <- max most weight
        sum <- sum + weight
        negative <- negative + (if weight < 0.0 then 1 else 0)

    $"min {Numbers.brief least}, mean {Numbers.brief (sum / float graph.Arcs)}, max {Numbers.brief most}, "
    + $"negative {if graph.IsDirected then negative else negative / 2}"

/// What was kept of the ties' direction, weights and times.
let private ties (network: Core.FileNetwork) (hearingOf: int -> float) : string list =
    let graph, options = network.Fixed, network.Options

    [ match graph.IsDirected, options.Directed with
      | true, _ when options.Reversed -> "direction: kept and reversed; a hears b where the file has a tie from a to b"
      | true, _ -> "direction: kept; b hears a where the file has a tie from a to b"
      | false, true -> "direction: none"
      | false, false -> "direction: none; --directed keeps any that the file has"
      if graph.IsWeighted then
          $"""weights: {weights graph}{if options.Normalised then " (normalised)" else ""}"""
      match network.Contacts with
      | null -> ()
      | contacts ->
          $"""windows: {contacts.Windows} of length {Numbers.exact options.Window.Value}, {contacts.WindowsWithTies} with contacts, {if contacts.Loops then "in a loop" else "played once"}"""
          $"contacts: {contacts.Ties}"
      if not network.IsPlain then
          let hearing = Array.init graph.Nodes hearingOf
          $"heard by an agent at a step (W): {spread hearing}"
          $"hear nobody: {hearing |> Array.sumBy (fun heard -> if heard = 0.0 then 1 else 0)}" ]

let private describe (command: Command) (words: string list) : int =
    let flags, given = Flags.parse<NetworkFlag> command ReadingFlags.listed words
    let path = flags.GetResults File |> List.concat |> Flags.operand command "file"
    let network = Core.FileNetwork(path, ReadingFlags.options given)
    let cell = Core.Cell.Check(Scenario(Network = network))
    let file, graph = network.File, network.Fixed
    let defaultThreshold = network.MeanHearing + 1.0
    let isWeightless = isNull network.Options.WeightColumn

    let hearingOf: int -> float =
        if isNull network.Contacts then
            graph.Hearing
        else
            network.Contacts.Hearing

    let count (holds: int -> bool) =
        Linq.Enumerable.Count(Linq.Enumerable.Range(0, graph.Nodes), holds)

    [ $"nodes: {graph.Nodes}"
      $"edges: {graph.Edges}"
      $"format: {file.FormatName}"
      $"degrees: {spread (Array.init graph.Nodes (graph.Degree >> float))}"
      $"isolated: {count (fun node -> graph.Degree node = 0 && graph.Hearing node = 0.0)}"
      $"components: {file.Components}"
      $"largest component: {file.LargestComponentSize}"
      $"self-loops dropped: {file.SelfLoops}"
      $"""duplicates {if isWeightless then "dropped" else "added up"}: {file.Duplicates}"""
      $"default threshold: {Numbers.brief defaultThreshold}"
      $"hubs past that threshold: {count (fun node -> hearingOf node > defaultThreshold)}"
      yield! ties network hearingOf
      if file.AttributeNames.Count > 0 then
          "attributes: "
          + String.concat ", " (Seq.map Core.Wording.Printable file.AttributeNames)
      for note in file.Notes do
          "note: " + note
      let cautions =
          List.choose id [ Cautions.signJumps 0L cell; Cautions.components network.Name file ]

      for warning in Seq.append (Core.TieWarnings.Of network) cautions do
          $"warning: {warning.For Core.Caller.Tool}" ]
    |> String.concat "\n"
    |> Console.Out.WriteLine

    0

let command: Command =
    { Name = "network"
      Summary = "what was read from a network file"
      Examples =
        [ "ddm network friends.csv"
          "ddm network friends.csv --from sender --to receiver --largest-component"
          "ddm network follows.csv --directed --reversed --weight count"
          "ddm network contacts.csv --window 1h" ]
      Run = describe }
