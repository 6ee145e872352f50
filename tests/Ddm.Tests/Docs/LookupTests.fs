/// Whatever a reader looks up is there: each link's target, each page and each word of the language.
module Ddm.Tests.Docs.LookupTests

open System.IO
open System.Reflection
open System.Text.RegularExpressions
open Expecto

let private brokenLinks (page: string) =
    [ for file, anchor in Pages.links page do
          if not (Path.Exists file) then
              $"{Pages.name page}: {Pages.name file}"
          elif
              anchor <> ""
              && not (List.contains anchor (Pages.anchors (File.ReadAllText file)))
          then
              $"{Pages.name page}: {Pages.name file}#{anchor}" ]

/// The names in a page's scripts and in the code of its tables. Prose, strings and comments document no word.
let private wordsInCode (text: string) =
    let scripts =
        [ for fence in Pages.fences text do
              if fence.Language = "fsharp" then
                  fence.Text ]

    let cells =
        [ for row in Regex.Matches(Pages.outsideFences text, @"^\|.*", RegexOptions.Multiline) do
              for code in Regex.Matches(row.Value, "`[^`]*`") -> code.Value ]

    set
        [ for code in scripts @ cells do
              for word in Regex.Matches(Regex.Replace(code, "\"[^\"]*\"|//.*", " "), @"\w+") -> word.Value ]

/// The builders' keywords, and the values that `open Ddm` brings.
let private wordsOfLanguage () =
    [ for kind in typeof<Ddm.Experiment>.Assembly.GetExportedTypes() do
          for item in kind.GetMembers() do
              match item.GetCustomAttributes(typeof<CustomOperationAttribute>, false), item with
              | [| :? CustomOperationAttribute as keyword |], _ -> keyword.Name
              | _, (:? MethodInfo as value) when value.IsStatic && kind.IsDefined(typeof<AutoOpenAttribute>, false) ->
                  Regex.Replace(value.Name, @"^(\w+\.)?(get_)?|\$W$", "")
              | _ -> () ]
    |> List.filter (fun word -> not (word.StartsWith "op_" || word = "Item"))
    |> set

[<Tests>]
let tests =
    testList
        "docs"
        [ test "every link leads to a file, and to a heading in it" {
              let broken = Pages.path "bench/README.md" :: Pages.all |> List.collect brokenLinks
              Expect.isEmpty broken (String.concat "\n" broken)
          }

          test "a link to a missing file or heading is found" {
              use scratch = new Ddm.Tests.Checkout.Scratch()

              let page =
                  scratch.Write("a.md", "# The `rr` rule\n[1](#the-rr-rule) [2](a.md#rule) [3](#rr) [4](b.md)")

              Expect.hasLength (brokenLinks page) 3 "all but the first"
          }

          test "the index lists every page" {
              let index = Pages.path "docs/README.md"

              let unlisted =
                  Pages.manual |> List.except (index :: List.map fst (Pages.links index))

              Expect.isEmpty unlisted $"%A{unlisted}"
          }

          test "the reference has every word of the language, in a script or a table" {
              let words = wordsOfLanguage ()

              let missing =
                  words - wordsInCode (File.ReadAllText(Pages.path "docs/reference/language.md"))

              Expect.isGreaterThan words.Count 100 "words"
              Expect.isEmpty missing (String.concat ", " missing)
          }

          test "prose, a string or a comment does not document a word" {
              let page =
                  "A `band` is near.\n| `lines \"far\"` | width |\n```fsharp\nrun // seed\n```\n"

              Expect.equal (wordsInCode page) (set [ "lines"; "run" ]) "the words"
          } ]
