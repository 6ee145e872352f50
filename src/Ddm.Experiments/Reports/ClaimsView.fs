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

let private verdictClass (verdict: string) : string =
    match verdict with
    | Verdicts.Reproduced -> "verdict held"
    | Verdicts.NotReproduced -> "verdict failed"
    | _ -> "verdict open"

let private rows (sections: Section list) (index: int, claim: ClaimRow) : Node =
    let cell (heading: string) (content: string) =
        tag "td" [ ("data-heading", heading) ] [ text content ]

    let across (name: string) (content: Node) =
        classed "tr" name [ tag "td" [ ("colspan", "4") ] [ content ] ]

    let settings =
        tag "a" [ ("href", "#" + anchor index) ] [ text sections[index].Name ]

    tag
        "tbody"
        []
        [ tag
              "tr"
              []
              [ tag "th" [ ("scope", "row") ] [ text claim.Claim ]
                cell "Stated" claim.Paper
                cell "Measured" (claim.Measured.Replace("; ", ";\n"))
                tag "td" [] [ classed "span" (verdictClass claim.Verdict) [ text claim.Verdict ] ] ]
          if claim.Remark <> "" then
              across "remark" (text claim.Remark)
          across "trail" (SourceView.view sections[index].Source [ Verdicts.File ] [ "Settings", [ settings ] ]) ]

let view (sections: Section list) : Node =
    let claims = ordered sections

    let tally =
        [ for verdict, count in claims |> List.countBy (snd >> _.Verdict) |> List.sortDescending do
              classed "span" (verdictClass verdict) [ text $"{count} {verdict}" ] ]

    let headings = List.map (words "th") [ "Claim"; "Stated"; "Measured"; "Verdict" ]

    tag
        "section"
        [ ("id", "claims") ]
        [ words "h2" "Claims"
          classed "p" "tally" tally
          tag "table" [] (tag "thead" [] [ tag "tr" [] headings ] :: List.map (rows sections) claims) ]
