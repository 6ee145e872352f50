/// A replay's controls and data. replay.js brings them to life.
module internal Ddm.Reports.ReplayView

open Ddm.Figures
open Ddm.Reports.Html

/// Places are whole numbers up to this, which is finer than any screen shows them.
[<Literal>]
let private Extent = 4000

/// [from, to], then its weight unless all that follows is usual, then its first and last step unless it always holds.
let private tie (replay: Replay) (tie: ReplayedTie) : float list =
    let isLasting = tie.First = 0 && tie.Last >= replay.Steps

    [ float tie.From
      float tie.To
      if tie.Weight <> 1.0 || not isLasting then
          tie.Weight
      if not isLasting then
          float tie.First
          float tie.Last ]

let private values (layOut: int -> (int * int)[] -> (float * float)[]) (replay: Replay) : obj =
    let whole (share: float) = int (round (share * float Extent))

    let places =
        layOut replay.Names.Length [| for tie in replay.Ties -> (tie.From, tie.To) |]

    fields
        [ ("steps", replay.Steps)
          ("names", replay.Names)
          ("narratives", [ for stance in replay.Narratives.Stances -> [ box stance; replay.Narratives.LabelOf stance ] ])
          ("attributes", [ for name, each in replay.Attributes -> [ box name; box each ] ])
          ("readings",
           [ for known in replay.Readings ->
                 fields
                     [ ("name", known.Reading)
                       ("classes", known.Classes)
                       ("ordered", known.IsOrdered)
                       ("moves", [| for step, agent, taken in known.Moves -> [| step; agent; taken |] |]) ] ])
          ("extent", Extent)
          ("places", [| for x, y in places -> [| whole x; whole y |] |])
          ("directed", replay.IsDirected)
          ("ties", Array.map (tie replay) replay.Ties)
          ("sources", [| for agent, stance in replay.Sources -> [| agent; stance |] |])
          ("flips", [| for step, agent, stance in replay.Changes -> [| step; agent; stance |] |])
          ("removals", [| for step, agent in replay.Removals -> [| step; agent |] |])
          ("events", Array.distinct (Array.map fst replay.Events)) ]

let private button (name: string) (description: string) (face: string) : Node =
    tag
        "button"
        [ ("type", "button")
          ("class", name)
          ("title", description)
          ("aria-label", description) ]
        [ text face ]

let private key (replay: Replay) : Node =
    let entry (name: string) (meaning: string) =
        classed "span" $"entry {name}" [ text meaning; bare "b" [] ]

    let marks (mark: int) =
        replay.Changes |> Array.exists (fun (_, _, taken) -> taken = mark)

    let hasSource (stance: int) =
        marks (Replay.sourceOf stance)
        || replay.Sources |> Array.exists (snd >> (=) stance)

    let label = replay.Narratives.LabelOf

    classed
        "p"
        "key"
        [ for stance in replay.Narratives.Stances do
              entry
                  (if stance > 1 then
                       $"further-{stance}"
                   else
                       Ddm.Core.Narratives.UsualName stance)
                  (if replay.Narratives.AreUsual then
                       $"Stance {label stance}"
                   else
                       label stance)
          entry "silent" "Silent"
          if marks Replay.Muted then
              entry "muted" "Muted"
          if replay.Removals.Length > 0 then
              entry "removed" "Removed"
          if hasSource 1 then
              entry "for" $"Source of {label 1}"
          if hasSource -1 then
              entry "against" $"Source of {label -1}"
          if Seq.exists hasSource (Seq.skip 2 replay.Narratives.Stances) then
              entry "for-further" "Source of a further one, edged in its colour" ]

/// A choice among the readings and the attributes that have few values, and a place for their key.
let private colouring (replay: Replay) : Node list =
    let options =
        [ for index, (name, values) in List.indexed replay.Attributes do
              if Replay.isGrouping values then
                  tag "option" [ ("value", string index) ] [ text name ]
          for index, known in List.indexed replay.Readings do
              tag "option" [ ("value", string (replay.Attributes.Length + index)) ] [ text known.Reading ] ]

    [ if not options.IsEmpty then
          let stance = tag "option" [ ("value", "") ] [ text "stance" ]

          classed
              "label"
              "colouring"
              [ text "Colour by "
                tag "select" [ ("autocomplete", "off") ] (stance :: options) ]

          classed "div" "groups" [] ]

let private tieKey (replay: Replay) : string list =
    [ if replay.IsDirected then
          "An arrow points to the agent who hears."
      if (replay.Ties |> Array.distinctBy (_.Weight >> abs)).Length > 1 then
          "A wider tie weighs more."
      if replay.Ties |> Array.exists (fun tie -> tie.Weight < 0.0) then
          "A dashed tie is distrust." ]

[<Literal>]
let private Help =
    "Click an agent to follow it, or use the arrow keys. Zoom with + and −, or Ctrl and the wheel, and drag to move."

let private network () : Node =
    classed
        "div"
        "scene"
        [ tag
              "canvas"
              [ ("class", "network")
                ("tabindex", "0")
                ("role", "application")
                ("aria-label", "The network, with each agent coloured by its stance. " + Help) ]
              []
          classed "div" "zoom" [ button "closer" "Zoom in" "+"; button "further" "Zoom out" "−" ] ]

let private events (replay: Replay) : Node =
    let entry (step: int, happenings: (int * string)[]) =
        let said = happenings |> Array.map snd |> String.concat "; "
        bare "li" [ tag "button" [ ("type", "button"); ("value", string step) ] [ text $"Step {step}: {said}" ] ]

    classed "ol" "events" [ for group in replay.Events |> Array.groupBy fst |> Array.sortBy fst -> entry group ]

let private controls () : Node =
    classed
        "div"
        "controls"
        [ button "play" "Play or pause. Quiet stretches pass quickly." "Play"
          button "back" "The previous change" "‹"
          button "forward" "The next change" "›"
          single
              "input"
              [ ("type", "range")
                ("min", "0")
                ("max", "1")
                ("step", "any")
                ("value", "0")
                ("autocomplete", "off")
                ("aria-label", "Step") ] ]

/// `layOut` places the agents, given their number and their ties.
let placedBy (layOut: int -> (int * int)[] -> (float * float)[]) (replay: Replay) : Node =
    classed
        "figure"
        "replay"
        [ bare "figcaption" [ words "b" "Replay"; text $" {replay.Title}" ]
          words "noscript" "The replay needs JavaScript."
          classed
              "div"
              "stage"
              [ network ()
                bare
                    "div"
                    [ controls ()
                      words "output" ""
                      key replay
                      yield! colouring replay
                      tag
                          "canvas"
                          [ ("class", "shares")
                            ("role", "img")
                            ("aria-label", "The share of agents at each stance over time") ]
                          []
                      if replay.Events.Length > 0 then
                          events replay ] ]
          classed "p" "help" [ text (String.concat " " (tieKey replay @ [ Help ])) ]
          data (values layOut replay) ]

let view (replay: Replay) : Node = placedBy ForceLayout.places replay
