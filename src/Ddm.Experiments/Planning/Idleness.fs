/// Finds the events, policies' choices and later campaigns that changed nothing in any run, and so read as "no effect".
/// One run that they changed clears them, and the first usually does. Only the others cost more runs.
module internal Ddm.Idleness

open System
open System.Collections.Generic
open Ddm.Core

[<Literal>]
let private MostNotes = 12

/// So many runs are tried one by one, before all are asked for.
[<Literal>]
let private MostLooks = 8

/// In a longer schedule, it would cost too many runs to leave each event out in turn.
[<Literal>]
let private MostLeftOut = 8

/// An event splits the sums of a run at its step, which may move their last bits.
[<Literal>]
let private Rounding = 1e-14

/// It is the same part in all cells that differ only in numbers, such as the step of their events.
[<RequireQualifiedAccess>]
type private Part =
    | Event of index: int
    | Campaign of index: int
    | Choice of policy: int * choice: string

let private campaignOf (scenario: Scenario) (part: Part) : Campaign option =
    match part with
    | Part.Campaign index -> Some scenario.Campaigns[index]
    | Part.Event index -> Option.ofObj scenario.Events[index].Launched
    | _ -> None

let private actOf (scenario: Scenario) (part: Part) : Act =
    match part with
    | Part.Event index -> Act.Of scenario.Events[index]
    | Part.Campaign index -> Act.Of scenario.Campaigns[index]
    | Part.Choice(policy, choice) -> Act(choice, scenario.Events[policy].AsPolicy.Name)

let private without (scenario: Scenario) (part: Part) : Scenario =
    match part with
    | Part.Campaign index -> scenario.WithCampaigns(Seq.removeAt index scenario.Campaigns)
    | Part.Event index
    | Part.Choice(index, _) -> scenario.WithEvents(Seq.removeAt index scenario.Events)

let private subject (scenario: Scenario) (part: Part) : string =
    match part with
    | Part.Campaign index -> $"the {scenario.Campaigns[index].Word} campaign at {scenario.Campaigns[index].Placement}"
    | Part.Choice(policy, choice) ->
        $"the choice \"{choice}\" of the policy \"{scenario.Events[policy].AsPolicy.Name}\""
    | Part.Event index when isNull scenario.Events[index].AsPolicy -> $"the event \"{scenario.Events[index].Action}\""
    | Part.Event index -> $"the policy \"{scenario.Events[index].AsPolicy.Name}\""

/// Whether the check of the cell already found that it can do nothing.
let private isLeftOut (cell: Cell) (part: Part) : bool =
    match part, campaignOf cell.Scenario part with
    | _, Some campaign -> cell.Campaigns |> Array.forall (fun kept -> Act.Of kept <> Act.Of campaign)
    | Part.Event index, _ -> not (Array.contains cell.Scenario.Events[index] cell.Events)
    | _ -> false

/// Whether a note before the runs has said why it is idle.
let private isExplained (isUncommitted: bool) (scenario: Scenario) (part: Part) : bool =
    match part, campaignOf scenario part with
    | _, Some campaign -> isUncommitted && Unheeded.needsCommitment campaign
    | Part.Event index, _ ->
        let effect = scenario.Events[index].Effect
        effect :? ChangeEffect && effect.IsIdle scenario
    | _ -> false

let private areEqual (one: float) (other: float) : bool =
    one.Equals other || abs (one - other) <= Rounding * max (abs one) (abs other)

/// Cells that differ only in numbers, with the means to look into their runs.
type private Family(plan: Plan, cells: Planned[], known: Cell -> int -> Ensemble option, evaluate: Job[] -> Ensemble[])
    =
    let probe = Probes.summaryProbe plan

    // Labels follow the schedule of campaigns, even of those that do nothing.
    let columns =
        [ for column, metric in List.indexed plan.Metrics do
              if not metric.ReadsClassifier then
                  column ]

    let perform (cell: Cell) (index: int) =
        let run = Run().Perform(cell, plan.Seed, index, plan.Engine, Detail.Acts, false)
        let values = Array.zeroCreate probe.Width
        probe.Measure.Invoke(run, values.AsSpan())
        Dictionary run.Acts, values

    // From the back, where a sweep that starts at 0 has left its idle corner.
    let looks =
        [ for look in 0 .. MostLooks - 1 -> cells.Length - 1 - look * cells.Length / MostLooks, look ]
        |> List.map (fun (place, look) -> place, look % cells[place].Runs)
        |> List.distinct
        |> List.map (fun (place, index) -> cells[place], index, lazy (perform cells[place].Cell index))

    let batches = cells |> Array.rev |> Array.chunkBySize MostLooks

    let actsProbe (parts: Part list) (cell: Planned) =
        let names = parts |> List.map (actOf cell.Cell.Scenario) |> Array.ofList

        let measure =
            Measure(fun run values ->
                for column in 0 .. names.Length - 1 do
                    values[column] <-
                        if run.Acts.GetValueOrDefault names[column] then
                            1.0
                        else
                            0.0)

        Probe(
            "acts: "
            + String.Join("; ", names |> Seq.map (fun act -> act.Policy + "/" + act.Name)),
            names.Length,
            measure
        )

    let twinOf (part: Part) (cell: Planned) =
        { cell with
            Cell = Cell.Check(without cell.Cell.Scenario part) }

    let differsInLook (part: Part) (cell: Planned, index: int, own: Lazy<_ * float[]>) =
        let values, others = snd own.Value, snd (perform (twinOf part cell).Cell index)
        columns |> List.exists (fun at -> not (areEqual values[at] others[at]))

    let differsInMeans (part: Part) (batch: Planned[]) =
        let sampleOf (cell: Planned) =
            known cell.Cell cell.Runs
            |> Option.defaultWith (fun () -> evaluate [| Probes.job plan probe cell |] |> Array.head)

        batch
        |> Array.exists (fun cell ->
            let own, other = sampleOf cell, sampleOf (twinOf part cell)

            columns
            |> List.exists (fun at -> not (areEqual (own.Column at).Mean (other.Column at).Mean)))

    /// What a policy chose in some of the runs: at most one in eight, since each has to be made again.
    member _.Choices(policy: int) : Part list =
        let runs = cells |> Array.sumBy (_.Runs >> int64)

        [ for cell, _, look in List.truncate (int (Math.Clamp(runs / 8L, 1L, int64 MostLooks))) looks do
              for act in (fst look.Value).Keys do
                  if act.Policy = cell.Cell.Scenario.Events[policy].AsPolicy.Name then
                      Part.Choice(policy, act.Name) ]
        |> List.distinct

    /// Those that found nothing to act on in any run.
    member _.NeverActing(parts: Part list) : Part list =
        let actsInLook (part: Part) (cell: Planned, _: int, look: Lazy<Dictionary<Act, bool> * _>) =
            (fst look.Value).GetValueOrDefault(actOf cell.Cell.Scenario part)

        let narrow (suspects: Part list) (batch: Planned[]) =
            let samples =
                if suspects.IsEmpty then
                    [||]
                else
                    evaluate [| for cell in batch -> Probes.job plan (actsProbe suspects cell) cell |]

            [ for column, part in List.indexed suspects do
                  if samples |> Array.forall (fun sample -> (sample.Column column).Mean = 0.0) then
                      part ]

        Array.fold narrow (parts |> List.filter (fun part -> not (List.exists (actsInLook part) looks))) batches

    /// Whether all results are the same without it. A cell that is invalid or fails without it does depend on it.
    member _.IsWithoutEffect(part: Part) : bool =
        try
            let last = Array.last cells
            let isSwept = (known (twinOf part last).Cell last.Runs).IsSome

            (isSwept || not (List.exists (differsInLook part) looks))
            && not (Array.exists (differsInMeans part) batches)
        with failure when not (failure :? OperationCanceledException || failure :? IO.IOException) ->
            false

let private partsOf (cells: Planned[]) : Part list =
    let scenario = cells[0].Cell.Scenario

    [ for index in 0 .. scenario.Events.Count - 1 do
          Part.Event index
      // One that starts at step 0 shows there, whatever follows.
      for index in 0 .. scenario.Campaigns.Count - 1 do
          if
              cells
              |> Array.exists (fun cell -> cell.Cell.Scenario.Campaigns[index].Start > 0)
          then
              Part.Campaign index ]

/// Each idle part of some cells, with what is to be said of it.
let private findings (isUncommitted: bool) (family: Family) (cells: Planned[]) : (Part * string) list =
    let scenario, all = cells[0].Cell.Scenario, partsOf cells

    let leftOut, parts =
        all
        |> List.filter (isExplained isUncommitted scenario >> not)
        |> List.partition (fun part -> cells |> Array.forall (fun cell -> isLeftOut cell.Cell part))

    let choicesOf (part: Part) =
        match part with
        | Part.Event index when not (isNull scenario.Events[index].AsPolicy) -> family.Choices index
        | _ -> []

    // A lone event has nothing in its way, and a comparison tells all about it.
    let choices = List.collect choicesOf parts
    let isLone = all.Length = 1 && not (cells |> Array.exists _.Cell.HasPolicy)
    let idle = if isLone then [] else family.NeverActing(parts @ choices)

    let because (reason: string) = $"changed nothing in any run: {reason}"

    [ for part in leftOut do
          part, because "its size, its evidence or its duration is 0, or its agents have that value already"
      for part in idle do
          match part with
          | Part.Choice _ -> part, because "it found no agent or tie to change. Check its group and its value"
          | _ when (campaignOf scenario part).IsSome -> part, because "its sources were removed, muted or taken over"
          | _ when (choicesOf part).IsEmpty -> part, because "it found no agent or tie to change"
          // The notes on its choices say more.
          | _ -> ()
      for part in List.except idle parts do
          if all.Length <= MostLeftOut && family.IsWithoutEffect part then
              part, "changed no result in any run: all are the same without it" ]

/// `evaluate` computes, or finds saved, the runs that it takes to be sure.
let notes (plan: Plan) (summary: Ensemble[]) (evaluate: Job[] -> Ensemble[]) : string list =
    let hasParts (cell: Planned) =
        cell.Cell.Scenario.Events.Count > 0
        || cell.Cell.Scenario.Campaigns |> Seq.exists (fun campaign -> campaign.Start > 0)

    let kindOfEffect (effect: Effect) =
        match effect with
        | :? TieEffect as ties -> box ties.Adds
        | _ -> effect.GetType()

    let kindOf (cell: Planned) =
        Unheeded.alternative cell,
        [ for event in cell.Cell.Scenario.Events -> kindOfEffect event.Effect ],
        cell.Cell.Scenario.Campaigns.Count

    let samples =
        lazy
            (Seq.map2 (fun (cell: Planned) sample -> (cell.Cell.Key, cell.Runs), sample) plan.Cells summary
             |> dict)

    let known (cell: Cell) (runs: int) =
        match samples.Value.TryGetValue((cell.Key, runs)) with
        | true, sample -> Some sample
        | _ -> None

    let isUncommitted = Unheeded.isUncommitted plan

    seq {
        for _, cells in
            (if Array.exists hasParts plan.Cells then
                 Array.groupBy kindOf plan.Cells
             else
                 [||]) do
            let last = Array.last cells

            for part, finding in findings isUncommitted (Family(plan, cells, known, evaluate)) cells do
                Unheeded.about last $"{subject last.Cell.Scenario part} {finding}."
    }
    |> Seq.distinct
    |> Seq.truncate MostNotes
    |> List.ofSeq
