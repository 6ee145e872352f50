/// Valid settings that may not do what their author expects.
module internal Ddm.Cautions

open Ddm.Core

/// The paper's own settings bound the chance at 6e-7.
[<Literal>]
let private LargeBound = 0.01

let idleSources (varied: bool) (plan: Plan) : Note list =
    let asked (cell: Planned) (campaigns: Campaign seq) =
        campaigns
        |> Seq.filter (fun campaign -> campaign.Share > 0.0 || campaign.CountAmong cell.Cell.Agents > 0)

    let isTimeless (cell: Planned) =
        asked cell cell.Cell.Scenario.AllCampaigns
        |> Seq.exists Unheeded.needsCommitment

    [ for cell in plan.Cells do
          for kind, campaigns in
              [ "", cell.Cell.Scenario.AllCampaigns
                "initial_", cell.Cell.Scenario.InitialStances ] do
              for campaign in asked cell campaigns do
                  if campaign.CountAmong cell.Cell.Agents = 0 then
                      let whom = if kind = "" then "sources" else "agents"
                      let share = Numbers.exact campaign.Share
                      Note.Of $"{kind}{campaign.Word} = {share} of {cell.Cell.Agents} agents rounds to 0 {whom}."
      if not varied && Unheeded.isUncommitted plan then
          if not (Array.exists isTimeless plan.Cells) then
              ()
          elif plan.Cells |> Array.forall (fun cell -> cell.Cell.Campaigns.Length = 0) then
              Note "The commitment (tau) is 0, which means no sources at all; set it to 1 or more."
          else
              Note
                  "The commitment (tau) is 0, so a campaign without `lasting` or `permanent` has no sources; set it to 1 or more."

          for cell in plan.Cells do
              for event in cell.Cell.Scenario.Events do
                  if not (isNull event.Launched) && Unheeded.needsCommitment event.Launched then
                      $"the event \"{event.Action}\" changes nothing: the commitment (tau) is 0, so it has no sources. "
                      + "Give it `forSteps`, or set the commitment."
                      |> Unheeded.about cell
                      |> Note ]

/// F# reads `[ 0.1 .. 0.5 ]` in steps of 1, which leaves only the first value.
let shortSweeps (plan: Plan) : string list =
    [ for axis in plan.Axes do
          match axis with
          | [ [ only ] ] when (only.Value :? float) ->
              $"The sweep of {only.Naming.Word} has only the value {only.Text}. A range of decimals needs a step, as in [ 0.1 .. 0.1 .. 0.5 ]."
          | _ -> () ]

/// Judged on the graph of run 0.
let signJumps (seed: int64) (cell: Cell) : Note option =
    let setup = RunSetup()
    setup.Prepare(cell, seed, 0)
    let mutable exposed, worst, degree = 0, 0.0, 0.0

    // Where each voice counts as 1 and no event can raise it, attention caps the evidence.
    let attentionCaps =
        cell.Network.IsPlain
        && not (cell.HasPolicy || cell.Events |> Array.exists _.Effect.ActsOnHearing)

    for agent in 0 .. cell.Agents - 1 do
        let hearing = Agent(cell.Network, setup.Graph, agent).Hearing

        let most =
            if attentionCaps then
                min hearing (floor (setup.Settings[AgentSetting.Attention][agent]))
            else
                hearing

        // The bound depends on degree + |bias| alone, and W need not be whole.
        let bound =
            Appendix.SignJumpBound(0, setup.Threshold[agent], setup.Noise[agent], most + abs setup.Bias[agent])

        if bound > LargeBound then
            exposed <- exposed + 1
            worst <- max worst bound
            degree <- max degree hearing

    let heard = if cell.Network.IsPlain then "degree" else "W"

    let remedy = NotePart.Remedy("`threshold degreePlusOne`", "--rho degree+1")

    if exposed = 0 then
        None
    else
        Note.Of
            $"On {cell.Network.Name}, {exposed} of {cell.Agents} agents (of {heard} up to {Numbers.brief degree}) may \
              jump from one sign to the other in one step: the bound on that chance is up to {Numbers.brief worst}, as \
              {heard} + |bias| comes near the threshold or passes it. The model means agents to pass through silence. \
              A threshold well above {heard} + |bias| avoids this: for hubs, try {remedy}."
        |> Some

let components (name: string) (file: NetworkFile) : Note option =
    if file.Components > 1 then
        Note.Of
            $"{name} has {file.Components} components, the largest with {file.LargestComponentSize} of its \
              {file.Graph.Nodes} nodes. They cannot hear each other, so they rarely reach consensus; \
              {ReadOption.LargestComponent} keeps only the largest."
        |> Some
    else
        None

let files (plan: Plan) : FileNetwork list =
    plan.Cells
    |> Seq.collect _.Cell.Network.WithParts
    |> Seq.choose (fun network ->
        match network with
        | :? FileNetwork as source -> Some source
        | _ -> None)
    |> Seq.distinct
    |> List.ofSeq

let private inWordsOf (caller: Caller) (varied: bool) (plan: Plan) : Note list =
    // One warning is enough for each kind of network.
    let exposed =
        [ for _, cells in plan.Cells |> Array.groupBy _.Cell.Network.Name do
              let agentsOf (cell: Planned) =
                  cell.Cell.NetworkKey
                  + cell.Cell.TextOf AgentSetting.Threshold
                  + string cell.Cell.Scenario.Noise
                  + string cell.Cell.Scenario.Bias

              yield!
                  cells
                  |> Seq.filter _.Cell.Dynamics.SharesRuleWith(driftDiffusion)
                  |> Seq.distinctBy agentsOf
                  |> Seq.tryPick (fun cell -> signJumps plan.Seed cell.Cell)
                  |> Option.toList ]

    let beginning =
        NotePart.Remedy(
            "give `sources` and a `commitment`, or `set InitialPlus`",
            "give --initial-plus, or --plus and --tau"
        )

    let tieChances =
        NotePart.Remedy("add `|> weightsAsChances` to the rule", "take --dynamics sis-chances or sir-chances")

    let layerSets =
        plan.Cells
        |> Seq.choose (_.Cell.Network >> tryUnbox<LayeredNetwork>)
        |> Seq.map _.Set
        |> Seq.distinct
        |> List.ofSeq

    // Those whom one layer leaves apart, another may join.
    let layers =
        layerSets |> Seq.collect _.Networks |> Seq.collect _.WithParts |> List.ofSeq

    [ for source in files plan do
          for note in source.File.Remarks -> note.About source.Name

          if not (List.contains (source :> Network) layers) then
              for note in TieWarnings.Of source -> note.About source.Name
              yield! Option.toList (components source.Name source.File)
      yield! layerSets |> Seq.collect _.Notes()
      yield! idleSources varied plan |> List.distinct |> List.truncate 5
      yield! Unheeded.notes varied plan |> List.map Note
      if not varied then
          yield! RuleCautions.nobodyStarts (beginning.For caller) plan |> List.map Note
      yield! RuleCautions.weights (tieChances.For caller) plan |> List.map Note
      yield! RuleCautions.unreachable plan |> List.map Note
      yield! NarrativeChecks.notes plan |> List.map Note
      yield! exposed ]
    |> List.map _.For(caller)
    |> List.distinct

/// For a script. `varied` says that claims or methods go on to change the cells, and so may supply the commitment.
let notes (varied: bool) (plan: Plan) : Note list = inWordsOf Caller.Script varied plan

let forFlags (plan: Plan) : string list =
    List.map string (inWordsOf Caller.Tool false plan)
