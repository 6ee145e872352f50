/// One experiment on the page.
module internal Ddm.Reports.SectionView

open Ddm.Figures
open Ddm.Reports.Html

let terms (name: string) (pairs: (string * string) list) : Node =
    classed "dl" name [ for term, meaning in pairs -> tag "div" [] [ words "dt" term; words "dd" meaning ] ]

/// A wide table scrolls by itself, which a keyboard can do only if it takes the focus.
let private table (source: Source) (excerpt: Excerpt) : Node =
    let row (fields: string list) =
        tag
            "tr"
            []
            (tag "th" [ ("scope", "row") ] [ text fields.Head ]
             :: List.map (words "td") fields.Tail)

    let body =
        tag
            "table"
            []
            [ tag "thead" [] [ tag "tr" [] (List.map (words "th") excerpt.Headings) ]
              tag "tbody" [] (List.map row excerpt.Rows) ]

    classed
        "div"
        "excerpt"
        [ words "p" excerpt.Caption
          tag "div" [ ("tabindex", "0"); ("role", "region"); ("aria-label", excerpt.Caption) ] [ body ]
          SourceView.view source [ excerpt.File ] [] ]

let private folded (heading: string) (content: Node) : Node =
    tag "details" [] [ words "summary" heading; content ]

let view (drawn: Figure -> Drawn) (index: int) (section: Section) : Node =
    let source = section.Source

    let unlinked =
        section.Tables
        |> List.except (section.Figures |> List.collect _.Tables)
        |> List.except [ for excerpt in Option.toList section.Summary -> excerpt.File ]

    tag
        "section"
        [ ("id", ClaimsView.anchor index) ]
        [ tag
              "h2"
              []
              [ if section.Title = "" || section.Title = section.Name then
                    text section.Name
                else
                    classed "span" "name" [ text section.Name ]
                    text $" {section.Title}" ]
          if not section.Settings.IsEmpty then
              terms "settings" section.Settings
          for note in Notes.merge section.Notes do
              classed "p" "note" (message note)
          if not section.Findings.IsEmpty then
              classed "ul" "findings" (List.map (words "li") section.Findings)
          for figure in section.Figures do
              FigureView.view source figure (drawn figure)
          yield! List.map ReplayView.view section.Replays
          match section.Summary with
          | Some excerpt when section.Figures.IsEmpty -> table source excerpt
          | Some excerpt -> folded "The numbers" (table source excerpt)
          | None -> ()
          if source.Script <> "" then
              folded "The script" (tag "pre" [] [ words "code" source.Script ])
          if not unlinked.IsEmpty then
              classed
                  "p"
                  "source"
                  (text "Further tables "
                   :: separated ", " (List.map (SourceView.file source) unlinked)) ]
