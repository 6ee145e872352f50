namespace Ddm

open System.Collections.Generic
open Ddm.Core
open Ddm.Figures

/// A metric, and whether more of it is better: `highest Reach`, `lowest MinusShare`.
[<NoEquality; NoComparison>]
type Goal =
    internal
        { Wanted: Metric
          Sign: float }

    /// "highest reach"
    override this.ToString() : string =
        (if this.Sign > 0.0 then "highest " else "lowest ") + this.Wanted.Column

/// How one way of choosing agents did, on runs that played no part in the search.
[<NoEquality; NoComparison>]
type internal Showing =
    {
        Choice: string
        Level: Estimate
        /// Less that of choosing nobody, run by run.
        Change: Estimate
        /// That of the best set less this, run by run.
        BestLess: Estimate
    }

/// The best agents that a search found. Every estimate is from fresh runs, which played no part in the search.
[<Sealed>]
type BestAgents internal (cell: Point, agents: Agent list, showings: Showing list, isFromPairs: bool) =
    let showing (choice: string) =
        showings |> List.find (fun each -> each.Choice = choice)

    member internal _.Agents: Agent list = agents

    member internal _.Showings: Showing list = showings

    member internal _.IsFromPairs: bool = isFromPairs

    /// The cell of the sweep.
    member _.Cell: Point = cell

    /// Their ids, those with the most listeners first.
    member _.Ids: string list = agents |> List.map _.Id

    /// The metric with these agents.
    member _.Estimate: Estimate = showings.Head.Level

    /// The same, less the metric without the campaign or event.
    member _.AgainstNobody: Estimate = showings.Head.Change

    /// The same, less the metric with as many hubs.
    member _.AgainstHubs: Estimate = (showing "hubs").BestLess

    /// The same, less the metric with as many agents drawn at random in each run.
    member _.AgainstChance: Estimate = (showing "chance").BestLess

/// Searches for the best agents on some runs, and reports on others.
module internal Selection =
    /// The search's runs start here, far beyond those that any experiment reports on.
    [<Literal>]
    let private FirstSearchRun = 0x40000000

    [<NoEquality; NoComparison>]
    type private Task =
        { Cell: Planned
          Candidates: Agent[]
          Size: int
          Pairs: Lazy<int list[]> }

        member this.Question: Subsets.Question =
            { Candidates = this.Candidates.Length
              Size = this.Size
              Runs = this.Cell.Runs
              Pairs = this.Pairs }

    [<NoEquality; NoComparison>]
    type private Found =
        {
            Task: Task
            Best: BestAgents
            /// The mean on the runs that chose it, which flatters it.
            WhenChosen: float
        }

    let private atIds (agents: Agent seq) : Placement = Placement.AtIds(agents |> Seq.map _.Id)

    let private cast (role: Role) (task: Task) (agents: Placement) : Cell =
        Cell.Check(role.Cast agents task.Cell.Cell.Scenario)

    /// What the best set is compared with, among the same candidates.
    let private rivals (role: Role) (task: Task) : (string * Cell) list =
        let among (order: Placement) =
            if task.Candidates.Length = task.Cell.Cell.Agents then
                order.Top task.Size
            else
                order.Within(atIds task.Candidates).Top task.Size

        [ "hubs", cast role task (among hubs)
          if role.Agents.HasOrder && role.Agents.Kind <> PlacementKind.Hubs then
              role.Agents.Place, cast role task (among role.Agents)
          "chance", cast role task (among anywhere)
          "nobody", task.Cell.Cell ]

    let private taskOf (role: Role) (plan: Plan) (cell: Planned) : Task =
        let candidates, graph = Role.candidates role plan.Seed cell.Cell

        match role.Size cell.Cell.Agents with
        | Some size when size > candidates.Length ->
            refuse
                $"`{role.Word}` is to choose {size} agents, but only {candidates.Length} are free at \"{role.Agents.Place}\"; ask for fewer."
        | Some size when size > 0 ->
            { Cell = cell
              Candidates = candidates
              Size = size
              Pairs = lazy (Role.partners graph candidates) }
        | _ -> refuse $"`{role.Word}` needs a number of agents above 0; give it as in `top 5 anywhere`."

    let private check (role: Role) (task: Task) : unit =
        if rivals role task |> List.distinctBy (snd >> _.Key) |> List.length = 1 then
            refuse
                $"`{role.Word}` has nothing to compare, since the {role.Name} can change no run; give a campaign a commitment above 0 (or `|> lasting 0`, to seek starting stances), or an event an effect under this rule."

    let private search (role: Role) (goal: Goal) (plan: Plan) (context: Context) (task: Task) : Found =
        let probe = Probes.ofMetrics plan.Classifier false [ goal.Wanted ]
        let members = List.map (Array.get task.Candidates)
        let means = Dictionary<int * int list, float>()

        let score (runs: int) (sets: int list[]) =
            let fresh = sets |> Array.filter (fun set -> not (means.ContainsKey(runs, set)))

            [| for set in fresh ->
                   Job(cast role task (atIds (members set)), probe, plan.Seed, runs, plan.Engine, FirstSearchRun) |]
            |> context.Evaluate
            |> Array.iter2 (fun set ensemble -> means[(runs, set)] <- ensemble.Column(0).Mean) fresh

            sets |> Array.map (fun set -> goal.Sign * means[(runs, set)])

        let answer = Subsets.search score task.Question
        let chosen = answer.Members
        let choices = ("best", cast role task (atIds (members chosen))) :: rivals role task
        let keeping = Probes.ofMetrics plan.Classifier true [ goal.Wanted ]

        let ensembles =
            context.Evaluate [| for _, cell in choices -> Probes.job plan keeping { task.Cell with Cell = cell } |]

        let less (left: Ensemble) (right: Ensemble) =
            Probes.difference goal.Wanted (left, 0) (right, 0)

        let showings =
            [ for (choice, _), ensemble in Seq.zip choices ensembles ->
                  { Choice = choice
                    Level = Probes.estimate goal.Wanted 0 ensemble
                    Change = less ensemble (Array.last ensembles)
                    BestLess = less ensembles[0] ensemble } ]

        { Task = task
          Best = BestAgents(Design.pointOf task.Cell, members chosen, showings, answer.IsFromPairs)
          WhenChosen = means[(task.Cell.Runs, chosen)] }

    let private tables (stem: string) (goal: Goal) (plan: Plan) (all: Found list) : Artifact list =
        let table (file: string) (columns: string list) (rows: BestAgents -> string list list) =
            [ for found in all do
                  for row in rows found.Best -> Plan.sweptFields plan found.Task.Cell @ row ]
            |> Table.named file (Plan.sweptColumns plan @ columns)

        let estimates = List.collect Interval.columns [ "mean"; "change"; "best_less" ]

        [ table (stem + ".csv") ([ "metric"; "choice" ] @ estimates @ [ "missing" ]) (fun best ->
              [ for each in best.Showings ->
                    [ goal.Wanted.Column; each.Choice ]
                    @ List.collect (Interval.ofEstimate >> Interval.fields) [ each.Level; each.Change; each.BestLess ]
                    @ [ Numbers.whole each.Level.Missing ] ])
          table (stem + "_agents.csv") [ "id"; "listeners" ] (fun best ->
              [ for agent in best.Agents -> [ agent.Id; Numbers.whole agent.Degree ] ]) ]

    let private finding (role: Role) (goal: Goal) (found: Found) : string =
        let best, task = found.Best, found.Task

        let how =
            if task.Question.IsEnumerated then
                "from all sets"
            else
                "by a local search, with no guarantee"

        $"""The {role.Name} with the {goal}, {how}, are {String.concat ", " best.Ids}. """
        + $"On fresh runs {goal.Wanted.Symbol} is {best.Estimate}; on those that chose them it was {Numbers.brief found.WhenChosen}. "
        + $"It differs by {best.AgainstHubs} from hubs, by {best.AgainstChance} from chance, and by {best.AgainstNobody} from nobody."
        |> Design.about task.Cell.Label

    let private panel (file: string) (role: Role) (goal: Goal) (found: Found) : Draft =
        let showings = Array.ofList found.Best.Showings

        let curve =
            showings
            |> Array.mapi (fun index each -> float index, Interval.ofEstimate each.Level)
            |> Interval.curve "" (Ink.Nth 0) Stroke.Whiskers

        let x =
            { Charts.scale $"{role.Name}: {found.Task.Size}" with
                Names = showings |> Array.map _.Choice }

        Chart.Curves(x, Charts.scale goal.Wanted.Symbol, [ curve ], [])
        |> Output.panel file (Charts.titled [ "fresh runs"; found.Task.Cell.Label ])

    let private isCascade (cell: Cell) : bool =
        cell.TextOf(Parameter.settingOf Recovery) = Numbers.exact 1.0

    let private product (stem: string) (role: Role) (goal: Goal) (plan: Plan) (all: Found list) : Product<BestAgents> =
        let file = stem + ".csv"
        let missing = all |> List.collect _.Best.Showings |> List.map _.Level.MissingShare

        { Output.nothing with
            Files = tables stem goal plan all
            Panels = List.map (panel file role goal) (Design.shown all)
            Findings = Design.abridged file (List.map (finding role goal) all)
            Notes =
                [ yield! Design.omitted file plan
                  yield! Design.missing goal.Wanted (List.max missing)
                  if not (plan.Cells |> Array.forall (_.Cell >> Role.hasOneGraph)) then
                      Note
                          $"Each run draws its own graph, so the ids that `{role.Word}` finds are only places in the generator's order. \
                            To choose agents of one graph, read it from a file."
                  if role.IsForced && plan.Cells |> Array.exists (_.Cell >> isCascade) then
                      Note
                          "In an independent cascade each agent tries once, but a source tries at every step for which it is forced. \
                           For the best seeds of a plain cascade, give `bestSources` a campaign with `|> lasting 0`." ]
            Values = [ for found in all -> found.Best ] }

    let output (role: Role) (goal: Goal) (stem: string) : Output<BestAgents> =
        Output.create OutputKind.BestAgents [ "best"; role.Name; string role.Agents; string goal ] (fun plan ->
            Design.check plan goal.Wanted
            let tasks = [ for cell in plan.Cells -> taskOf role plan cell ]
            List.iter (check role) tasks

            { Jobs = [||]
              SearchRuns =
                tasks
                |> List.sumBy (fun task ->
                    Subsets.effort task.Question
                    + int64 (1 + (rivals role task).Length) * int64 task.Cell.Runs)
              Make = fun context -> tasks |> List.map (search role goal plan context) |> product stem role goal plan })
