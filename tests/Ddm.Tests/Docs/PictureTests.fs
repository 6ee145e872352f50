/// Each picture in docs/images is made by the script above it. DDM_DRAW_DOCS=1 draws them anew.
module Ddm.Tests.Docs.PictureTests

open System
open System.IO
open System.Text.RegularExpressions
open Ddm.Tests
open Expecto

let private draw (page: string) (above: Pages.Fence list) (picture: string) =
    use scratch = new Checkout.Scratch()

    for fence in above do
        if fence.Language = "csv" then
            scratch.Write(fence.File, fence.Text) |> ignore

    let script = above |> List.findBack (fun fence -> fence.Language = "fsharp")

    Tool.ddm scratch.Folder [ "run"; scratch.Write("picture.fsx", script.Text) ]
    |> Tool.succeeded
    |> ignore

    let name = Path.GetFileNameWithoutExtension picture
    File.Copy(scratch.Path $"results/{name}/{name}.png", Path.GetFullPath(picture, Path.GetDirectoryName page), true)

[<Tests>]
let tests =
    testList
        "pictures"
        [ for page in Pages.all do
              let text = File.ReadAllText page

              for image in Regex.Matches(text, @"!\[[^\]]*\]\(([^)]*images/[^)/]+)\)") do
                  let picture = image.Groups[1].Value
                  let name = Path.GetFileNameWithoutExtension picture

                  test $"{name} is named by the script above it" {
                      let above = Pages.fences (text.Substring(0, image.Index))
                      let script = above |> List.findBack (fun fence -> fence.Language = "fsharp")
                      Expect.stringContains script.Text $"\"{name}\"" (Pages.name page)

                      if Environment.GetEnvironmentVariable "DDM_DRAW_DOCS" = "1" then
                          draw page above picture
                  } ]
