module Ddm.Tests.BrowserTests

open System.IO
open Expecto
open PuppeteerSharp
open Ddm.Figures
open Ddm.Reports
open Ddm.Tests.Browser
open Ddm.Tests.SamplePages

let private visitHtml (html: unit -> string) drive =
    Checkout.onlyInFullRun ()
    use scratch = new Checkout.Scratch()
    visit (scratch.Write("report.html", html ())) drive

/// Points at a place in a panel's data area, given as shares from its bottom left.
let private pointAt (tab: Tab) drawn panel (across, up) =
    let picture =
        if tab.Page.Viewport.Width < 700 then
            drawn.Narrow
        else
            drawn.Picture

    let area, (width, height) = picture.Areas[panel], picture.Size
    tab.Point("img", (area.Left + across * area.Width) / width, (area.Bottom - up * area.Height) / height)

[<Tests>]
let tests =
    testSequencedGroup "browser"
    <| testList
        "Report in a browser"
        [ test "hovering over a heatmap reads out the cell, at any width of window" {
              let cells =
                  Array2D.init 11 26 (fun column row -> SampleFigures.shade (float column + float row / 100.0))

              cells[0, 25] <- SampleFigures.shade nan
              let map = Chart.Heatmap(SampleFigures.grid 11 26, "D̄", (0.0, 11.0), cells)

              let figure =
                  SampleFigures.figure "map" 1 [ ("", SampleFigures.plot []); ("noise σ = 0.5", map) ]

              visitPage (pageOf [ figure ] []) (fun tab ->
                  let drawn = Drawing.draw figure

                  for width in [ 1200; 375 ] do
                      tab.Resize(width, 900)
                      pointAt tab drawn 1 (8.5 / 11.0, 15.5 / 26.0)

                      let expected =
                          "D̄ = 8.15\n95% interval 8.146 to 8.154\nCommitment τ = 8\nSources ζ± = 0.3\nnoise σ = 0.5"

                      Expect.equal (tab.Text "#tooltip") expected "a cell"
                      pointAt tab drawn 1 (0.5 / 11.0, 25.5 / 26.0)
                      Expect.stringStarts (tab.Text "#tooltip") "No value" "an empty cell"
                      pointAt tab drawn 0 (0.5, 0.5)
                      Expect.equal (tab.Text "#tooltip") "" "no map"

                  Expect.stringContains (tab.Text ".hint") "Point at a map" "how to read it")
          }

          test "the keyboard reads a heatmap's cells, with a visible focus" {
              let cells =
                  Array2D.init 3 4 (fun column row ->
                      { SampleFigures.shade (float (10 * column + row)) with
                          Missing = float row / 8.0 })

              let figure =
                  SampleFigures.alone (Chart.Heatmap(SampleFigures.grid 3 4, "D̄", (0.0, 30.0), cells))

              visitPage
                  (page
                      [ { section "keys" [ figure ] [] with
                            Claims = [] } ])
                  (fun tab ->
                      tab.Press [ "Tab" ]
                      Expect.equal tab.Focus "map solid 3px" "the focus"
                      Expect.stringStarts (tab.Text "#tooltip") "D̄ = 0\n" "the first cell"
                      tab.Press [ "ArrowRight"; "ArrowUp"; "ArrowUp"; "End"; "ArrowRight" ]
                      Expect.stringStarts (tab.Text "#tooltip") "D̄ = 22\n" "the last column"
                      Expect.stringEnds (tab.Text "#tooltip") "25% of runs have no finite value" "what is missing"

                      Expect.isTrue
                          (tab.Evaluate<bool> "document.querySelector('.cell').checkVisibility()")
                          "the cell's outline"

                      tab.Press [ "Tab" ]
                      Expect.equal (tab.Text "#tooltip") "" "after leaving")
          }

          test "a symbol leads to its meaning" {
              visitPage (pageOf [] []) (fun tab ->
                  Expect.equal (tab.Text ".symbols dd") "" "folded at first"
                  tab.Click "a.symbol"
                  Expect.equal (tab.Text ":target dd") "disagreement at the last step" "the meaning")
          }

          test "the page and its replays follow dark mode" {
              visitPage (pageOf [] [ duel () ]) (fun tab ->
                  let prefer scheme =
                      finish (
                          tab.Page.EmulateMediaFeaturesAsync
                              [ MediaFeatureValue(MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme) ]
                      )

                  let red property =
                      tab.Evaluate<int> $"+getComputedStyle(document.body).{property}.match(/\\d+/)[0]"

                  prefer "light"
                  Expect.isTrue (red "backgroundColor" > 220 && red "color" < 50) "dark on light"

                  tab.Evaluate<string> "window.light = document.querySelector('.network').toDataURL()"
                  |> ignore

                  prefer "dark"
                  Expect.isTrue (red "backgroundColor" < 50 && red "color" > 220) "light on dark"
                  tab.WaitUntil "light !== document.querySelector('.network').toDataURL()")
          }

          test "markup in titles, labels and node names is shown as text" {
              let text = SampleFigures.script

              visitPage SamplePages.hostile (fun tab ->
                  Expect.equal (wait (tab.Page.GetTitleAsync())) text "the title"

                  for selector in
                      [ "h1"
                        "pre.command"
                        "tbody th"
                        ".remark"
                        ".note"
                        ".findings li"
                        "dd"
                        "nav a:last-child"
                        ".source code" ] do
                      Expect.equal (tab.Text selector) text selector

                  pointAt tab (Drawing.draw SamplePages.hostile.Sections.Head.Figures.Head) 0 (0.5, 0.5)
                  Expect.stringStarts (tab.Text "#tooltip") $"{text}, share = 0.5" "a category"
                  finish (tab.Page.FocusAsync ".network")
                  tab.Press [ "Home" ]
                  Expect.stringStarts (tab.Text "#tooltip") $"{text}\nStance" "a node"
                  Expect.equal (tab.Count "img") 2 "only the figures are images")
          }

          test "every figure loads, and at 390 pixels all its panels are on the screen at full size" {
              let empty =
                  { duel () with
                      Steps = 0
                      Names = [||]
                      Ties = [||]
                      Sources = [||]
                      Changes = [||] }

              let wide =
                  { Headings = List.replicate 20 "a heading"
                    Rows = [ List.replicate 20 "0.123 (0.1 to 0.2)" ]
                    Caption = ""
                    File = "summary.csv" }

              let figures = [ SampleFigures.sweep; SampleFigures.lines ]

              visitPage
                  (page
                      [ section "figures" figures [ duel (); empty ]
                        { section "table" [] [] with
                            Summary = Some wide } ])
                  (fun tab ->
                      let widths = "[...document.images].map(image => image.naturalWidth)"
                      Expect.all (tab.Evaluate<int[]> widths) (fun width -> width > 700) "on a desk"
                      tab.Click ".replay + .replay .play"
                      tab.Resize(390, 700)
                      tab.WaitUntil $"{widths}.every(width => width > 340 && width <= 390)"

                      let overflowing =
                          "[document.documentElement, ...document.querySelectorAll('figure, .picture')].filter(e => e.scrollWidth > e.clientWidth).length"

                      Expect.equal (tab.Evaluate<int> overflowing) 0 "what scrolls sideways"

                      Expect.isTrue
                          (tab.Evaluate<bool> "[...document.images].every(image => image.width > 340)")
                          "not shrunk")

              for figure in figures do
                  Expect.hasLength (Drawing.draw figure).Narrow.Areas figure.Panels.Length "panels"
          }

          test "the policy stops a script that was slipped into the page" {
              let tampered () =
                  (Report.html Drawing.draw (pageOf [] []))
                      .Replace("<main>", "<main><script>window.ran = true</script>")

              visitHtml tampered (fun tab ->
                  Expect.isFalse (tab.Evaluate<bool> "'ran' in window") "the script must not run"
                  Expect.exists tab.Problems _.Contains("Content Security Policy") "the refusal is noticed")
          }

          test "a request for another file is noticed" {
              visitHtml (fun () -> "<!DOCTYPE html><img src='missing.png'>") (fun tab ->
                  Expect.exists
                      tab.Problems
                      (fun problem -> problem.StartsWith "request" && Path.GetFileName problem = "missing.png")
                      "a request")
          } ]
