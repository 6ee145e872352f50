namespace Ddm.Cli

open System
open System.Collections.Generic
open System.Reflection
open System.Text.Json
open Microsoft.FSharp.Reflection
open Ddm

/// A keyword or a piped word with its arguments, which changes the scenario or the experiment so far.
[<NoEquality; NoComparison>]
type internal StudyLine =
    { Path: string
      Stands: Stands
      Code: string
      Apply: obj -> obj }

/// What the type variables of one word have come to.
type internal Bindings() =
    let bound = Dictionary<Type, Type>()

    member _.Bind(variable: Type, kind: Type) : unit = bound.TryAdd(variable, kind) |> ignore

    member this.Resolve(kind: Type) : Type =
        if kind.IsGenericParameter then
            bound.GetValueOrDefault(kind, kind)
        elif kind.ContainsGenericParameters then
            kind.GetGenericTypeDefinition().MakeGenericType(Array.map this.Resolve (kind.GetGenericArguments()))
        else
            kind

    /// Whether a value of this type will do. It binds what the type settles, as `Parameter<int>` does for `Parameter<'T>`.
    member this.Admits(wanted: Type, actual: Type) : bool =
        if wanted.IsGenericType && actual.IsGenericType then
            for variable, kind in Seq.zip (wanted.GetGenericArguments()) (actual.GetGenericArguments()) do
                this.Bind(variable, kind)

        wanted.IsGenericParameter || actual.IsAssignableTo(this.Resolve wanted)

/// Reads the values of one document, each as the type that its word wants, by calling the language's own words.
type internal PhraseReader() =
    /// Equal phrases are one value. So a setting is the same wherever it stands, and a file is read once.
    let known = Dictionary<string, Phrase>()
    let definitions = List<string>()

    let once (code: string) (make: unit -> Phrase) : Phrase =
        if not (known.ContainsKey code) then
            known[code] <- make ()

        known[code]

    /// A script must name these to use them twice.
    let define (word: string) (phrase: Phrase) : Phrase =
        let name = $"{word}{definitions.Count + 1}"
        definitions.Add $"""let {name} ={if phrase.Code.Contains '\n' then "\n    " else " "}{phrase.Code}"""

        { phrase with
            Code = name
            IsAtom = true }

    let invoke (method: MethodInfo) (target: obj) (arguments: obj list) : obj =
        method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, Array.ofList arguments, null)

    let made (kind: Type) (code: string) (isAtom: bool) (value: obj) : Phrase =
        { Value = value
          Type = kind
          Code = code
          IsAtom = isAtom }

    let applied (name: string) (arguments: Phrase list) : string =
        String.concat " " (name :: (arguments |> List.map _.Atom))

    let inWords (kind: Type) : string =
        match Vocabulary.shape kind, kind.GetGenericArguments() with
        | Shape.Kind _, [| value |] when value = typeof<float> -> "a parameter that takes fractions"
        | Shape.Kind "Dynamics", _ -> "a rule"
        | Shape.Kind "Trait", _ -> "a number or a trait"
        | Shape.Kind name, _ -> (if "AEIOU".Contains name[0] then "an " else "a ") + name.ToLowerInvariant()
        | Shape.List _, _ -> "a list"
        | _ -> "a value"

    let whole (kind: Type) (entry: Entry) : Phrase =
        let isLong = kind = typeof<int64>

        let most =
            if isLong then
                decimal Int64.MaxValue
            else
                decimal Int32.MaxValue

        match
            (if entry.Json.ValueKind = JsonValueKind.Number then
                 entry.Json.TryGetDecimal()
             else
                 (false, 0m))
        with
        | true, value when Decimal.IsInteger value && abs value > most -> Entry.expected $"at most {most} in size" entry
        | true, value when Decimal.IsInteger value && isLong -> Phrase.atom $"{int64 value}L" (int64 value)
        | true, value when Decimal.IsInteger value -> Phrase.atom $"{int value}" (int value)
        | _ -> Entry.expected "a whole number" entry

    let tuple (parts: Phrase list) : Phrase =
        let kind = FSharpType.MakeTupleType [| for part in parts -> part.Type |]

        FSharpValue.MakeTuple([| for part in parts -> part.Value |], kind)
        |> made kind $"""({String.concat ", " (parts |> List.map _.Atom)})""" true

    let list (kind: Type) (items: Phrase list) : Phrase =
        let array = Array.CreateInstance(kind, items.Length)
        items |> List.iteri (fun index item -> array.SetValue(item.Value, index))

        let ofArray =
            typeof<obj list>.Assembly.GetType("Microsoft.FSharp.Collections.ListModule").GetMethod "OfArray"

        let method = ofArray.MakeGenericMethod kind
        made method.ReturnType (Phrase.listed items) true (invoke method null [ array ])

    /// The `let` lines that the phrases so far rely on.
    member _.Definitions: string list = List.ofSeq definitions

    member private this.Read (bindings: Bindings) (declared: Type) (entry: Entry) : Phrase =
        let wanted, json = bindings.Resolve declared, entry.Json.ValueKind

        match Vocabulary.shape wanted with
        | Shape.Whole -> whole wanted entry
        | Shape.Number -> Phrase.ofNumber (Entry.number entry)
        // An id or a column may be given as a number.
        | Shape.Text when json = JsonValueKind.Number -> Phrase.ofText (entry.Json.GetRawText())
        | Shape.Text -> Phrase.ofText (Entry.text entry)
        | Shape.Truth when json = JsonValueKind.True || json = JsonValueKind.False ->
            Phrase.atom (entry.Json.GetRawText()) (entry.Json.GetBoolean())
        | Shape.Truth -> Entry.expected "true or false" entry
        | Shape.Character when (Entry.text entry).Length = 1 ->
            Phrase.atom $"'{Phrase.escaped (Entry.text entry)}'" (char (Entry.text entry))
        | Shape.Character -> Entry.expected "one character" entry
        | Shape.Optional _ when json = JsonValueKind.Null -> made wanted "None" true null
        | Shape.Optional kind ->
            let inner = this.Read bindings kind entry
            made wanted $"Some {inner.Atom}" false (invoke (wanted.GetMethod "Some") null [ inner.Value ])
        | Shape.Tuple parts when json = JsonValueKind.Array && entry.Json.GetArrayLength() = parts.Length ->
            tuple (List.map2 (this.Read bindings) parts (Entry.items "" entry))
        | Shape.Tuple parts -> Entry.expected $"a list of {parts.Length}" entry
        | Shape.List kind when json <> JsonValueKind.Object ->
            let items = Entry.items "a list" entry |> List.map (this.Read bindings kind)

            if bindings.Resolve(kind).ContainsGenericParameters then
                Entry.refuse entry "this list is empty; give at least one value."

            list (bindings.Resolve kind) items
        | Shape.Choice names ->
            match List.tryFind (fst >> (=) (Entry.text entry)) names with
            | Some(name, value) -> made wanted $"{wanted.Name}.{name}" true value
            | None -> Entry.unknown "a choice here" (List.map fst names) (Entry.text entry) entry
        | Shape.Record fields -> this.Record wanted fields entry
        | Shape.Distribution -> this.Distribution entry
        | Shape.Lines ->
            let lines =
                Entry.items "a list of lines" entry
                |> List.map (this.Line [ Stands.InScenario ])

            lines
            |> List.fold (fun current line -> line.Apply current) (box (scenario.Zero()))
            |> made wanted $"""scenario {{ {String.concat "; " (lines |> List.map _.Code)} }}""" false
        | Shape.Open ->
            let free =
                match json, wanted.GetGenericParameterConstraints() with
                | _, [| limit |] when limit.IsClass -> this.Read bindings limit entry
                | _, [| limit |] when limit = typeof<IConvertible> -> this.Read bindings typeof<string> entry
                | JsonValueKind.Number, _ -> this.Read bindings typeof<float> entry
                | _, limits when limits.Length > 0 -> Entry.expected "a number" entry
                | JsonValueKind.String, _ -> this.Read bindings typeof<string> entry
                | JsonValueKind.Array, _ when entry.Json.GetArrayLength() > 1 ->
                    tuple [ for part in Entry.items "" entry -> this.Read (Bindings()) wanted part ]
                | _ -> this.Value bindings wanted entry

            bindings.Bind(wanted, free.Type)
            free
        | Shape.Kind "Trait" when json = JsonValueKind.Number ->
            let number = Entry.number entry
            made wanted (applied "constant" [ Phrase.ofNumber number ]) false (constant number)
        | Shape.Kind _
        | Shape.List _ -> this.Value bindings wanted entry

    /// One value by itself.
    member this.Phrase(kind: Type, entry: Entry) : Phrase = this.Read (Bindings()) kind entry

    member private this.Record (kind: Type) (fields: PropertyInfo list) (entry: Entry) : Phrase =
        let given, value =
            Entry.record 0 (fields |> List.map _.Name) entry, Activator.CreateInstance kind

        let codes =
            [ for field in fields |> List.filter (fun field -> given.ContainsKey field.Name) do
                  let part = this.Read (Bindings()) field.PropertyType given[field.Name]
                  field.SetValue(value, part.Value)
                  $"{field.Name} = {part.Code}" ]

        made kind $"""{kind.Name}({String.concat ", " codes})""" false value

    member private this.Distribution(entry: Entry) : Phrase =
        let name, given = Entry.word "a distribution" entry
        let all = Vocabulary.distributions.Value

        let make =
            all
            |> List.tryFind (fun make -> make.DeclaringType.Name = name)
            |> Option.defaultWith (fun () ->
                Entry.unknown "a distribution" (all |> List.map _.DeclaringType.Name) name entry)

        let takes = List.ofArray (make.GetParameters())
        let numbers = this.Arguments (Bindings()) name takes given entry

        try
            make.Invoke [| for number in numbers -> number.Value |]
            |> made
                make.DeclaringType
                $"""{make.DeclaringType}({String.concat ", " (numbers |> List.map _.Code)})"""
                false
        with :? TargetInvocationException ->
            Entry.refuse
                entry
                $"""`{name}` cannot have these values of {String.concat ", " (takes |> List.map _.Name)}; change them."""

    member private this.Arguments
        (bindings: Bindings)
        (name: string)
        (takes: ParameterInfo list)
        (given: Entry option)
        (entry: Entry)
        : Phrase list =
        Entry.arguments name (takes |> List.map _.Name) given entry
        |> List.map2 (fun (argument: ParameterInfo) -> this.Read bindings argument.ParameterType) takes

    /// A word's method with its types settled, and its arguments.
    member private this.Call (word: Word) (given: Entry option) (entry: Entry) : MethodInfo * Phrase list =
        let bindings = Bindings()
        let arguments = this.Arguments bindings word.Name word.Arguments given entry
        let variables = word.Method.GetGenericArguments()

        // What is left is the thing that a style is piped onto.
        for variable in variables do
            bindings.Bind(variable, typeof<Experiment>)

        try
            (if variables.Length = 0 then
                 word.Method
             else
                 word.Method.MakeGenericMethod(Array.map bindings.Resolve variables)),
            arguments
        with :? ArgumentException ->
            Entry.refuse entry $"`{word.Name}` needs a parameter that takes numbers."

    member private this.Value (bindings: Bindings) (wanted: Type) (entry: Entry) : Phrase =
        let name, given = Entry.word (inWords wanted) entry

        let suits (word: Word) =
            word.Stands = Stands.AsValue
            && Bindings().Admits(wanted, word.Method.ReturnType)

        let phrase =
            match Vocabulary.named name |> List.filter suits, given with
            | _, Some body when name = "rule" && Bindings().Admits(wanted, typeof<Dynamics>) ->
                let rule =
                    RuleExpression.read (this.Read (Bindings()) typeof<Parameter<float>>) body

                once rule.Code (fun () -> define name rule)
            | word :: _, _ ->
                let method, arguments = this.Call word given entry

                let code =
                    match List.rev arguments with
                    | [ right; left ] when not (Char.IsLetter name[0]) -> $"{left.Atom} {name} {right.Atom}"
                    | last :: others when last.Type = method.ReturnType && not last.IsAtom ->
                        $"{last.Code} |> {applied name (List.rev others)}"
                    | _ -> applied name arguments

                once code (fun () ->
                    Entry.blaming entry (fun () -> invoke method null (arguments |> List.map _.Value))
                    |> made method.ReturnType code arguments.IsEmpty
                    |> if name = nameof setting then define name else id)
            | [], _ when (Vocabulary.named name).IsEmpty || given.IsNone ->
                Entry.unknown
                    (inWords wanted)
                    (Vocabulary.words.Value |> List.filter suits |> List.map _.Name)
                    name
                    entry
            | [], _ -> Entry.refuseType entry $"this must be {inWords wanted}, and `{name}` gives none."

        bindings.Admits(wanted, phrase.Type) |> ignore
        phrase

    /// Of a keyword's overloads it takes the first that fits, or else reports on the one that fitted furthest.
    member this.Line (places: Stands list) (entry: Entry) : StudyLine =
        let name, given = Entry.word "a keyword" entry
        let belongs (word: Word) = List.contains word.Stands places
        let isScenario = places = [ Stands.InScenario ]

        let readings =
            Vocabulary.named name
            |> Seq.filter belongs
            |> Seq.sortBy (fun word -> not word.Method.IsGenericMethod)
            |> Seq.map (fun word ->
                try
                    Choice1Of2(word, this.Call word given entry)
                with :? BadDocument as bad ->
                    Choice2Of2 bad)
            |> Seq.cache

        let furthest =
            function
            | Choice1Of2 _ -> Int32.MaxValue, true
            | Choice2Of2(bad: BadDocument) -> bad.Slips.Head.Paths.Head.Length, not (bad :? WrongType)

        if Seq.isEmpty readings then
            let others = Vocabulary.words.Value |> List.filter belongs |> List.map _.Name

            Entry.unknown
                (if isScenario then
                     "a keyword of a scenario"
                 else
                     "a word of an experiment")
                others
                name
                entry

        match
            readings
            |> Seq.tryFind _.IsChoice1Of2
            |> Option.defaultWith (fun () -> Seq.maxBy furthest readings)
        with
        | Choice2Of2 bad -> raise bad
        | Choice1Of2(word, (method, arguments)) ->
            let values = arguments |> List.map _.Value
            let builder: obj = if isScenario then scenario else experiment ""

            { Path = entry.Path
              Stands = word.Stands
              Code = applied name arguments
              Apply =
                fun current ->
                    Entry.blaming entry (fun () ->
                        if word.Stands = Stands.AfterExperiment then
                            invoke method null (values @ [ current ])
                        elif method.IsStatic then
                            invoke method null (builder :: current :: values)
                        else
                            invoke method builder (current :: values)) }
