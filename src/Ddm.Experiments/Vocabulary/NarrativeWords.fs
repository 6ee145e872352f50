namespace Ddm

open System.Collections.Concurrent
open Ddm.Core

/// More than two narratives, and narratives by name. Each word takes a name from `NarrativeNames`, or a number as
/// text, such as "3". The first narrative is also "plus", and the second "minus".
[<AutoOpen>]
module NarrativeWords =
    /// The narratives' names, and so their number: `set NarrativeNames [ "rumour"; "correction"; "satire" ]`.
    let NarrativeNames: Parameter<string list> =
        declarePart "narrative_names" (_.Narratives.Names >> List.ofSeq) (fun names s ->
            s.WithNarratives(s.Narratives.WithNames names))

    /// This share of the agents, from 0 to 1, is forced to a narrative: `backing "satire" 0.1`.
    let backing (narrative: string) (share: float) : Campaign = Campaign.Backing(narrative, share)

    /// These agents are forced to a narrative: `backingAt "satire" (top 10 hubs)`.
    let backingAt (narrative: string) (agents: Placement) : Campaign =
        (backing narrative 0.0).WithPlacement (plusAt agents).Placement

    /// Adds evidence for a narrative to these agents at each move: `broadcastFor "satire" 2.0 everyone`.
    let broadcastFor (narrative: string) (evidence: float) (agents: Placement) : Intervention =
        Intervention.BroadcastFor(narrative, evidence, agents)

    // A column stands for one parameter, so each name must give the same one every time.
    let private knownSources = ConcurrentDictionary<string, Parameter<float>>()

    /// The share of agents that are sources of a narrative, to set or sweep: `sweep (sourcesOf "satire") [ 0.0; 0.1 ]`.
    let sourcesOf (narrative: string) : Parameter<float> =
        let column, word = $"sources_{narrative}", $"sources of {narrative}"

        knownSources.GetOrAdd(
            narrative,
            Parameter<float>(
                Parameter.naming (word, column, word, ""),
                (fun s -> Parts.sources (s.Narratives.StanceOf narrative) s),
                fun share s -> Parts.withSources (s.Narratives.StanceOf narrative) share s
            )
        )

    let private label (narrative: string) : string =
        match Core.Narratives.Usual narrative with
        | 0 -> narrative
        | stance -> Core.Narratives.Two.LabelOf stance

    /// The share of agents at a narrative: at the last step, or over time. It is 0 in a cell with fewer narratives.
    let shareOf (narrative: string) : Metric =
        let stanceIn (scenario: Scenario) = scenario.Narratives.StanceOf narrative

        let share (run: Run) (ofStance: int -> float) =
            let stance = stanceIn run.Scenario

            if run.Scenario.Narratives.Has stance then
                ofStance stance
            else
                0.0

        let quantity (cell: Cell) =
            enum<GroupQuantity> (stanceIn cell.Scenario)

        { Metric.create $"final_share_{narrative}" $"final share at {label narrative}" MetricRange.fraction (fun run ->
              share run run.FinalShare) with
            Narrative = Some narrative }
        |> Metric.overTime $"share_{narrative}" $"share at {label narrative}" (fun run step ->
            share run (fun stance -> run.ShareAt(step, stance)))
        |> Metric.startingFixed FirstStep.fixesCounts
        |> Metric.inGroupsBy quantity (fun group run -> group.At(quantity run.Setup.Cell, run, run.Scenario.Steps))

    /// 1 if a narrative ends with the classifier's `Victory` share of the free agents within reach, 95% by default.
    let wins (narrative: string) : Metric =
        { Metric.chance $"wins_{narrative}" $"P({label narrative} wins)" (fun classifier run ->
              classifier.Winner run = run.Scenario.Narratives.StanceOf narrative) with
            ReadsClassifier = true
            Narrative = Some narrative }
