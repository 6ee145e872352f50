module internal Ddm.Cli.NewCommand

open System
open System.IO
open Argu
open Ddm

type NewFlag =
    | [<MainCommand; Unique>] Name of name: string list

    interface IArgParserTemplate with
        member _.Usage: string = "the experiment's name; the script is NAME.fsx"

let private template (name: string) : string =
    $"""#load "ddm.fsx"
open Ddm

// A scenario: the network, the agents and the sources. Whatever is left out has the paper's value.
let duel = scenario {{
    network (regular 100 4) // or: file "friends.csv"
    sources (opposing 0.1) // a tenth of the agents push +1, and a tenth -1
    noise 0.2
}}

// An experiment: what to vary, how often to run each cell, and what to draw.
let study = experiment "{name}" {{
    start duel
    sweep Commitment [ 1 .. 8 ]
    sweep Sources [ 0.02; 0.1; 0.3 ]
    runs 256
    lines [ Disagreement; Consensus ]
}}

// This writes the tables, the figure and the report, and gives the numbers back.
let results = run study
printfn "Consensus at commitment 8, sources 0.3: %%O" (results.At(8, 0.3).Estimate Consensus)
"""

let private create (command: Command) (words: string list) : int =
    let flags, _ = Flags.parse<NewFlag> command [] words
    let given = flags.GetResults Name |> List.concat |> Flags.operand command "name"

    let path =
        if given.EndsWith(".fsx", StringComparison.Ordinal) then
            given
        else
            given + ".fsx"

    let name = Path.GetFileNameWithoutExtension path
    let folder = Path.GetDirectoryName(Path.GetFullPath path)
    Planner.plan (Experiment.named name) |> ignore

    if Path.Exists path || name = "ddm" then
        refuse $"{path} is taken; choose another name."

    Directory.CreateDirectory(folder) |> ignore
    File.WriteAllText(path, template name)
    Preamble.provide folder
    Console.Out.WriteLine $"""Wrote {path}. Run it with: {Shell.command [ "ddm"; "run"; path ]}"""
    0

let command: Command =
    { Name = "new"
      Summary = "a commented script to start from"
      Examples = [ "ddm new rumour" ]
      Run = create }
