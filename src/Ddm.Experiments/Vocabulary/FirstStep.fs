/// What a cell's settings decide about step 0, whichever run it is. Where that is not certain, these say no.
module internal Ddm.FirstStep

open Ddm.Core

let private sources (cell: Cell) : Campaign[] =
    cell.Campaigns |> Array.filter (fun campaign -> campaign.Start = 0)

/// The sources and starting stances.
let private sharers (cell: Cell) : Campaign[] =
    Array.append (sources cell) cell.InitialStances

let private isNamed (campaign: Campaign) : bool = not (isNull campaign.Placement.Ids)

/// How many agents hold each stance. An agent whose starting stance is given by its id may be drawn as a source too.
let fixesCounts (cell: Cell) : bool =
    Array.forall isNamed (sources cell)
    || not (Array.exists isNamed cell.InitialStances)

/// Which stances meet along the ties.
let fixesTies (cell: Cell) : bool =
    Array.isEmpty (sharers cell)
    || not (isNull cell.Network.Fixed) && Array.forall isNamed (sharers cell)

/// A quantity in one group: each set of sharers that counts for it must lie wholly inside the group, or outside.
let fixesInGroup (quantity: GroupQuantity) (group: Group) (cell: Cell) : bool =
    let followsGroups (placement: Placement) =
        let struct (attribute, _) = placement.Attribute

        placement.Kind = PlacementKind.Attribute && attribute = group.Attribute
        || placement.Kind = PlacementKind.Block && group.Attribute = Group.Block

    let isDecided (campaign: Campaign) =
        quantity <> GroupQuantity.Reach
        && Narratives.Accord(int quantity, campaign.Stance) < 0
        || isNamed campaign
        || followsGroups campaign.Placement
        || Array.exists followsGroups campaign.Placement.Groups

    if not (group.IsFixedIn cell.Network) then
        false
    elif quantity = GroupQuantity.Disagreement then
        fixesTies cell
    else
        fixesCounts cell && Array.forall isDecided (sharers cell)
