module Ddm.Tests.ReportTests

open System
open System.Globalization
open System.Net
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open Ddm.Figures
open Ddm.Reports

let private html page = Report.html Drawing.draw page

let private sample () =
    let replay = SamplePages.replay "Two cascades" 20 (SamplePages.ring 20)
    SamplePages.page [ SamplePages.section "fig5" [ SampleFigures.sweep ] [ replay ] ]

let private embeddedData (page: string) =
    [ for found in Regex.Matches(page, """<script type="application/json">(.*?)</script>""") ->
          JsonDocument.Parse(found.Groups[1].Value).RootElement ]

[<Tests>]
let tests =
    testList
        "Report"
        [ test "a report holds everything on its page" {
              let page = sample ()
              let text = WebUtility.HtmlDecode(Regex.Replace(html page, "</?a\\b[^>]*>", ""))
              let section = page.Sections.Head

              for expected in
                  [ page.Title
                    page.Command
                    page.Version
                    section.Title
                    "sweep.csv"
                    "Two cascades"
                    "0 to 10"
                    SampleFigures.sweep.Caption
                    yield! List.map string section.Notes @ section.Findings
                    for claim in section.Claims do
                        yield! [ claim.Claim; claim.Paper; claim.Measured; claim.Remark ] ] do
                  Expect.stringContains text expected "missing"
          }

          test "each verdict has its own mark" {
              let text = html (SamplePages.page [ SamplePages.section "claims" [] [] ])

              for mark, verdict in
                  [ ("held", "reproduced")
                    ("failed", "not reproduced")
                    ("open", "inconclusive") ] do
                  Expect.stringContains text $"""<span class="verdict {mark}">{verdict}</span>""" verdict

                  Expect.stringContains
                      text
                      $"""class="mark {mark}" role="img" aria-label="{verdict}">"""
                      "an expectation"

              Expect.stringContains text "95% intervals" "what brackets are"
          }

          test "empty parts leave no headings behind" {
              let bare =
                  { SamplePages.section "bare" [] [] with
                      Settings = []
                      Findings = []
                      Claims = [] }

              let text = html (SamplePages.page [ bare ])

              Expect.isFalse (Regex.IsMatch(text, "<(table|dl|ul|nav|figure)")) "an empty element"
          }

          test "a report is the same in every locale" {
              let before = CultureInfo.CurrentCulture
              let expected = html (sample ())
              let odd = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
              odd.NumberFormat.NumberDecimalSeparator <- ","
              odd.NumberFormat.NegativeSign <- "~"

              try
                  CultureInfo.CurrentCulture <- odd
                  Expect.isTrue (html (sample ()) = expected) "the same text"
              finally
                  CultureInfo.CurrentCulture <- before
          }

          test "a report refers to nothing but itself and its result's files" {
              let targets =
                  [ for found in Regex.Matches(html (sample ()), "(?:src|srcset|href)=\"(.{0,5})") ->
                        found.Groups[1].Value ]

              Expect.isNonEmpty targets "targets"

              Expect.all
                  targets
                  (fun target -> target = "data:" || target.StartsWith '#' || target = "fig5/")
                  "only data, anchors and files"
          }

          test "users' markup never becomes a tag" {
              let text = html SamplePages.hostile
              Expect.isFalse (text.Contains "<script>alert" || text.Contains "<img src=x") "raw markup"
              let replay = (embeddedData text)[1]
              Expect.equal (replay.GetProperty("names").[0].GetString()) SampleFigures.script "a name survives whole"
          }

          test "no name becomes the start of an address" {
              Expect.isFalse ((html SamplePages.hostile).Contains "href=\"javascript:") "a link that runs"
          }

          test "a setting's values are listed without hiding any" {
              let listed (values: float list) =
                  Listing.values (List.map Ddm.Numbers.exact values)

              Expect.equal (listed [ 8; 1; 2; 3; 30; 4; 5; 6; 7; 9 ]) "1 to 9 in steps of 1, 30" "an outlier"
              Expect.equal (listed [ for step in 0..25 -> float step / 50.0 ]) "0 to 0.5 in steps of 0.02" "decimals"
              Expect.equal (listed [ 4; 1; 2 ]) "1, 2, 4" "a few"

              Expect.equal
                  (listed [ for step in 1..40 -> float (step * step) ])
                  "40 values from 1 to 1600"
                  "many uneven ones"

              Expect.equal (listed [ 22.43489932885906 ]) "22.43" "a mean degree"
              Expect.equal (Listing.values [ "ws"; "rr"; "ws" ]) "ws, rr" "words"
              Expect.equal (Listing.values [ "9007199254740993" ]) "9007199254740993" "a long seed"
          }

          test "like notes are merged, and keep what differs" {
              let rounds (share: string) =
                  Ddm.Core.Note.Of $"plus = {share} of 100 agents rounds to 0 sources."

              let jumps (network: string) (count: int) =
                  Ddm.Core.Note.Of $"On {network}, {count} of 100 agents may jump."

              let about (subject: string) (text: string) = Ddm.Core.Note(text).About subject

              Expect.equal
                  (Notes.merge
                      [ rounds "0.001"
                        jumps "ba" 12
                        Ddm.Core.Note "plus = 0.003 of 100 agents rounds to 1 source."
                        rounds "0.002"
                        jumps "ws" 3
                        rounds "0.004"
                        jumps "ws" 3 ])
                  [ string (rounds "0.001, 0.002 or 0.004")
                    "On ba, 12 of 100 agents may jump. Likewise: ws, 3."
                    "plus = 0.003 of 100 agents rounds to 1 source." ]
                  "the notes"

              Expect.equal
                  (Notes.merge
                      [ about "a b.csv" "Dropped 3 self-loops."
                        about "b.csv" "It has no header."
                        about "c.csv" "It has no header."
                        about "a b.csv" "Ignored the weights." ])
                  [ "a b.csv: Dropped 3 self-loops. Ignored the weights."
                    "b.csv or c.csv: It has no header." ]
                  "one subject"
          }

          test "each part of a page explains the symbols that it uses, and links them" {
              let text = html (sample ())

              let found (pattern: string) =
                  [ for each in Regex.Matches(text, pattern) -> WebUtility.HtmlDecode each.Groups[1].Value ]

              Expect.equal (found "id=\"claims-symbol-\\d+\"><dt>(.*?)<") [ "D*"; "τ"; "ζ" ] "the claims'"

              Expect.equal
                  (found "id=\"section-1-symbol-\\d+\"><dt>(.*?)<")
                  [ "X̄"; "Ȳ"; "D̄"; "D*"; "D(t)"; "τ"; "ζ±"; "ζ"; "rr" ]
                  "the section's"

              let targets = found "class=\"symbol\" href=\"#(.*?)\""
              Expect.isNonEmpty targets "links"
              Expect.containsAll (found " id=\"(.*?)\"") (List.distinct targets) "each has its target"
          }

          test "symbols are told from words, and no text is lost" {
              let sentence = "P(consensus) and D(850) at ζ⁺, Not error, N"
              let pieces = Symbols.split sentence
              Expect.equal (pieces |> List.map fst |> String.concat "") sentence "the text"

              Expect.equal
                  (pieces |> List.filter (snd >> Option.isSome) |> List.map fst)
                  [ "P"; "D(850)"; "ζ⁺"; "N" ]
                  "symbols"
          }

          test "a broken surrogate in a name does no harm" {
              let broken = "half " + String(char 0xD83D, 1)

              let replay =
                  { SamplePages.replay broken 1 [||] with
                      Names = [| broken |] }

              let figure = SampleFigures.figure broken 1 [ (broken, SampleFigures.plot []) ]

              let text =
                  html (SamplePages.page [ SamplePages.section broken [ figure ] [ replay ] ])

              Expect.equal ((embeddedData text).Head.GetProperty("names").[0].GetString()) "half \uFFFD" "the name"
          }

          test "hover data keeps four digits, and null for what is unknown" {
              let cells =
                  array2D
                      [ [ { Value = 0.162549
                            Low = nan
                            High = 12345.6
                            Missing = 0.0 } ] ]

              let figure =
                  SampleFigures.alone (Chart.Heatmap(SampleFigures.grid 1 1, "D̄", (0.0, 1.0), cells))

              let data =
                  html (SamplePages.page [ SamplePages.section "one" [ figure ] [] ])
                  |> embeddedData

              let written = data.Head.[0].GetProperty("cells").GetRawText()
              Expect.equal written """[[[0,"0.1625",null,"12346"]]]""" "the cell"
          } ]
