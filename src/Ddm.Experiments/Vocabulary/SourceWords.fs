namespace Ddm

open System

/// Who the sources are, and when they speak: `sources [ minus 0.05; plus 0.05 |> at hubs |> startingAt 10 ]`.
[<AutoOpen>]
module SourceWords =
    /// ζ⁺: this share of the agents, from 0 to 1, is forced to +1.
    let plus (share: float) : Campaign = Campaign(1, share)

    /// ζ⁻: this share of the agents, from 0 to 1, is forced to −1.
    let minus (share: float) : Campaign = Campaign(-1, share)

    /// ζ⁺ = ζ⁻: two equal campaigns, each with this share, from 0 to 0.5.
    let opposing (share: float) : Campaign list = [ plus share; minus share ]

    let private sized (stance: int) (agents: Placement) : Campaign =
        if agents.HasSize then
            Campaign(stance, 0.0, Placement = agents)
        elif agents.HasOrder || agents.IsRelative || agents = Placement.Random then
            refuse $"\"{agents}\" does not say how many sources; give a number, as in `top 10 hubs`."
        else
            Campaign(stance, 0.0, Placement = agents.TopShare 1.0)

    /// These agents are forced to +1: `plusAt (top 10 hubs)`, or a whole group, as in `plusAt (block 0)`.
    let plusAt (agents: Placement) : Campaign = sized 1 agents

    /// These agents are forced to −1: `minusAt (ids [ "ann"; "bo" ])`.
    let minusAt (agents: Placement) : Campaign = sized -1 agents

    /// Remembers the word, to say so if it comes twice.
    let private saying (word: string) (remedy: string) (campaign: Campaign) : Campaign =
        campaign.WithLines(campaign.Lines.Setting(word, remedy))

    /// Places the sources. Without it, they are drawn uniformly.
    let at (placement: Placement) (campaign: Campaign) : Campaign =
        let lines =
            if campaign.WasNarrowed then
                campaign.Lines.Noting "`at` overrides the `among` or `inside` before it; put `at` first."
            else
                campaign.Lines

        campaign.WithPlacement(placement).WithLines lines
        |> saying
            "`at`"
            "to combine two placements, write `at (hubs |> among \"party\" \"left\")` or `at (hubs |> inside (block 0))`"

    /// The first forced step. Without it, 0.
    let startingAt (step: int) (campaign: Campaign) : Campaign =
        campaign.WithStart step
        |> saying "`startingAt`" "for several pulses, use `repeated`"

    /// This campaign's own τ, in place of the scenario's commitment.
    let lasting (steps: int) (campaign: Campaign) : Campaign =
        campaign.WithDuration steps |> saying "`lasting` or `permanent`" "delete one"

    /// Zealots: forced until the end.
    let permanent (campaign: Campaign) : Campaign =
        campaign.WithoutEnd() |> saying "`lasting` or `permanent`" "delete one"

    /// The same sources speak `times` times in all, starting `every` steps apart.
    let repeated (times: int) (every: int) (campaign: Campaign) : Campaign =
        campaign.WithPulses(times, every) |> saying "`repeated`" "delete one"

    /// Uniformly among all agents, as in the paper.
    let anywhere: Placement = Placement.Random

    /// The highest degrees.
    let hubs: Placement = Placement.Hubs

    /// The lowest degrees.
    let periphery: Placement = Placement.Periphery

    /// A random agent and those nearest to it.
    let cluster: Placement = Placement.Cluster

    /// Uniformly within one block, counted from 0.
    let block (index: int) : Placement = Placement.InBlock index

    /// Uniformly among the nodes whose attribute has this value.
    let having (attribute: string) (value: string) : Placement = Placement.Having(attribute, value)

    /// Exactly these nodes, as texts or numbers, whatever the campaign's share.
    let ids (names: #IConvertible list) : Placement =
        Placement.AtIds(
            names
            |> List.map (fun name -> name.ToString Globalization.CultureInfo.InvariantCulture)
        )

    /// Uniformly among the agents this many edges from the nearest source of the other campaigns.
    let distance (edges: int) : Placement = Placement.AtDistance edges

/// What `having` makes of each type of value. Scripts do not name it.
[<AbstractClass; Sealed; ComponentModel.EditorBrowsable(ComponentModel.EditorBrowsableState.Never)>]
type AttributeValue =
    /// A text matches exactly.
    static member Having(attribute: string, value: string ref) : Placement =
        Placement.Having(attribute, value.Value)

    /// A number matches however it is spelt.
    static member Having(attribute: string, value: float ref) : Placement =
        Placement.HavingNumber(attribute, Numbers.tidy value.Value)

    /// A number matches however it is spelt.
    static member Having(attribute: string, value: int ref) : Placement =
        Placement.HavingNumber(attribute, float value.Value)

    /// For `let party = having "party"`, whose type nothing settles. A plain generic function could not be left so.
    static member Having(attribute: string, value: obj ref) : Placement =
        match value.Value with
        | :? string as text -> Placement.Having(attribute, text)
        | :? int as number -> AttributeValue.Having(attribute, ref number)
        | :? float as number -> AttributeValue.Having(attribute, ref number)
        | other -> refuse $"{other} cannot be a value of {attribute}; give a text or a number."

    /// Picks among the above. The `ref` keeps F# from taking the last for all.
    static member inline Pick< ^Self, ^Value
        when (^Self or ^Value): (static member Having: string * ^Value ref -> Placement)>
        (attribute: string, value: ^Value)
        : Placement =
        ((^Self or ^Value): (static member Having: string * ^Value ref -> Placement) (attribute, ref value))

/// A wider form of `having`. It hides the one above, which stays for libraries that were compiled against it. From
/// another file it would not.
[<AutoOpen>]
module WiderSourceWords =
    /// Uniformly among the nodes whose attribute has this value: a text, or a number.
    let inline having (attribute: string) (value: ^Value) : Placement =
        AttributeValue.Pick<AttributeValue, ^Value>(attribute, value)
