/// Networks, events and comparisons that reach the corners of the tuned paths.
module internal Ddm.Tests.Paths.Worlds

open Ddm.Core
open Expecto

let private arcs (nodes: int) (each: int) =
    let random = Rng().Start(17L, nodes, Purpose.Design)

    [ for _ in 1 .. nodes * each -> struct (random.Next nodes, random.Next nodes, 0.25 + random.NextDouble()) ]

let directed nodes =
    Network.FromGraph("arcs", Graph.FromArcs(nodes, [ for struct (a, b, _) in arcs nodes 4 -> struct (a, b) ]))

let weighted nodes =
    Network.FromGraph("weights", Graph.FromWeightedArcs(nodes, arcs nodes 4))

/// Every fifth tie is distrust.
let signed nodes =
    let ties =
        arcs nodes 2
        |> List.mapi (fun place (struct (a, b, weight)) -> struct (a, b, (if place % 5 = 0 then -weight else weight)))

    Network.FromGraph("signs", Graph.FromWeightedEdges(nodes, ties))

/// On either side of each limit: a word of bits, a table of shuffles, a block, all tables, a byte of speakers, a batch of noise.
let unweighted =
    [ Network.Regular(64, 4)
      Network.ErdosRenyi(67, 1.5)
      Network.SmallWorld(128, 2)
      Network.ScaleFree(129, 6)
      Network.SmallWorld(513, 10)
      Network.Complete 130
      Network.Regular(1024, 3)
      Network.Regular(2100, 4)
      directed 90
      directed 1100 ]

let someEvents (setting: AgentSetting) (value: float) =
    [ Intervention.Mute(Placement.Random.Top 9).WithDuration(11).WithStep 3
      Intervention.Remove(Placement.Hubs.Top 3).WithStep 16
      Intervention.Change(setting, value, Placement.Random.Top 20).WithDuration(20).WithStep 21
      Intervention.Broadcast(-0.5, Placement.Random.Top 30).WithDuration(4).WithStep 50 ]

/// A policy that does nothing, but stops the path so often.
let pausing (every: int) =
    Intervention.Policy("pause", every, fun _ -> Seq.empty)

/// The plain stepper, on the noise of the fast engine.
type PlainOnTape() =
    inherit SteppingEngine()
    let tape = NoiseTape()
    override _.Normals = tape

    override _.Start setup =
        tape.Start(setup.Seed, setup.Run, false)

    override _.Choose(_, stepper) = stepper

type PathKind =
    | Sleeping
    | Precise
    | ByFormula
    | Blocks
    | InColumns
    | OnFrontier
    | Plain

/// The fast engine, which tells the paths of its last run.
type Watched() =
    inherit FastEngine()
    let mutable taken: Set<PathKind> = Set.empty
    member _.Taken = taken

    override _.Start setup =
        taken <- Set.empty
        base.Start setup

    override _.Choose(world, stepper) =
        let path = base.Choose(world, stepper)

        let kind =
            match path with
            | :? SleepingPath -> Sleeping
            | :? PrecisePath -> Precise
            | :? FormulaPath -> ByFormula
            | :? ColumnPath -> InColumns
            | :? IStepper -> if stepper.SkipsSettled then OnFrontier else Plain
            | _ -> Blocks

        taken <- taken.Add kind
        path

/// All that a ledger has booked.
let books (engine: IEngine) (detail: Detail) (index: int) (scenario: Scenario) =
    let setup, ledger = RunSetup(), Ledger()
    setup.Prepare(Cell.Check scenario, 3L, index)
    ledger.Begin(setup, detail ||| Detail.History)
    engine.Run(setup, ledger)
    ledger.Finish()

    let agents =
        Array.init setup.Graph.Nodes (fun agent ->
            ledger.Stance agent, ledger.FirstSharing agent, ledger.LastFlip agent, ledger.TemporalEntropy agent)

    ledger.Outcome, ledger.History.ToArray(), agents

let pathsOf (scenario: Scenario) : Set<PathKind> =
    let engine = Watched()
    books engine Detail.None 0 scenario |> ignore
    engine.Taken

/// `Equals` takes NaN for equal to itself, which `=` does not.
let expectSame (what: string) (outcome: Outcome, history: Census[], agents: 'T[]) (other, otherHistory, otherAgents) =
    let firstDifference (ours: 'U[]) (theirs: 'U[]) =
        Array.zip ours theirs
        |> Array.tryFindIndex (fun (one, another) -> not (obj.Equals(one, another)))

    Expect.isNone (firstDifference history otherHistory) $"{what}: the first step that differs"
    Expect.isNone (firstDifference agents otherAgents) $"{what}: the first agent who differs"
    Expect.isTrue (obj.Equals(outcome, other)) $"{what}: the same outcome"
