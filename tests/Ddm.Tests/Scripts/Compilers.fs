module Ddm.Tests.Scripts.Compilers

open System.IO
open Ddm.Cli

/// With a cache of its own, beside the script.
let internal compile (path: string) (text: string) =
    Script.compile (Some(Path.Combine(Path.GetDirectoryName path, "cache"))) ignore path text
