/// What is said beside the results, on standard error.
module internal Ddm.Notices

open System
open System.Collections.Concurrent

let private noted = ConcurrentDictionary<string, unit>()

let say (line: string) : unit = Console.Error.WriteLine line

/// Each note is given once in a process.
let noteBy (write: string -> unit) (text: string) : unit =
    if noted.TryAdd(text, ()) then
        write ("note: " + text)

let note (text: string) : unit = noteBy say text

let complain (message: string) : unit =
    for line in message.Split '\n' do
        say (if line.StartsWith ' ' then line else "ddm: " + line)
