/// Lines up the windows of a contact list, which count from its earliest contact, with the steps of a trial.
module internal Ddm.ContactWindows

open Ddm.Core

/// The step of the earliest contact, if the file is a table whose times count as the answers' do, a window to a step.
let earliest (clock: Clock) (network: Network) : int option =
    let ofTable (file: FileNetwork) =
        let table = TextTable.Read file.Path
        let headings = Array.ofSeq table.Columns

        match file.Options.TimeColumn with
        | null -> Array.tryFindIndex Headings.IsTime headings
        | named -> Some(Headings.Chosen(table.File, ReadOption.Time, named, headings, headings.Length))
        |> Option.bind (fun column ->
            let areDates, times = StudyTables.times table column
            let first = Array.min times - clock.Zero

            if
                areDates = clock.AreDates
                && List.contains file.Options.Window.Value [ 1.0; Times.SecondsPerDay ]
                && int64 (Array.max times - Array.min times) + 1L = network.Contacts.Windows
                && System.Double.IsInteger first
                && abs first <= 1e9
            then
                Some(int first)
            else
                None)

    match network with
    | :? FileNetwork as file when not (isNull network.Contacts) ->
        attempt (fun () -> ofTable file) |> Result.defaultValue None
    | _ -> None

/// The step after which window 0 is heard. Steps that are numbered from 0 are the windows, as in a simulation.
let start (clock: Clock) (contacts: Contacts) (earliest: int option) (first: int, last: int) : int =
    match earliest with
    | Some step when
        clock.AreDates
        || (first > 0 && step <= last && int64 step + contacts.Windows > first)
        ->
        step
    | _ -> 0

let note (name: string) (contacts: Contacts) (start: int) (last: int) : string =
    let after = int64 start + contacts.Windows

    $"{name}: Its first window starts at its earliest contact, and is heard in the move from step {start} to {start + 1}. "
    + (if contacts.Loops || int64 last <= after then
           ""
       else
           $"No answer after step {after} follows any contact. ")
    + "If that is wrong, give the contacts the answers' steps, and use `withContacts`."
