/// The report: one HTML file that works offline.
module internal Ddm.Reports.Report

open System
open System.Security.Cryptography
open System.Text
open Ddm.Figures
open Ddm.Reports.Html

/// Only our own script and style sheet may run, and nothing may be fetched but the script that ours asks for in a watch.
let private policy (script: string) (style: string) : string =
    let hash (source: string) =
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes source))}'"

    $"default-src 'none'; img-src data:; script-src {hash script} 'strict-dynamic'; style-src {hash style}; "
    + "base-uri 'none'; form-action 'none'"

let private hasClaims (page: Page) : bool =
    page.Sections |> List.exists (fun section -> not section.Claims.IsEmpty)

let private header (page: Page) : Node =
    let link (target: string) (title: string) (name: string) =
        tag "a" [ ("href", $"#{target}"); ("title", title) ] [ text name ]

    let links =
        [ if hasClaims page then
              link "claims" "The table of claims" "Claims"
          for index, section in List.indexed page.Sections do
              link (ClaimsView.anchor index) section.Title section.Name ]

    bare
        "header"
        [ words "h1" page.Title
          if page.Sections |> List.forall (fun section -> section.Source.Script = "") then
              words "p" $"Made by Ddm {page.Version}, from a program."
          else
              words "p" $"Made by Ddm {page.Version}. To make it again, in the folder where it was first run:"
              classed "pre" "command" [ words "code" page.Command ]
          if links.Length > 2 then
              bare "nav" links ]

/// What a page needs to play a replay.
let replayScripts: string list =
    [ "reader.js"
      "timeline.js"
      "viewport.js"
      "network.js"
      "shares.js"
      "replay.js" ]

/// The same page always gives the same text. `drawn` is asked once for each figure.
let html (drawn: Figure -> Drawn) (page: Page) : string =
    let style = Embedded.text "report.css" + "\n" + Embedded.text "replay.css"

    let script =
        replayScripts @ [ "maps.js"; "glossary.js"; "watch.js" ]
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
        [ if hasClaims page then
              ClaimsView.view page.Sections
          for index, section in List.indexed page.Sections do
              // The page's own heading is not repeated.
              let title = if section.Title = page.Title then "" else section.Title
              SectionView.view drawn index { section with Title = title } ]

    let body = [ header page; bare "main" main; trusted "script" script ]

    "<!DOCTYPE html>\n"
    + render (
        tag
            "html"
            [ ("lang", "en-GB") ]
            [ bare "head" head
              tag
                  "body"
                  [ if page.IsWatched then
                        ("data-watched", "") ]
                  body ]
    )
