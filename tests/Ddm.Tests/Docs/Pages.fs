/// The manual's pages, and the Markdown in them that tests look at.
module Ddm.Tests.Docs.Pages

open System.IO
open System.Text.RegularExpressions
open Ddm.Tests

/// A block of code. Its first line gives the language, and may name a file after that.
type Fence =
    { Language: string
      File: string
      Text: string }

let path (name: string) =
    Path.GetFullPath(Path.Combine(Checkout.root, name))

let name (page: string) =
    Path.GetRelativePath(Checkout.root, page).Replace('\\', '/')

let manual =
    Directory.GetFiles(path "docs", "*.md", SearchOption.AllDirectories)
    |> List.ofArray
    |> List.sort

let all = path "README.md" :: manual

let private fence =
    Regex(@"^```(\w+) *(\S*)\n(.*?)^```", RegexOptions.Multiline ||| RegexOptions.Singleline)

let fences (text: string) =
    [ for found in fence.Matches text ->
          { Language = found.Groups[1].Value
            File = found.Groups[2].Value
            Text = found.Groups[3].Value } ]

let outsideFences (text: string) = fence.Replace(text, "")

/// Each link within the project: the file, and the anchor or "".
let links (page: string) =
    [ for link in Regex.Matches(outsideFences (File.ReadAllText page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)") ->
          match link.Groups[1].Value with
          | "" -> page, link.Groups[2].Value
          | file -> Path.GetFullPath(file, Path.GetDirectoryName page), link.Groups[2].Value ]

/// The anchors that GitHub gives to the headings.
let anchors (text: string) =
    [ for heading in Regex.Matches(outsideFences text, "^#+ (.*)", RegexOptions.Multiline) ->
          Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-') ]
