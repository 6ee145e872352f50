namespace Ddm.Cli

open Ddm

/// The language's inline words, which reflection cannot call, at each type that a document can give them.
[<AbstractClass; Sealed>]
type internal PlainForms =
    static member Having(attribute: string, value: 'Value) : Placement = having attribute (box value)

    static member Inside(group: Placement, placement: Placement) : Placement = inside group placement

    static member Inside(group: Placement, placement: Core.Campaign) : Core.Campaign = inside group placement

    static member Among(attribute: string, value: 'Value, placement: Placement) : Placement =
        among attribute (box value) placement

    static member Among(attribute: string, value: 'Value, placement: Core.Campaign) : Core.Campaign =
        among attribute (box value) placement
