/// The table of all the claims on a page.
module internal Ddm.Reports.ClaimsView

open System
open Ddm
open Ddm.Reports.Html

/// Claims from several sections go by their numbers, so that 9a comes before 10. Each has its section's index.
let ordered (sections: Section list) : (int * ClaimRow) list =
    [ for index, section in List.indexed sections do
          for claim in section.Claims -> index, claim ]
    |> if sections.Length > 1 then
           List.sortBy (fun (_, row) -> Seq.length (Seq.takeWhile Char.IsDigit row.Claim), row.Claim)
       else
           id

/// Sections are linked by position, since users' names may repeat or clash with ours.
let anchor (index: int) : string = $"section-{index + 1}"

let private mark (verdict: Verdict) : string =
    match verdict with
    | Verdict.Reproduced -> "held"
    | Verdict.NotReproduced -> "failed"
    | Verdict.InPart -> "partly"
    | _ -> "open"

let badge (verdict: Verdict) (face: string) : Node =
    classed "span" $"verdict {mark verdict}" [ text face ]

let private expectation (glossary: Glossary) (row: ExpectationRow) : Node =
    bare
        "li"
        [ tag
              "span"
              [ ("class", $"mark {mark row.Outcome}")
                ("role", "img")
                ("aria-label", string row.Outcome) ]
              []
          yield! glossary.Linked row.Evidence
          if not row.FailsAt.IsEmpty then
              classed "p" "reason" (glossary.Linked(ClaimText.reason row)) ]

let private control (glossary: Glossary) (claim: ClaimRow) (found: ControlRow) : Node =
    let sentence = text ("Without sources: " + ClaimText.control claim found)

    if found.Outcome = Verdict.NotRun then
        classed "p" "control" [ sentence ]
    else
        classed
            "details"
            (if Tally.needsNoSource claim then
                 "control note"
             else
                 "control")
            [ bare "summary" [ sentence ]
              bare "ul" [ for line in found.Evidence -> bare "li" (glossary.Linked line) ] ]

let private rows (glossary: Glossary) (sections: Section list) (index: int, claim: ClaimRow) : Node =
    let across (name: string) (content: Node list) =
        classed "tr" name [ tag "td" [ ("colspan", "4") ] content ]

    let settings =
        tag "a" [ ("href", "#" + anchor index) ] [ text sections[index].Name ]

    let tables = [ Verdicts.File; ClaimTables.CellsFile ]

    bare
        "tbody"
        [ bare
              "tr"
              [ tag "th" [ ("scope", "row") ] (glossary.Linked claim.Claim)
                tag "td" [ ("data-heading", "Stated") ] (glossary.Linked claim.Paper)
                bare "td" [ classed "ul" "expectations" (List.map (expectation glossary) claim.Expectations) ]
                bare "td" [ badge claim.Verdict (string claim.Verdict) ] ]
          if claim.Remark <> "" then
              across "remark" (glossary.Linked claim.Remark)
          for found in Option.toList claim.Control do
              across "trail" [ control glossary claim found ]
          across "trail" [ SourceView.view sections[index].Source tables [ "Cells and settings", [ settings ] ] ] ]

let view (sections: Section list) : Node =
    let claims, glossary = ordered sections, Glossary "claims"
    let all = List.map snd claims
    let headings = List.map (words "th") [ "Claim"; "Stated"; "Measured"; "Verdict" ]

    let table =
        bare "table" (bare "thead" [ bare "tr" headings ] :: List.map (rows glossary sections) claims)

    let tally = Tally.verdicts all

    tag
        "section"
        [ ("id", "claims") ]
        [ words "h2" "Claims"
          classed "p" "tally" [ for verdict, names in tally -> badge verdict $"{names.Length} {verdict}" ]
          for sentence in Option.toList (Tally.withoutSources all) do
              classed "p" "note" [ text sentence ]
          classed
              "p"
              "guide"
              [ if List.sumBy (snd >> List.length) tally < all.Length then
                    text "The lettered parts of a claim count as one. "
                text "Each line is one expectation: ✓ holds, ✗ fails, ? is undecided. "
                text $"Where it covers many cells, the one that decides is shown. {ClaimText.Intervals}" ]
          yield! glossary.View()
          table ]
