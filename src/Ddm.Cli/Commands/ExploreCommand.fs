module internal Ddm.Cli.ExploreCommand

open System
open System.Diagnostics
open System.IO
open System.Threading
open System.Threading.Tasks
open Argu
open Ddm
open Ddm.Cli.Explorer

type ExploreFlag =
    | [<MainCommand>] Name of name: string list
    | [<Unique>] Port of number: int
    | [<CustomCommandLine "--no-open">] NoOpen
    | [<Unique>] Threads of count: int
    | Set of setting: string
    | [<Hidden; CustomCommandLine "--until-input-ends">] UntilInputEnds

    interface IArgParserTemplate with
        member this.Usage: string =
            match this with
            | Name _ -> "a built-in experiment, a script or a document to start from (the paper's model)"
            | Port _ -> "the port on 127.0.0.1 (any free one)"
            | NoOpen -> "only print the page's address, and open no browser"
            | Threads _ -> "threads to use (all cores)"
            | Set _ -> "NAME=VALUE: gives the script an argument; repeat it for several"
            | UntilInputEnds -> "end with standard input, so as not to outlive Python"

let private openInBrowser (address: string) : unit =
    try
        use _ = Process.Start(ProcessStartInfo(address, UseShellExecute = true))
        ()
    with :? ComponentModel.Win32Exception ->
        Notices.note "No browser could be opened. Open the address in one yourself."

let private explore (command: Command) (words: string list) : int =
    let flags, _ = Flags.parse<ExploreFlag> command [] words
    let port = flags.GetResult(Port, 0)

    if port < 0 || port > Net.IPEndPoint.MaxPort then
        refuse $"--port is {port}; it must be from 1 to {Net.IPEndPoint.MaxPort}, or 0 for any free one."

    let threads =
        flags.TryGetResult Threads
        |> Option.fold (fun _ -> Flags.threads) Core.Workers.Available

    let name =
        match List.concat (flags.GetResults Name) with
        | [] -> None
        | names -> Some(Flags.operand command "experiment or script" names)

    // The address is the first line of standard output, whatever a script prints.
    let output = Console.Out
    Console.SetOut Console.Error

    let options =
        { Options.none with
            Arguments = Origin.ParseSettings(flags.GetResults Set) }

    let address, stopping = Server.start (Subject.load options name) threads port
    output.WriteLine address
    Console.Error.WriteLine "The explorer is running. Ctrl-C ends it."

    if not (flags.Contains NoOpen) then
        openInBrowser address

    Task.WaitAny
        [| Task.Delay(Timeout.Infinite, stopping)
           if flags.Contains UntilInputEnds then
               Console.OpenStandardInput().CopyToAsync Stream.Null |]
    |> ignore

    0

let command: Command =
    { Name = "explore"
      Summary = "a live page: move a slider, and one run, the ensemble and a map follow"
      Examples =
        [ "ddm explore fig5"
          "ddm explore"
          "ddm explore my.fsx --port 8050 --no-open" ]
      Run = explore }
