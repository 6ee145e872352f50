module internal Ddm.Cli.Program

open System
open System.Runtime.InteropServices
open Ddm

let commands: Command list =
    [ RunCommand.paper
      ExploreCommand.command
      RunCommand.command
      MergeCommand.command
      ListCommand.command
      NewCommand.command
      SimulateCommand.command
      PredictCommand.command
      NetworkCommand.command
      VerifyCommand.command
      ScriptCommand.command
      ServeCommand.command ]

let private overview () : string =
    [ "ddm: experiments on the drift-diffusion model of competing information spread on networks"
      ""
      "USAGE: ddm <command> [flags]"
      ""
      for command in commands do
          $"    {command.Name.PadRight 10}{command.Summary}"
      ""
      "Each command has --help. Start with: ddm run fig5"
      "Exit status: 0 done, 1 a failed run or check, 2 bad input." ]
    |> String.concat "\n"

let private dispatch (words: string list) : int =
    let named (name: string) (rest: string list) =
        let command =
            Flags.choice "the command" [ for command in commands -> command.Name, command ] name

        command.Run command rest

    match words with
    | []
    | [ "--help" | "-h" | "help" ] ->
        Console.Out.WriteLine(overview ())
        0
    | [ "--version" ] ->
        Console.Out.WriteLine $"ddm {Manifest.toolVersion}, engine {Core.IEngine.Version}"
        0
    | [ "help"; name ] -> named name [ "--help" ]
    | name :: rest -> named name rest

/// SIGXFSZ would end the process without a word. Once it is caught, the write fails, and that is explained.
let private surviveFileSizeLimit () : IDisposable =
    if OperatingSystem.IsWindows() then
        null
    else
        PosixSignalRegistration.Create(enum<PosixSignal> 25, fun signal -> signal.Cancel <- true)

[<EntryPoint>]
let main (words: string[]) : int =
    // It must outlast `main`, since the signal is handled on another thread, and may be late.
    GCHandle.Alloc(surviveFileSizeLimit ()) |> ignore
    StandardStreams.guard ()

    let savesWork =
        [ RunCommand.paper; RunCommand.command; MergeCommand.command ]
        |> List.exists (fun command -> Array.tryHead words = Some command.Name)

    try
        dispatch (List.ofArray words)
    with
    | :? HelpShown -> 0
    | :? ScriptFailed as failure ->
        Notices.complain failure.Message
        failure.Status
    | :? SlurmFailed as failure ->
        Notices.complain failure.Message
        1
    | failure when (Host.explain savesWork failure).IsSome ->
        let status, message = (Host.explain savesWork failure).Value
        Notices.complain message
        status
