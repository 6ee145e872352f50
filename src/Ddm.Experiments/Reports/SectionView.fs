/// One experiment on the page.
module internal Ddm.Reports.SectionView

open Ddm
open Ddm.Figures
open Ddm.Reports.Html

/// A wide table scrolls by itself, which a keyboard can do only if it takes the focus.
let private table (glossary: Glossary) (source: Source) (excerpt: Excerpt) : Node =
    List.iter glossary.Mention (List.concat (excerpt.Headings :: excerpt.Rows))

    let row (fields: string list) =
        bare
            "tr"
            (tag "th" [ ("scope", "row") ] [ text fields.Head ]
             :: List.map (words "td") fields.Tail)

    let body =
        bare
            "table"
            [ bare "thead" [ bare "tr" (List.map (words "th") excerpt.Headings) ]
              bare "tbody" (List.map row excerpt.Rows) ]

    classed
        "div"
        "excerpt"
        [ words "p" excerpt.Caption
          tag "div" [ ("tabindex", "0"); ("role", "region"); ("aria-label", excerpt.Caption) ] [ body ]
          SourceView.view source [ excerpt.File ] [] ]

let private folded (heading: string) (content: Node) : Node =
    bare "details" [ words "summary" heading; content ]

/// A longer value would bury the settings around it.
[<Literal>]
let private LongestSetting = 240

let private settings (glossary: Glossary) (pairs: (string * string) list) : Node =
    let entry (label: string, value: string) =
        let shown =
            if value.Length > LongestSetting then
                [ folded "show all" (bare "span" (glossary.Linked value)) ]
            else
                glossary.Linked value

        bare "div" [ bare "dt" (glossary.Linked label); bare "dd" shown ]

    classed "dl" "settings" (List.map entry pairs)

let private means (claim: ClaimRow) : Excerpt =
    let shown = claim.Means |> Seq.truncate Excerpt.MostRows |> List.ofSeq
    let count = Seq.length claim.Means
    let isControlled = shown |> List.exists (fun mean -> mean.WithoutSources <> "")

    { Headings =
        [ "cell"
          "metric"
          "mean"
          if isControlled then
              "without sources" ]
      Rows =
        [ for mean in shown ->
              [ (if mean.Cell = "" then "as set" else mean.Cell)
                mean.Metric
                mean.Mean
                if isControlled then
                    mean.WithoutSources ] ]
      Caption =
        "Means over runs, with their 95% intervals"
        + (if shown.Length < count then
               $": the first {shown.Length} of {count}."
           else
               ".")
      File = ClaimTables.CellsFile }

let private claim (glossary: Glossary) (source: Source) (row: ClaimRow) : Node =
    classed
        "div"
        "claim"
        [ bare
              "p"
              [ words "b" $"Claim {row.Claim} "
                yield! glossary.Linked row.Paper
                text " "
                ClaimsView.badge row.Verdict (string row.Verdict) ]
          folded "The cells behind this verdict" (table glossary source (means row)) ]

/// What was found comes first, and then how.
let view (drawn: Figure -> Drawn) (index: int) (section: Section) : Node =
    let source, glossary = section.Source, Glossary(ClaimsView.anchor index)

    let unlinked =
        section.Tables
        |> List.except (section.Figures |> List.collect _.Tables)
        |> List.except [ for excerpt in Option.toList section.Summary -> excerpt.File ]

    for panel in List.collect (fun (figure: Figure) -> figure.Panels) section.Figures do
        List.iter glossary.Mention (Symbols.textsOf panel)

    List.iter (string >> glossary.Mention) section.Notes

    tag
        "section"
        [ ("id", ClaimsView.anchor index) ]
        [ bare
              "h2"
              [ if section.Title = "" || section.Title = section.Name then
                    text section.Name
                else
                    classed "span" "name" [ text section.Name ]
                    yield! glossary.Linked $" {section.Title}" ]
          if not section.Findings.IsEmpty then
              classed "ul" "findings" [ for finding in section.Findings -> bare "li" (glossary.Linked finding) ]
          for figure in section.Figures do
              FigureView.view source figure (drawn figure)
          for note in Notes.merge section.Notes do
              classed "p" "note" (message note)
          yield! List.map ReplayView.view section.Replays
          yield! List.map (claim glossary source) section.Claims
          match section.Summary with
          | Some excerpt when section.Figures.IsEmpty -> table glossary source excerpt
          | Some excerpt -> folded "The numbers" (table glossary source excerpt)
          | None -> ()
          if not section.Settings.IsEmpty then
              settings glossary section.Settings
          yield! glossary.View()
          if source.Script <> "" then
              folded "The script" (bare "pre" [ words "code" source.Script ])
          if not unlinked.IsEmpty then
              classed
                  "p"
                  "source"
                  (text "Further tables "
                   :: separated ", " (List.map (SourceView.file source) unlinked)) ]
