module Ddm.Tests.FormatTests

open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private matrices =
    [ reads "a bare matrix counts from 1" "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n" "1-2 2-3 3-4 5" ""
      reads "a small matrix of 0 and 1 is no list of edges" "0,1,1\n1,0,0\n1,0,0\n" "1-2 1-3" ""
      reads "a small weighted matrix is doubted" "0,2,3\n2,0,4\n3,4,0\n" "1-2 1-3 2-3" "--format edges"
      reads "a small square list is doubted" "1 2 1\n2 3 1\n1 3 1\n" "1-2 1-3 2-3" "--format matrix"
      reads "labels pair rows with columns" ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n" "a-b b-c" ""
      reads "the corner may be missing" "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n" "a-b b-c" ""
      reads "the corner may hold a word" "id,7,8,9\n7,0,1,0\n8,1,0,1\n9,0,1,0\n" "7-8 8-9" ""
      reads "labels may stand only on top" "a,b,c\n0,1,0\n1,0,1\n0,1,0\n" "a-b b-c" ""
      reads "labels may stand only at the side" "a,0,1,0\nb,1,0,1\nc,0,1,0\n" "a-b b-c" ""
      reads "pandas' numbers label a matrix" "0,1,2\n0,1,0\n1,0,1\n0,1,0\n" "0-1 1-2" ""
      reads "R's headings are paired by position" ",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n" "1-2 2-3" "by position"
      reads "blank cells are no edges" ";a;b;c\na;;0,5;\nb;;;2\nc;;;\n" "a-b b-c" "weights"
      reads "an asymmetric matrix is directed" ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n" "a-b b-c" "direction"
      refuses "a cut matrix is refused" ",a,b,c\na,0,1,0\nb,1,0,1\n" 3 "2 of 3 rows"
      refuses "a cut bare matrix is refused" "0 1 0 1\n1 0 1 0\n0 1 0 0\n" 3 "3 of 4 rows"
      refuses "a total under a matrix is refused" ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n" 5 "totals"
      refuses "a word in a matrix is refused" ",a,b,c\na,0,1,0\nb,1,0,yes\nc,0,1,0\n" 3 "'yes'"
      test "a matrix taller than the sample is a matrix" {
          let row i =
              String.concat " " [ for j in 1..300 -> if abs (i - j) = 1 then "2.5e+00" else "0.0e+00" ]

          let network = read (String.concat "\n" (List.map row [ 1..300 ]))
          Expect.equal (network.Graph.Nodes, network.Graph.Edges, network.Duplicates) (300, 299, 0L) "the counts"
      }
      test "the format can be given" {
          let asked (format: NetworkFormat) =
              readWith (ReadOptions(Format = format)) >> shape

          Expect.equal (asked NetworkFormat.AdjacencyMatrix "0 3\n3 0\n") "1-2" "a matrix"
          Expect.equal (asked NetworkFormat.EdgeList "0,1,1\n1,0,0\n1,0,0\n") "0-1" "a list"
      } ]

let private pair = "<node id='a'/><node id='b'/><edge source='a' target='b'/>"

let private xml =
    [ test "GraphML keeps attributes, defaults and yEd's labels" {
          let network =
              read (
                  graphMl
                      "<key id='c' for='node' attr.name='colour'><default>red</default></key>
                       <key id='g' for='node' yfiles.type='nodegraphics'/>
                       <graph edgedefault='directed'><edge source='a' target='b'/>
                       <node id='b'><data key='c'>x &amp; <![CDATA[<y>]]></data></node><node id='c'/>
                       <node id='a'><data key='g'><Shape><Fill/><NodeLabel>Ann<M/></NodeLabel></Shape></data></node></graph>"
              )

          Expect.equal (shape network) "a-b c" "the graph"
          Expect.equal (values "colour" network) [ "red"; "x & <y>"; "red" ] "the colours"
          Expect.equal (values "label" network) [ "Ann"; null; null ] "the labels"
          expectNote "direction" network
      }
      reads
          "nested graphs are flattened"
          (graphMl $"<graph><node id='g'><graph>{pair}</graph></node></graph>")
          "a-b g"
          "flattened"
      reads
          "only the first graph is read"
          (graphMl $"<graph>{pair}</graph><graph><node id='c'/></graph>")
          "a-b"
          "2 graphs"
      refuses "a hyperedge is refused" (graphMl $"<graph>{pair}\n<hyperedge/></graph>") 4 "hyperedge"
      refuses "an undeclared node is refused" (graphMl $"<graph>{pair}\n<edge source='a' target='z'/></graph>") 4 "'z'"
      refuses "a repeated node is refused" (graphMl $"<graph>{pair}\n<node id='a'/></graph>") 4 "already declared"
      refuses
          "an entity is never resolved"
          "<!DOCTYPE graphml [<!ENTITY e 'a'>]>\n<graphml><graph><node id='&e;'/></graph></graphml>"
          2
          "never resolved"
      test "an external entity is never read" {
          use scratch = new Checkout.Scratch()
          let other = System.Uri(scratch.Write("other.xml", pair))

          let text =
              $"<!DOCTYPE graphml [<!ENTITY e SYSTEM '{other}'>]><graphml><graph>&e;</graph></graphml>"

          Expect.stringContains (refusal (fun () -> read text)) "never resolved" "the cause"
      }
      reads
          "a DTD is passed over"
          $"<!DOCTYPE graphml SYSTEM 'absent.dtd'><graphml><graph>{pair}</graph></graphml>"
          "a-b"
          ""
      test "XML's declared encoding is used" {
          let text =
              "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph>"
              + pair.Replace("'a'", "'é'")

          let bytes = System.Text.Encoding.Latin1.GetBytes(text + "</graph></graphml>")
          Expect.equal (shape (readBytes bytes)) "b-é" "the graph"
      }
      test "GEXF keeps labels, attributes and defaults" {
          let network =
              read (
                  gexf
                      "<graph mode='dynamic'><attributes class='node'><attribute id='0' title='age'><default>1</default>
                       </attribute></attributes><attributes class='edge'><attribute id='0' title='kind'/></attributes>
                       <nodes><node id='1' label='Ann'><attvalues><attvalue for='0' value='30'/></attvalues></node>
                       <node id='2' label='Bo'/></nodes><edges><edge source='1' target='2' weight='2'>
                       <attvalues><attvalue for='0' value='x'/></attvalues></edge></edges></graph>"
              )

          Expect.sequenceEqual network.AttributeNames [ "age"; "label" ] "the names"
          Expect.equal (values "age" network, values "label" network) ([ "30"; "1" ], [ "Ann"; "Bo" ]) "the values"
          expectNote "Times were ignored" network
          expectNote "weights" network
      } ]

let private gml =
    let two (a: string) (b: string) =
        $"Creator \"x\"\ngraph\n[\n# c\nnode [ id 1 label \"{a}\" ]\nnode[id 2 label \"{b}\"]\nedge [ source 1 target 2 ]\n]"

    [ reads "GML's labels are ids, with entities decoded" (two "Zo&#235; [1]" "&quot;&eacute;") "\"é-Zoë [1]" ""
      reads "GML's repeated labels are not ids" (two "a" "a") "1-2" "stands twice"
      reads "GML's strings may span lines" (two "a\nb" "c \\\"d\\\"") "a\nb-c \"d\"" ""
      test "GML keeps its numbers when labels are ids" {
          Expect.equal (values "file_id" (read (two "b" "a"))) [ "2"; "1" ] "ids"
      }
      reads
          "a number on an edge may be a weight"
          "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 mails 7 ] ]"
          "1-2"
          "--weight 'mails'"
      refuses "a GML edge needs a target" "graph [\nnode [ id 1 ]\nedge [ source 1 ]\n]" 3 "no 'target'"
      refuses "a missing ] in GML is refused" "graph [\nnode [ id 1\nnode [ id 2 ]\n]" 3 "missing ]" ]

let private pajek =
    [ reads
          "Pajek's arcs and edges add up"
          "% c\n*Network n\n*Vertices 4\n*Arcs :1 \"r\"\n1 2\n*Edges\n2 3 1\n"
          "1-2 2-3 4"
          "direction"
      reads "Pajek's lists are read" "*vertices 3\n1 \"a b\"\n2 c\n3 d\n*edgeslist\n1 2 3\n2\n" "a b-c a b-d" ""
      reads "Pajek's matrix is read" "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n" "1-2 2-3" ""
      test "Pajek's two modes and partitions are attributes" {
          let network =
              read "*Vertices 3 1\n*Matrix\n1 1\n*Partition side\n*Vertices 3\n5\n6\n7\n"

          Expect.equal (shape network) "1-2 1-3" "the graph"

          Expect.equal
              (values "mode" network, values "side" network)
              ([ "1"; "2"; "2" ], [ "5"; "6"; "7" ])
              "the values"
      }
      reads "a title above Pajek is passed over" "My network\n\n*Vertices 3\n*Edges\n1 2\n" "1-2 3" ""
      reads "Pajek's entities are decoded" "*Vertices 2\n1 \"Ren&#233;e\"\n2 b\n*Edges\n1 2\n" "Renée-b" ""
      test "a Pajek project keeps its partitions wherever they stand" {
          let project =
              "*Partition early\n*Vertices 3\n1\n1\n2\n*Network one\n*Vertices 3 1\n*Edges\n1 2\n*Network two\n*Vertices 3\n*Edges\n2 3\n"
              + "*Cluster c\n2\n*Permutation p\n*Vertices 3\n3\n2\n1\n*Vector late\n*Vertices 2\n0.5\n7\n*Partition odd\n*Vertices 4\n1\n1\n1\n1\n"

          let network = read project
          Expect.equal (shape network) "1-2 3" "the first network"

          Expect.equal
              (values "early" network, values "late" network)
              ([ "1"; "1"; "2" ], [ null; "0.5"; "7" ])
              "the values"

          expectNote "Left out 'odd'" network
          expectNote "--sheet" network
          Expect.equal (shape (readWith (ReadOptions(Sheet = "two")) project)) "1 2-3" "the second network"
      }
      test "one of Pajek's relations can be chosen" {
          let text =
              "*Vertices 3\n*Arcs :1 \"like\"\n*Arcs :2 \"dislike\"\n3 1\n*Arcs\n1: 1 2\n2: 2 3\n"

          expectNote "'dislike', 'like' were merged; --relation" (read text)
          Expect.equal (shape (readWith (ReadOptions(Relation = "like")) text)) "1-2 3" "by name"
          Expect.equal (shape (readWith (ReadOptions(Relation = "2")) text)) "1-3 2-3" "by number"
          Expect.stringContains (refusal (fun () -> readWith (ReadOptions(Relation = "x")) text)) "'like'" "the choices"
      }
      refuses "a Pajek vertex out of range is refused" "*Vertices 2\n*Edges\n0 1\n" 3 "1 to 2"
      refuses "a cut Pajek matrix is refused" "*Vertices 3\n*Matrix\n0 1 0\n" 3 "3 of 9" ]

let private matrixMarket =
    let mtx (kind: string) (body: string) =
        "%%MatrixMarket matrix " + kind + "\n" + body

    [ reads "mirrored entries are not duplicates" (mtx "coordinate pattern general" "3 3 2\n1 2\n2 1\n") "1-2 3" ""
      reads
          "a stored zero is no edge"
          (mtx "coordinate real symmetric" "3 3 2\n2 1 1.0\n3 1 0.0\n")
          "1-2 3"
          "stored zero"
      reads "an imaginary entry is an edge" (mtx "coordinate complex hermitian" "2 2 1\n2 1 0 1\n") "1-2" "weights"
      reads
          "an array runs down the columns"
          (mtx "array integer general" "2 3\n1\n0\n1\n1\n0\n0\n")
          "L1-R1 L1-R2 L2-R2 R3"
          "two-mode"
      reads "a symmetric array is a triangle" (mtx "array real symmetric" "3 3\n0\n0\n1\n0\n1\n0\n") "1-3 2-3" ""
      reads "a skew array has no diagonal" (mtx "array real skew-symmetric" "3 3\n0\n1\n1\n") "1-3 2-3" ""
      reads
          "one % and a size in a comment are taken"
          "%MatrixMarket matrix coordinate pattern symmetric \n% 4 4 2\n2 1\n3 2\n"
          "1-2 2-3 4"
          "line 2"
      refuses "too few entries are refused" (mtx "coordinate pattern symmetric" "3 3 3\n2 1\n") 3 "1 of the 3"
      refuses "an entry outside the matrix is refused" (mtx "coordinate pattern symmetric" "3 3 1\n4 1\n") 3 "1 to 3" ]

let private json =
    let quoted (text: string) = text.Replace('\'', '"')

    [ reads
          "D3's links give places"
          (quoted "{'nodes':[{'name':'z'},{'name':'a'},{'name':'m'}],'links':[{'source':0,'target':1}]}")
          "a-z m"
          ""
      reads
          "links may give names"
          (quoted "{'nodes':[{'name':'z'},{'name':'a'}],'edges':[{'from':'z','to':'a'}]}")
          "a-z"
          ""
      reads
          "Cytoscape's elements are unwrapped"
          (quoted
              "{'elements':{'nodes':[{'data':{'id':'a'}},{'data':{'id':'b'}}],'edges':[{'data':{'source':'a','target':'b'}}]}}")
          "a-b"
          ""
      reads "a bare list of links is read" (quoted "[{'source':'a','target':'b'}]") "a-b" ""
      reads
          "ends that are both ids and places are doubted"
          (quoted "{'nodes':[{'id':2},{'id':0},{'id':1}],'links':[{'source':0,'target':1}]}")
          "0-1 2"
          "places"
      refuses
          "a link to no node is refused"
          (quoted "{'nodes':[{'id':'a'}],\n'links':[\n{'source':'a','target':'q'}]}")
          3
          "'q'"
      refuses "broken JSON gets its line" (quoted "{'nodes':[],\n'links':[}") 2 "JSON is broken" ]

let private dl =
    [ reads
          "DL's full matrix takes labels"
          "dl n=3\nlabels:\nann,\"bo ray\",cy\ndata:\n0 1 0 1 0\n1 0 1 0\n"
          "ann-bo ray bo ray-cy"
          ""
      reads
          "DL's labels may be embedded"
          "DL N=3\nLABELS EMBEDDED\nDATA:\nc b a\na 0 1 0\nb 0 0 1\nc 0 0 0\n"
          "a-b c"
          ""
      reads
          "DL's lower half may lack its diagonal"
          "dl n = 3 format = lowerhalf diagonal = absent\ndata:\n1\n0 1\n"
          "1-2 2-3"
          ""
      reads "DL's upper half is read" "dl n=3 format=upperhalf\ndata:\n0 0 1\n0 1\n0\n" "1-3 2-3" ""
      reads "DL's node lists are read" "dl n=4, format=nodelist1\nlabels embedded:\ndata:\na b c\nd\n" "a-b a-c d" ""
      reads
          "DL's two modes stay apart"
          "dl nr=2, nc=2\nrow labels:\na b\ncol labels:\nx y\ndata:\n1 1\n0 1\n"
          "a-x a-y b-y"
          ""
      test "one of DL's matrices can be chosen" {
          let text =
              "dl n=3 nm=2\nmatrix labels:\nwork\nplay\ndata:\n0 1 0\n1 0 0\n0 0 0\n0 0 0\n0 0 1\n0 1 0\n"

          expectNote "'work', 'play'" (read text)
          Expect.equal (shape (readWith (ReadOptions(Relation = "play")) text)) "1 2-3" "the second"
      }
      refuses "a cut DL matrix is refused" "dl n=3\ndata:\n0 1 0\n1 0\n" 4 "cut off"
      refuses "a DL node out of range is refused" "dl n=2 format=edgelist1\ndata:\n1 3\n" 3 "'3'" ]

[<Tests>]
let tests =
    testList "files: formats" (matrices @ xml @ gml @ pajek @ matrixMarket @ json @ dl)
