module internal Ddm.Cli.ScriptCommand

open System
open Argu
open Ddm

type ScriptFlag =
    | [<MainCommand>] File of document: string list

    interface IArgParserTemplate with
        member _.Usage: string = "a study document"

let private print (command: Command) (words: string list) : int =
    let flags, _ = Flags.parse<ScriptFlag> command [] words
    let path = flags.GetResults File |> List.concat |> Flags.operand command "document"

    if not (IO.File.Exists path) then
        refuse $"there is no file {path}; give a study document, such as study.json."

    let origin = Document.origin path (Document.textOf path)

    let script () =
        Document.inCommand (fun () -> Document.toScript (Document.read origin.Text))

    Console.Out.Write(Target.blaming origin (fun () -> origin.Enter script))
    0

let command: Command =
    { Name = "script"
      Summary = "prints a study document as a script"
      Examples = [ "ddm script study.json > study.fsx" ]
      Run = print }
