/// What the page draws of the ensemble and of the map, again whenever more runs have come.
module internal Ddm.Cli.Explorer.Frames

open System
open System.Text.Json.Nodes
open Ddm
open Ddm.Core
open Ddm.Cli

type Frame = (string * JsonNode) list

/// With the digits that a table has. Null for a missing value.
let number (value: float) : JsonNode =
    if Double.IsFinite value then
        JsonValue.Create(Numbers.tryParse(Numbers.measured value).Value)
    else
        null

let ofPick (pick: Pick) : JsonNode =
    match pick with
    | Pick.Number value when Double.IsPositiveInfinity value -> Json.text "infinity"
    | Pick.Number value when Double.IsFinite value -> JsonValue.Create value
    | Pick.Number _ -> null
    | Pick.Named name -> Json.text name

let private ofEstimate (estimate: Estimate) : JsonNode =
    Json.list (List.map number [ estimate.Mean; estimate.Low; estimate.High ])

/// Where each control that plays a part stands.
let values (subject: Subject) (laid: Laid) : JsonNode =
    Json.record
        [ for control in subject.Controls do
              for read in Option.toList (Knob.reading laid.Scenario control) ->
                  control.Name,
                  ofPick (
                      if control.Input.IsSweep then
                          laid.Picks[control.Name]
                      else
                          read
                  ) ]

/// Every early step, and later ones 2% apart, which is all that a logarithmic axis can show.
let drawnSteps (last: int) : int list =
    let next (step: int) =
        if step > last then
            None
        elif step = last then
            Some(step, step + 1)
        else
            Some(step, min last (step + (if last <= 300 then 1 else max 1 (step / 50))))

    List.unfold next 0

let private curves (steps: int list) (narratives: Narratives) (shares: Metric list) (ensemble: Ensemble) : JsonNode =
    let length = ensemble.Cell.Steps + 1

    let curve (place: int) (metric: Metric) =
        let at (step: int) =
            match Probes.estimate metric (place * length + step) ensemble with
            | found when
                step = 0
                && found.Deviation = 0.0
                && (Metric.seriesOf metric).StartsFixed ensemble.Cell
                ->
                Estimate.exactly found
            | found -> found

        let all = steps |> List.filter (fun step -> step < length) |> List.map at

        let part (read: Estimate -> float) =
            Json.list (List.map (read >> number) all)

        let stance =
            if place < narratives.Count then
                narratives.Stances[place]
            else
                0

        Json.record
            [ "label", Json.text (if stance = 0 then "silent" else narratives.LabelOf stance)
              "stance", Json.whole stance
              "mean", part _.Mean
              "low", part _.Low
              "high", part _.High ]

    Json.list (List.mapi curve shares)

/// A metric now and in the pinned state, their difference run by run, and the first run in which it is 1.
let private row (plan: Plan) (summary: Ensemble[]) (metric: Metric) : JsonNode =
    let column, estimates =
        Measures.columnOf plan metric, Measures.estimates plan summary metric

    Json.record
        [ "name", Json.text metric.Column
          "label", Json.text (Charts.metricLabel metric)
          "chance", JsonValue.Create metric.IsChance
          "now", ofEstimate estimates[0]
          if summary.Length > 1 then
              "pinned", ofEstimate estimates[1]
              "change", ofEstimate (Probes.difference metric (summary[0], column) (summary[1], column))
          if metric.IsChance then
              "example",
              seq { 0 .. summary[0].Runs - 1 }
              |> Seq.tryFind (fun run -> summary[0].Value(run, column) = 1.0)
              |> Json.optional (int64 >> Json.whole) ]

let ensemble (subject: Subject) (wish: Wish) : Evaluator -> (Frame -> unit) -> unit =
    let now, pinned =
        ViewStudy.lay subject wish.Now, Option.map (ViewStudy.lay subject) wish.Pinned

    fun evaluator send ->
        let work = ViewStudy.check subject (ViewStudy.ofEnsemble subject wish now pinned)

        let plan, scenarios =
            work.Plan, [ for cell in work.Plan.Cells -> cell.Cell.Scenario ]

        let metrics (listed: Scenario list -> Spelt<Metric> list) = listed scenarios |> List.map _.Value

        let shares, outcomes = metrics ViewStudy.shares, metrics ViewStudy.outcomes

        let measures =
            outcomes @ metrics ViewStudy.measures @ List.map Metric.compared plan.Requested
            |> List.distinctBy _.Column
            |> List.skip outcomes.Length

        let steps = drawnSteps (scenarios |> List.map _.Steps |> List.max)

        let jobs =
            [| yield! Probes.summaryJobs plan
               for cell in plan.Cells -> Probes.seriesJob plan cell None shares |]

        let ends =
            [ for metric in outcomes @ metrics ViewStudy.measures do
                  if metric.IsChance then
                      Measures.columnOf plan metric ]

        let standing, narratives =
            values subject now, scenarios |> List.map _.Narratives |> List.maxBy _.Count

        let mappable =
            [ if ViewStudy.hasBehaviours [ now.Scenario ] then
                  ViewStudy.Behaviour, "commonest behaviour"
              for metric in ViewStudy.mappable subject now.Scenario do
                  metric.Value.Column, Charts.metricLabel metric.Value ]

        Growth.grow evaluator 1 jobs (fun ensembles ->
            let summary, series = Array.splitAt plan.Cells.Length ensembles

            let differs (run: int) =
                ends
                |> List.exists (fun column ->
                    not (summary[0].Value(run, column).Equals(summary[1].Value(run, column))))

            send
                [ "values", standing.DeepClone()
                  "metrics", Json.texts mappable
                  "runs", Json.whole summary[0].Runs
                  "steps", Json.list (List.map (int64 >> Json.whole) steps)
                  "curves", Json.list (Seq.map (curves steps narratives shares) series)
                  "outcomes", Json.list (List.map (row plan summary) outcomes)
                  "measures", Json.list (List.map (row plan summary) measures)
                  for other in Option.toList pinned do
                      "pinned", values subject other

                      "changed",
                      Json.whole (seq { 0 .. summary[0].Runs - 1 } |> Seq.filter differs |> Seq.length |> int64) ])

        // Notes on the pinned state have been seen.
        let alone =
            if pinned.IsSome then
                ViewStudy.check subject (ViewStudy.ofRun subject wish now)
            else
                work

        send [ "notes", Json.list (Reports.Notes.merge (Computation.cautions alone) |> List.map Json.text) ]

/// A map's plan, the values along its x and its y, and its cells' indices in the page's order, where y varies fastest.
let planOfMap (subject: Subject) (wish: Wish) (now: Laid) : Plan * Pick list list * int[] =
    let study, sides = ViewStudy.ofMap subject wish now
    let plan = (ViewStudy.check subject study).Plan

    let inPageOrder (both: 'T list) =
        if (fst sides.Head).Name = wish.Text "x" then
            both
        else
            List.rev both

    plan,
    inPageOrder (List.map snd sides),
    Array.init plan.Cells.Length id
    |> Array.sortBy (fun index -> inPageOrder (List.take 2 plan.Cells[index].Position))

/// The first look at a map takes every third value along each side.
[<Literal>]
let private Coarseness = 3

let map (subject: Subject) (wish: Wish) : Evaluator -> (Frame -> unit) -> unit =
    let now = ViewStudy.lay subject wish.Now

    fun evaluator send ->
        let plan, sides, order = planOfMap subject wish now
        let jobs = Probes.summaryJobs plan

        let shade (ensemble: Ensemble) =
            let estimate (metric: Metric) =
                Probes.estimate metric (Measures.columnOf plan metric) ensemble

            match plan.Requested with
            | metric :: _ -> ofEstimate (estimate metric)
            | [] ->
                let kind, commonest =
                    behaviourMetrics
                    |> List.map estimate
                    |> List.indexed
                    |> List.maxBy (snd >> _.Mean)

                Json.list (List.map number [ commonest.Mean; commonest.Low; commonest.High; float kind ])

        let show (isCoarse: bool) (ensembles: Ensemble[]) =
            send
                [ "runs", Json.whole ensembles[0].Runs
                  "coarse", JsonValue.Create isCoarse
                  "sides", Json.list [ for picks in sides -> Json.list (List.map ofPick picks) ]
                  "cells", Json.list [ for index in order -> shade ensembles[index] ] ]

        let standsFor (cell: Planned) =
            List.zip cell.Position plan.Axes
            |> List.fold
                (fun index (step, axis) ->
                    index * axis.Length + min (axis.Length - 1) (step / Coarseness * Coarseness + 1))
                0

        if jobs.Length > Coarseness * Coarseness then
            show true (evaluator.Evaluate [| for cell in plan.Cells -> Growth.part 0 1 jobs[standsFor cell] |])

        Growth.grow evaluator 4 jobs (show false)
