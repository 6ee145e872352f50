module Ddm.Tests.ExplorerBrowserTests

open System
open System.IO
open Ddm.Tests.Browser
open Ddm.Tests.Explored
open Expecto
open PuppeteerSharp

let private calm (tab: Tab) =
    tab.WaitUntil "atlas.frame && !document.querySelector('[aria-busy=true]')"

let private state =
    """{"set": {"plus": 0.2, "minus": 0.1, "commitment": 8, "agents": 30, "steps": 40}, "runs": 8}"""

/// The page may ask its own server, which may refuse a value.
let private explore (explorer: unit -> Explorer) (state: string) (drive: Tab -> unit) =
    Checkout.onlyInFullRun ()
    let address = explorer().Address

    visit $"{address}#{Uri.EscapeDataString state}" (fun tab ->
        // Play would take a processor for as long as the test lasts.
        tab.WaitUntil "player.replay"
        tab.Evaluate<obj> "player.replay.seek(0)" |> ignore
        calm tab
        drive tab

        let isExpected (problem: string) =
            problem.StartsWith($"request: {address.GetLeftPart UriPartial.Authority}/", StringComparison.Ordinal)
            || problem.Contains "status of 400"

        Expect.isEmpty (List.filter (isExpected >> not) tab.Problems) $"%A{tab.Problems}")

let private focus (tab: Tab) (selector: string) = finish (tab.Page.FocusAsync selector)

let private shows (tab: Tab) (selector: string) (words: string) =
    tab.WaitUntil $"document.querySelector('{selector}')?.innerText.includes('{words}')"

[<Tests>]
let tests =
    testSequencedGroup "explorer"
    <| testList
        "Explorer in a browser"
        [ test "the keyboard moves a slider, pins, chooses on the map and keeps; a bad value leaves the picture" {
              explore paper.Force state (fun tab ->
                  let before = tab.Text "#outcomes"
                  focus tab "#pin"
                  tab.Press [ "Enter" ]
                  focus tab "[name=minus]"
                  tab.Press [ "End" ]
                  shows tab "#comparison" "minus ζ⁻ 0.1"
                  tab.WaitUntil "decodeURIComponent(location.hash).includes('\"minus\":0.5')"
                  let moved = tab.Text "#outcomes"
                  Expect.notEqual moved before "the outcomes"
                  wait (tab.Page.ReloadAsync()) |> ignore
                  calm tab
                  Expect.equal (tab.Text "#outcomes") moved "the outcomes from the address"

                  tab.Evaluate<obj> "document.querySelector('#set-decay').select()" |> ignore
                  focus tab "#set-decay"
                  tab.Press [ "7"; "Enter" ]
                  shows tab "#set-decay-mistake" "from 0 to 1"
                  Expect.equal (tab.Text "#outcomes") moved "the last good outcomes"
                  focus tab "[name=decay]"
                  tab.Press [ "Home" ]
                  tab.WaitUntil "!document.querySelector('#set-decay-mistake').textContent"

                  focus tab "#map canvas"
                  tab.Press [ "ArrowRight" ]
                  tab.WaitUntil "standing.commitment === 9"
                  focus tab "#keep"
                  tab.Press [ "Enter" ]
                  shows tab "dialog code" "\"commitment\": 9")
          }

          test "an agent is followed and removed, and a click on the map moves the sliders" {
              explore paper.Force state (fun tab ->
                  tab.Evaluate<obj> "player.replay.seek(5)" |> ignore

                  let place =
                      tab.Evaluate<float[]>
                          "player.replay.network.places.find((_, agent) => !player.replay.network.sources.has(agent))"

                  tab.Point(".network", place[0], place[1])
                  finish (tab.Page.Mouse.DownAsync())
                  finish (tab.Page.Mouse.UpAsync())
                  shows tab "#movers" "thresholds ±5"
                  shows tab "#movers" "moved by"
                  tab.Click "#deeds [value=remove]"
                  shows tab "#acts" "removed from step 5"
                  shows tab "#stage .key" "Removed"
                  tab.Point("#map canvas", 0.96, 0.03)
                  finish (tab.Page.Mouse.DownAsync())
                  finish (tab.Page.Mouse.UpAsync())

                  tab.WaitUntil
                      "['commitment', 'plus'].map(name => document.querySelector('#set-' + name).value).join() === '10,0.5'")
          }

          test "a script's own study fits a dark phone, and its text stays text" {
              explore ofScript.Force """{"set": {"swept_arm": "1"}, "runs": 4}""" (fun tab ->
                  let ground () =
                      tab.Evaluate<string> "getComputedStyle(document.body).backgroundColor"

                  let light = ground ()
                  tab.Resize(390, 800)

                  finish (
                      tab.Page.EmulateMediaFeaturesAsync
                          [ MediaFeatureValue(MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark") ]
                  )

                  Expect.notEqual (ground ()) light "the background"
                  tab.WaitUntil "document.documentElement.scrollWidth <= 390"
                  Expect.equal (tab.Text "h1") "<script>alert(1)</script>" "the title"
                  tab.Click "#theory"
                  shows tab "#predicted" "does not cover"
                  Expect.equal (tab.Count "img") 0 "pictures"

                  Expect.equal
                      (tab.Evaluate<string> "document.querySelector('#set-leak').value")
                      "0.9"
                      "the rule's setting")
          }

          testList
              "pictures"
              [ test "the explorer's is drawn anew" {
                    if Environment.GetEnvironmentVariable "DDM_DRAW_DOCS" <> "1" then
                        skiptest "set DDM_DRAW_DOCS=1 to draw it"

                    explore paper.Force "" (fun tab ->
                        finish (
                            tab.Page.SetViewportAsync(
                                ViewPortOptions(Width = 1440, Height = 900, DeviceScaleFactor = 1.5)
                            )
                        )

                        tab.Evaluate<obj> "player.replay.seek(14)" |> ignore
                        finish (tab.Page.ScreenshotAsync(Path.Combine(Checkout.root, "docs/start/explorer.png"))))
                } ] ]
