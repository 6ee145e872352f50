/// What `ddm network` prints for the sample files, with options.
module Ddm.Tests.OptionTests

open System.IO
open Expecto
open Ddm
open Ddm.Core
open Ddm.Tests.FileSamples

let private prints (folder: string) (command: string) (expected: string list) =
    test $"{folder}/{command}" {
        let words = "network" :: List.ofArray (command.Split ' ')
        let printed = (Tool.ddm (sample folder) words |> Tool.succeeded).Out

        for text in expected do
            if text.StartsWith "not: " then
                Expect.isFalse (printed.Contains(text.Substring 5)) printed
            else
                Expect.stringContains printed text "the description"
    }

[<Tests>]
let tests =
    testList
        "files: options"
        [ for row in Tool.rows (File.ReadAllText(sample "options/options.csv")) do
              prints "options" $"""{row["file"]} {row["options"]}""" [ row["expect"] ]
          prints "options" "code-for-nobody.csv --missing-ids -2,-1" [ "nodes: 9\nedges: 14"; "not: look like codes" ]
          prints "options" "survey-ids-per-group.csv --ids-within village" [ "nodes: 24\nedges: 43" ]
          prints "options" "matrix-bare.txt --attributes people-from-0.csv --id-offset 0" [ "no row for 1 node" ]
          prints "options" "dynamic-weight.gexf --weight Weight" [ "of W up to 10"; "not: of degree" ]
          prints "options" "short-contacts.txt --window 1d --time-unit min" [ "windows: 15 of" ]
          test "a script has a word for each option" {
              let network =
                  file "a.csv"
                  |> readAs NetworkFormat.Sif
                  |> header false
                  |> separator ';'
                  |> columns "a" "b"
                  |> largestComponent
                  |> idColumn "who"
                  |> idOffset -1
                  |> idsWithin "class"
                  |> missingIds "99"
                  |> sheet "ties"
                  |> twoMode
                  |> relation "likes"
                  |> weighted "w"
                  |> windows 20.0
                  |> timeColumn "when"
                  |> timeUnit "ms"
                  |> looped

              let expected =
                  ReadOptions(
                      Format = NetworkFormat.Sif,
                      Header = false,
                      Separator = ';',
                      SourceColumn = "a",
                      TargetColumn = "b",
                      LargestComponent = true,
                      IdColumn = "who",
                      IdOffset = -1,
                      IdsWithin = "class",
                      MissingIds = "99",
                      Sheet = "ties",
                      TwoMode = true,
                      Relation = "likes",
                      WeightColumn = "w",
                      Window = 20.0,
                      TimeColumn = "when",
                      TimeUnit = "ms",
                      Loop = true
                  )

              Expect.equal (network :?> FileNetwork).Options (expected.For Caller.Script) "the options"

              Expect.equal
                  (string (Note.Of $"""give {ReadOption.IdOffset.Of -1} or {ReadOption.MissingIds.Of "-2,-1"}"""))
                  "give `|> idOffset -1` or `|> missingIds \"-2,-1\"`"
                  "their advice"
          } ]
