/// Who heard whom in each trial of a study.
module internal Ddm.Ties

open Ddm.Core
open Ddm.AnswerTables

[<NoEquality; NoComparison>]
type Source =
    | Unsaid
    | AllHearAll
    /// By the trial's name.
    | Networks of (string -> Network)
    | ContactTable of path: string

/// One trial's ties.
[<NoEquality; NoComparison>]
type Wiring =
    {
        Network: Network
        /// −1 for an id without ties.
        NodeOf: string -> int
        /// The ties at each step, where they change.
        Meetings: (int -> Graph) option
    }

/// Ids in one order, whatever that of the rows: by value if all are whole numbers.
let ordered (ids: string seq) : string[] =
    let distinct = ids |> Seq.distinct |> Array.ofSeq
    let sorted = NodeIds(distinct, Array.zeroCreate distinct.Length)
    Array.init sorted.Count (fun index -> sorted[index])

let private among (name: string) (ids: string[]) (graph: Graph) : Wiring =
    let nodes = ids |> Seq.mapi (fun node id -> id, node) |> Map

    { Network = Network.FromGraph(name, graph)
      NodeOf = nodes.TryFind >> Option.defaultValue -1
      Meetings = None }

let complete (people: string[]) : Wiring =
    let pairs =
        seq {
            for one in 0 .. people.Length - 1 do
                for other in 0 .. one - 1 -> struct (one, other)
        }

    among "complete" people (Graph.FromEdges(people.Length, pairs))

let ofNetwork (network: Network) : Wiring =
    refuseAny (network.Mistakes())

    if isNull network.Fixed then
        refuse
            $"the network {network.Name} is made anew in each run, so it cannot say who heard whom; give a `file`, or use `allHearAll`."

    { Network = network
      NodeOf = fun id -> attempt (fun () -> network.NodeOf id) |> Result.defaultValue -1
      Meetings = network.Contacts |> Option.ofObj |> Option.map (fun contacts -> contacts.At) }

let ofContacts (name: string) (contacts: Contact[]) : Wiring =
    let ids =
        contacts
        |> Seq.collect (fun each -> [ fst each.Ends; snd each.Ends ])
        |> ordered

    let nodes = ids |> Seq.mapi (fun node id -> id, node) |> readOnlyDict

    let graphOf (some: Contact[]) =
        let ends (each: Contact) =
            struct (nodes[fst each.Ends], nodes[snd each.Ends])

        if some |> Array.exists _.Weight.IsSome then
            Graph.FromWeightedEdges(
                ids.Length,
                [ for each in some -> let struct (a, b) = ends each in struct (a, b, each.Weight.Value) ]
            )
        else
            Graph.FromEdges(ids.Length, Array.map ends some)

    let byStep =
        Map
            [ for step, some in Array.groupBy _.At contacts do
                  if step.IsSome then
                      step.Value, graphOf some ]

    let none = graphOf [||]

    { among name ids (graphOf contacts) with
        Meetings =
            if byStep.IsEmpty then
                None
            else
                Some(byStep.TryFind >> Option.defaultValue none) }
