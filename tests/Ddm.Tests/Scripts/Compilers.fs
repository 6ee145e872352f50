/// One warm compiler for all tests, since starting one takes longer than most scripts.
module Ddm.Tests.Scripts.Compilers

open System.IO
open Ddm.Cli

// Its process ends when its input does, with this one.
let private shared = new Compiler()

let internal using (work: Compiler -> 'T) = lock shared (fun () -> work shared)

let internal compile (path: string) (text: string) =
    using (fun compiler ->
        Script.compile compiler (Some(Path.Combine(Path.GetDirectoryName path, "cache"))) ignore path text)
