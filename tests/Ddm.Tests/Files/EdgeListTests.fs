module Ddm.Tests.EdgeListTests

open System
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private path = "1-2 2-3 3-10"

let private dialects =
    [ reads "a clean list has no notes" "1 2\n2 3\n10 3\n" path ""
      reads "a header over integers needs no note" "u,v\n1,2\n2,3\n10,3" path ""
      reads "blanks of any kind part columns" "  1\t2\n2   3 \n\n10\t\t3\n" path ""
      reads "comments may stand anywhere" "# a, b\n% c\n1 2 # d\n// e\n2 3\n#f\n10 3\n" path ""
      reads "an edge that is commented out is counted" "1 2\n#7 8\n2 3\n10 3\n" path "Skipped 1 row"
      reads "hashtags are ids" "source,target\n#a,#b\n#b,c\n" "#a-#b #b-c" "starting with #"
      reads "hashtags are ids without a header" "#a #b\n#b #c\n#c #a\n" "#a-#b #a-#c #b-#c" "starting with #"
      reads "a header may start with #" "#source,target\na,b\nb,c\n" "a-b b-c" ""
      reads "a column may be headed #" "#,Source,Target\n1,a,b\n2,b,c\n" "a-b b-c" "column '#'"
      reads
          "NetworkX's dictionaries are one column"
          "a b {'w': 1, 'c': 'x y'}\nb c {'w': 2, 'c': 1}\n"
          "a-b b-c"
          "column 3"
      reads "empty dictionaries hold nothing" "1 2 {}\n2 3 {}\n10 3 {}\n" path ""
      reads "decimal commas do not part columns" "1 2 0,5\n2 3 1,5\n10 3 2,5\n3 2 1,5\n" path "column 3"
      reads "semicolons win over decimal commas" "a;b;0,5\nb;c;1,5\n" "a-b b-c" "--separator"
      reads "a weight may be left out" "1 2\n2 3 0.5\n10 3\n" path "differ in length"
      reads
          "Gephi's columns are found by name"
          "Id,Type,Target,Source\n0,Directed,b,a\n1,Directed,c,b\n"
          "a-b b-c"
          "direction"
      reads "pandas' index is passed over" ",0,1\n0,1,2\n1,2,3\n2,10,3\n" path ""
      reads "pandas' index is passed over in two rows" ",a,b\n0,5,6\n1,6,7\n" "5-6 6-7" ""
      reads "pandas' numbers over names are a header" "0,1\na,b\nb,c\n" "a-b b-c" "--header no"
      reads "R's write.csv is read" "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n" "a-b b-c" ""
      reads "R's write.table is read" "\"from\" \"to\"\n\"1\" \"a b\" \"c\"\n\"2\" \"c\" \"d\"\n" "a b-c c-d" ""
      reads "R's write.table of integers is read" "V1 V2\n1 1 2\n2 2 3\n3 10 3\n" path ""
      reads "floats are integers" "1.0,2\n2.0,3.000e+00\n1e+01,3\n" path "read as integers"
      reads "versions are not floats" "1.0 1.1\n1.1 1.10\n" "1.0-1.1 1.1-1.10" "measurement"
      reads "Excel's hint sets the separator" "sep=;\na,x;b,y\nb,y;c,z\n" "a,x-b,y b,y-c,z" ""
      reads "a title is skipped" "Friends, 2024\n,\nfrom,to\na,b\nb,c\n" "a-b b-c" "title"
      reads "a title over integers is skipped" "My own small network\n1 2\n2 3\n10 3\n" path "title"
      reads "empty columns and rows are passed over" ",,,\n,1,2,\n,,,\n,2,3,\n,10,3,\n" path ""
      reads "quotes hold separators and quotes" "\"a,b\",\"c \"\"d\"\"\"\n\"a,b\" , e\n" "a,b-c \"d\" a,b-e" ""
      reads "a quoted note may span lines" "from,to,note\na,b,\"x\ny,z\"\nb,c,\n" "a-b b-c" "'note'"
      reads "a quote inside a name is text" "\"Al\" Fox,b\nb,6\" nail\n" "\"Al\" Fox-b 6\" nail-b" ""
      reads "arrows are passed over" "a -> b\nb -> c\n" "a-b b-c" "column 3"
      reads "a repeated header is skipped" "from,to\n1,2\n\uFEFFfrom,to\n2,3\n10,3\n" path "repeat"
      reads "a comment may name the columns" "# weight, source, target\n9,1,2\n9,2,3\n9,10,3\n9,3,2\n" path "'weight'"
      reads "ids may be in angle brackets" "<a:x> <a:y>\n<a:y> <a:z>\n" "<a:x>-<a:y> <a:y>-<a:z>" ""
      reads
          "wide and negative ids sort by value"
          "-5 9000000000\n7 -5\n134217728 7\n"
          "-5-7 -5-9000000000 7-134217728"
          "--missing-ids '-5'"
      reads "ids beyond 64 bits sort by value" "100000000000000000000 9\n9 10\n" "9-10 9-100000000000000000000" ""
      reads
          "long ids that differ late stay apart"
          "abcdefghi1 abcdefghi2\nabcdefghi2 abcdefgh\n"
          "abcdefgh-abcdefghi2 abcdefghi1-abcdefghi2"
          ""
      reads "KONECT's two sides stay apart" "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n" "L1-R1 L1-R2 L2-R2" "two-mode"
      reads "a node with only a self-loop is kept" "1 2\n3 3\n2 1\n4 1\n" "1-2 1-4 3" "1 self-loop" ]

let private doubts =
    [ reads "names over names are a doubted header" "person1,person2\nann,bo\nbo,cy\n" "ann-bo bo-cy" "--header no"
      reads "ids like a header are ids" "node1,node2\nnode3,node4\n" "node1-node2 node3-node4" ""
      reads
          "a first edge that joins nothing is doubted"
          "who,whom\na,b\nb,c\nc,d\n"
          "a-b b-c c-d who-whom"
          "--header yes"
      reads "a first row of counts is not an edge" "4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n" "1-2 1-3 1-4 2-3 3-4" "--header no"
      reads "a size line keeps isolated nodes" "5 5 3\n1 2\n2 3\n3 4\n" "1-2 2-3 3-4 5" "--header no"
      reads
          "a column that counts rows is doubted"
          "1,7,0.5\n2,8,0.1\n3,9,0.5\n4,5,0.2\n"
          "1-7 2-8 3-9 4-5"
          "only counts the rows"
      reads
          "a word among integers is pointed out"
          "1,2\n2,3\n10,3\nTotal,3\n"
          "1-2 10-3 2-3 3-Total"
          "'Total' on line 4"
      reads "leading zeros are kept" "007 1\n7 1\n" "1-007 1-7" "look alike"
      reads "case is kept" "ann,bo\nAnn,bo\n" "Ann-bo ann-bo" "look alike"
      reads
          "two ways to write an accent are pointed out"
          "Zo\u00EB,b\nZoe\u0308,b\n"
          "Zoe\u0308-b Zo\u00EB-b"
          "look alike"
      reads "weights of zero are pointed out" "from,to,weight\na,b,0\nb,c,0.5\n" "a-b b-c" "Kept 1 edge with 0"
      reads "a comment that could be a row is counted" "from,to\n%a,b\nb,c\n" "b-c" "Skipped 1 row"
      reads "a comment without a space is not an edge" "#my graph\na b\nb c\n" "a-b b-c" "Skipped 1 row"
      reads "missing nodes are pointed out" "# Nodes: 9 Edges: 3\n1 2\n2 3\n10 3\n" path "declares 9 nodes" ]

let private faults =
    [ refuses "a row with one end is refused" "1 2\n2 3\n4\n5 6\n" 3 "1 field"
      refuses "an empty end is refused" "from,to\na,b\nc,\n" 3 "empty end"
      refuses "NA among integers is refused" "1,2\n2,NA\n" 2 "missing"
      refuses "a row cut before its weight is refused" "1 2 5\n2 3 5\n3 4 5\n4 5 5\n5 1" 5 "cut off"
      refuses "a cut dictionary is refused" "1 2 {'w': 1}\n2 3 {'w': 1}\n3 4 {'w" 3 "cut off"
      refuses "SNAP's count shows a cut" "# Nodes: 3 Edges: 5\n1\t2\n2\t3\n" 3 "line 1 declares 5"
      refuses "KONECT's count shows a cut" "% sym unweighted\n% 5 3 3\n1 2\n" 3 "line 2 declares 5"
      refuses "an open quote is refused" "a,b\nb,\"c\nc,d\n" 2 "never closed"
      refuses "bare names with spaces are refused" "Ann Bo\nBo Cy Dee\nAnn Eve\n" 2 "quotes"
      refuses "a bare name with a comma is refused" "from,to\na,b\nFox, Al,b\nb,c\n" 3 "quotes"
      refuses "rows of uneven length are never cut to two ends" "1 2 3 4 5\n2 3\n2 4\n4 5\n" 1 "--format lists"
      refuses "Python's tuples are refused" "(1, 2)\n(2, 3)\n" 2 "brackets"
      refuses "Gephi's table of nodes is refused" "Id,Label\n1,Ann\n2,Bo\n" 0 "--attributes"
      refuses "a cut list under a size line is refused" "9 9 8\n1 2\n2 3\n3 4\n" 4 "declares 8"
      refuses "NetworkX's names with spaces are refused" "Ann Fox E1 {}\nBo Fox E1 {}\n" 2 "hold spaces"
      refuses "NetworkX's lists of several lines are refused" "a 2\nb {}\nc {}\nb 0\n" 0 "neighbours"
      refuses "a header alone is refused" "source,target\n" 0 "no edges"
      refuses "self-loops alone are refused" "1 1\n" 0 "no edges"
      refuses "an empty file is refused" "" 0 "no data" ]

let private options =
    [ test "columns are chosen by name or number" {
          let text = "when,who,whom\n1,a,b\n2,b,c\n"

          for source, target in [ "WHO", "whom"; "2", "3" ] do
              let network =
                  readWith (ReadOptions(SourceColumn = source, TargetColumn = target)) text

              Expect.equal (shape network) "a-b b-c" source

          let wrong () =
              readWith (ReadOptions(SourceColumn = "x", TargetColumn = "3")) text

          Expect.stringContains (refusal wrong) "one of 'when', 'who', 'whom'" "the choices"
      }
      test "options settle the header and the separator" {
          let header (has: bool) = ReadOptions(Header = Nullable has)
          Expect.equal (shape (readWith (header true) "0,1\n1,2\n")) "1-2" "with"
          Expect.equal (shape (readWith (header false) "from,to\nto,x\n")) "from-to to-x" "without"
          Expect.equal (shape (readWith (ReadOptions(Separator = Nullable ':')) "a:b\nb:c\n")) "a-b b-c" "colons"
      }
      test "what was dropped is counted" {
          let network = read "1 2\n2 1\n1 2\n3 3\n4 5\n5 6\n"
          Expect.equal (network.SelfLoops, network.Duplicates) (1L, 2L) "loops and repeats"
          Expect.equal (network.Components, network.LargestComponentSize) (3, 3) "components"
      }
      test "the largest component is numbered as if read alone" {
          let network = readWith (ReadOptions(LargestComponent = true)) "9 10\n10 11\nx y\n"
          Expect.equal (shape network) "9-10 10-11" "the graph"
          Expect.equal (List.map network.NodeOf [ "9"; "11"; "x" ]) [ 0; 2; -1 ] "the nodes"
          Expect.equal network.Components 1 "components"
          expectNote "dropped 2 nodes and 1 edge" network
      }
      test "many ids of each kind keep their edges" {
          for name in
              [ string<int>
                (fun i -> $"{int64 i <<< 32}")
                (fun i -> $"n{i}")
                (fun i -> $"a long name {i}") ] do
              let network =
                  read (String.concat "\r\n" [ for i in 1..9000 -> $"{name i},{name (i + 1)}" ])

              Expect.equal (network.Graph.Nodes, network.Graph.Edges) (9001, 9000) (name 1)

              let around =
                  network.Graph.Neighbours(network.NodeOf(name 7000)) |> Array.map network.Id

              Expect.equal around [| name 6999; name 7001 |] "the neighbours"
      } ]

[<Tests>]
let tests = testList "files: edge lists" (dialects @ doubts @ faults @ options)
