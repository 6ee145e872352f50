/// Outputs that look into one run of the cells in focus.
module internal Ddm.SingleRuns

open Ddm.Core
open Ddm.Figures

let ofFocus (keyword: string) (index: int) (check: Planned -> unit) (make: Plan -> Product) : Output =
    Output.create OutputKind.Cells [ keyword; string index ] (fun plan ->
        if index < 0 then
            refuse $"`{keyword}` asks for run {index}; runs are numbered from 0."

        List.iter check (Plan.focus plan)
        Output.fromJobs [||] (fun _ -> make plan))

let private fitsMemory (cell: Planned) : unit =
    Confidences.RefuseIfTooLarge(cell.Cell.Steps, cell.Cell.Agents)

let private overTime (run: Run) (value: int -> float) : float[] =
    Array.init (run.Scenario.Steps + 1) value

let sharesPanel (file: string) (title: string list) (run: Run) : Draft =
    let steps = Charts.steps run.Scenario.Steps

    let curves =
        [ for stance in run.Scenario.Narratives.Stances ->
              overTime run (fun step -> run.ShareAt(step, stance))
              |> Charts.curve (run.Scenario.Narratives.LabelOf stance) (Ink.OfStance stance) Stroke.Line steps ]

    Chart.Curves(Charts.time, Charts.shareScale "share of agents", curves, [])
    |> Output.panel file (Charts.titled (title @ [ $"run {run.Index}" ]))

let private watched (plan: Plan) (detail: Detail) (index: int) : (Planned * Run) list =
    Plan.focus plan
    |> List.map (fun cell -> cell, Probes.rerun plan detail index cell)

/// Those of a user's rule, and those of a built-in rule that the summary takes: its tables were released without them.
let private readingsOf (plan: Plan) (rule: Dynamics) : StateReading list =
    let isTaken (known: StateReading) (metric: Metric) =
        match metric.Code, metric.Group with
        | Some code, _ when code = (reading known.Name).Code.Value -> true
        | _, Some group -> group.Attribute = known.Name && not (group.IsFixedIn plan.Cells[0].Cell.Network)
        | _ -> false

    [ for known in rule.Readings do
          if not (isNull rule.Code) || List.exists (isTaken known) plan.Metrics then
              known ]

let private valueAt (run: Run) (known: StateReading) (agent: int) (step: int) : float =
    run.ReadingsAt(known.Name, known.Kind, step).Invoke agent

/// Rows at every step, for some agents of each run. Nothing, if no run is asked for.
let private states (file: string) (plan: Plan) (wanted: (int * (Planned -> int list)) list) : Artifact list =
    let runs =
        [ for index, agents in wanted do
              for cell, run in watched plan (Detail.Confidences ||| Detail.History) index -> cell, run, agents cell ]

    let own = Plan.sweptColumns plan @ [ "run"; "step"; "id"; "stance"; "confidence" ]

    let names =
        [ for cell, _, _ in runs do
              for known in readingsOf plan cell.Cell.Dynamics -> known.Name ]
        |> List.distinct

    let field (run: Run) (step: int) (agent: int) (name: string) =
        match run.Scenario.Dynamics.Readings |> Array.tryFind (fun known -> known.Name = name) with
        | Some known when known.Kind = ReadingKind.Label -> run.LabelAt(name, step, agent)
        | Some _ -> Numbers.measured (run.ReadingAt(name, step, agent))
        | None -> ""

    let rows =
        seq {
            for cell, run, agents in runs do
                let swept = Plan.sweptFields plan cell @ [ Numbers.whole run.Index ]
                let named = agents |> List.map (fun agent -> agent, cell.Cell.Network.Id agent)

                for step in 0 .. cell.Cell.Steps do
                    for agent, id in named do
                        swept
                        @ [ Numbers.whole step
                            id
                            Numbers.whole (run.StanceAt(step, agent))
                            Numbers.measured (run.ConfidenceAt(step, agent)) ]
                        @ List.map (field run step agent) names
        }

    [ if not wanted.IsEmpty then
          Table.named
              file
              (own
               @ [ for name in names -> if List.contains name own then "reading_" + name else name ])
              rows ]

[<Literal>]
let TrajectoryFile = "trajectory.csv"

[<Literal>]
let AgentFile = "agent.csv"

let trajectory (index: int) (written: int list) : Output =
    let everyone (cell: Planned) = [ 0 .. cell.Cell.Agents - 1 ]

    ofFocus "trajectory" index fitsMemory (fun plan ->
        { Output.nothing with
            Files = states TrajectoryFile plan [ for run in List.distinct written -> run, everyone ]
            Panels =
                [ for cell, run in watched plan Detail.History index -> sharesPanel TrajectoryFile [ cell.Label ] run ] })

let follow (index: int, id: string) (written: (int * string) list) : Output =
    let check (cell: Planned) = cell.Cell.Network.NodeOf id |> ignore

    let panels (plan: Plan) (cell: Planned, run: Run) =
        let agent, steps = cell.Cell.Network.NodeOf id, Charts.steps cell.Cell.Steps
        let dynamics = cell.Cell.Dynamics
        let title = Charts.titled [ cell.Label; $"agent {id} in run {index}" ]

        let confidence () =
            Charts.curve "" (Ink.Nth 0) Stroke.Line steps (overTime run (fun step -> run.ConfidenceAt(step, agent)))

        let narratives = cell.Cell.Narratives

        let level (step: int) =
            let shown = run.StanceAt(step, agent)

            float (
                if narratives.AreUsual then
                    shown
                else
                    Core.Narratives.Slot shown
            )

        let stance = Charts.curve "" (Ink.Nth 0) Stroke.Steps steps (overTime run level)

        let stances =
            if narratives.AreUsual then
                { Charts.scale "stance s(t)" with
                    Range = Some(-1.0, 1.0) }
            else
                { Charts.scale "stance s(t)" with
                    Names = [| for each in Seq.append [ 0 ] narratives.Stances -> narratives.LabelOf each |] }

        let thresholds =
            [ if Array.contains AgentSetting.Threshold dynamics.Settings then
                  "ρ", run.Setup.Threshold[agent]

                  // Below it, two further narratives may tie.
                  if not narratives.AreMany then
                      "−ρ", -run.Setup.Threshold[agent] ]

        [ if dynamics.HasConfidence then
              Output.panel
                  AgentFile
                  title
                  (Chart.Curves(Charts.time, Charts.scale "confidence c(t)", [ confidence () ], thresholds))
          Output.panel
              AgentFile
              (if dynamics.HasConfidence then "its stance" else title)
              (Chart.Curves(Charts.time, stances, [ stance ], []))
          for known in readingsOf plan dynamics do
              let stroke =
                  if known.Kind = ReadingKind.Number then
                      Stroke.Line
                  else
                      Stroke.Steps

              let curve =
                  Charts.curve "" (Ink.Nth 0) stroke steps (overTime run (valueAt run known agent))

              let scale =
                  { Charts.scale known.Name with
                      Names = known.Labels }

              Output.panel AgentFile "" (Chart.Curves(Charts.time, scale, [ curve ], [])) ]

    ofFocus $"follow {id}" index check (fun plan ->
        let only (id: string) (cell: Planned) = [ cell.Cell.Network.NodeOf id ]

        { Output.nothing with
            Files = states AgentFile plan [ for run, id in List.distinct written -> run, only id ]
            Panels = List.collect (panels plan) (watched plan Detail.Confidences index) })
