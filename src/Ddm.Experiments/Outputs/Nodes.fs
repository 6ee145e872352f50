/// Results for each node, under the user's ids: as a table, and as GraphML for Gephi.
module internal Ddm.Nodes

open System
open Ddm.Core

[<Literal>]
let private PerNode = 4

/// Trees take time, so only an experiment that measures them anyway has each node's offspring.
let private hasOffspring (plan: Plan) : bool = List.exists readsTrees plan.Metrics

/// The place of an agent's chance of ending at a narrative beyond the second. These come last.
let private placeOf (withOffspring: bool) (agents: int) (stance: int) (agent: int) : int =
    (PerNode + (if withOffspring then 1 else 0) + stance - 3) * agents + agent

let private probe (withOffspring: bool) (cell: Cell) : Probe =
    let agents, narratives = cell.Agents, cell.Narratives.Count

    let measure =
        Measure(fun run values ->
            for agent in 0 .. agents - 1 do
                values[PerNode * agent] <- run.TemporalEntropyOf agent
                values[PerNode * agent + 1] <- if run.FinalStanceOf agent = 1 then 1.0 else 0.0
                values[PerNode * agent + 2] <- if run.FinalStanceOf agent < 0 then 1.0 else 0.0
                values[PerNode * agent + 3] <- run.FirstSharingOf agent

                for stance in 3..narratives do
                    values[placeOf withOffspring agents stance agent] <-
                        if run.FinalStanceOf agent = stance then 1.0 else 0.0

                if withOffspring then
                    values[PerNode * agents + agent] <- run.OffspringOf agent)

    let name =
        if withOffspring then
            "each node, with offspring"
        else
            "each node"

    Probe(name, placeOf withOffspring agents (narratives + 1) 0, measure)

let private measures (plan: Plan) : (string * (Ensemble -> int -> float)) list =
    let moments (offset: int) (ensemble: Ensemble) (agent: int) =
        ensemble.Column(PerNode * agent + offset)

    let mean offset ensemble agent = (moments offset ensemble agent).Mean

    let withOffspring = hasOffspring plan

    let further =
        [ for stance, name in NarrativeChecks.further plan.Cells ->
              (shareOf name).Column,
              fun (ensemble: Ensemble) (agent: int) ->
                  if ensemble.Cell.Narratives.Has stance then
                      ensemble.Column(placeOf withOffspring ensemble.Cell.Agents stance agent).Mean
                  else
                      0.0 ]

    let silent ensemble agent =
        let others = further |> List.sumBy (fun (_, share) -> share ensemble agent)
        Math.Round(1.0 - mean 1 ensemble agent - mean 2 ensemble agent - others, 12)

    [ "temporal_entropy", mean 0
      "final_plus", mean 1
      "final_minus", mean 2
      yield! further
      "final_silent", silent
      "first_sharing", mean 3
      "never_shares", (fun ensemble agent -> 1.0 - float (moments 3 ensemble agent).Count / float ensemble.Runs)
      if withOffspring then
          "offspring", (fun ensemble agent -> ensemble.Column(PerNode * ensemble.Cell.Agents + agent).Mean) ]

let private graphMl (file: string) (plan: Plan) (cell: Planned) (ensemble: Ensemble) : Artifact =
    Artifact.ofWriter file (fun writer ->
        let network, setup = cell.Cell.Network, RunSetup()
        setup.Prepare(cell.Cell, plan.Seed, 0)

        let numbers =
            [| for name, value in measures plan -> struct (name, Func<int, float>(fun node -> value ensemble node)) |]

        GraphMlWriter.Write(writer, setup.Graph, Func<int, string>(network.Id), network.File, numbers))

let private attributeOf (network: Network) (agent: int) (name: string) : string =
    Option.ofObj network.File
    |> Option.bind (fun file -> Option.ofObj (file.Attribute(name, agent)))
    |> Option.defaultValue ""

/// The results' own columns keep their names, so an attribute called `id` or `tau` becomes `node_id` or `node_tau`.
let private withAttributes (own: string list) (attributes: string list) : string list =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec free (taken: string list) (name: string) =
        if List.contains name taken then
            free (taken @ attributes) ("node_" + name)
        else
            name

    attributes
    |> List.fold (fun columns name -> columns @ [ free columns name ]) own

let private make (plan: Plan) (context: Context) : Product =
    let measures = measures plan
    let results = Array.zip plan.Cells context.Ensembles |> List.ofArray

    let attributes =
        [ for cell in plan.Cells do
              if not (isNull cell.Cell.Network.File) then
                  yield! cell.Cell.Network.File.AttributeNames ]
        |> List.distinct

    let columns =
        withAttributes (Plan.sweptColumns plan @ "id" :: List.map fst measures) attributes

    let rows =
        seq {
            for cell, ensemble in results do
                let swept = Plan.sweptFields plan cell

                for agent in 0 .. cell.Cell.Agents - 1 do
                    swept
                    @ cell.Cell.Network.Id agent
                      :: List.map (fun (_, value) -> Numbers.measured (value ensemble agent)) measures
                    @ List.map (attributeOf cell.Cell.Network agent) attributes
        }

    let graphs =
        results
        |> List.mapi (fun index (cell, ensemble) ->
            graphMl
                (if results.Length = 1 then
                     "nodes.graphml"
                 else
                     $"nodes-{index + 1}.graphml")
                plan
                cell
                ensemble)

    { Output.nothing with
        Files = Table.named "nodes.csv" columns rows :: graphs
        Notes =
            [ if plan.Cells |> Array.exists (fun cell -> isNull cell.Cell.Network.Fixed) then
                  "A generator draws a graph for each run. Results per node go by the node's number; the GraphML has run 0's edges."
              if plan.Cells |> Array.exists (fun cell -> not (isNull cell.Cell.Network.Contacts)) then
                  "The GraphML has the contacts of all windows together." ]
            |> List.map Note }

let output: Output =
    Output.create OutputKind.Cells [ "eachNode" ] (fun plan ->
        Output.fromJobs
            (plan.Cells
             |> Array.map (fun cell -> Probes.job plan (probe (hasOffspring plan) cell.Cell) cell))
            (make plan))
