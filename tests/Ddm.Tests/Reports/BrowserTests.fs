module Ddm.Tests.BrowserTests

open System.IO
open Expecto
open Ddm.Figures
open Ddm.Reports
open Ddm.Tests.Browser

let private visitHtml (html: unit -> string) drive =
    Checkout.onlyInFullRun ()
    use scratch = new Checkout.Scratch()
    visit (scratch.Write("report.html", html ())) drive

let private visitPage page drive =
    visitHtml (fun () -> Report.html Drawing.draw page) (fun tab ->
        drive tab
        Expect.isEmpty tab.Problems $"%A{tab.Problems}")

let private pageOf figures replays =
    SamplePages.page [ SamplePages.section "sample" figures replays ]

let private duel () =
    SamplePages.replay "Two cascades" 100 (SamplePages.ring 100)

/// Points at a place in a panel's data area, given as shares from its bottom left.
let private pointAt (tab: Tab) drawn panel (across, up) =
    let area = drawn.Picture.Areas[panel]
    let width, height = drawn.Picture.Size
    tab.Point("img", (area.Left + across * area.Width) / float width, (area.Bottom - up * area.Height) / float height)

let private counts (tab: Tab) =
    [ for side in [ "plus"; "minus"; "silent" ] -> tab.Text $".{side} b" ]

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
              let figure = SampleFigures.figure "map" 1 [ ("", SampleFigures.plot []); ("", map) ]

              visitPage (pageOf [ figure ] []) (fun tab ->
                  let drawn = Drawing.draw figure

                  for width in [ 1200; 375 ] do
                      tab.Resize(width, 900)
                      pointAt tab drawn 1 (8.5 / 11.0, 15.5 / 26.0)

                      let expected =
                          "D̄ = 8.15\n95% interval 8.146 to 8.154\nCommitment τ = 8\nSources ζ± = 0.3"

                      Expect.equal (tab.Text "#tooltip") expected "a cell"
                      pointAt tab drawn 1 (0.5 / 11.0, 25.5 / 26.0)
                      Expect.stringStarts (tab.Text "#tooltip") "No value" "an empty cell"
                      pointAt tab drawn 0 (0.5, 0.5)
                      Expect.equal (tab.Text "#tooltip") "" "no map")
          }

          test "the slider and the buttons move a replay through time" {
              visitPage (pageOf [] [ duel () ]) (fun tab ->
                  let picture () =
                      tab.Evaluate<string> "document.querySelector('.network').toDataURL()"

                  let atFirst = picture ()
                  Expect.equal (counts tab) [ "1"; "1"; "98" ] "only the sources speak at first"
                  tab.Click ".forward"
                  Expect.equal (tab.Text "output") "Step 1501 of 3000" "the first change"
                  Expect.equal (counts tab) [ "2"; "2"; "96" ] "at the first change"
                  tab.Point("input", 0.9, 0.5)
                  finish (tab.Page.Mouse.DownAsync())
                  finish (tab.Page.Mouse.UpAsync())
                  Expect.equal (counts tab) [ "50"; "50"; "0" ] "after the cascades"
                  Expect.isTrue (picture () <> atFirst) "the network is redrawn"
                  tab.Click ".back"
                  Expect.equal (tab.Text "output") "Step 1549 of 3000" "the last change"
                  finish (tab.Page.FocusAsync "input")
                  finish (tab.Page.Keyboard.PressAsync "Home")
                  Expect.isTrue (picture () = atFirst) "going back restores the network")
          }

          test "play dwells on the cascade, and stops at the end" {
              visitPage (pageOf [] [ duel () ]) (fun tab ->
                  tab.Evaluate<bool>
                      """window.shown = [];
                       new MutationObserver(() => shown.push(document.querySelector('input').valueAsNumber))
                           .observe(document.querySelector('output'), { childList: true });
                       true"""
                  |> ignore

                  tab.Click ".play"
                  Expect.equal (tab.Text ".play") "Pause" "while playing"
                  tab.WaitUntil "document.querySelector('.play').textContent === 'Play'"
                  let shown = tab.Evaluate<int[]> "shown"
                  let inCascade = shown |> Array.filter (fun step -> step >= 1500 && step < 1550)
                  Expect.equal (Array.last shown) 3000 "the last frame"
                  Expect.isGreaterThan inCascade.Length (shown.Length / 2) "frames in 50 of the 3000 steps")
          }

          test "markup in titles, labels and node names is shown as text" {
              let text = SampleFigures.script

              visitPage SamplePages.hostile (fun tab ->
                  Expect.equal (wait (tab.Page.GetTitleAsync())) text "the title"

                  for selector in [ "h1"; "pre"; "tbody th"; ".remark"; ".note"; "li"; "dd"; "nav a:last-child" ] do
                      Expect.equal (tab.Text selector) text selector

                  pointAt tab (Drawing.draw SamplePages.hostile.Sections.Head.Figures.Head) 0 (0.5, 0.5)
                  Expect.stringStarts (tab.Text "#tooltip") $"{text}, share = 0.5" "a category"
                  tab.Point(".network", 0.5, 0.5)
                  Expect.stringStarts (tab.Text "#tooltip") $"{text}\nStance" "a node"
                  Expect.equal (tab.Count "img") 2 "only the figures are images")
          }

          test "every figure loads, and a phone needs no sideways scrolling of the page" {
              let empty =
                  { duel () with
                      Steps = 0
                      Names = [||]
                      Ties = [||]
                      Sources = [||]
                      Flips = [||] }

              visitPage (pageOf SampleFigures.all [ duel (); empty ]) (fun tab ->
                  let widths =
                      tab.Evaluate<int[]> "[...document.images].map(image => image.naturalWidth)"

                  Expect.sequenceEqual
                      widths
                      [ for figure in SampleFigures.all -> int (fst (Drawing.draw figure).Picture.Size) ]
                      "widths"

                  tab.Click ".replay:last-child .play"
                  tab.Resize(360, 700)

                  Expect.isLessThanOrEqual
                      (tab.Evaluate<int> "document.documentElement.scrollWidth")
                      360
                      "the page's width")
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
