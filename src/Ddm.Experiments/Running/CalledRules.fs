/// Why a user's rule is called for each agent, and not read as a formula. It changes no result, so no report says it.
module internal Ddm.CalledRules

open Ddm.Core

/// A sweep may make a function for each of its cells, and most of those differ only in numbers.
let private mostRead: int = 64

let private ofScenario (cell: Cell) : string option =
    [ cell.TakesTurns, "agents take turns"
      cell.Narratives.AreMany, "there are more than two narratives"
      cell.Scenario.LimitsAttention, "attention is limited"
      not (isNull cell.Network.Contacts), "its network is a contact list"
      cell.Steps > Formula.MostSteps, $"a run has more than {Formula.MostSteps} steps" ]
    |> List.tryFind fst
    |> Option.map snd

let private ofCode (cell: Cell) : string option =
    Formula.ObstacleIn cell.Dynamics.OwnStep
    |> Option.ofObj
    |> Option.map (fun obstacle ->
        let place = obstacle.Site |> Option.ofObj |> Option.bind CodeLines.find
        $"""{defaultArg place "it"} has {obstacle.Message}""")

let notes (plan: Plan) : string list =
    plan.Cells
    |> Seq.map _.Cell
    |> Seq.filter (fun cell -> plan.Engine = Engine.Fast && not (isNull cell.Dynamics.OwnStep))
    |> Seq.distinctBy (fun cell -> cell.Dynamics.OwnStep, ofScenario cell)
    |> Seq.truncate mostRead
    |> Seq.choose (fun cell ->
        ofScenario cell
        |> Option.orElseWith (fun () -> ofCode cell)
        |> Option.map (fun reason ->
            $"The rule {cell.Dynamics.Name} is called for each agent, since {reason}. A rule that is read as a formula "
            + "is several times as fast: see \"What makes a rule fast\" in the manual's how-to/own-rule.md."))
    |> Seq.distinct
    |> List.ofSeq
