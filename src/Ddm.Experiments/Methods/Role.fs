namespace Ddm

open Ddm.Core

/// A part for some agents to play: as a campaign's sources, or as an event's targets.
[<NoEquality; NoComparison>]
type internal Role =
    {
        /// The script's word, for messages.
        Word: string
        /// "plus sources", "targets of remove".
        Name: string
        /// The script's own choice, which gives the candidates.
        Agents: Placement
        /// How many agents play it, among so many.
        Size: int -> int option
        /// An agent serves one campaign, but can be any event's target.
        IsCampaign: bool
        /// Whether they are held at a stance for some steps.
        IsForced: bool
        /// Adds the role to a scenario, played by these.
        Cast: Placement -> Scenario -> Scenario
    }

module internal Role =
    let ofCampaign (word: string) (campaign: Campaign) : Role =
        { Word = word
          Name = $"{campaign.Word} sources"
          Agents = campaign.Placement
          Size =
            fun agents ->
                if campaign.Share >= 0.0 && campaign.Share <= 1.0 then
                    Some(campaign.CountAmong agents)
                else
                    None
          IsCampaign = true
          IsForced = true
          Cast = fun agents s -> s.WithCampaigns(Seq.append s.AllCampaigns [ campaign.WithPlacement agents ]) }

    /// A campaign that lasts no step forces nobody, so its agents only begin with its stance.
    let ofSources (word: string) (campaign: Campaign) : Role =
        if campaign.Duration = System.Nullable 0 && not campaign.Permanent then
            let seeds =
                Campaign(
                    campaign.Stance,
                    campaign.Share,
                    Narrative = campaign.Narrative,
                    Count = campaign.Count,
                    Placement = campaign.Placement,
                    Start = campaign.Start,
                    Times = campaign.Times
                )

            { ofCampaign word seeds with
                Name = $"{campaign.Word} starting stances"
                IsForced = false
                Cast = fun agents s -> s.WithInitialStances(Seq.append s.InitialStances [ seeds.WithPlacement agents ]) }
        else
            ofCampaign word campaign

    let ofEvent (word: string) (event: Intervention) : Role =
        let cast (agents: Placement) (s: Scenario) =
            s.WithEvents(Seq.append s.Events [ event.WithTargets agents ])

        match event.Effect with
        | :? LaunchEffect as launch ->
            { ofCampaign word launch.Campaign with
                Cast = cast }
        | :? AgentEffect as effect ->
            { Word = word
              Name = $"targets of {effect.Verb}"
              Agents = effect.Targets
              Size = fun agents -> Option.ofNullable (effect.Targets.SizeAmong agents)
              IsCampaign = false
              IsForced = false
              Cast = cast }
        | _ ->
            refuse
                $"`{word}` chooses an event's agents, and \"{event.Action}\" has none to choose; use remove, mute, change, broadcast or launch."

    let private setupOf (cell: Cell) (seed: int64) (run: int) : RunSetup =
        let setup = RunSetup()
        setup.Prepare(cell, seed, run)
        setup

    /// Whether an id stands for the same agent in every run, as in a file or a lattice.
    let hasOneGraph (cell: Cell) : bool =
        let hashOf (run: int) =
            (setupOf cell 0L run).Graph.AddTo(Fingerprint()).ToString()

        not (isNull cell.Network.Fixed) || hashOf 0 = hashOf 1

    /// Those whom other campaigns hold in every run. To take them over would be another intervention.
    let private engaged (setup: RunSetup) : int list =
        let isCertain (placement: Placement) =
            not (isNull placement.Ids)
            || (PlacingOrder.Shares placement && hasOneGraph setup.Cell)

        [ for campaigns, placed in
              [ setup.Cell.Campaigns, setup.Sources
                setup.Cell.InitialStances, setup.InitialStances ] do
              for index, campaign in Array.indexed campaigns do
                  if isCertain campaign.Placement then
                      yield! placed.Of(index).ToArray() ]

    /// The agents who could play it in a cell, those with the most listeners first.
    let candidates (role: Role) (seed: int64) (cell: Cell) : Agent[] * Graph =
        if role.Agents.IsRelative then
            refuse
                $"`{role.Word}` cannot choose by distance, which differs from run to run; choose within a block, an attribute's value or some ids."

        let setup = setupOf cell seed 0
        let chooser = Chooser().On(cell.Network, setup.Graph)
        chooser.Check role.Agents

        chooser.Candidates(role.Agents, System.ReadOnlySpan.Empty, System.ReadOnlySpan.Empty).ToArray()
        |> Array.except (if role.IsCampaign then engaged setup else [])
        |> Array.map (fun node -> Agent(cell.Network, setup.Graph, node))
        |> Array.sortBy (fun agent -> -agent.Degree, agent.Index),
        setup.Graph

    /// Bounds the search for partners in a dense network: of the candidates, of their listeners, and of those whom these hear.
    [<Literal>]
    let private MostVisited = 256

    /// Pairs of candidates, by their places, who have listeners in common or hear each other: those with the most first.
    /// Where one voice moves nobody, these are the pairs that can.
    let partners (graph: Graph) (candidates: Agent[]) : int list[] =
        let places = candidates |> Seq.mapi (fun place agent -> agent.Index, place) |> dict

        let bonds (place: int) =
            let node = candidates[place].Index

            graph.Neighbours node
            |> Seq.truncate MostVisited
            |> Seq.collect (fun listener ->
                listener
                :: List.ofSeq (Seq.truncate MostVisited (graph.Heard(listener).ToArray())))
            |> Seq.filter (fun other -> other <> node && places.ContainsKey other)
            |> Seq.countBy id
            |> Seq.map (fun (other, count) -> List.sort [ place; places[other] ], count)

        Seq.init (min MostVisited candidates.Length) bonds
        |> Seq.concat
        |> Seq.sortBy (fun (pair, count) -> -count, pair)
        |> Seq.map fst
        |> Seq.distinct
        |> Array.ofSeq
