/// Who heard whom in each trial of a study.
module internal Ddm.Ties

open Ddm.Core
open Ddm.AnswerTables

[<NoEquality; NoComparison>]
type Source =
    | Unsaid
    | AllHearAll
    | OneNetwork of Network
    /// By the trial's name.
    | Networks of (string -> Network)
    | ContactTable of path: string

/// One trial's ties.
[<NoEquality; NoComparison>]
type Wiring =
    {
        Network: Network
        /// Each node's id, unless the network knows them.
        Ids: string[] option
        /// −1 for an id without ties.
        NodeOf: string -> int
        /// The ties at each step, where they change.
        Meetings: (int -> Graph) option
        Notes: Note list
        /// Whether version 0.2 heard its windows at other steps.
        WasMisread: bool
    }

/// Ids in one order, whatever that of the rows: by value if all are whole numbers.
let ordered (ids: string seq) : string[] =
    let distinct = ids |> Seq.distinct |> Array.ofSeq
    let sorted = NodeIds(distinct, Array.zeroCreate distinct.Length)
    Array.init sorted.Count (fun index -> sorted[index])

let private among (name: string) (ids: string[]) (graph: Graph) : Wiring =
    let nodes = ids |> Seq.mapi (fun node id -> id, node) |> Map

    { Network = Network.FromGraph(name, graph)
      Ids = Some ids
      NodeOf = nodes.TryFind >> Option.defaultValue -1
      Meetings = None
      Notes = []
      WasMisread = false }

let complete (people: string[]) : Wiring =
    let pairs =
        seq {
            for one in 0 .. people.Length - 1 do
                for other in 0 .. one - 1 -> struct (one, other)
        }

    among "complete" people (Graph.FromEdges(people.Length, pairs))

/// `earliest` is the step of its first contact, if that is known. `steps` are the trial's first and last.
let ofNetwork (clock: Clock) (earliest: Network -> int option) (network: Network) (steps: int * int) : Wiring =
    refuseAny (network.Mistakes())

    if isNull network.Fixed then
        refuse
            $"the network {network.Name} is made anew in each run, so it cannot say who heard whom; give a `file`, or use `allHearAll`."

    let windows =
        Option.ofObj network.Contacts
        |> Option.map (fun contacts -> contacts, ContactWindows.start clock contacts (earliest network) steps)

    { Network = network
      Ids = None
      NodeOf = fun id -> attempt (fun () -> network.NodeOf id) |> Result.defaultValue -1
      Meetings =
        windows
        |> Option.map (fun (contacts, start) step -> contacts.At(max -1 (step - start)))
      Notes =
        [ for file in Option.toList (Option.ofObj network.File) do
              for note in file.Remarks -> note.About network.Name
          for contacts, start in Option.toList windows ->
              Note(ContactWindows.note network.Name contacts start (snd steps)) ]
      WasMisread = windows |> Option.exists (snd >> (<>) 0) }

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
