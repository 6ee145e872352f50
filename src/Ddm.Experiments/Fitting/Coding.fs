/// Turns the values in a column of answers into stances.
module internal Ddm.Coding

open System
open Ddm.Core

/// What the script says of the options.
type Options =
    {
        ForcedChoice: bool
        /// The value that is +1.
        Plus: string option
    }

/// 1 and 1.0 are one value, as are "a" and "A". Numbers are ordered by size.
type private Value =
    | Number of float
    | Word of string

let private valueOf (spelling: NumberSpelling) (cell: string) : Value =
    match spelling.TryRead cell with
    | true, number -> Number number
    | _ -> Word((CsvText.Unguard cell).Trim().ToLowerInvariant())

let private usual (value: Value) : int option =
    match value with
    | Number(-1.0 | 0.0 | 1.0 as number) -> Some(int number)
    // A word only: as a heading, "(1)" would be +1, but an accountant means −1.
    | Word word when not (Seq.exists Char.IsDigit word) -> ObservedColumns.stance word
    | _ -> None

/// Of two options, the one that its word makes +1, or else the later: 1 of 0/1, 2 of 1/2, TRUE, and B of A/B.
let private likelyPlus (options: Value list) : Value =
    options
    |> List.maxBy (fun value ->
        match value with
        | Word _ -> defaultArg (usual value) 0, value
        | Number _ -> 0, value)

/// Each row's stance, or None where it is missing. The table gets a note if two options are coded in a way of its own.
let stances (reader: StudyTable) (column: int) (options: Options) : int option[] =
    let table = reader.Table
    let cellOf (row: int) = table.Rows[row][column]
    let valueIn = cellOf >> valueOf (table.Spelling column)
    let heading = Wording.Quoted table.Columns[column]

    // The first row with each value.
    let firsts =
        reader.Rows
        |> Array.filter (cellOf >> Numerals.IsMissing >> not)
        |> Array.distinctBy valueIn

    let values = [ for row in firsts -> valueIn row ]
    let listed = Wording.Listed(Array.map cellOf firsts)

    // A stray value such as #DIV/0! is no option.
    let hasTwo =
        values.Length = 2
        && not (firsts |> Array.exists (fun row -> (cellOf row).StartsWith '#'))

    let plus =
        match options.Plus |> Option.map (valueOf NumberSpelling.Standard) with
        | Some given when hasTwo && List.contains given values -> Some given
        | Some _ ->
            table.Refuse
                $"column {heading} holds {listed}; `withPlus` needs two values there, and one must be {Wording.Quoted options.Plus.Value}."
        | None when
            options.ForcedChoice
            && hasTwo
            && set (List.choose usual values) <> set [ -1; 1 ]
            ->
            Some(likelyPlus values)
        | None -> None

    for value in Option.toList plus do
        let shown (isPlus: bool) =
            Wording.Quoted(cellOf (firsts |> Array.find (fun row -> (valueIn row = value) = isPlus)))

        Note $"In column {heading}, {shown true} is +1 and {shown false} is −1; `withPlus` says which is +1."
        |> table.File.Notes.Add

    let remedy =
        if hasTwo then
            $"if {listed} are two options, add `forcedChoice`, or say which is +1 with `withPlus`"
        else
            $"its values are {listed}, so write 1, -1 or 0, and leave it empty where there was no answer"

    [| for row in reader.Rows ->
           match plus with
           | _ when Numerals.IsMissing(cellOf row) -> None
           | Some value -> Some(if valueIn row = value then 1 else -1)
           | None ->
               usual (valueIn row)
               |> Option.orElseWith (fun () -> reader.Refuse(row, column, remedy)) |]
