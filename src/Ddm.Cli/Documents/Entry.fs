namespace Ddm.Cli

open System
open System.Text.Encodings.Web
open System.Text.Json
open Ddm

/// What is wrong with a document, and where.
type internal Slip =
    {
        /// Such as `$.scenario[0].network`. Empty where no line can be blamed.
        Paths: string list
        Message: string
    }

    member this.Text: string =
        if this.Paths.IsEmpty then
            this.Message
        else
            String.concat " and " this.Paths + ": " + this.Message

type internal BadDocument(slips: Slip list) =
    inherit Exception(slips |> List.map _.Text |> String.concat "\n")
    member _.Slips: Slip list = slips

/// A value of the wrong type, which another overload of its keyword may have more to say about.
type internal WrongType(slip: Slip) =
    inherit BadDocument([ slip ])

/// A value in a document, with its path.
[<NoEquality; NoComparison>]
type internal Entry = { Json: JsonElement; Path: string }

/// A value that has been read, with the F# that gives it.
[<NoEquality; NoComparison>]
type internal Phrase =
    {
        Value: obj
        Type: Type
        Code: string
        /// Whether its code needs no parentheses as an argument.
        IsAtom: bool
    }

    member this.Atom: string = if this.IsAtom then this.Code else $"({this.Code})"

module internal Entry =
    let refuse (entry: Entry) (message: string) : 'T =
        raise (
            BadDocument
                [ { Paths = [ entry.Path ]
                    Message = message } ]
        )

    let refuseType (entry: Entry) (message: string) : 'T =
        raise (
            WrongType
                { Paths = [ entry.Path ]
                  Message = message }
        )

    /// Puts the entry's path to the mistakes that the language finds.
    let blaming (entry: Entry) (work: unit -> 'T) : 'T =
        match attempt work with
        | Ok value -> value
        | Error mistakes ->
            raise (
                BadDocument
                    [ for text in mistakes ->
                          { Paths = [ entry.Path ]
                            Message = text } ]
            )

    let private brief (text: string) : string =
        if text.Length > 60 then text[..56] + "..." else text

    let expected (what: string) (entry: Entry) : 'T =
        let found =
            match entry.Json.ValueKind with
            | JsonValueKind.Array -> $"a list of {entry.Json.GetArrayLength()}"
            | _ ->
                brief (
                    JsonSerializer.Serialize(
                        entry.Json,
                        JsonSerializerOptions(Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)
                    )
                )

        refuseType entry $"this must be {what}, not {found}."

    /// Names the known name that is closest, if one is close.
    let unknown (what: string) (known: string seq) (name: string) (entry: Entry) : 'T =
        let pairs (text: string) =
            set (Seq.pairwise $" {text.ToLowerInvariant()} ")

        let own = pairs (brief name)

        let likeness (other: string) =
            2.0 * float (Set.intersect own (pairs other)).Count
            / float (own.Count + (pairs other).Count)

        let remedy =
            match known |> Seq.distinct |> Seq.sortByDescending likeness |> List.ofSeq with
            | best :: _ when likeness best >= 0.5 -> $"did you mean `{best}`?"
            | few when few.Length <= 48 ->
                "give one of "
                + String.concat ", " [ for each in List.sort few -> $"`{each}`" ]
                + "."
            | _ -> "see the reference of the language."

        refuse entry $"`{brief name}` is not {what}; {remedy}"

    let items (what: string) (entry: Entry) : Entry list =
        if entry.Json.ValueKind <> JsonValueKind.Array then
            expected what entry

        [ for index, item in Seq.indexed (entry.Json.EnumerateArray()) ->
              { Json = item
                Path = $"{entry.Path}[{index}]" } ]

    let fields (what: string) (entry: Entry) : (string * Entry) list =
        if entry.Json.ValueKind <> JsonValueKind.Object then
            expected what entry

        [ for field in entry.Json.EnumerateObject() ->
              field.Name,
              { Json = field.Value
                Path = $"{entry.Path}.{brief field.Name}" } ]

    /// An object that may have these fields, and must have the first few of them.
    let record (required: int) (names: string list) (entry: Entry) : Map<string, Entry> =
        let found = fields ("an object with " + String.concat ", " names) entry

        for name, field in found do
            if not (List.contains name names) then
                unknown "a field here" names name field

        for name in List.take required names do
            if not (List.exists (fst >> (=) name) found) then
                refuse entry $"the field \"{name}\" is missing; add it."

        Map found

    let text (entry: Entry) : string =
        if entry.Json.ValueKind = JsonValueKind.String then
            entry.Json.GetString()
        else
            expected "text" entry

    let number (entry: Entry) : float =
        match entry.Json.ValueKind with
        | JsonValueKind.Number when Double.IsFinite(entry.Json.GetDouble()) -> entry.Json.GetDouble()
        | JsonValueKind.String when text entry = "infinity" -> infinity
        | JsonValueKind.String when text entry = "-infinity" -> -infinity
        | _ -> expected "a number" entry

    let whole (least: int, most: int) (entry: Entry) : int =
        match number entry with
        | value when Double.IsInteger value && value >= float least && value <= float most -> int value
        | _ -> expected $"a whole number from {least} to {most}" entry

    /// A word is `"name"`, or `{"name": argument}`, or `{"name": [arguments]}`. This gives its name and what follows.
    let word (what: string) (entry: Entry) : string * Entry option =
        match entry.Json.ValueKind with
        | JsonValueKind.String -> text entry, None
        | _ ->
            match fields what entry with
            | [ name, given ] -> name, Some given
            | _ -> refuse entry "an object here holds exactly one word; give each word an object of its own."

    /// What follows a word, as so many arguments as it has names for.
    let arguments (word: string) (names: string list) (given: Entry option) (entry: Entry) : Entry list =
        match names, given with
        | [], None -> []
        | [ _ ], Some only -> [ only ]
        | _, Some list when
            list.Json.ValueKind = JsonValueKind.Array
            && list.Json.GetArrayLength() = names.Length
            ->
            items "" list
        | [], _ -> refuse entry $"`{word}` takes no argument."
        | _ ->
            refuse
                entry
                $"""`{word}` takes {Numbers.counted (int64 names.Length) "argument"}: {String.concat ", " names}."""

module internal Phrase =
    let atom (code: string) (value: 'T) : Phrase =
        { Value = value
          Type = typeof<'T>
          Code = code
          IsAtom = not (code.StartsWith '-') }

    let ofNumber (value: float) : Phrase =
        let digits =
            value.ToString("R", Globalization.CultureInfo.InvariantCulture).ToLowerInvariant()

        atom
            (if Seq.exists (fun sign -> sign = '.' || Char.IsLetter sign) digits then
                 digits
             else
                 digits + ".0")
            value

    let escaped (text: string) : string =
        text
        |> String.collect (fun letter ->
            if "\"'\\".Contains letter then
                $"\\{letter}"
            elif Char.IsControl letter || (Char.IsSeparator letter && letter <> ' ') then
                $"\\u{int letter:X4}"
            else
                string letter)

    let ofText (text: string) : Phrase = atom $"\"{escaped text}\"" text

    let listed (items: Phrase list) : string =
        if items.IsEmpty then
            "[]"
        else
            "[ " + String.concat "; " (List.map _.Code items) + " ]"
