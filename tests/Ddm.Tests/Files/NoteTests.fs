/// Notes stay values until a front puts them into words.
module Ddm.Tests.Files.NoteTests

open System
open System.IO
open Ddm
open Ddm.Core
open Ddm.Tests
open Ddm.Tests.FileSamples
open Expecto
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp

/// The places where C# would turn a note or an option into a string unasked, before its front is known.
let private flattened (sources: (string * string) list) : string list =
    let usings =
        [ for space in [ ""; ".Collections.Generic"; ".IO"; ".Linq" ] -> $"global using System{space};" ]

    let trees =
        [ for path, text in ("", String.concat "" usings) :: sources -> CSharpSyntaxTree.ParseText(text, path = path) ]

    let libraries =
        [ for path in (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator do
              if Path.GetFileName(path).StartsWith("System", StringComparison.Ordinal) then
                  MetadataReference.CreateFromFile path :> MetadataReference ]

    let compilation = CSharpCompilation.Create("Notes", trees, libraries)

    [ for tree in trees do
          let model = compilation.GetSemanticModel(tree, false)

          for node in tree.GetRoot().DescendantNodes() do
              match node with
              | :? Syntax.InterpolationSyntax as hole ->
                  match model.GetTypeInfo(hole.Expression).Type with
                  | null -> ()
                  | held when List.contains held.Name [ "Note"; "ReadOption"; "Ends" ] ->
                      let whole =
                          hole.Parent.AncestorsAndSelf()
                          |> Seq.takeWhile (fun node ->
                              node = hole.Parent
                              || node :? Syntax.BinaryExpressionSyntax
                                 && model.GetTypeInfo(node).Type.Name = "String")
                          |> Seq.last

                      let isNote =
                          whole.Parent :? Syntax.CastExpressionSyntax
                          || model.GetConversion(whole).IsInterpolatedStringHandler

                      if not isNote then
                          $"{tree.FilePath}:{hole.GetLocation().GetLineSpan().StartLinePosition.Line + 1}"
                  | _ -> ()
              | _ -> () ]

[<Tests>]
let tests =
    testList
        "Notes as values"
        [ test "holes stay apart from words, and a quoted note gives its kind and subject" {
              let inner = Note("{odd}").As(NoteKind.PollSize).About "a.csv"
              let note = Note.Of $"{{ {0.5} }} and {1234.6:N0}; {inner}"
              Expect.equal (string note, note.Kind) ("{ 0.5 } and 1,235; a.csv: {odd}", NoteKind.PollSize) "the note"
              Expect.contains note.Parts (NotePart.Value "0.5") "a value"
          }

          test "a reader's mistake keeps its file and its option" {
              withFile (utf8 "from,to\na,b\n") (fun path ->
                  let bad =
                      try
                          NetworkFile.Read(path, ReadOptions(WeightColumn = "--loop")) |> ignore
                          failtest "it was read"
                      with :? BadInputException as bad ->
                          bad

                  Expect.equal bad.Notes[0].Subject path "the subject"
                  Expect.contains bad.Notes[0].Parts (ReadOption.Weight.Of "--loop") "the option"
                  Expect.stringContains bad.Message "WeightColumn = \"--loop\" is not a column" "the words")
          }

          test "the readings of observations that verify asks about have kinds" {
              for text, kinds in
                  [ "step,plus count,minus count\n0,950,1.700\n1,1.200,1.450\n", [ NoteKind.ThousandsMark ]
                    "no,step,plus\n1,0,0.1\n2,5,0.2\n3,9,0.3\n", [ NoteKind.RowNumberColumn ]
                    "step,plus,respondents\n0,0.1,500\n5,0.2,500\n", [ NoteKind.PollSize ]
                    "step,plus,numbers the rows\n0,0.1,a\n5,0.2,b\n", [] ] do
                  let _, notes =
                      withFile (utf8 text) (fun path -> Observations.read Core.Narratives.Two path (Some 3000))

                  Expect.equal (notes |> List.map _.Kind |> List.except [ NoteKind.Plain ]) kinds text
          }

          test "no reader spells an option before its front is known" {
              Checkout.onlyInFullRun ()
              let core = Path.Combine(Checkout.root, "src", "Ddm.Core")

              let sources =
                  [ for file in Directory.GetFiles(core, "*.cs") do
                        file, File.ReadAllText file
                    for file in Directory.GetFiles(Path.Combine(core, "Files"), "*.cs", SearchOption.AllDirectories) do
                        file, File.ReadAllText file
                    "wrong", "namespace Ddm.Core; class Wrong { Note Of(bool b) => b ? $\"{ReadOption.Loop}\" : \"\"; }" ]

              let found = flattened sources
              Expect.equal found [ "wrong:1" ] (String.concat "\n" found)
          } ]
