module Ddm.Tests.TableTests

open System.IO
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private table (text: string) = withFile (utf8 text) TextTable.Read

let private lastColumn (text: string) =
    let read = table text
    [ for row in 0 .. read.Rows.Count - 1 -> read.Number(row, read.Columns.Count - 1) ]

let private joinedBy (idColumn: string) (network: string) (attributes: string) =
    withFile (utf8 attributes) (fun path -> readWith (ReadOptions(AttributesFile = path, IdColumn = idColumn)) network)

let private joined = joinedBy null

let private numbers =
    [ for name, text in
          [ "points", "t,share\n1,0.125\n2,1234.5\n"
            "decimal commas", "t;share;\n1;0,125;\n2;1.234,5;\n"
            "spaces between thousands", "t\tshare\n1\t0,125\n2\t1\u00A0234,5\n"
            "percent signs", "Shares\n\nt,share\n1,12.5%\n2,\"123,450.0 %\"\n"
            "a row that groups the columns", "Details,Values\nday,share\n1,0.125\n2,1234.5\n"
            "dates and no header", "2024-01-01,0.125\n2024-01-02,1234.5\n"
            "one column", "share of users\n0.125\n1234.5\n"
            "one column with decimal commas", "share\n0,125\n1234,5\n" ] do
          test $"numbers are read with {name}" { Expect.equal (lastColumn text) [ 0.125; 1234.5 ] text }
      test "a bad number gets its line and column" {
          let message = refusal (fun () -> lastColumn "# c\nt,share\n1,2\n\n2,many\n")
          Expect.stringContains message "line 5: column 'share' holds 'many'" "the place"
      }
      test "a mark groups thousands where the other values show it" {
          for text in
              [ "t;n\n1;950\n2;1.700\n"
                "t,n\n1,950\n2,1.700\n"
                "t,n\n1,950\n2,\"1,700\"\n" ] do
              Expect.equal (lastColumn text) [ 950.0; 1700.0 ] text

          Expect.equal (lastColumn "t,x\n1,950\n2,1.125\n") [ 950.0; 1.125 ] "a point between commas"
      }
      for name, first, last in
          [ "ISO", "2024-02-26", "2024-03-04"
            "times of day", "2024-02-26T23:10:00", "2024-03-04 01:00"
            "points", "26.02.2024", "4.3.2024"
            "the day first", "26/02/2024", "04/03/2024"
            "the month first", "2/26/24", "3/4/24"
            "names of months", "26 Feb 2024", "March 4 2024" ] do
          test $"dates are read with {name}" {
              Expect.equal ((table $"x;date\n1;{last}\n2;{first}\n").Steps(1, [| 0; 1 |])) [| 7; 0 |] "the steps"
          }
      test "dates that fit either order are refused" {
          let steps () =
              (table "date,x\n01/03/2024,1\n05/03/2024,2\n").Steps(0, [| 0; 1 |])

          Expect.stringContains (refusal steps) "line 2: the date '01/03/2024' may start with the day or" "the doubt"
      }
      test "a mark that may group thousands is refused" {
          for text in [ "t,n\n1,\"1,234\"\n"; "t\tn\n1\t1,234\n2\t5\n" ] do
              Expect.stringContains (refusal (fun () -> lastColumn text)) "thousands" text
      } ]

let private joins =
    [ test "attributes are joined by id, and gaps are counted" {
          let network = joined "1 2\n2 3\n" ",age,Id\n0,30,3.0\n1,40,1.0\n2,50,9.0\n"
          Expect.sequenceEqual network.AttributeNames [ "age" ] "the names"
          Expect.equal (values "age" network) [ "40"; null; "30" ] "the ages"
          expectNote "'9.0' on line 4" network
          expectNote "no row for 1 node" network
      }
      test "a table without a header loses no row" {
          Expect.equal (values "column2" (joined "a b\n" "a,x\nb,y\n")) [ "x"; "y" ] "the values"
      }
      test "the id column can be chosen" {
          Expect.equal (values "id" (joinedBy "who" "a b\n" "id,who\nb,a\na,b\n")) [ "b"; "a" ] "the values"
      }
      test "a table may use the file's numbers" {
          let network = joined "*Vertices 2\n1 b\n2 a\n*Edges\n1 2\n" "id,age\n1,30\n2,40\n"
          Expect.equal (values "age" network) [ "40"; "30" ] "the ages"
      }
      test "the key that matches most nodes is joined on" {
          let gml =
              "graph [ node [ id 0 name \"1\" ] node [ id 1 name \"2\" ] node [ id 2 name \"3\" ] edge [ source 0 target 1 ] ]"

          Expect.equal (values "n" (joined gml "who,n\n1,a\n2,b\n3,c\n")) [ "a"; "b"; "c" ] "names from 1"
          Expect.equal (values "n" (joined gml "id,n\n0,a\n1,b\n2,c\n")) [ "a"; "b"; "c" ] "ids from 0"
          Expect.equal (values "n" (joined gml "name,n\n1,a\n2,b\n")) [ "a"; "b"; null ] "the heading decides a tie"

          Expect.equal
              [ for table in [ "who,n\n3,a\n1,b\n"; "id,n\n0,a\n1,b\n" ] -> (joined gml table).WasMisread ]
              [ true; false ]
              "a change"

          expectNote "match as many" (joined gml "who,n\n1,a\n2,b\n")
      }
      test "row numbers are not taken for ids" {
          Expect.equal
              (values "n" (joined "1 2\n2 3\n" "No.,person,n\n1,3,c\n2,1,a\n3,2,b\n"))
              [ "a"; "b"; "c" ]
              "the values"
      }
      test "attributes are numbers in the spellings of any table" {
          let network =
              joined "a b\n" "id;rho;reach;since\na;2,5;1.700;26.02.2024\nb;3;950;04.03.2024\n"

          Expect.equal
              [ for name in [ "rho"; "reach"; "since" ] -> network.Number(name, 0).Value, network.Number(name, 1).Value ]
              [ 2.5, 3.0; 1700.0, 950.0; 0.0, 7.0 ]
              "the numbers"
      }
      test "attributes follow the largest component" {
          let keep (path: string) =
              readWith (ReadOptions(AttributesFile = path, LargestComponent = true)) "a b\nc d\nd e\n"

          Expect.equal (values "n" (withFile (utf8 "id,n\na,1\nd,2\n") keep)) [ null; "2"; null ] "the values"
      }
      test "a table that matches nothing, or disagrees with itself, is refused" {
          Expect.stringContains (refusal (fun () -> joined "a b\n" "id,n\nx,1\n")) "--id-column" "no match"
          Expect.stringContains (refusal (fun () -> joined "a b\n" "id,n\na,1\na,2\n")) "line 3" "a conflict"
      } ]

let private output =
    [ test "formulas are guarded, and numbers are not" {
          for text in [ "=1+1"; "@x"; "+x"; "-x"; "-1+1"; " =1"; "\t1"; "'=1" ] do
              Expect.equal (CsvText.Guard text) ("'" + text) text

          for text in [ ""; "a=b"; "-5"; "-1.5e-3"; "'tis" ] do
              Expect.equal (CsvText.Guard text) text text
      }
      Seeded.property "guarding can be undone" (fun (picks: byte list) ->
          let text = System.String [| for pick in picks -> "'=-1 a"[int pick % 6] |]
          CsvText.Unguard(CsvText.Guard text) = text)
      test "guarded ids join as themselves" {
          let network = joined "=1+1,@x\n" "id,n\n'=1+1,1\n'@x,2\n"
          Expect.equal (values "n" network) [ "1"; "2" ] "the values"
      }
      test "written GraphML keeps direction, weights and types" {
          let options (path: string) =
              ReadOptions(Directed = true, WeightColumn = "w", AttributesFile = path)

          let table = utf8 "id;age;rho;bot;zip\na;30;2,5;TRUE;007\nb;NA;3;FALSE;12\n"

          let network =
              withFile table (fun path -> readWith (options path) "from,to,w\nb,a,-0.1\na,b,2\n")

          use text = new StringWriter()
          GraphMlWriter.Write(text, network.Graph, System.Func<int, string>(network.Id), network, [||])

          for name, kind in [ "age", "long"; "rho", "double"; "bot", "boolean"; "zip", "string" ] do
              Expect.stringContains (text.ToString()) $"attr.name=\"{name}\" attr.type=\"{kind}\"" name

          let back =
              readWith (ReadOptions(Directed = true, WeightColumn = "weight")) (text.ToString())

          Expect.equal (ties back) "a>b:2 b>a:-0.1" "the ties"

          Expect.equal
              [ for name in back.AttributeNames -> values name back ]
              [ [ "30"; null ]; [ "2.5"; "3" ]; [ "true"; "false" ]; [ "007"; "12" ] ]
              "the values"
      }
      test "a declared type outlives values that would fit a narrower one" {
          let key (name: string) (kind: string) =
              $"<key id='{name}' for='node' attr.name='{name}' attr.type='{kind}'><default>1</default></key>"

          let network =
              read (
                  graphMl (
                      key "s" "string"
                      + key "f" "float"
                      + "<graph><node id='a'/><node id='b'/><edge source='a' target='b'/></graph>"
                  )
              )

          Expect.equal (network.TypeOf "s", network.TypeOf "f") (AttributeType.String, AttributeType.Float) "the types"
      }
      test "written GraphML reads back" {
          let ids = [| "a\u001B"; "b <\"&\n😀"; "c" |]
          use text = new StringWriter()

          GraphMlWriter.Write(
              text,
              Graph.FromEdges(3, [ struct (0, 1) ]),
              (fun node -> ids[node]),
              read (
                  graphMl
                      "<graph><node id='a'><data key='name'>x&#13;</data></node><node id='b'/><node id='c'/><edge source='a' target='b'/></graph>"
              ),
              [| struct ("p", System.Func<int, float>(fun node -> if node = 1 then nan else 0.1 * float node)) |]
          )

          let network = read (text.ToString())
          Expect.equal (shape network) $"a\\u001B-{ids[1]} c" "the graph"
          Expect.equal (values "name" network) [ "x\r"; null; null ] "the texts"
          Expect.equal (values "p" network) [ "0"; null; "0.2" ] "the numbers"
          Expect.isFalse (text.ToString().Contains '\r') "lines end in LF"
      } ]

[<Tests>]
let tests = testList "files: tables" (numbers @ joins @ output)
