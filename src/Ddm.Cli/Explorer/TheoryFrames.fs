/// What theory predicts for the ensemble and the map. It is asked for apart, so that no run waits for it.
module internal Ddm.Cli.Explorer.TheoryFrames

open System
open Ddm
open Ddm.Core

let private rounded (value: float) : Text.Json.Nodes.JsonNode = Frames.number (Math.Round(value, 4))

/// First the chances, which are quick, and then the shares over time.
let ensemble (subject: Subject) (wish: Wish) : Evaluator -> (Frames.Frame -> unit) -> unit =
    let now = ViewStudy.lay subject wish.Now

    fun _ send ->
        let theory = Theories.ofCell (Cell.Check now.Scenario)

        send
            [ "chances",
              Json.record
                  [ "+1 ignites first", rounded theory.PlusFirst
                    "−1 ignites first", rounded theory.MinusFirst
                    "both ignite", rounded theory.BothIgnite ] ]

        let steps = Frames.drawnSteps now.Scenario.Steps

        send
            [ "curves",
              Json.list
                  [ for at in ViewStudy.shares [ now.Scenario ] |> List.choose (_.Value >> Theories.overTime) ->
                        Json.list [ for step in steps -> rounded (at theory step) ] ]
              "reasons",
              Json.list (
                  Seq.append theory.Notes (Option.toList (Option.ofObj theory.CourseNote))
                  |> Seq.map Json.text
              ) ]

/// For each chance whose crossing of a half is drawn, its value in each cell.
let map (subject: Subject) (wish: Wish) : Evaluator -> (Frames.Frame -> unit) -> unit =
    let now = ViewStudy.lay subject wish.Now

    fun evaluator send ->
        let plan, _, order = Frames.planOfMap subject wish now

        let read (theory: Theory) =
            evaluator.Stop.ThrowIfCancellationRequested()
            [ for _, chance in Theories.divides -> chance theory ]

        let chances = Theories.each evaluator.Threads read plan.Cells

        send
            [ "divides",
              Json.record
                  [ for place, (label, _) in List.indexed Theories.divides ->
                        label, Json.list [ for index in order -> rounded (chances[index][place]) ] ] ]
