module Ddm.Tests.ExplorerTests

open System.IO
open System.Net
open System.Text.Json.Nodes
open Ddm
open Ddm.Cli
open Ddm.Tests.Explored
open Expecto

let private items (node: JsonNode) = List.ofSeq (node.AsArray())

let private digits (node: JsonNode) =
    [ for value in items node -> Numbers.measured (float value) ]

let private tablesOf (document: string) =
    Map(
        FinishedStudy
            .Compute(Document.origin "kept.json" document, Options.none, false, (fun _ _ -> ()), Unchecked.defaultof<_>)
            .Tables
    )

/// Every number of an ensemble's frame, against the tables of the study that was kept.
let private expectOnScreen (frame: JsonNode) (table: string -> string) =
    let summary, series = Tool.rows (table "summary"), Tool.rows (table "series")

    let estimate (prefix: string) (row: Map<string, string>) =
        [ for part in [ "mean"; "low"; "high" ] -> row[prefix + part] ]

    for row in items frame["outcomes"] @ items frame["measures"] do
        let name = string row["name"]
        Expect.equal (digits row["now"]) (estimate $"{name}_" summary[0]) name
        Expect.equal (digits row["pinned"]) (estimate $"{name}_" summary[1]) name

        Expect.equal
            (digits row["change"])
            (Tool.rows (table "contrasts")
             |> List.find (fun own -> own["metric"] = name)
             |> estimate "")
            name

    for part in [ "mean"; "low"; "high" ] do
        let drawn =
            items frame["curves"]
            |> List.collect items
            |> List.collect (fun curve -> digits curve[part])

        Expect.equal drawn [ for row in series -> row[part] ] $"the curves' {part}"

    Expect.isGreaterThan (int frame["changed"]) 0 "runs that end differently"

let private small = """ "agents": 30, "steps": 40 """

let private mistakeOf (view: string) (wish: string) =
    let first = paper.Value.Frames(view, wish).Head["mistakes"][0]
    List.map string (items first["controls"]), string first["message"]

[<Tests>]
let tests =
    testSequencedGroup "explorer"
    <| testList
        "Explorer"
        [ test "it answers on loopback, to its token, its host and its own page alone" {
              let explorer = paper.Value
              let own, port = "/" + explorer.Address.Query, explorer.Address.Port

              let status path body headers =
                  int (explorer.Send(path, body, headers)).StatusCode

              let listeners =
                  NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()

              Expect.equal
                  [ for point in listeners do
                        if point.Port = port then
                            point.Address ]
                  [ IPAddress.Loopback ]
                  "addresses"

              Expect.equal (status own "" [ "Host", $"localhost:{port}" ]) 200 "the page"

              for path, body, headers in
                  [ "/", "", []
                    "/ensemble", "{}", []
                    own + "0", "", []
                    own, "", [ "Host", $"example.org:{port}" ]
                    own, "", [ "Origin", "null" ]
                    "/run" + explorer.Address.Query, "{}", [ "Origin", $"http://127.0.0.1:{port + 1}" ] ] do
                  Expect.equal (status path body headers) 403 $"{path} {headers}"

              Expect.equal (status ("/README.md" + explorer.Address.Query) "" []) 404 "a file"

              Expect.equal
                  (status ("/run" + explorer.Address.Query) (String.replicate 70_000 " ") [])
                  413
                  "a long request"
          }

          test "a bad or oversized request is refused, with the control to blame" {
              for wish, control, words in
                  [ """ "set": {"decay": 2, "noise": 1} """, "decay", "from 0 to 1"
                    """ "set": {"commitment": 1.5} """, "commitment", "whole number"
                    """ "set": {"agents": 200000} """, "agents", "at most 100,000"
                    """ "set": {"network": {"file": "README.md"}} """, "network", "must be text"
                    """ "set": {"network": "file"} """, "network", "must be one of regular"
                    """ "acts": [{"do": "mute", "id": "nobody", "step": 1}] """, "acts", "nobody"
                    """ "runs": 5000 """, "runs", "to 4096" ] do
                  let controls, message = mistakeOf "ensemble" wish
                  Expect.equal controls [ control ] wish
                  Expect.stringContains message words wish
          }

          test "the kept document gives every number on screen" {
              let wish =
                  $""" "set": {{{small}, "network": "scaleFree", "narratives": 3, "sources": 0.1, "plus": 0.2}}, "of": "ensemble",
                      "acts": [{{"do": "source", "of": "3", "id": "4", "step": 3}}], "pinned": {{"set": {{{small}, "minus": 0}}}}, "runs": """

              let stages =
                  paper.Value.Frames("ensemble", wish + "300")
                  |> List.filter (fun frame -> not (isNull frame["runs"]))

              let kept =
                  paper.Value.Last("keep", "json", wish + string (List.last stages).["runs"])

              Expect.equal (int (List.last stages).["runs"]) 300 "runs in the end"
              let tables = tablesOf (string (kept["json"]["text"]))
              expectOnScreen (List.last stages) (fun name -> tables[name])
          }

          testList
              "at length"
              [ test "each preset shows its behaviour, in its run and in most others" {
                    for behaviour, _, state in Explorer.ExplorerPage.presets do
                        let wish = state.Substring(1, state.Length - 2) + """, "runs": 64"""

                        let row =
                            items (paper.Value.Last("ensemble", "runs", wish)["outcomes"])
                            |> List.find (fun row -> string row["name"] = behaviour.Column)

                        Expect.isGreaterThan (float (row["now"][1])) 0.5 behaviour.Column

                        Expect.equal
                            (string (paper.Value.Last("run", "ending", wish)["ending"]))
                            (behaviour.Column.Replace('_', ' '))
                            "its run"
                }

                test "an act changes the same run from its step on, and nothing before" {
                    let confidences (acts: string) =
                        items (
                            paper.Value.Last(
                                "agent",
                                "confidences",
                                $""" "set": {{"network": "complete", "agents": 10, "steps": 40, "sources": 0.2}}, "agent": "0", "acts": [{acts}] """
                            )["confidences"]
                        )
                        |> List.map float

                    for act in [ "\"source\", \"of\": \"minus\""; "\"mute\""; "\"remove\"" ] do
                        let acts =
                            String.concat "," [ for id in 1..5 -> $"""{{"do": {act}, "id": "{id}", "step": 3}}""" ]

                        Expect.equal (confidences acts).[..3] (confidences "").[..3] act
                        Expect.notEqual (confidences acts) (confidences "") act
                }

                test "a newer request cancels the older" {
                    let heavy = """{"set": {"agents": 2000, "noise": 2}, "runs": 4096}"""
                    use older = paper.Value.Send("ensemble" + paper.Value.Address.Query, heavy, [])

                    paper.Value.Last("ensemble", "done", $""" "set": {{{small}}}, "runs": 2 """)
                    |> ignore

                    Expect.stringEnds
                        (older.Content.ReadAsStringAsync().Result)
                        "{\"cancelled\":1}\n"
                        "the older answer"
                }

                test "a network that is too large is said to be, and its ensemble still comes" {
                    let wish = """ "set": {"agents": 3000, "steps": 20}, "runs": 2 """

                    Expect.stringContains
                        (string (paper.Value.Last("run", "undrawn", wish)))
                        "too large to draw"
                        "the run"

                    Expect.equal (int (paper.Value.Last("ensemble", "runs", wish)["runs"])) 2 "runs"
                }

                test "a map leaves out the values that make no cell, and its cells are the sliders' ensembles" {
                    let set = """ "agents": 31, "steps": 20, "network": "smallWorld" """

                    let map =
                        paper.Value.Last(
                            "map",
                            "cells",
                            $""" "set": {{{set}}}, "runs": 4, "x": "degree", "y": "dynamics", "metric": "reach" """
                        )

                    Expect.equal (List.map int (items (map["sides"][0]))) [ 2..2..20 ] "even degrees"
                    let rules = List.map string (items (map["sides"][1]))

                    let cell =
                        paper.Value.Last(
                            "ensemble",
                            "runs",
                            $""" "set": {{{set}, "degree": 6, "dynamics": "sis"}}, "runs": 4 """
                        )

                    Expect.equal
                        (digits (map["cells"][2 * rules.Length + List.findIndex ((=) "sis") rules]))
                        (digits (cell["measures"].[2].["now"]))
                        "reach"
                }

                test "a script with functions is kept as a script with the numbers on screen, and as nothing else" {
                    use scratch = new Checkout.Scratch()
                    let explorer = ofScript.Value

                    let wish =
                        """ "set": {"leak": 0.7, "swept_arm": "1", "swept_rivals": "1", "event_step": 1}, "acts": [{"do": "remove", "id": "7", "step": 9}],
                            "pinned": {}, "x": "swept_rivals", "y": "leak", "metric": "lead", "theory": true """

                    let keep (view: string) =
                        let kept = explorer.Last("keep", "fsx", $"{wish}, \"of\": \"{view}\"")
                        Expect.stringContains (string (kept["py"]["lack"])) "Python cannot hold" "Python"
                        Expect.stringContains (string (kept["json"]["lack"])) "A document cannot hold" "a document"
                        let file = scratch.Write($"{view}.fsx", string (kept["fsx"]["text"]))

                        Tool.ddm scratch.Folder [ "run"; file; "--out"; view ]
                        |> Tool.succeeded
                        |> ignore

                        fun (name: string) -> File.ReadAllText(scratch.Path $"{view}/{name}.csv")

                    expectOnScreen (explorer.Last("ensemble", "runs", wish)) (keep "ensemble")

                    Expect.isEmpty
                        (Directory.GetDirectories(scratch.Path "ensemble", "*s*"))
                        "the script's own experiments"

                    let rows =
                        Tool.rows (keep "map" "summary") |> List.sortBy (fun row -> row["rivals"])

                    let cells = items (explorer.Last("map", "cells", wish)["cells"])

                    Expect.equal
                        [ for cell in cells -> (digits cell).Head ]
                        [ for row in rows -> row["lead_mean"] ]
                        "the map"
                }

                test "a setting counts on the map wherever it plays a part" {
                    let wish (more: string) =
                        $""" "set": {{"event_count": 12{more}}}, "runs": 4, "x": "swept_arm", "y": "swept_rivals", "metric": "disagreement" """

                    let map = ofScript.Value.Last("map", "cells", wish "")
                    let cell = ofScript.Value.Last("ensemble", "runs", wish """, "swept_arm": "1" """)
                    Expect.equal (digits (map["cells"][3])) (digits (cell["measures"].[3].["now"])) "disagreement"
                }

                test "theory's chances are those of the kept study, and beyond its reach it says why" {
                    let wish =
                        """ "set": {"plus": 0.04, "minus": 0, "commitment": 3}, "runs": 1, "of": "ensemble", "theory": true """

                    let chance =
                        float (paper.Value.Last("theory", "chances", wish).["chances"].["+1 ignites first"])

                    let tables =
                        tablesOf (string (paper.Value.Last("keep", "json", wish).["json"].["text"]))

                    Expect.equal
                        (Numbers.measured chance)
                        ((Tool.rows tables["summary"]).Head["theory_plus_first"])
                        "the chance"

                    let beyond =
                        paper.Value.Last("theory", "reasons", """ "set": {"dynamics": "voter"} """)

                    Expect.stringContains (string beyond["reasons"]) "does not cover" "the reason"
                }

                test "a built-in experiment without functions is kept as a document too" {
                    use explorer = new Explorer(Checkout.root, [ "fig7" ])
                    let kept = explorer.Last("keep", "json", """ "of": "ensemble" """)
                    Expect.stringContains (string (kept["py"]["text"])) "ddm.run(" "Python"
                    Expect.isNotNull (kept["json"]["text"]) "a document"
                } ] ]
