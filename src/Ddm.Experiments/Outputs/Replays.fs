/// One run of some cells, recorded for the report to play.
module internal Ddm.Replays

open System
open Ddm.Core
open Ddm.Figures

/// A browser lays out this many nodes in a few seconds.
[<Literal>]
let MostReplayedAgents = 2000

/// A tooltip has no room for more.
[<Literal>]
let private MostReplayedAttributes = 6

/// Each takes a screen of the page.
[<Literal>]
let private MostReplayedArms = 8

/// The traced cells, or else the first cell in each of its arms.
let private cellsOf (plan: Plan) : Planned list =
    let isArms (axis: Axis) =
        List.concat axis
        |> List.exists (fun setting -> setting.Naming.Column = Arm.Naming.Column)

    match List.tryFindIndex isArms plan.Axes with
    | Some axis when plan.Traced.IsEmpty ->
        let elsewhere (cell: Planned) = List.removeAt axis cell.Position

        plan.Cells
        |> Seq.filter (fun cell -> elsewhere cell = elsewhere plan.Cells[0])
        |> List.ofSeq
    | _ -> Plan.focus plan

/// The first attributes, and any other by which agents can be coloured, such as their block.
let private attributesOf (network: Network) : (string * string[]) list =
    let values (value: int -> string) = Array.init network.Agents value

    let own =
        [ if not (isNull network.File) then
              for name in network.File.AttributeNames -> name, values (fun agent -> network.File.Attribute(name, agent)) ]

    let blocks = Group.Block, values (network.BlockOf >> string)

    List.truncate MostReplayedAttributes own
    @ ([ yield! List.skip (min own.Length MostReplayedAttributes) own; blocks ]
       |> List.filter (snd >> Replay.isGrouping))
    |> List.distinctBy fst

let output (index: int) : Output =
    let check (cell: Planned) =
        if cell.Cell.Agents > MostReplayedAgents then
            refuse
                $"`replay` draws at most {MostReplayedAgents} agents, and {cell.Cell.Network.Name} has {cell.Cell.Agents}; use `eachNode` and Gephi instead."

    let record (plan: Plan) (cell: Planned) =
        let run = Probes.rerun plan (Detail.Flips ||| Detail.Readings) index cell
        let agents, network = [| 0 .. run.Graph.Nodes - 1 |], cell.Cell.Network

        // Once normalised, an edge weighs differently each way.
        let isDirected = run.Graph.IsDirected || network.IsNormalised

        let flips =
            run.Flips
            |> Seq.map _.ToTuple()
            |> Seq.truncate (Replay.MostChanges + 1)
            |> Array.ofSeq

        let stepOf (step: int, _, _) = step

        let lastWith (changes: (int * int * int)[]) =
            if changes.Length > Replay.MostChanges then
                stepOf (Array.last changes) - 1
            else
                cell.Cell.Steps

        let readings = ReplayedReadings.ofRun run

        let lastWithFlips =
            flips :: List.map _.Moves readings |> List.map lastWith |> List.min

        let steps, ties = Replay.ties isDirected lastWithFlips run.GraphAt

        let first, later =
            Happenings.sources run |> List.partition (fun source -> stepOf source = 0)

        let marks =
            [| for step, agent, stance in later do
                   step, agent, Replay.sourceOf stance
               yield! Happenings.mutings plan index cell |]

        { Title =
            Charts.titled
                [ cell.Label
                  $"run {index}"
                  (if steps < cell.Cell.Steps then
                       $"first {steps} steps"
                   else
                       "") ]
          Steps = steps
          Names = Array.map network.Id agents
          Narratives = cell.Cell.Narratives
          Attributes = attributesOf network
          Readings =
            [ for known in readings ->
                  { known with
                      Moves = known.Moves |> Array.filter (fun move -> stepOf move <= steps) } ]
          IsDirected = isDirected
          Ties = ties
          Removals =
            [| for agent in agents do
                   if run.RemovedAt agent < steps then
                       run.RemovedAt agent + 1, agent |]
          Events =
            Happenings.events run
            |> List.filter (fun (step, _) -> step <= steps)
            |> Array.ofList
          Sources = [| for _, agent, stance in first -> agent, stance |]
          Changes =
            Seq.append flips marks
            |> Seq.filter (fun flip -> stepOf flip <= steps)
            |> Seq.sortBy stepOf
            |> Array.ofSeq }

    SingleRuns.ofFocus "replay" index check (fun plan ->
        let all = cellsOf plan

        let shown =
            if plan.Traced.IsEmpty then
                List.truncate MostReplayedArms all
            else
                all

        { Output.nothing with
            Replays = List.map (record plan) shown
            Notes =
                [ if shown.Length < all.Length then
                      Note
                          $"The report replays the first {MostReplayedArms} of {all.Length} arms; choose others with `trace`." ] })
