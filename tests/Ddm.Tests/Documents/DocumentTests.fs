/// Study documents, in this process. The tests in python/ take them through the tool, and against their scripts.
module Ddm.Tests.Documents.DocumentTests

open System
open System.IO
open System.Text.RegularExpressions
open System.Threading
open Ddm
open Ddm.Cli
open Ddm.Tests
open Expecto

let private document (scenario: string) (experiment: string) =
    $$"""{"format": 1, "name": "study", "scenario": [{{scenario}}], "experiment": [{{experiment}}]}"""

let private tablesOf (experiment: Experiment) =
    let computed =
        Computation.perform (Core.Evaluator(Threads = 1)) (Computation.check experiment)

    [ for file in computed.Products |> List.collect _.Files do
          use stream = new MemoryStream()
          file.Write stream
          file.File, Text.Encoding.UTF8.GetString(stream.ToArray()) ]

let private slipsOf (text: string) =
    try
        Document.using text (Computation.check >> ignore)
        []
    with :? BadDocument as bad ->
        bad.Slips

let private leaky =
    """{"set": ["Dynamics", {"rule": {"name": "leaky",
        "let": {"c": {"+": [{"-": [{"+": [{"*": [0.9, "me.State"]}, "heard.Plus"]}, "heard.Minus"]},
                            {"*": [{"me": "Noise"}, "me.Normal()"]}]}},
        "state": "c", "stance": {"where": [{">": [{"abs": "c"}, 5]}, {"sign": "c"}, 0]}}}]},
       {"sources": {"plus": 0.2}}, {"commitment": 8}, {"steps": 40}"""

let private pulled =
    """{"set": ["Dynamics", {"rule": {"name": "pulled", "start": {"state": ["me.Normal()", 0]},
        "let": {"own": {"me.State": 0}, "gap": {"-": [{"other.State": 0}, "own"]}},
        "state": [{"+": ["own", {"me.State": 1}]}, {"heard.Sum": {"/": ["gap", {"+": [4, {"abs": "gap"}]}]}}],
        "stance": {"sign": "own"}}}]}"""

let private dynamicsOf (text: string) =
    (Document.toExperiment (Document.read text)).Start.Dynamics

[<Tests>]
let tests =
    testList
        "Documents"
        [ test "every listed word that takes no function is in the vocabulary" {
              let listed =
                  [ for file in
                        Directory.GetFiles(Path.Combine(Checkout.root, "tests/Ddm.Tests/Release"), "FSharpAPI.*") do
                        for line in File.ReadLines file do
                            let word = Regex.Match(line, @"^(?:keyword |get_)?(?!op_)(\w+)\(")

                            if word.Success && not (line.Contains "FSharpFunc") then
                                word.Groups[1].Value ]

              Expect.isGreaterThan listed.Length 200 "words"
              let missing = set listed - set (List.map _.Name Vocabulary.words.Value)
              Expect.equal missing Vocabulary.scriptsOnly "those left out"
          }

          test "every word has a sentence, and some word gives each kind of value that it takes" {
              let described = (Description.json ())["words"]

              let kinds (part: string) =
                  set
                      [ for word in described.AsArray() do
                            for kind in Regex.Matches(string word[part], "\"kind\": \"(\\w+)\"") -> kind.Groups[1].Value ]

              Expect.isGreaterThan (kinds "arguments").Count 10 "kinds"
              Expect.isEmpty (kinds "arguments" - kinds "gives") "kinds that no document can write"

              for word in described.AsArray() do
                  Expect.isNotEmpty (string word["sentence"]) (string word["name"])
          }

          test "a document has the tables of its F#" {
              let text =
                  document
                      """{"network": {"smallWorld": [40, 4]}}, {"sources": [{"at": ["hubs", {"minus": 0.1}]}]},
                         {"commitment": 8}, {"steps": 40}, {"bias": {"normal": [0, 0.1]}}"""
                      """{"sweep": ["Threshold", [4, "degreePlusOne"]]}, {"runs": 8}, "eachRun",
                         {"sweep": ["Arm", [["no", []], ["ban", [{"fromStep": [5, {"remove": {"top": [3, "hubs"]}}]}]]]]}"""

              let model =
                  scenario {
                      network (smallWorld 40 4)
                      sources [ minus 0.1 |> at hubs ]
                      commitment 8
                      steps 40
                      bias (normal 0.0 0.1)
                  }

              let script =
                  experiment "study" {
                      start model
                      sweep Threshold [ constant 4.0; degreePlusOne ]
                      runs 8
                      eachRun
                      sweep Arm [ "no", []; "ban", [ remove (top 3 hubs) |> fromStep 5 ] ]
                  }

              Expect.equal (Document.using text tablesOf) (tablesOf script) "tables"
          }

          for kind in [ Engine.Fast; Engine.Reference ] do
              test $"a rule has the tables of its F# on the engine {kind}" {
                  let own =
                      rule "leaky" [ Noise ] (fun me heard ->
                          let c = 0.9 * me.State + heard.Plus - heard.Minus + me[Noise] * me.Normal()
                          me.State <- c
                          if abs c > 5.0 then sign c else 0)

                  let model =
                      scenario {
                          set Dynamics own
                          sources (plus 0.2)
                          commitment 8
                          steps 40
                      }

                  let script =
                      experiment "study" {
                          start model
                          runs 8
                          eachRun
                          engine kind
                      }

                  let text = document leaky $$"""{"runs": 8}, "eachRun", {"engine": "{{kind}}"}"""
                  Expect.equal (Document.using text tablesOf) (tablesOf script) "tables"
              }

          test "a rule is read as a formula, with any of the operations" {
              let onNumbers =
                  RuleExpression.operations |> Map.filter (fun name _ -> not (name.Contains '.'))

              for name, operands in Map.toList onNumbers do
                  let given =
                      List.take operands.Length [ "\"me.State\""; "\"me.Stance\""; "\"me.IsForced\"" ]

                  let term =
                      if given.Length = 1 then
                          given.Head
                      else
                          $"""[{String.concat "," given}]"""

                  let rule =
                      $$$"""{"name": "r", "state": {"{{{name}}}": {{{term}}} }, "stance": "me.Stance"}"""

                  let code =
                      (dynamicsOf (document $$"""{"set": ["Dynamics", {"rule": {{rule}} }]}""" "")).Code

                  Expect.isNotNull (Core.Formula.Of(unbox (Array.last (unbox<obj[]> code)))) name
          }

          test "sums over neighbours and a state of two numbers are a formula, and give their script's tables" {
              let dynamics = dynamicsOf (document pulled "")
              Expect.isNull (Core.Formula.ObstacleIn dynamics.OwnStep) "the obstacle"

              let script =
                  ruleFrom "pulled" [] (fun me -> me.Normal(), 0.0) (fun me heard ->
                      let own, pull = me.State
                      let gap (other: Core.Neighbour<float * float>) = fst other.State - own
                      me.State <- own + pull, heard |> Seq.sumBy (fun other -> gap other / (4.0 + abs (gap other)))
                      sign own)

              let tablesUnder (rule: Dynamics) =
                  tablesOf (
                      experiment "study" {
                          start (Scenario(Dynamics = rule, Steps = 9))
                          runs 2
                      }
                  )

              Expect.equal (tablesUnder dynamics) (tablesUnder script) "tables"
          }

          test "a rule's saved runs are found by what it computes" {
              let keyOf (rule: string) =
                  (Document.using (document rule "") Computation.check).Plan.Cells[0].Cell.Key

              Expect.equal (keyOf leaky) (keyOf leaky) "the same rule"
              Expect.notEqual (keyOf (leaky.Replace("0.9", "0.8"))) (keyOf leaky) "another number"
              Expect.notEqual (keyOf (leaky.Replace("\"Noise\"", "\"Bias\""))) (keyOf leaky) "another setting"
          }

          for text, path, words in
              [ document """{"steps": 1.5}""" "", "$.scenario[0].steps", "a whole number"
                document """{"steps": 1e30}""" "", "$.scenario[0].steps", "a whole number"
                document """{"treshold": 1}""" "", "$.scenario[0]", "did you mean `threshold`"
                document """{"network": "hubs"}""" "", "$.scenario[0].network", "not a network"
                document """{"network": {"regular": [1]}}""" "", "$.scenario[0].network", "agents, degree"
                document """{"bias": {"normal": [0, -1]}}""" "", "$.scenario[0].bias", "deviation"
                document """{"bias": {"drawn": {"Beta": [-1, 1]}}}""" "", "$.scenario[0].bias.drawn", "cannot have"
                document """{"steps": 9}, {"decay": 2}""" "", "$.scenario[1]", "decay"
                document "" """{"runs": 2}, {"sweep": ["Decay", [0, 2]]}""", "$.experiment[1]", "decay"
                document "" """{"sweep": ["Steps", [1, true]]}""", "$.experiment[0].sweep[1][1]", "a whole number"
                document "" """{"lines": [{"metric": ["m", 1]}]}""", "$.experiment[0].lines[0]", "not a metric"
                document (pulled.Replace("heard.Sum", "abs")) "",
                "$.scenario[0].set[1].rule.state[1].abs./[1].+[1].abs",
                "only within `heard.Sum`"
                document (pulled.Replace("""{"me.State": 0}""", "\"me.State\"")) "",
                "$.scenario[0].set[1].rule.let.own",
                "has 2 numbers"
                document (leaky.Replace("""{"sign": "c"}""", "\"c\"")) "",
                "$.scenario[0].set[1].rule.stance",
                "fraction"
                document (leaky.Replace("abs", "exit")) "", "$.scenario[0].set[1].rule.stance.where[0].>[0]", "exit"
                """{"format": 2, "new": 1}""", "$.format", "newer"
                """{"format": 1}""", "$", "\"name\" is missing"
                """{"format": 1, "name": "a", "name": "b"}""", "$", "cannot be read"
                """{"format": 1, "name": "\ud800"}""", "$", "cannot be read"
                String('[', 100), "$", "depth"
                String(' ', Document.MostBytes + 1), "$", "16 MB" ]
              |> List.mapi (fun index (text, path, words) -> text, path, (index, words)) do
              test $"mistake {fst words} is put to {path}" {
                  let slip = List.exactlyOne (slipsOf text)
                  Expect.equal slip.Paths [ path ] slip.Text
                  Expect.stringContains slip.Message (snd words) "the message"
              }

          test "a cancelled request ends, and the next is answered" {
              let replies = ResizeArray<string>()
              let resident = ServeCommand.Resident(fun reply -> replies.Add(fst reply.Head))

              let request (runs: int) =
                  Json.texts
                      [ "do", "run"
                        "study", "s"
                        "path", "study.json"
                        "document", document """{"steps": 10}""" $$"""{"runs": {{runs}} }""" ]

              resident.Answer((request 100_000_000).ToJsonString(), CancellationToken true)
              resident.Answer("{", CancellationToken.None)
              resident.Answer((request 1).ToJsonString(), CancellationToken.None)
              Expect.sequenceEqual (Seq.filter ((<>) "progress") replies) [ "cancelled"; "failure"; "answer" ] "replies"
          } ]
