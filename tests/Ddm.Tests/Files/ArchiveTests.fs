module Ddm.Tests.ArchiveTests

open System
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private archives =
    [ test "a table of nodes beside the edges gives attributes and isolated nodes" {
          let network =
              readBytes (
                  zipOfTexts
                      [ "nodes.csv", "# index, id, name\n0,1,ash\n1,2,birch\n2,3,cedar\n"
                        "edges.csv", "# source, target\n0,1\n" ]
              )

          Expect.equal (shape network) "0-1 2" "the graph"
          Expect.equal (values "name" network) [ "ash"; "birch"; "cedar" ] "the names"
      }
      test "Pajek's partitions beside a network are attributes" {
          let network =
              readBytes (zipOfTexts [ "a.clu", "*Vertices 2\n4\n5\n"; "a.net", "*Vertices 2\n*Edges\n1 2\n" ])

          Expect.equal (values "a.clu" network) [ "4"; "5" ] "the values"
      }
      test "of several networks, one must be chosen" {
          let archive = zipOfTexts [ "d/a.csv", "1,2\n"; "d/b.csv", "3,4\n" ]
          Expect.stringContains (refusal (fun () -> readBytes archive)) "--sheet 'd/b.csv'" "the choices"

          for choice in [ "d/b.csv"; "B.csv"; "2" ] do
              Expect.equal (shape (readBytesWith (ReadOptions(Sheet = choice)) archive)) "3-4" choice
      }
      test "a fault names the file in the archive and its line" {
          Expect.stringContains
              (refusal (fun () -> readBytes (zipOfTexts [ "a.csv", "from,to\n1,2\n3,\n" ])))
              "(a.csv), line 3"
              "the place"
      }
      test "an archive that is cut, changed or nested is refused" {
          let archive = zipOfTexts [ "a.csv", "1,2\n2,3\n" ]

          for length in 4..9 .. archive.Length - 1 do
              Expect.stringContains (refusal (fun () -> readBytes archive[.. length - 1])) "cut off" $"{length} bytes"

          let directory = ReadOnlySpan(archive).IndexOf(ReadOnlySpan "PK\001\002"B)

          let otherChecksum =
              Array.updateAt (directory + 16) (archive[directory + 16] + 1uy) archive

          Expect.stringContains (refusal (fun () -> readBytes otherChecksum)) "damaged" "a wrong checksum"
          Expect.stringContains (refusal (fun () -> readBytes (zip [ "a.zip", archive ]))) "within an archive" "nested"
      }
      test "a bomb is refused, in an archive and in a workbook" {
          let blanks =
              Array.init (34 <<< 20) (fun at ->
                  if at % 100_000 = 0 then '\n'B
                  elif at % 100_000 = 1 then '#'B
                  else ' 'B)

          Expect.stringContains (refusal (fun () -> readBytes (zip [ "a.csv", blanks ]))) "200 times" "an archive"
          Expect.stringContains (refusal (fun () -> readBytes (workbookOfXml [ "a", blanks ]))) "200 times" "a workbook"
      } ]

let private workbooks =
    [ test "a workbook's edges and vertices are found by their sheets' names" {
          let network =
              readBytes (
                  workbook
                      [ "Notes", "Made in May"
                        "Vertices", ",,Looks\nVertex,Age,Size\na,30,1\nb,1.125,1\nc,950,1"
                        "Edges", ",,Looks,,Other\nVertex 1,Vertex 2,Colour,Width,Tag\na,b" ]
              )

          Expect.equal (shape network) "a-b c" "the graph"
          Expect.equal [ for node in 0..2 -> network.Number("Age", node).Value ] [ 30.0; 1.125; 950.0 ] "the ages"
      }
      test "of sheets alike the first is read, with a note" {
          let book = workbook [ "Empty", ""; "May", "1,2"; "June", "3,4" ]
          Expect.equal (shape (readBytes book)) "1-2" "the first"
          expectNote "--sheet 'June'" (readBytes book)
          Expect.equal (shape (readBytesWith (ReadOptions(Sheet = "june")) book)) "3-4" "the chosen"
      }
      test "a sheet is a table, with its dates and the numbers of its rows" {
          let book = workbook [ "S", "A poll\n\ndate,share\n@45352,0.5\n@45359,many" ]
          let table = withFile book TextTable.Read
          Expect.equal (table.Steps(0, [| 0; 1 |])) [| 0; 7 |] "the steps"
          Expect.stringContains (refusal (fun () -> table.Number(1, 1))) "(S), line 5" "the place"
          Expect.equal (withFile book Workbook.Cells |> Seq.item 3) [| "2024-03-01"; "0.5" |] "the cells as they stand"
      }
      test "a sheet with a cell far away is refused before it is filled" {
          let xml =
              (sheetXml "1,2")
                  .Replace("</sheetData>", "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row></sheetData>")

          Expect.stringContains
              (refusal (fun () -> readBytes (workbookOfXml [ "S", utf8 xml ])))
              "limit of 20000000 cells"
              "the cause"
      } ]

[<Tests>]
let tests = testList "files: archives and workbooks" (archives @ workbooks)
