/// How a network file is read, for every command that takes one.
module internal Ddm.Cli.ReadingFlags

open Ddm
open Ddm.Core

let private formats: (string * NetworkFormat) list =
    [ for struct (name, format) in ReadOption.Formats -> name, format ]

let listed: ListedFlag list =
    [ "--directed", "", "keep direction: a tie from a to b means that b hears a"
      "--reversed", "", "with --directed, turn each arc round: for lists of who follows or names whom"
      "--weight", "<column>", "take weights from a column or an edge attribute"
      "--normalised", "", "divide each agent's incoming weights by their absolute sum"
      "--window", "<length>", "replay contacts, a window a step: in the times' unit, or as 20s, 5min, 1h, 1d or 1w"
      "--time", "<column>", "the column with the times of the contacts (by its name or values)"
      "--time-unit", "<unit>", $"what the times count, if they are numbers: {TimeUnit.Names}"
      "--loop", "", "start the contacts again after their last window"
      "--format", "<name>", $"""{String.concat ", " (List.map fst formats)} (by the file's content)"""
      "--sheet", "<name>", "the sheet of a workbook, the file in a zip, or the network in a Pajek project"
      "--header", "<yes|no>", "whether the first row names the columns"
      "--separator", "<char>", "what separates the columns: a character, tab or space"
      "--from", "<column>", "the column of an edge's first end, by name or by number from 1"
      "--to", "<column>", "the column of its other end"
      "--two-mode", "", "the two ends, or a matrix's rows and columns, are nodes of two kinds"
      "--relation", "<name>", "keep only the ties of this relation"
      "--ids-within", "<column>", "the column with groups that each number their people apart"
      "--missing-ids", "<codes>", "the ids that stand for nobody, such as -1,99"
      "--largest-component", "", "keep only the largest connected component"
      "--attributes", "<file>", "a table of node attributes, joined by id"
      "--id-column", "<column>", "that table's column of ids"
      "--id-offset", "<number>", "what to add to that table's ids: 1 if only they count from 0" ]
    |> List.map (fun (name, value, help) ->
        { Names = [ name ]
          Value = value
          Help = help })

let private secondsIn: Map<string, float> =
    Map [ "", 1.0; "s", 1.0; "min", 60.0; "h", 3600.0; "d", 86400.0; "w", 604800.0 ]

let private length (word: string) : float =
    let number = word.TrimEnd [| 'a' .. 'z' |]

    match Numbers.tryParse number, secondsIn.TryFind(word.Substring number.Length) with
    | Some count, Some seconds -> count * seconds
    | _ -> refuse $"--window is \"{word}\"; it must be a number, or a length such as 20s, 5min, 1h, 1d or 1w."

let private character (word: string) : char =
    match word with
    | "tab"
    | "\\t" -> '\t'
    | "space" -> ' '
    | _ when word.Length = 1 -> word[0]
    | _ -> refuse $"--separator is \"{word}\"; it must be one character, tab or space."

let private offset (word: string) : int =
    match System.Int32.TryParse word with
    | true, number -> number
    | _ -> refuse $"--id-offset is \"{word}\"; it must be a whole number, such as 1 or -1."

let options (given: Map<string, string>) : ReadOptions =
    let text (flag: string) = given.TryFind flag |> Option.toObj

    let read =
        ReadOptions(
            Format =
                (given.TryFind "--format"
                 |> Option.map (Flags.choice "--format" formats)
                 |> Option.defaultValue NetworkFormat.Detect),
            Header =
                (given.TryFind "--header"
                 |> Option.map (Flags.choice "--header" [ "yes", true; "no", false ])
                 |> Option.toNullable),
            Separator = (given.TryFind "--separator" |> Option.map character |> Option.toNullable),
            SourceColumn = text "--from",
            TargetColumn = text "--to",
            LargestComponent = given.ContainsKey "--largest-component",
            AttributesFile = text "--attributes",
            IdColumn = text "--id-column",
            IdOffset = (given.TryFind "--id-offset" |> Option.map offset |> Option.toNullable),
            IdsWithin = text "--ids-within",
            MissingIds = text "--missing-ids",
            Sheet = text "--sheet",
            TwoMode = given.ContainsKey "--two-mode",
            Relation = text "--relation",
            Directed = given.ContainsKey "--directed",
            Reversed = given.ContainsKey "--reversed",
            WeightColumn = text "--weight",
            Normalised = given.ContainsKey "--normalised",
            Window = (given.TryFind "--window" |> Option.map length |> Option.toNullable),
            TimeColumn = text "--time",
            TimeUnit = text "--time-unit",
            Loop = given.ContainsKey "--loop"
        )

    match given.TryFind "--window" with
    | Some word when System.Char.IsLetter(Seq.last word) -> read.WithWindowInSeconds().For Caller.Tool
    | _ -> read.For Caller.Tool
