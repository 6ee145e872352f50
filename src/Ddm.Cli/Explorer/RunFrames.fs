/// What the page draws of one run, and of one agent in it.
module internal Ddm.Cli.Explorer.RunFrames

open System
open Ddm
open Ddm.Core
open Ddm.Reports

/// Most moves of a slider leave the network as it was, and a large one takes a second to lay out.
let private lastLayout: (int * (int * int)[] * (float * float)[]) ref =
    ref (0, [||], [||])

let private layOut (agents: int) (ties: (int * int)[]) : (float * float)[] =
    match lastLayout.Value with
    | count, known, places when count = agents && known = ties -> places
    | _ ->
        let places = ForceLayout.places agents ties
        lastLayout.Value <- agents, ties, places
        places

let private planOf (subject: Subject) (wish: Wish) (now: Laid) : Plan =
    (ViewStudy.check subject (ViewStudy.ofRun subject wish now)).Plan

let private tooLarge (scenario: Scenario) : string =
    $"""This network is too large to draw: it has {Numbers.counted scenario.Network.Agents "agent"} and about {Limits.ties scenario:N0} ties. """
    + $"A run is drawn with up to {Replays.MostReplayedAgents:N0} agents and {ViewStudy.MostDrawnTies:N0} ties. The ensemble and the map still follow."

let run (subject: Subject) (wish: Wish) : Evaluator -> (Frames.Frame -> unit) -> unit =
    let now = ViewStudy.lay subject wish.Now

    fun evaluator send ->
        if ViewStudy.isDrawn now.Scenario then
            let plan = planOf subject wish now

            let product =
                ((Replays.output wish.Run).Prepare plan).Make
                    { Summary = lazy [||]
                      Ensembles = [||]
                      Evaluate = evaluator.Evaluate
                      Saved = None
                      Threads = evaluator.Threads }

            evaluator.Stop.ThrowIfCancellationRequested()

            let run, narratives =
                Probes.rerun plan Detail.None wish.Run plan.Cells[0], now.Scenario.Narratives

            let ending =
                match plan.Classifier.Winner run with
                | _ when not narratives.AreMany -> behaviourNames[int (plan.Classifier.Classify run)]
                | 0 -> "no narrative wins"
                | winner -> $"{narratives.LabelOf winner} wins"

            send
                [ "replay", Json.text (Html.render (ReplayView.placedBy layOut product.Replays.Head))
                  "ending", Json.text ending
                  "narratives",
                  Json.list
                      [ for stance in narratives.Stances ->
                            Json.list
                                [ Json.text (Narratives.UsualName stance)
                                  Json.text (narratives.LabelOf stance) ] ] ]
        else
            send [ "undrawn", Json.text (tooLarge now.Scenario) ]

/// For each stance that an agent comes to show: when, and who moved it. A meeting has no such trees.
let private movers (run: Run) (agent: int) : Text.Json.Nodes.JsonNode =
    let sources = Happenings.sources run

    Json.list
        [ for node in run.Trees do
              if node.Agent = agent then
                  Json.record
                      [ "step", Json.whole node.Step
                        "stance", Json.text (run.Scenario.Narratives.LabelOf node.Stance)
                        if node.Parent >= 0 then
                            "by", Json.text (run.Scenario.Network.Id node.Parent)
                        elif List.contains (node.Step, agent, node.Stance) sources then
                            "cause", Json.text "as a source"
                        else
                            "cause",
                            Json.text (
                                if node.Step = 0 then
                                    "from the start"
                                else
                                    "moved by no neighbour"
                            ) ] ]

let agent (subject: Subject) (wish: Wish) : Evaluator -> (Frames.Frame -> unit) -> unit =
    let now = ViewStudy.lay subject wish.Now
    let agent = now.Scenario.Network.NodeOf(wish.Text "agent")

    fun _ send ->
        let plan, rule = planOf subject wish now, now.Scenario.Dynamics
        let run = Probes.rerun plan Detail.Flips wish.Run plan.Cells[0]

        let overTime (value: int -> float) =
            Json.list (List.init (now.Scenario.Steps + 1) (value >> Frames.number))

        send
            [ "stances", overTime (fun step -> float (run.StanceAt(step, agent)))
              if not rule.IsMeeting then
                  "movers", movers run agent
              if now.Scenario.Narratives.AreMany && rule.SharesRuleWith driftDiffusion then
                  "isLead", Json.whole 1L
              if rule.HasConfidence then
                  "confidences", overTime (fun step -> run.ConfidenceAt(step, agent))
              if rule.HasConfidence && Array.contains AgentSetting.Threshold rule.Settings then
                  "threshold", Frames.number run.Setup.Threshold[agent] ]
