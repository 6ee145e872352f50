/// What events, policies and campaigns did in one run, as a replay shows it.
module internal Ddm.Happenings

open System
open Ddm.Core
open Ddm.Figures

/// (step, agent, stance) whenever an agent becomes a source of a stance, or of another.
let sources (run: Run) : (int * int * int) list =
    let cell, agents = run.Setup.Cell, run.Graph.Nodes
    let forced, sides = Array.zeroCreate<sbyte> agents, Array.zeroCreate<sbyte> agents
    let found = ResizeArray()
    let mutable step = 0L

    while step <= int64 cell.Steps do
        run.Setup.Sources.Force(int step, Span forced)

        for agent in 0 .. agents - 1 do
            if forced[agent] <> 0y && forced[agent] <> sides[agent] then
                sides[agent] <- forced[agent]
                found.Add((int step, agent, int forced[agent]))

        step <- cell.NextSwitch(int step)

    List.ofSeq found

/// (step, agent, mark) whenever an agent starts or stops showing silence for being muted. A run does not keep that, so
/// it is made again under a last policy, which only looks.
let mutings (plan: Plan) (index: int) (cell: Planned) : (int * int * int) list =
    let found, muted = ResizeArray(), Array.zeroCreate<bool> cell.Cell.Agents

    let look (situation: Situation) : Intervention seq =
        for agent in situation.Agents do
            if situation.IsMuted agent <> muted[agent.Index] then
                muted[agent.Index] <- not muted[agent.Index]

                found.Add(
                    (situation.Step + 1, agent.Index, (if muted[agent.Index] then Replay.Muted else Replay.Unmuted))
                )

        Seq.empty

    if cell.Cell.HasPolicy || cell.Cell.Has<MuteEffect>() then
        let events =
            [ yield! cell.Cell.Scenario.Events; Intervention.Policy("replay", 1, look) ]

        let watched = Plan.varied [ Events => events ] cell
        // Checking the cell may have tried the policy.
        found.Clear()
        Array.Clear muted
        Probes.rerun plan Detail.None index { cell with Cell = watched } |> ignore

    List.ofSeq found

/// Each pulse's first and last step. One that simply opens the run is no event.
let private ofCampaign (run: Run) (index: int) (campaign: Campaign) : (int * string) list =
    let scenario, agents = run.Scenario, run.Setup.Sources.Of(index).ToArray()
    let stance = scenario.Narratives.LabelOf campaign.Stance

    let launch =
        scenario.Events
        |> Seq.tryFind (fun event ->
            not (isNull event.Launched)
            && (event.Launched.Start, event.Launched.Stance) = (campaign.Start, campaign.Stance))

    let showing (step: int) =
        let count (holds: int -> bool) = (Array.filter holds agents).Length
        let removed = count (fun agent -> run.RemovedAt agent < step)

        let shown =
            count (fun agent -> run.RemovedAt agent >= step && run.StanceAt(step, agent) = campaign.Stance)

        [ $"""{if shown = 0 then "none" else string shown} of its {Numbers.counted agents.LongLength "source"} at {stance} at step {step}"""
          if removed > 0 then
              $"{removed} removed before"
          if shown + removed < agents.Length then
              $"{agents.Length - shown - removed} muted or held by another campaign" ]
        |> String.concat ", "

    let pulses = if campaign.Permanent then 1 else campaign.Times

    let starts =
        Seq.init pulses (fun pulse -> int64 campaign.Start + int64 pulse * int64 campaign.Every)
        |> Seq.takeWhile (fun start -> start <= int64 scenario.Steps)

    [ if campaign.Start > 0 || pulses > 1 then
          for pulse, start in Seq.indexed (Seq.map int starts) do
              let name =
                  (if pulses > 1 then $"pulse {pulse + 1} of " else "")
                  + $"the {campaign.Word} campaign"

              match launch with
              | Some event when pulse = 0 -> event.Step, $"{name} is launched ({showing start})"
              | _ -> start, $"{name} begins ({showing start})"

              if not campaign.Permanent && start + campaign.Duration.Value < scenario.Steps then
                  start + campaign.Duration.Value, $"{name} ends" ]

/// A policy that acts at more steps than this gets one line for all of them.
[<Literal>]
let private MostPolicySteps = 5

let private ofPolicy (run: Run) (name: string) : (int * string) list =
    let own =
        [ for struct (event, policy) in run.Happenings do
              if not (isNull policy) && policy.Name = name then
                  event.Step, $"{name}: {event.Action}" ]

    let events (acts: (int * string) list) =
        Numbers.counted (int64 acts.Length) "event"

    match List.groupBy fst own with
    | steps when steps.Length > MostPolicySteps ->
        [ fst own.Head, $"the policy {name} starts to act ({events own} at {steps.Length} steps)"
          fst (List.last own), $"the policy {name} acts for the last time" ]
    | steps ->
        [ for step, acts in steps ->
              if acts.Length = 1 then
                  acts.Head
              else
                  step, $"{name}: {events acts}" ]

/// (step, what happens), in order of time.
let events (run: Run) : (int * string) list =
    let cell = run.Setup.Cell

    let scheduled, policies = cell.Events |> Array.partition (_.AsPolicy >> isNull)

    [ for event in scheduled do
          if run.Happenings.Contains(struct (event, null)) then
              event.Step, event.Action

              if event.End < int64 cell.Steps then
                  int event.End, $"end of {event.Action}"
          else
              event.Step, $"{event.Action} (finds nothing to act on)"
      for name in policies |> Array.map _.AsPolicy.Name |> Array.distinct do
          yield! ofPolicy run name
      for index, campaign in Array.indexed cell.Campaigns do
          yield! ofCampaign run index campaign ]
    |> List.sortBy fst
