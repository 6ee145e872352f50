/// The report: one HTML file that works offline.
module internal Ddm.Reports.Report

open System
open System.Security.Cryptography
open System.Text
open Ddm
open Ddm.Figures
open Ddm.Reports.Html

/// Only our own script and style sheet may run, and nothing may be fetched.
let private policy (script: string) (style: string) : string =
    let hash (source: string) =
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes source))}'"

    $"default-src 'none'; img-src data:; script-src {hash script}; style-src {hash style}; "
    + "base-uri 'none'; form-action 'none'"

let private verdictClass (verdict: string) : string =
    match verdict with
    | "reproduced" -> "verdict held"
    | "not reproduced" -> "verdict failed"
    | _ -> "verdict open"

let private claimRows (claim: ClaimRow) : Node =
    let cell (heading: string) (content: string) =
        tag "td" [ ("data-heading", heading) ] [ text content ]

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
              classed "tr" "remark" [ tag "td" [ ("colspan", "4") ] [ text claim.Remark ] ] ]

let private claims (rows: ClaimRow list) : Node =
    let tally =
        [ for verdict, count in rows |> List.countBy _.Verdict |> List.sortDescending do
              classed "span" (verdictClass verdict) [ text $"{count} {verdict}" ] ]

    let headings = List.map (words "th") [ "Claim"; "Stated"; "Measured"; "Verdict" ]

    tag
        "section"
        [ ("id", "claims") ]
        [ words "h2" "Claims"
          classed "p" "tally" tally
          tag "table" [] (tag "thead" [] [ tag "tr" [] headings ] :: List.map claimRows rows) ]

/// Sections are linked by position, since users' names may repeat or clash with ours.
let private anchor (index: int) : string = $"section-{index + 1}"

let private section (drawn: Figure -> Drawn) (index: int) (section: Section) : Node =
    let settings =
        [ for name, value in section.Settings -> tag "div" [] [ words "dt" name; words "dd" value ] ]

    tag
        "section"
        [ ("id", anchor index) ]
        [ tag
              "h2"
              []
              [ if section.Title = "" || section.Title = section.Name then
                    text section.Name
                else
                    classed "span" "name" [ text section.Name ]
                    text $" {section.Title}" ]
          if not settings.IsEmpty then
              classed "dl" "settings" settings
          for note in section.Notes do
              classed "p" "note" [ text note ]
          if not section.Findings.IsEmpty then
              classed "ul" "findings" (List.map (words "li") section.Findings)
          for figure in section.Figures do
              FigureView.view figure (drawn figure)
          yield! List.map ReplayView.view section.Replays ]

let private header (page: Page) : Node =
    let link (target: string) (title: string) (name: string) =
        tag "a" [ ("href", $"#{target}"); ("title", title) ] [ text name ]

    let links =
        [ if not page.Claims.IsEmpty then
              link "claims" "The table of claims" "Claims"
          for index, section in List.indexed page.Sections do
              link (anchor index) section.Title section.Name ]

    tag
        "header"
        []
        [ words "h1" page.Title
          words "p" $"Made by Ddm {page.Version}. To make it again:"
          tag "pre" [] [ words "code" page.Command ]
          if links.Length > 2 then
              tag "nav" [] links ]

/// The same page always gives the same text. `drawn` is asked once for each figure.
let html (drawn: Figure -> Drawn) (page: Page) : string =
    let style = Embedded.text "report.css"

    let script =
        [ "tooltip.js"
          "hover.js"
          "timeline.js"
          "network.js"
          "shares.js"
          "replay.js" ]
        |> List.map Embedded.text
        |> String.concat "\n"

    let head =
        [ single "meta" [ ("charset", "utf-8") ]
          single "meta" [ ("http-equiv", "Content-Security-Policy"); ("content", policy script style) ]
          single "meta" [ ("name", "viewport"); ("content", "width=device-width, initial-scale=1") ]
          // Without an icon of its own, a served page makes the browser ask for one.
          single "link" [ ("rel", "icon"); ("href", "data:,") ]
          words "title" page.Title
          trusted "style" style ]

    let main =
        [ if not page.Claims.IsEmpty then
              claims page.Claims
          yield! List.mapi (section drawn) page.Sections ]

    let body = [ header page; tag "main" [] main; trusted "script" script ]

    "<!DOCTYPE html>\n"
    + render (tag "html" [ ("lang", "en-GB") ] [ tag "head" [] head; tag "body" [] body ])
