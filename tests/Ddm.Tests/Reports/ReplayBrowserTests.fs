module Ddm.Tests.ReplayBrowserTests

open System
open Expecto
open PuppeteerSharp
open Ddm.Figures
open Ddm.Tests.Browser
open Ddm.Tests.SamplePages

let private visitReplay replay drive = visitPage (pageOf [] [ replay ]) drive

let private counts (tab: Tab) =
    [ for side in [ "plus"; "minus"; "silent" ] -> tab.Text $".{side} b" ]

let private picture (tab: Tab) name =
    tab.Evaluate<string> $"document.querySelector('.{name}').toDataURL()"

/// An expression for the step that is shown.
[<Literal>]
let private ShownStep =
    "Number(document.querySelector('output').textContent.split(' ')[1])"

/// Replaces the browser's frames by ones that a test asks for, so that play does not depend on the machine's speed.
let private holdFrames (tab: Tab) =
    tab.Evaluate<bool>
        """window.requestAnimationFrame = next => (window.next = next, 1);
           window.now = 0;
           window.frames = until => {
               const shown = [];
               while (window.next && !(shown.at(-1) >= until)) {
                   const frame = window.next;
                   window.next = null;
                   frame(now += 100);
                   shown.push(Number(document.querySelector('output').textContent.split(' ')[1]));
               }
               return shown;
           };
           true"""
    |> ignore

/// A cascade takes a ring in steps 31 to 40, while agents without ties and some with them flicker to the end.
let private noisy () =
    let random = Random 5

    let flips =
        [| for agent in 0..99 -> (31 + agent / 10, agent, 1)
           for step in 42..2..2998 do
               for agent in [ random.Next 100; 100 + random.Next 30 ] do
                   yield! [ (step, agent, 0); (step + 1, agent, (if agent < 100 then 1 else -1)) ] |]

    { replay "Noise" 130 (ring 100) with
        Sources = [||]
        Changes = Array.sort flips }

[<Tests>]
let tests =
    testSequencedGroup "browser"
    <| testList
        "Replay in a browser"
        [ test "the slider and the buttons move a replay through time" {
              visitReplay (duel ()) (fun tab ->
                  let atFirst = picture tab "network"
                  Expect.equal (counts tab) [ "1"; "1"; "98" ] "only the sources speak at first"
                  tab.Click ".forward"
                  Expect.equal (tab.Text "output") "Step 1501 of 3000" "the first change"
                  Expect.equal (counts tab) [ "2"; "2"; "96" ] "at the first change"
                  tab.Point("input", 0.9, 0.5)
                  finish (tab.Page.Mouse.DownAsync())
                  finish (tab.Page.Mouse.UpAsync())
                  Expect.equal (counts tab) [ "50"; "50"; "0" ] "after the cascades"
                  Expect.isTrue (picture tab "network" <> atFirst) "the network is redrawn"
                  tab.Click ".back"
                  Expect.equal (tab.Text "output") "Step 1549 of 3000" "the last change"
                  finish (tab.Page.FocusAsync "input")
                  tab.Press [ "Home" ]
                  Expect.isTrue (picture tab "network" = atFirst) "going back restores the network")
          }

          test "play dwells on the cascade and not on flicker, and stops at the end" {
              visitReplay (noisy ()) (fun tab ->
                  holdFrames tab
                  tab.Click ".play"
                  Expect.equal (tab.Text ".play") "Pause" "while playing"
                  let shown = tab.Evaluate<int[]> "frames(Infinity)"
                  let inCascade = shown |> Array.filter (fun step -> step >= 31 && step <= 40)
                  Expect.equal (Array.last shown, tab.Text ".play") (3000, "Play") "the last frame"
                  Expect.isGreaterThan inCascade.Length (2 * shown.Length / 3) "frames in 10 of the 3000 steps")
          }

          test "the keyboard reads an agent, and the tooltip follows it while playing" {
              visitReplay (duel ()) (fun tab ->
                  holdFrames tab
                  finish (tab.Page.FocusAsync ".closer")
                  finish (tab.Page.Keyboard.DownAsync "Shift")
                  tab.Press [ "Tab" ]
                  finish (tab.Page.Keyboard.UpAsync "Shift")
                  Expect.equal tab.Focus "network solid 3px" "the focus"
                  Expect.equal (tab.Text "#tooltip") "agent 0\nStance: +1\nSource of +1\nTies: 4" "the first agent"
                  tab.Press [ "ArrowLeft"; "ArrowLeft"; "ArrowLeft" ]
                  Expect.stringStarts (tab.Text "#tooltip") "agent 97\nStance: silent" "before the cascade"
                  tab.Click ".play"
                  tab.Evaluate<int[]> "frames(1505)" |> ignore
                  Expect.stringStarts (tab.Text "#tooltip") "agent 97\nStance: −1" "once it has passed"
                  tab.Press [ "Escape" ]
                  Expect.equal (tab.Text "#tooltip") "" "after Escape")
          }

          test "zooming spreads the agents, and a plain wheel does not zoom" {
              visitReplay (duel ()) (fun tab ->
                  let whole = picture tab "network"

                  let stride () =
                      let ring () =
                          tab.Evaluate<float[]>
                              "(r => [parseFloat(r.left), parseFloat(r.top)])(document.querySelector('.ring').style)"

                      tab.Press [ "Home" ]
                      let first = ring ()
                      tab.Press [ "ArrowRight" ]
                      let second = ring ()
                      Double.Hypot(second[0] - first[0], second[1] - first[1])

                  tab.Point(".network", 0.5, 0.5)
                  finish (tab.Page.Mouse.WheelAsync(0m, -100m))
                  tab.Point(".network", 0.5, 0.5)
                  Expect.isTrue (picture tab "network" = whole) "the wheel"
                  finish (tab.Page.FocusAsync ".network")
                  let before = stride ()
                  tab.Click ".closer"
                  finish (tab.Page.FocusAsync ".network")
                  tab.Press [ "Home"; "+" ]
                  Expect.floatClose Accuracy.low (stride ()) (4.0 * before) "from one agent to the next"
                  tab.Press [ "0" ]
                  Expect.isTrue (picture tab "network" = whole) "zoomed out again")
          }

          test "a source shows its side after it has changed its stance" {
              let turned side =
                  { replay "" 2 [| (0, 1) |] with
                      Sources = [| (0, side) |]
                      Changes = [||] }

              visitPage (pageOf [] [ turned 1; turned -1 ]) (fun tab ->
                  // Pixels of each canvas that are clearly blue, and clearly orange.
                  let found =
                      tab.Evaluate<int[]>
                          """[...document.querySelectorAll('.network')].flatMap(canvas => {
                                 const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
                                 const count = [0, 0];
                                 for (let at = 0; at < data.length; at += 4) {
                                     if (Math.abs(data[at] - data[at + 2]) > 150) count[+(data[at] > data[at + 2])]++;
                                 }
                                 return count;
                             })"""

                  Expect.equal (Array.map sign found) [| 1; 0; 0; 1 |] "both are silent")
          }

          test "events are marked on the time line, and removed agents and cut ties go" {
              let tie from hearer weight last =
                  { From = from
                    To = hearer
                    Weight = weight
                    First = 0
                    Last = last }

              let quiet =
                  { replay "" 3 [||] with
                      IsDirected = true
                      Attributes = [ "party", [| "left"; "right"; "" |] ]
                      Ties = [| tie 1 0 2.5 3000; tie 2 0 -1.0 3000; tie 0 1 1.0 2000 |]
                      Sources = [||]
                      Changes = [||]
                      Removals = [| (1001, 2) |] }

              let eventful =
                  { quiet with
                      Events = [| (1000, "remove 1 agent"); (2000, "cut 1 tie") |] }

              visitPage (pageOf [] [ eventful; quiet ]) (fun tab ->
                  let marked =
                      "new Set([...document.querySelectorAll('.shares')].map(canvas => canvas.toDataURL())).size"

                  Expect.equal (tab.Evaluate<int> marked) 2 "only the marks differ"
                  tab.Click ".events button"

                  Expect.equal
                      (tab.Text ".events button", tab.Text "output")
                      ("Step 1000: remove 1 agent", "Step 1000 of 3000")
                      "an event"

                  finish (tab.Page.FocusAsync ".network")
                  tab.Press [ "Home" ]
                  Expect.stringEnds (tab.Text "#tooltip") "Hears: 2, weighing 1.5\nHeard by: 1\nparty: left" "at first"
                  tab.Click ".events li:last-child button"
                  finish (tab.Page.FocusAsync "input")
                  tab.Press [ "ArrowRight" ]

                  Expect.stringEnds
                      (tab.Text "#tooltip")
                      "Hears: 1, weighing 2.5\nHeard by: 0\nparty: left"
                      "after both"

                  Expect.equal (tab.Text ".removed b", counts tab) ("1", [ "0"; "0"; "2" ]) "the counts")
          }

          test "agents are coloured by a reading, whose changes are moments of the run" {
              let phase =
                  { Reading = "phase"
                    Classes = [| "early"; "<b>late" |]
                    IsOrdered = false
                    Moves = [| (0, 0, 0); (0, 1, 0); (0, 2, 0); (7, 0, 1) |] }

              visitReplay
                  { replay "" 3 [||] with
                      Readings = [ phase ]
                      Attributes = []
                      Changes = [||] }
                  (fun tab ->
                      wait (tab.Page.SelectAsync("select", "0")) |> ignore
                      Expect.stringEnds (tab.Text ".groups .entry") "of 3" "at first"
                      tab.Click ".forward"
                      Expect.equal (tab.Text "output") "Step 7 of 3000" "its change"

                      Expect.equal
                          (tab.Text ".groups .entry + .entry")
                          "phase <b>late: 0 at +1 and 0 at −1, of 1"
                          "later")
          }

          test "on a phone, scrolling over a replay does not move it, and a sideways drag does" {
              visitReplay (duel ()) (fun tab ->
                  finish (tab.Page.SetViewportAsync(ViewPortOptions(Width = 390, Height = 400, HasTouch = true)))

                  let swipe selector (across: float, down: float) =
                      let start =
                          tab.Evaluate<float[]>
                              $"""(e => (e.scrollIntoView({{ block: 'center' }}), (b => [b.left + b.width / 2, b.top + b.height / 2, scrollY])(e.getBoundingClientRect())))(document.querySelector('{selector}'))"""

                      let touch (kind: string) (points: obj list) =
                          wait (
                              tab.Page.Client.SendAsync(
                                  "Input.dispatchTouchEvent",
                                  {| ``type`` = kind
                                     touchPoints = points |}
                              )
                          )
                          |> ignore

                      for part in 0..5 do
                          touch
                              (if part = 0 then "touchStart" else "touchMove")
                              [ {| x = start[0] + across * float part / 5.0
                                   y = start[1] + down * float part / 5.0 |} ]

                      touch "touchEnd" []
                      start[2]

                  for selector in [ ".shares"; ".network"; "input" ] do
                      let before = swipe selector (4.0, 100.0)
                      tab.WaitUntil $"scrollY < {int before - 20}"
                      Expect.equal (tab.Text "output") "Step 0 of 3000" selector

                      // The next touch would miss if the page were still gliding.
                      tab.WaitUntil "(y => new Promise(done => setTimeout(() => done(scrollY === y), 200)))(scrollY)"

                  swipe ".shares" (80.0, 4.0) |> ignore
                  tab.WaitUntil $"{ShownStep} > 1540"
                  swipe "input" (0.0, 0.0) |> ignore
                  tab.WaitUntil $"Math.abs({ShownStep} - 1525) < 10")
          }

          test "on a phone, Play is under the network, and the slider reaches every step of a short cascade" {
              visitReplay (noisy ()) (fun tab ->
                  tab.Resize(390, 800)

                  let box (selector: string) =
                      $"document.querySelector('{selector}').getBoundingClientRect()"

                  Expect.isLessThan
                      (tab.Evaluate<float> $"""{box ".play"}.bottom - {box ".network"}.top""")
                      420.0
                      "Play"

                  let reached =
                      tab.Evaluate<int[]>
                          $"""(slider => Array.from({{ length: 100 }}, (_, pixel) => {{
                                 slider.value = pixel / 100;
                                 slider.dispatchEvent(new Event('input'));
                                 return {ShownStep};
                              }}))(document.querySelector('input'))"""

                  Expect.containsAll reached [ 31..40 ] "from 100 places")
          }

          test "further narratives are counted, named and coloured as in the figures" {
              let many =
                  { replay "" 3 [| (0, 1) |] with
                      Narratives = Ddm.Core.Narratives(16, [ "a"; "b"; "<i>c" ])
                      Sources = [| (0, 3) |]
                      Changes = [| (0, 0, 3); (0, 1, 16); (0, 2, 16) |] }

              visitReplay many (fun tab ->
                  finish (tab.Page.FocusAsync ".network")
                  tab.Press [ "Home" ]
                  Expect.stringContains (tab.Text "#tooltip") "Stance: <i>c\nSource of <i>c" "the agent"
                  Expect.equal (tab.Text ".further-16 b" :: counts tab) [ "2"; "0"; "0"; "0" ] "the counts"

                  for number in 3..17 do
                      Expect.equal
                          (tab.Evaluate<string> $"stanceColour({number})")
                          $"#%06x{(Palette.ofNarrative number).Rgb}"
                          "a colour")
          }

          test "an agent's marks follow the steps, and agents can be coloured by a group" {
              let marked =
                  { replay "" 3 [| (0, 1) |] with
                      Attributes = [ "party", [| "left"; "right"; "left" |] ]
                      Sources = [| (0, -1) |]
                      Changes =
                          [| (0, 2, 1)
                             (5, 0, Replay.Muted)
                             (9, 0, Replay.Unmuted)
                             (9, 0, Replay.sourceOf 1) |] }

              visitReplay marked (fun tab ->
                  finish (tab.Page.FocusAsync ".network")
                  tab.Press [ "Home" ]
                  tab.Click ".forward"
                  Expect.stringContains (tab.Text "#tooltip") "Stance: muted\nSource of −1" "at step 5"
                  Expect.equal (tab.Text ".muted b", tab.Text ".silent b") ("1", "1") "the counts"
                  tab.Click ".forward"
                  Expect.stringContains (tab.Text "#tooltip") "Stance: silent\nSource of +1" "at step 9"
                  let byStance = picture tab "network"
                  wait (tab.Page.SelectAsync("select", "0")) |> ignore
                  Expect.isTrue (picture tab "network" <> byStance) "the colours"
                  Expect.stringStarts (tab.Text ".groups") "party left: 1 at +1 and 0 at −1, of 2" "the key")
          } ]
