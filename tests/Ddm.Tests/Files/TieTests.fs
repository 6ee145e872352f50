/// Direction, weights and times, from a file to a run.
module Ddm.Tests.TieTests

open System
open Expecto
open Ddm
open Ddm.Core
open Ddm.Tests.FileSamples

let private weightedArcs = ReadOptions(Directed = true, WeightColumn = "weight")

/// 1 → 2 of weight 2, 2 → 1 of weight 0.5 and 2 → 3 of weight −1.
let private formats =
    let each (line: int * int * string -> string) =
        [ 1, 2, "2"; 2, 1, "0.5"; 2, 3, "-1" ] |> List.map line |> String.concat ""

    let nodes = "<node id='1'/><node id='2'/><node id='3'/>"

    [ "CSV", "source,target,Weight\n" + each (fun (a, b, w) -> $"{a},{b},{w}\n")
      "decimal commas", "weight;from;to\n" + each (fun (a, b, w) -> $"{w.Replace('.', ',')};{a};{b}\n")
      "a list without names", each (fun (a, b, w) -> $"{a} {b} {w}\n") + "3 1 0\n"
      "NetworkX's dictionaries", each (fun (a, b, w) -> $"{a} {b} {{'c': 'x, y', 'weight': {w}}}\n")
      "a matrix", ",1,2,3\n1,0,2,0\n2,0.5,0,-1\n3,0,0,0\n"
      "GraphML",
      graphMl (
          $"<key id='k' for='edge' attr.name='weight'><default>2</default></key><graph edgedefault='directed'>{nodes}"
          + each (fun (a, b, w) ->
              $"""<edge source='{a}' target='{b}'>{if w = "2" then "" else $"<data key='k'>{w}</data>"}</edge>""")
          + "</graph>"
      )
      "GEXF",
      gexf (
          $"<graph defaultedgetype='directed'><nodes>{nodes}</nodes><edges>"
          + each (fun (a, b, w) -> $"<edge source='{a}' target='{b}' weight='{w}'/>")
          + "</edges></graph>"
      )
      "GML",
      "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\n"
      + each (fun (a, b, w) -> $"edge [ source {a} target {b} weight {w} ]\n")
      + "directed 1 ]"
      "Pajek", "*Vertices 3\n*Arcs\n" + each (fun (a, b, w) -> $"{a} {b} {w}\n")
      "Matrix Market",
      "%%MatrixMarket matrix coordinate real general\n3 3 3\n"
      + each (fun (a, b, w) -> $"{a} {b} {w}\n")
      "JSON",
      "{\"directed\": true, \"links\": ["
      + each (fun (a, b, w) -> $"{{\"source\": {a}, \"target\": {b}, \"weight\": {w}}},")
      + "]}"
      "DL", "dl n=3 format=edgelist1\ndata:\n" + each (fun (a, b, w) -> $"{a} {b} {w}\n") ]

let private kept =
    [ for name, text in formats do
          test $"direction and weights come from {name}" {
              let read (options: ReadOptions) = ties (readWith options text)
              Expect.equal (read weightedArcs) "1>2:2 2>1:0.5 2>3:-1" "both"
              Expect.equal (read (ReadOptions(WeightColumn = "weight"))) "1-2:2.5 2-3:-1" "the two directions add up"

              Expect.equal
                  (read (ReadOptions(Directed = true, Reversed = true, WeightColumn = "weight")))
                  "1>2:0.5 2>1:2 3>2:-1"
                  "reversed"

              expectNote "--weight" (FileSamples.read text)
              expectNote "--directed" (FileSamples.read text)
          }
      test "repeated ties add up, and those that cancel are gone" {
          let text = "from,to,weight\na,b,1\na,b,2\nb,c,0.1\nb,c,0.2\nb,c,-0.3\nc,a,0\n"
          Expect.equal (ties (readWith weightedArcs text)) "a>b:3" "the ties"
      }
      test "normalising divides by what the listener hears" {
          let options = ReadOptions(WeightColumn = "w", Normalised = true)
          let graph = (readWith options "from,to,w\na,b,1\nc,b,-3\n").Graph

          Expect.equal
              (graph.Weight(0, 1), graph.Weight(2, 1), graph.Weight(1, 0), graph.Weight(1, 2))
              (0.25, -0.75, 1.0, -1.0)
              "the weights"
      }
      test "edges that a file calls undirected carry both ways" {
          Expect.equal
              (ties (readWith weightedArcs "*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3 2\n"))
              "1>2:5 2>3:2 3>2:2"
              "Pajek"

          Expect.equal
              (ties (readWith weightedArcs "Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,2\n"))
              "a>b:1 b>c:2 c>b:2"
              "Gephi"

          expectNote "undirected" (readWith weightedArcs "% sym positive\n1 2 3\n")
      }
      test "a symmetric matrix gives each edge its weight once" {
          Expect.equal
              (ties (readWith (ReadOptions(WeightColumn = "weight")) ",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n"))
              "a-b:2 b-c:3"
              "the ties"
      }
      test "the largest component ignores direction, and keeps it" {
          let options =
              ReadOptions(Directed = true, WeightColumn = "3", LargestComponent = true)

          Expect.equal (ties (readWith options "a b 1\nd c 2\ne c 3\n")) "d>c:2 e>c:3" "the ties"
      }
      for name, text, line in
          [ "an empty cell", "from,to,weight\na,b,1\nb,c,\n", 3
            "a short row", "1 2 1\n2 3\n3 4 1\n", 2
            "a word", "from,to,weight\na,b,1\nb,c,strong\n", 3
            "infinity", "from,to,weight\na,b,1e999\n", 2
            "NA in a matrix", ",a,b,c\na,NA,1,0\nb,NA,0,1\nc,0,1,0\n", 3
            "an empty dictionary", "a b {'weight': 1}\nb c {}\n", 2
            "GML", "graph [ node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 ] ]", 2
            "GraphML", graphMl "<graph><node id='a'/><node id='b'/>\n<edge source='a' target='b'/></graph>", 4
            "Pajek", "*Vertices 3\n*Arcs\n1 2 1\n2 3\n", 4
            "a pattern", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", 3 ] do
          test $"a weight that is missing or no number is refused: {name}" {
              let message = refusal (fun () -> readWith weightedArcs text)
              Expect.stringContains message $"line {line}: " "the place"
              Expect.stringContains message "weight" "the cause"
          }
      test "a note names its option in the words of whoever asked" {
          let notes (caller: Caller) =
              withFile (utf8 "from,to,weight\na,b,1\n") (fun path ->
                  String.concat "" (NetworkFile.Read(path, ReadOptions().For caller)).Notes)

          Expect.stringContains (notes Caller.Script) "`|> weighted \"weight\"`" "a script"
          Expect.stringContains (notes Caller.Program) "WeightColumn = \"weight\"" "C#"

          let note =
              Note.Of $"""id {"--loop"}; give {ReadOption.Ends(2, 3)} and {ReadOption.Sheet.Of "Ann's"}."""

          Expect.equal
              [ for caller in [ Caller.Script; Caller.Tool; Caller.Program ] -> string (note.For caller) ]
              [ "id --loop; give `|> columns \"2\" \"3\"` and `|> sheet \"Ann's\"`."
                "id --loop; give --from 2 --to 3 and --sheet 'Ann's'."
                "id --loop; give SourceColumn = \"2\" and TargetColumn = \"3\" and Sheet = \"Ann's\"." ]
              "a file's text stays"
      } ]

let private windowsOf (options: ReadOptions) (text: string) =
    let network = readWith options text
    [ for step in 0..4 -> tiesOf network.Id (network.Contacts.At step) ]

let private contacts =
    let list = "source,target,time\nb,c,135\na,b,100\na,b,109.9\na,c,110\n"

    [ test "contacts fall into windows from the earliest time, once or in a loop" {
          Expect.equal (windowsOf (ReadOptions(Window = 10.0)) list) [ "a-b"; "a-c"; ""; "b-c"; "" ] "once"

          Expect.equal
              (windowsOf (ReadOptions(Window = 10.0, Loop = true)) list)
              [ "a-b"; "a-c"; ""; "b-c"; "a-b" ]
              "in a loop"

          Expect.equal
              (readWith (ReadOptions(Window = 10.0)) list).Contacts.MeanHearing
              0.5
              "6 arcs for 3 agents in 4 windows"
      }
      test "a time on the edge of a window opens it, whatever the rounding" {
          Expect.equal
              (windowsOf (ReadOptions(Window = 0.1)) "i,j,t\n1,2,0\n2,3,0.3\n")
              [ "1-2"; ""; ""; "2-3"; "" ]
              "the windows"
      }
      test "dates count in seconds, and a late one may settle their order" {
          let text = "a,b,01/03/2024 10:00\nb,c,02/03/2024 10:00\na,c,13/03/2024 09:00\n"
          Expect.equal (windowsOf (ReadOptions(Window = 86400.0)) text) [ "a-b"; "b-c"; ""; ""; "" ] "the windows"
      }
      test "weights add up within a window, and times may be an attribute" {
          let link (time: int) =
              $"{{\"source\": 1, \"target\": 2, \"w\": 2, \"at\": {time}}}"

          let options =
              ReadOptions(Window = 2.0, TimeColumn = "at", WeightColumn = "w", Directed = true)

          Expect.equal
              (windowsOf options $"[{link 0}, {link 1}, {link 2}]")
              [ "1>2:4"; "1>2:2"; ""; ""; "" ]
              "the windows"
      }
      test "bad times and windows are refused" {
          let refused (words: string) (length: float) (text: string) =
              Expect.stringContains (refusal (fun () -> readWith (ReadOptions(Window = length)) text)) words text

          refused "line 3: the time 'soon'" 1.0 "from,to,time\na,b,1\nb,c,soon\n"
          refused "--time" 1.0 "a,b\nb,c\n"
          refused "86400" 1.0 "from,to,date\na,b,2024-01-01\nb,c,2024-01-02\n"
          refused "above 0" 0.0 list
          refused "longer" 1e-12 list
      }
      test "the office's contacts give their published counts" {
          let path = Checkout.shared "data/workplace-contacts/edges.csv"
          let network = NetworkFile.Read(path, ReadOptions(Window = 20.0))

          Expect.equal
              (network.Graph.Nodes, network.Graph.Edges, network.Contacts.Ties)
              (92, 755, 9827L)
              "people, pairs and contacts"

          Expect.equal network.Contacts.Windows ((1016440L - 28820L) / 20L + 1L) "the windows"
      } ]

let private onFile (options: ReadOptions) (text: string) (use': Network -> 'Result) =
    withFile (utf8 text) (fun path -> use' (Network.FromFile(path, options)))

let private inRuns =
    [ test "an arc carries from its first end to its second" {
          // Without noise or decay, an agent shares once it has heard more than its threshold of 1.5.
          let firstSharing (net: Network) =
              let run =
                  Simulation.One(
                      scenario {
                          network net
                          sources (plus 0.1 |> at (ids [ "b" ]))
                          commitment 8
                          steps 9
                          threshold 1.5
                          noise 0.0
                          decay 0.0
                      }
                  )

              [ for agent in [ 0; 2 ] -> Some(run.FirstSharingOf agent) |> Option.filter Double.IsFinite ]

          onFile (ReadOptions()) "from,to,w\na,b,2\nb,c,0.4\n" (fun net ->
              Expect.equal (firstSharing (directed net)) [ None; Some 2.0 ] "c hears b"
              Expect.equal (firstSharing (net |> reversed |> directed)) [ Some 2.0; None ] "a hears b"
              Expect.equal (firstSharing (net |> weighted "w")) [ Some 1.0; Some 4.0 ] "by the weights")
      }
      test "files that differ in one weight, direction or time never share saved work" {
          let key (options: ReadOptions, rows: string) =
              onFile options ("from,to,weight,time\na,b,1,0\n" + rows) (fun net ->
                  Cell.Check(Scenario(Network = net)).Key)

          let keys =
              [ weightedArcs, "b,c,2,1\n"
                weightedArcs, "b,c,2.0000000001,1\n"
                weightedArcs, "b,c,-2,1\n"
                weightedArcs, "c,b,2,1\n"
                ReadOptions(), "b,c,2,1\n"
                ReadOptions(Directed = true), "b,c,2,1\n"
                ReadOptions(Directed = true), "c,b,2,1\n"
                ReadOptions(WeightColumn = "weight"), "b,c,2,1\n"
                ReadOptions(WeightColumn = "weight", Normalised = true), "b,c,2,1\n"
                ReadOptions(Window = 1.0), "b,c,2,1\n"
                ReadOptions(Window = 1.0), "b,c,2,2\n"
                ReadOptions(Window = 1.0), "b,c,2,-1\n"
                ReadOptions(Window = 1.0, Loop = true), "b,c,2,1\n" ]
              |> List.map key

          Expect.equal (List.distinct keys) keys "the keys"
          Expect.equal (key (ReadOptions(), "c,b,7,5\n")) keys[4] "what was not kept does not count"
      }
      test "agents who hear nobody, and weights far from 1, are warned of" {
          let warnings (weight: string) =
              onFile weightedArcs $"from,to,weight\na,b,{weight}\n" (fun net ->
                  String.Join("\n", TieWarnings.Of(net :?> FileNetwork)))

          Expect.stringContains (warnings "1") "1 of 2 agents hear nobody, such as 'a'" "the deaf"
          Expect.isFalse ((warnings "1").Contains "weights") "weights near 1"
          Expect.stringContains (warnings "0.001") "hardly hear" "light"
          Expect.stringContains (warnings "-500") "hardly matter" "heavy"
      }
      test "results for each node carry its attributes" {
          use scratch = new Checkout.Scratch()

          let options =
              ReadOptions(AttributesFile = scratch.Write("n.csv", "name,id,club\na,7,=red\n"))

          let net = Network.FromFile(scratch.Write("e.csv", "a,b\n"), options)

          let rows =
              Lab.rows
                  "nodes.csv"
                  (Lab.compute (
                      experiment "n" {
                          start (
                              scenario {
                                  network net
                                  steps 2
                              }
                          )

                          runs 1
                          eachNode
                      }
                  ))

          Expect.equal
              [ for row in rows -> row["id"], row["node_id"], row["club"] ]
              [ "a", "7", "'=red"; "b", "", "" ]
              "the rows"
      } ]

[<Tests>]
let tests = testList "files: ties" (kept @ contacts @ inRuns)
