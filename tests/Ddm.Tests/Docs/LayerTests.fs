/// Each folder uses only those before it, in the order that docs/contributing/architecture.md gives.
module Ddm.Tests.Docs.LayerTests

open System
open System.IO
open System.Text.RegularExpressions
open System.Xml.Linq
open Ddm.Tests
open Expecto
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp

let private folderOf (project: string) =
    Path.Combine(Checkout.root, "src", project)

/// The folders in the first column of the page's table for a project. Files at its root come before them all.
let private layers (project: string) =
    let page =
        File.ReadAllText(Path.Combine(Checkout.root, "docs/contributing/architecture.md"))

    let section =
        Regex.Match(page, $@"^### `{project}`.*?(?=^#)", RegexOptions.Multiline ||| RegexOptions.Singleline)

    ""
    :: [ for row in Regex.Matches(section.Value, @"^\| `(\w+)` \|", RegexOptions.Multiline) -> row.Groups[1].Value ]

let private topFolder (path: string) =
    match path.Split('/', '\\') with
    | [| _ |] -> ""
    | parts -> parts[0]

/// Each use of something that a later folder declares. A partial class belongs to its first folder, and each member to its own.
let private backwardUses (order: string list) (sources: (string * string) list) =
    let layerOf (tree: SyntaxTree) =
        List.findIndex ((=) (topFolder tree.FilePath)) order

    let usings =
        [ for space in [ ""; ".Collections.Generic"; ".IO"; ".Linq"; ".Threading" ] -> $"global using System{space};" ]

    let trees =
        [ for path, text in ("Usings.cs", String.concat "" usings) :: sources ->
              CSharpSyntaxTree.ParseText(text, path = path) ]

    let libraries =
        [ for path in (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator do
              if not (Path.GetFileName(path).StartsWith("Ddm", StringComparison.OrdinalIgnoreCase)) then
                  MetadataReference.CreateFromFile path :> MetadataReference ]

    let compilation = CSharpCompilation.Create("Layers", trees, libraries)

    [ for tree in trees do
          let model = compilation.GetSemanticModel(tree, false)

          for name in
              tree.GetRoot().DescendantNodes()
              |> Seq.filter (fun node -> node :? Syntax.SimpleNameSyntax) do
              match model.GetSymbolInfo(name).Symbol with
              | null
              | :? INamespaceSymbol -> ()
              | symbol ->
                  // Keys use the history of cells, which uses cells, so that folder stands beside the layers.
                  let homes =
                      symbol.DeclaringSyntaxReferences
                      |> Seq.map _.SyntaxTree
                      |> Seq.filter (fun home -> topFolder home.FilePath <> "Compatibility")
                      |> Seq.map layerOf

                  if not (Seq.isEmpty homes) && Seq.min homes > layerOf tree then
                      $"{tree.FilePath} uses {symbol.Name}" ]
    |> List.distinct

/// The folders of an F# project's files, in the order of compiling. F# lets a file use only those before it.
let private compiledFolders (project: string) =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec files (path: string) =
        [ for element in XDocument.Load(Path.Combine(folderOf project, path)).Descendants() do
              match element.Name.LocalName with
              | "Import" -> yield! files (element.Attribute("Project").Value)
              | "Compile" -> element.Attribute("Include").Value
              | _ -> () ]

    files $"{project}.fsproj"
    |> List.map topFolder
    |> List.filter ((<>) "")
    |> List.fold
        (fun visited folder ->
            if List.tryHead visited = Some folder then
                visited
            else
                folder :: visited)
        []
    |> List.rev

[<Tests>]
let tests =
    testList
        "Layers"
        [ test "no folder of the core uses a later one" {
              let sources =
                  [ for file in Directory.GetFiles(folderOf "Ddm.Core", "*.cs", SearchOption.AllDirectories) do
                        let path = Path.GetRelativePath(folderOf "Ddm.Core", file)

                        if not (List.contains (topFolder path) [ "bin"; "obj" ]) then
                            path, File.ReadAllText file ]

              let found = backwardUses (layers "Ddm.Core") sources
              Expect.isEmpty found (String.concat "\n" found)
          }

          test "a cycle between two folders is found" {
              Expect.equal
                  (backwardUses
                      [ ""; "A"; "B" ]
                      [ "A/One.cs", "class One { Two? two; }"; "B/Two.cs", "class Two { One? one; }" ])
                  [ "A/One.cs uses Two" ]
                  "the uses"
          }

          for project in [ "Ddm.Experiments"; "Ddm.Cli" ] do
              test $"{project} compiles each folder once, in order" {
                  Expect.equal (compiledFolders project) (layers project).Tail "the folders"
              } ]
