/// Where things are, and scratch folders.
module Ddm.Tests.Checkout

open System
open System.IO
open Expecto

let root = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "../../.."))

/// A file of the independent reference material, which is not part of the project. Skips the test without it.
let shared (name: string) =
    let path = Path.GetFullPath(Path.Combine(root, "../shared", name))

    if Path.Exists path then
        path
    else
        skiptest $"no reference material at {path}"

let isFullRun = Environment.GetEnvironmentVariable "DDM_FULL_TESTS" = "1"

/// Skips a test that needs more than the .NET SDK (a browser, Slurm, minutes), unless DDM_FULL_TESTS=1.
let onlyInFullRun () =
    if not isFullRun then
        skiptest "set DDM_FULL_TESTS=1 to run this test"

let onlyWithStudies () =
    if Environment.GetEnvironmentVariable "DDM_STUDIES" <> "1" then
        skiptest "these take minutes: run .ci/studies"

type Scratch() =
    let folder = Directory.CreateTempSubdirectory("ddm-test-").FullName
    member _.Folder = folder
    member _.Path(name: string) = Path.Combine(folder, name)

    member this.Write(name: string, text: string) =
        let path = this.Path name
        Directory.CreateDirectory(Path.GetDirectoryName path) |> ignore
        File.WriteAllText(path, text)
        path

    interface IDisposable with
        member _.Dispose() = Directory.Delete(folder, true)
