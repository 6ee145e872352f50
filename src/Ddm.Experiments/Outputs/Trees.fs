/// Who moved whom in one run: as a table, and drawn.
module internal Ddm.Trees

open System.Collections.Generic
open Ddm.Core
open Ddm.Figures

[<Literal>]
let File = "trees.csv"

/// As many panels as fit a page.
[<Literal>]
let private MostCells = 12

/// More would be a blot.
[<Literal>]
let private MostDrawnNodes = 3000

let private cellsOf (plan: Plan) : Planned list =
    if plan.Traced.IsEmpty then
        plan.Cells |> Seq.truncate MostCells |> List.ofSeq
    else
        plan.Traced

let private parentOf (node: TreeNode) : int * int = node.Parent, node.Stance

let private keyOf (node: TreeNode) : int * int = node.Agent, node.Stance

/// The largest trees first, each in order of time, so that any first part of the list has its own parents.
let private largestFirst (nodes: TreeNode seq) : TreeNode[] =
    nodes
    |> Seq.groupBy (fun node -> node.Root, node.Stance)
    |> Seq.sortBy (fun (_, tree) -> -(Seq.length tree))
    |> Seq.collect snd
    |> Array.ofSeq

/// Each node's height on the page. A leaf takes one row, and a parent stands amid its descendants' rows.
let private heights (nodes: TreeNode[]) : Dictionary<int * int, float> * float =
    let rows, free, middles = Dictionary(), Dictionary(), Dictionary()

    let above (node: TreeNode) =
        if node.Depth = 0 then (-1, 0) else parentOf node

    for node in Array.rev nodes do
        rows.TryAdd(keyOf node, 1.0) |> ignore
        rows[above node] <- rows.GetValueOrDefault(above node) + rows[keyOf node]

    let all = rows.GetValueOrDefault((-1, 0), 1.0)
    free[(-1, 0)] <- all

    for node in nodes do
        let top = free[above node]
        free[keyOf node] <- top
        free[above node] <- top - rows[keyOf node]
        middles[keyOf node] <- top - rows[keyOf node] / 2.0

    middles, all

let private panel (cell: Planned, run: Run) : Draft =
    let nodes = largestFirst run.Trees |> Array.truncate MostDrawnNodes
    let middles, rows = heights nodes

    // Ticks would number the rows, which means nothing. So the one name of the axis lies below its limits.
    let margin = 0.02 * rows

    let height (key: int * int) = middles[key] + 2.0 * margin

    let curves (stance: int, own: TreeNode[]) =
        let name, ink = cell.Cell.Narratives.LabelOf stance, Ink.OfStance stance

        let links =
            [| for node in own do
                   if node.Depth > 0 then
                       float (node.Depth - 1), height (parentOf node)
                       float node.Depth, height (keyOf node)
                       nan, nan |]

        let dots = [| for node in own -> float node.Depth, height (keyOf node) |]

        [ { (Array.unzip links ||> Charts.curve "" ink Stroke.Line) with
              Pattern = Some 0 }
          Array.unzip dots ||> Charts.curve name ink Stroke.Points ]

    let up =
        { Charts.scale "trees, largest first" with
            Names = [| "" |]
            Limits = Some(margin, rows + 3.0 * margin) }

    let across =
        { Charts.scale "generation" with
            Range = Some(0.0, float (max 2 run.TreeDepth)) }

    let title =
        [ cell.Label
          $"run {run.Index}"
          if nodes.Length < run.Trees.Count then
              $"{nodes.Length} of {run.Trees.Count} nodes" ]

    let byStance =
        nodes |> Array.groupBy _.Stance |> Array.sortBy (fst >> Core.Narratives.Slot)

    Chart.Curves(across, up, byStance |> Seq.collect curves |> List.ofSeq, [])
    |> Output.panel File (Charts.titled title)

let private rows (plan: Plan) (cell: Planned, run: Run) : string list seq =
    let leading, idOf =
        Plan.sweptFields plan cell @ [ Numbers.whole run.Index ], cell.Cell.Network.Id

    let children = run.Trees |> Seq.countBy parentOf |> readOnlyDict

    seq {
        for node in run.Trees do
            leading
            @ [ idOf node.Agent
                Numbers.whole node.Stance
                Numbers.whole node.Step
                (if node.Depth = 0 then "" else idOf node.Parent)
                idOf node.Root
                Numbers.whole node.Depth
                Numbers.whole (children.GetValueOrDefault(keyOf node)) ]
    }

let private columns: string list =
    [ "run"; "id"; "stance"; "step"; "parent"; "root"; "depth"; "offspring" ]

/// Draws one run, and writes the rows of some.
let output (index: int) (written: int list) : Output =
    let check (cell: Planned) =
        InfluenceTracer.Check cell.Cell.Dynamics

    SingleRuns.ofFocus "trees" index check (fun plan ->
        let traced (run: int) =
            cellsOf plan
            |> Seq.map (fun cell -> cell, Probes.rerun plan Detail.Trees run cell)

        { Output.nothing with
            Files =
                [ if not written.IsEmpty then
                      List.distinct written
                      |> Seq.collect traced
                      |> Seq.collect (rows plan)
                      |> Table.named File (Plan.sweptColumns plan @ columns) ]
            Panels = traced index |> Seq.map panel |> List.ofSeq
            Notes =
                [ if plan.Traced.IsEmpty && plan.Cells.Length > MostCells then
                      Note
                          $"`trees` takes the first {MostCells} of {plan.Cells.Length} cells; choose others with `trace`." ] })
