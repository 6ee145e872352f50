/// A replay's controls and data. replay.js brings them to life.
module internal Ddm.Reports.ReplayView

open Ddm.Figures
open Ddm.Reports.Html

/// Places are whole numbers up to this, which is finer than any screen shows them.
[<Literal>]
let private Extent = 4000

let private values (replay: Replay) : obj =
    let whole (share: float) = int (round (share * float Extent))
    let places = ForceLayout.places replay.Names.Length replay.Edges

    fields
        [ ("steps", replay.Steps)
          ("names", replay.Names)
          ("extent", Extent)
          ("places", [| for x, y in places -> [| whole x; whole y |] |])
          ("edges", [| for a, b in replay.Edges -> [| a; b |] |])
          ("sources", [| for agent, stance in replay.Sources -> [| agent; stance |] |])
          ("flips", [| for step, agent, stance in replay.Flips -> [| step; agent; stance |] |]) ]

let private canvas (name: string) (description: string) : Node =
    tag "canvas" [ ("class", name); ("role", "img"); ("aria-label", description) ] []

let private button (name: string) (description: string) (face: string) : Node =
    tag "button" [ ("type", "button"); ("class", name); ("title", description) ] [ text face ]

let private key (replay: Replay) : Node =
    let entry (name: string) (meaning: string) =
        classed "span" $"entry {name}" [ text meaning; tag "b" [] [] ]

    classed
        "p"
        "key"
        [ entry "plus" "Stance +1"
          entry "minus" "Stance −1"
          entry "silent" "Silent"
          if replay.Sources.Length > 0 then
              entry "source" "Source" ]

let private controls (replay: Replay) : Node =
    classed
        "div"
        "controls"
        [ button "play" "Play or pause. Quiet stretches pass quickly." "Play"
          button "back" "The previous change of stance" "‹"
          button "forward" "The next change of stance" "›"
          single
              "input"
              [ ("type", "range")
                ("min", "0")
                ("max", string replay.Steps)
                ("value", "0")
                ("autocomplete", "off")
                ("aria-label", "Step") ] ]

let view (replay: Replay) : Node =
    classed
        "figure"
        "replay"
        [ tag "figcaption" [] [ words "b" "Replay"; text $" {replay.Title}" ]
          words "noscript" "The replay needs JavaScript."
          classed
              "div"
              "stage"
              [ canvas "network" "The network, with each agent coloured by its stance"
                tag
                    "div"
                    []
                    [ words "output" ""
                      key replay
                      canvas "shares" "The share of agents at each stance over time"
                      controls replay ] ]
          data (values replay) ]
