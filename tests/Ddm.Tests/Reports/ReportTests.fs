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
              let text = WebUtility.HtmlDecode(html page)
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
                    yield! section.Notes @ section.Findings
                    for claim in page.Claims do
                        yield! [ claim.Claim; claim.Paper; claim.Measured; claim.Remark ] ] do
                  Expect.stringContains text expected "missing"
          }

          test "each verdict has its own mark" {
              let text = html (SamplePages.page [])

              for mark, verdict in
                  [ ("held", "reproduced")
                    ("failed", "not reproduced")
                    ("open", "inconclusive") ] do
                  Expect.stringContains text $"""<span class="verdict {mark}">{verdict}</span>""" verdict
          }

          test "empty parts leave no headings behind" {
              let bare =
                  { SamplePages.section "bare" [] [] with
                      Settings = []
                      Findings = [] }

              let text =
                  html
                      { SamplePages.page [ bare ] with
                          Claims = [] }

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

          test "a report refers to nothing outside itself" {
              let targets =
                  [ for found in Regex.Matches(html (sample ()), "(?:src|href)=\"(.{0,5})") -> found.Groups[1].Value ]

              Expect.isNonEmpty targets "targets"
              Expect.all targets (fun target -> target = "data:" || target.StartsWith '#') "only data and anchors"
          }

          test "users' markup never becomes a tag" {
              let text = html SamplePages.hostile
              Expect.isFalse (text.Contains "<script>alert" || text.Contains "<img src=x") "raw markup"
              let replay = (embeddedData text)[1]
              Expect.equal (replay.GetProperty("names").[0].GetString()) SampleFigures.script "a name survives whole"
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

              let written = data.Head.GetProperty("maps").[0].GetProperty("cells").GetRawText()
              Expect.equal written """[[[0,"0.1625",null,"12346"]]]""" "the cell"
          } ]
