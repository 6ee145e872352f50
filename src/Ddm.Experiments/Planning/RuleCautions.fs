/// Scenarios that a rule cannot follow as their author expects.
module internal Ddm.RuleCautions

open Ddm.Core

/// Under the discrete rules, silence stays silent.
let nobodyStarts (remedy: string) (plan: Plan) : string list =
    let isStill (cell: Cell) =
        isNull cell.Dynamics.Code
        && not (cell.Dynamics.SharesRuleWith driftDiffusion)
        && cell.Campaigns.Length + cell.InitialStances.Length = 0
        && not (cell.HasPolicy || cell.Has<BroadcastEffect>())

    [ for rule, cells in plan.Cells |> Array.groupBy _.Cell.Dynamics.Name do
          if cells |> Array.forall (_.Cell >> isStill) then
              $"Nobody begins with a stance, so nothing can spread under the rule {rule}; {remedy}." ]

/// Weights that are chances, under a rule that counts them as ties; and the other way round.
let weights (remedy: string) (plan: Plan) : string list =
    let isWeighted (cell: Cell) =
        let setup = RunSetup()
        setup.Prepare(cell, plan.Seed, 0)
        setup.Graph.IsWeighted

    let isCertain (cell: Cell) =
        isNull cell.Dynamics.Code
        && cell.Settings
           |> Array.exists (fun (struct (setting, value)) -> setting = AgentSetting.Transmission && value.Shared = 1.0)

    [ for cell in
          plan.Cells
          |> Seq.map _.Cell
          |> Seq.filter isCertain
          |> Seq.distinctBy (fun cell -> cell.Network.Name, cell.Dynamics.WeighsChances) do
          match cell.Dynamics.WeighsChances, not cell.Network.IsPlain && isWeighted cell with
          | false, true ->
              $"At a transmission of 1, every tie of {cell.Network.Name} transmits for certain, whatever its weight. "
              + $"To read each weight as its tie's own chance, {remedy}."
          | true, false ->
              $"The rule {cell.Dynamics.Name} reads weights as chances, and {cell.Network.Name} has none, so every tie "
              + "transmits for certain. Give it weights, or normalise it for the weighted cascade."
          | _ -> () ]

/// Events and sources act on stances and sums, so they pass by a rule that listens to its neighbours' states alone.
let unreachable (plan: Plan) : string list =
    let ofRule (cells: Cell[]) =
        let code = CodeSurvey(cells[0].Dynamics.Code)

        let ofOthers (names: string list) =
            code.Reads(typeof<Neighbour<float>>, Array.ofList names)

        let hearsSums = code.Reads(typeof<Heard<float>>, "Plus", "Minus", "For")
        let hearsStances = hearsSums || ofOthers [ "Stance" ]
        let knowsOwnStance = code.Reads(typeof<Self>, "Stance")
        let knowsSources = ofOthers [ "IsForced" ] || code.Reads(typeof<Self>, "IsForced")

        let missed =
            [ if cells |> Array.exists _.Has<MuteEffect>() then
                  if not (hearsStances || ofOthers [ "IsMuted" ]) then
                      "`mute`", "`other.IsMuted`"
              if cells |> Array.exists (_.SettingsInForce >> Seq.contains AgentSetting.Attention) then
                  if not (hearsStances || ofOthers [ "IsMuted" ]) then
                      "attention", "`other.IsMuted`"
              if cells |> Array.exists (fun cell -> cell.Campaigns.Length > 0) then
                  if not (hearsStances || knowsOwnStance || knowsSources) then
                      "sources", "`other.IsForced` with `other.Stance`"
              if cells |> Array.exists (fun cell -> cell.InitialStances.Length > 0) then
                  if not (hearsStances || knowsOwnStance) then
                      "starting stances", "`me.Stance` for the first state"
              if cells |> Array.exists _.Has<BroadcastEffect>() then
                  if not (hearsSums || code.Reads(typeof<Heard<float>>, "Broadcast")) then
                      "broadcasts", "`heard.Broadcast`" ]

        [ if code.IsComplete && ofOthers [ "State" ] && not missed.IsEmpty then
              let things, words = List.unzip missed

              $"""The rule {cells[0].Dynamics.Name} reads its neighbours' states, and these change no state under it: """
              + $"""{String.concat ", " things}. To honour them, it must read {String.concat ", " (List.distinct words)}.""" ]

    // Only a meeting itself knows who speaks in it.
    let ofMeeting (cells: Cell[]) =
        let code, name = CodeSurvey(cells[0].Dynamics.Code), cells[0].Dynamics.Name

        let lacks (owner: System.Type) (property: string) =
            code.IsComplete && not (code.Reads(owner, property))

        [ if
              cells |> Array.exists _.Has<MuteEffect>()
              && lacks typeof<Party<float>> "IsMuted"
          then
              $"Under the meeting {name}, the muted show silence but move others as before. "
              + "To honour `mute`, it must read `IsMuted`."
          if
              cells |> Array.exists (fun cell -> cell.Campaigns.Length > 0)
              && lacks typeof<Party<float>> "Stance"
              && lacks typeof<Self> "IsForced"
          then
              $"Under the meeting {name}, being forced changes no state. "
              + "To honour sources, it must read `IsForced` or `Stance`." ]

    plan.Cells
    |> Array.map _.Cell
    |> Array.filter (fun cell -> not (isNull cell.Dynamics.Code))
    |> Array.groupBy _.Dynamics.Code
    |> Seq.collect (fun (_, cells) ->
        if cells[0].Dynamics.IsMeeting then
            ofMeeting cells
        else
            ofRule cells)
    |> List.ofSeq
