/// Workbooks with errors, formulas, hidden sheets and other countries' dates.
module Ddm.Tests.SheetTests

open System.IO
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private readFault (options: ReadOptions) (name: string) =
    readBytesWith options (File.ReadAllBytes(sample $"faults/{name}"))

let private sheetOf (text: string) = workbook [ "S", text ]

let private errors =
    [ for name, place in
          [ "matrix-error.csv", "line 2: column 4 holds the spreadsheet error '#REF!'"
            "matrix-error.xlsx", "line 2: column 4 holds the spreadsheet error '#REF!'"
            "matrix-formula.xlsx", "line 2: column 4 holds a formula that was never calculated"
            "edges-error.xlsx", "line 5: column 1 holds the spreadsheet error '#N/A'" ] do
          test $"{name} is refused at its cell" {
              Expect.stringContains (refusal (fun () -> readFault (ReadOptions()) name)) place "the message"
          }
      for cell in [ "#DIV/0!"; "#VALUE!"; "#NAME?"; "#SPILL!"; "=1+1" ] do
          let cause = if cell[0] = '=' then "never calculated" else cell

          test $"{cell} is refused wherever it is needed" {
              for options, text in
                  [ ReadOptions(), $"from,to\n1,2\n{cell},3\n3,4"
                    ReadOptions(), $"from,to\na,b\nb,{cell}"
                    ReadOptions(WeightColumn = "w"), $"from,to,w\na,b,1\nb,c,{cell}"
                    ReadOptions(Window = 1.0), $"from,to,time\na,b,1\nb,c,{cell}"
                    ReadOptions(), $"0,1,0\n1,0,1\n{cell},1,0"
                    ReadOptions(), $"id,friend1,friend2\na,b,c\nb,{cell},\nc,a," ] do
                  Expect.stringContains (refusal (fun () -> readBytesWith options (sheetOf text))) cause text

                  if cell[0] = '#' && text[0] = 'f' then
                      Expect.stringContains (refusal (fun () -> readWith options text)) cause $"as CSV: {text}"

              let table = withFile (sheetOf $"step,share\n1,0.5\n2,{cell}") TextTable.Read
              Expect.stringContains (refusal (fun () -> table.Number(1, 1))) cause "an observation"
          }

          test $"{cell} in a column that may not be needed has a note" {
              let people = sheetOf $"id,age\na,30\nb,{cell}"

              let network =
                  joinedWith (fun path -> ReadOptions(AttributesFile = path)) "a b\n" people

              Expect.equal (values "age" network) [ "30"; null ] "the ages"
              expectNote "On line 3, column 'age' holds" network
              expectNote cause network
          }
      test "a 0 that stands in for a value until the workbook is opened is no value" {
          use book = Compression.ZipFile.OpenRead(sample "faults/matrix-formula.xlsx")

          let parts =
              [ for entry in book.Entries do
                    use reader = new StreamReader(entry.Open())
                    entry.FullName, reader.ReadToEnd().Replace("<v />", "<v>0</v>") ]

          Expect.stringContains (refusal (fun () -> readBytes (zipOfTexts parts))) "never calculated" "the cause"
      }
      test "an error in an ignored column changes nothing" {
          let network = readBytes (sheetOf "who,whom,share\na,b,0.5\nb,c,#DIV/0!\nc,d,0.2")
          Expect.equal (shape network) "a-b b-c c-d" "the graph"
      }
      test "a formula's stored value is read, even an empty text" {
          let xml =
              (sheetXml ",a,b,c\na,0,=1,=2\nb,1,0,1\nc,=3,1,0")
                  .Replace("<f>1</f>", "<f>1</f><v>1</v>")
                  .Replace("><f>2</f>", " t='str'><f>2</f><v></v>")
                  .Replace("<f>3</f>", "<f t='shared' si='0'/><v>0</v>")

          Expect.equal (shape (readBytes (workbookOfXml [ "S", utf8 xml ]))) "a-b b-c" "the graph"
      } ]

let private kinds =
    [ test "a Strict workbook is read" { Expect.equal (readFault (ReadOptions()) "strict.xlsx").Graph.Edges 3 "edges" }
      test "a hidden sheet is read only if it is asked for" {
          let shown = readFault (ReadOptions()) "hidden-sheet.xlsx"
          let hidden = readFault (ReadOptions(Sheet = "1")) "hidden-sheet.xlsx"
          Expect.equal (shown.Graph.Edges, shown.Misreadings) (5, Misreadings.HiddenSheet) "the visible one"
          Expect.equal (hidden.Graph.Edges, hidden.Misreadings) (3, Misreadings.None) "the hidden one"
          expectNote "--sheet 'Old'" shown
      }
      test "dates in an East Asian format are dates" {
          let network = readFault (ReadOptions(Window = 86400.0)) "east-asian-dates.xlsx"
          Expect.equal (contacts network) "ann-bo|bo-cy|cy-di|ann-di" "the days"
          Expect.equal network.Misreadings Misreadings.SheetDates "a correction"
          Expect.equal (readFault (ReadOptions()) "east-asian-dates.xlsx").Misreadings Misreadings.None "if unused"
      }
      test "a sheet's dates and times of day are joined" {
          let book =
              sheetOf "from,to,date,time\na,b,@45352,@0.875\nb,c,@45353,@0\nc,a,@45353,@0.25"

          Expect.equal (contacts (readBytesWith (ReadOptions(Window = 10800.0)) book)) "a-b|b-c||a-c" "the windows"
      } ]

[<Tests>]
let tests = testList "files: sheets" (errors @ kinds)
