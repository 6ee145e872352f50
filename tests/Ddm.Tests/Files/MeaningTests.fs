/// What headings, signs, codes and numberings mean.
module Ddm.Tests.MeaningTests

open System.IO
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private arcs = ReadOptions(Directed = true)

let private directions =
    let nodes = "<node id='a'/><node id='b'/><node id='c'/>"

    [ for text, misread in
          [ "tail,head\na,b\n", Misreadings.TailAndHead
            "Head ID,Tail ID\nb,a\n", Misreadings.TailAndHead
            "head,relation,tail\na,knows,b\n", Misreadings.None
            "recipient,sender\nb,a\n", Misreadings.None ] do
          test $"an arc runs the right way under {text.Split('\n')[0]}" {
              let network = readWith arcs text
              Expect.equal (ties network, network.Misreadings) ("a>b", misread) "the arc"
              Expect.equal (read text).Misreadings Misreadings.None "without direction"
              expectNote "Each arc runs from" network
          }
      for name, text in
          [ "Gephi's GML", File.ReadAllText(sample "faults/gephi-mixed.gml")
            "GML that is directed at its end",
            "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"b\" ] node [ id 3 label \"c\" ]\n"
            + "edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ] directed 1 ]"
            "GraphML",
            graphMl
                $"<graph edgedefault='undirected'>{nodes}<edge source='a' target='b' directed='True'/><edge source='b' target='c'/></graph>"
            "GEXF",
            gexf
                $"<graph><nodes>{nodes}</nodes><edges><edge source='a' target='b' type='Directed'/><edge source='b' target='c'/></edges></graph>"
            "JSON", """{"links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "directed": false}]}"""
            "CSV", "source,target,directed\na,b,TRUE\nb,c,FALSE\n" ] do
          test $"an edge keeps its own direction in {name}" {
              let network = readWith arcs text
              Expect.equal (ties network, network.Misreadings) ("a>b b>c c>b", Misreadings.EdgeDirections) "the arcs"
              Expect.equal (read text).Misreadings Misreadings.None "without direction"

              Expect.isFalse
                  (Seq.exists (fun (note: string) -> note.Contains "--weight 'directed'") network.Notes)
                  "no weight"
          } ]

let private signs =
    let weighted = ReadOptions(WeightColumn = "weight")

    [ for text in
          [ "from,to,weight\na,b,+\nb,c,\u2212\n"
            "from,to,weight\na,b,Positive\nb,c,negative\nc,a,neutral\n"
            "a b +\nb c -\n"
            ",a,b,c\na,0,+,0\nb,+,0,-\nc,0,-,0\n" ] do
          test $"signs are weights in {text.Replace('\n', ' ')}" {
              Expect.equal (ties (readWith weighted text)) "a-b:1 b-c:-1" "the ties"
          }
      test "a dash among numbers is no sign" {
          let message = refusal (fun () -> readWith weighted "from,to,weight\na,b,2\nb,c,-\n")
          Expect.stringContains message "line 3: the weight is a bare sign among numbers" "the cause"
      } ]

let private joins =
    let path3 = "0 1 0\n1 0 1\n0 1 0\n"

    let joined (network: string) (people: string) =
        joinedWith (fun path -> ReadOptions(AttributesFile = path)) network (utf8 people)

    [ for name, network, people, note, misread in
          [ "from 0 to a matrix", path3, "id,team\n2,z\n0,x\n1,y\n", "shifted by one", Misreadings.Join
            "from 1 to edges from 0", "0 1\n1 2\n", "id,team\n1,x\n2,y\n3,z\n", "shifted by one", Misreadings.Join
            "by pandas' index", path3, ",team\n0,x\n1,y\n2,z\n", "shifted by one", Misreadings.Join
            "from 0 to Pajek's labels",
            "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n",
            "id,team\n0,x\n1,y\n2,z\n",
            "shifted",
            Misreadings.Join
            "in order", path3, "name,team\nann,x\nbo,y\ncy,z\n", "in order", Misreadings.None
            "in order, despite small numbers", path3, "age,team\n3,x\n9,y\n7,z\n", "in order", Misreadings.Join
            "to labels with a prefix",
            "V1,V2,V3\n" + path3.Replace(' ', ','),
            "id,team\n3,z\n1,x\n2,y\n",
            "numbers",
            Misreadings.None
            "with a prefix of its own", path3, "id,team\np3,z\np1,x\np2,y\n", "numbers", Misreadings.None ] do
          test $"a table is joined {name}" {
              let read = joined network people
              Expect.equal (values "team" read, read.Misreadings) ([ "x"; "y"; "z" ], misread) "the teams"
              expectNote note read
          }
      test "a shift that is only likely is left to an option" {
          let network, people = "1 2\n2 4\n", "id,team\n0,w\n1,x\n2,y\n3,z\n"
          expectNote "give --id-offset 1" (joined network people)

          let shifted =
              joinedWith (fun path -> ReadOptions(AttributesFile = path, IdOffset = 1)) network (utf8 people)

          Expect.equal (values "team" shifted) [ "w"; "x"; "z" ] "the teams"
      }
      test "a table of nodes beside the edges is shifted too" {
          let network =
              readBytes (zipOfTexts [ "edges.csv", "1,2\n2,3\n"; "nodes.csv", "id,team\n0,x\n1,y\n2,z\n" ])

          Expect.equal (values "team" network, network.Misreadings) ([ "x"; "y"; "z" ], Misreadings.Join) "the teams"
      }
      test "rows follow no order among edges or names, nor with a row too few" {
          for network, people in
              [ "1 2\n2 3\n", "team\nx\ny\nz\n"
                ",a,b\na,0,1\nb,1,0\n", "team\nx\ny\n"
                path3, "team\nx\ny\n" ] do
              Expect.stringContains (refusal (fun () -> joined network people)) "no column holds the ids" network
      } ]

let private surveys =
    [ test "ids within groups are told apart" {
          let byClass = ReadOptions(IdsWithin = "class")
          let survey = "id,class,friend1,friend2\n1,A,2,0\n2,A,0,0\n1,B,0,0\n2,B,1,0\n"

          for text in [ survey; "class,from,to\nA,1,2\nB,2,1\n" ] do
              Expect.equal (shape (readWith byClass text)) "A/1-A/2 B/1-B/2" text

          Expect.stringContains (refusal (fun () -> read survey)) "--ids-within 'class'" "without the option"
          expectNote "--ids-within 'class'" (readWith (ReadOptions(Format = NetworkFormat.AdjacencyList)) survey)
      }
      test "a survey may name somebody twice in many rows" {
          let text =
              "id,age,friend1,friend2,friend3\n1,30,2,2,\n2,41,3,3,1\n3,52,1,1,\n4,33,,,\n"

          Expect.equal (shape (read text)) "1-2 1-3 2-3 4" "the graph"
      }
      test "codes for nobody give no tie" {
          for text, codes in
              [ "ego,alter\n1,2\n2,3\n3,4\n5,999\n", "999"
                "from,to\n1,2\n2,3\n3,4\n5,NA\n", "NA"
                "from,to\n1,2\n2,3\n3,4\n5,\n", ""
                "id,friend1,friend2\n1,2,77\n2,3,77\n3,4,2\n4,77,77\n5,77,88\n", "77,88" ] do
              Expect.equal (shape (readWith (ReadOptions(MissingIds = codes)) text)) "1-2 2-3 3-4 5" text

          expectNote "--missing-ids '999'" (read "ego,alter\n1,2\n2,3\n3,4\n5,999\n")
      }
      test "the options for ids are refused where they cannot apply" {
          for format, text in kite do
              if not (format.EndsWith "list") then
                  let message = refusal (fun () -> readWith (ReadOptions(MissingIds = "1")) text)
                  Expect.stringContains message "--missing-ids is for a table of edges" format
      }
      test "a comment names the columns that an option asks for" {
          for mark in [ "# "; "#"; "% " ] do
              let text = $"{mark}when,a,b,calls\n0,1,2,5\n0,2,3,6\n9,3,1,7\n9,1,4,8\n"
              Expect.equal (ties (readWith (ReadOptions(WeightColumn = "calls")) text)) "1-2:5 1-3:7 1-4:8 2-3:6" mark
      } ]

[<Tests>]
let tests = testList "files: meanings" (directions @ signs @ joins @ surveys)
