namespace Ddm.Cli

open System
open System.Collections.Generic
open System.Reflection
open MathNet.Numerics.Distributions
open Microsoft.FSharp.Reflection
open Ddm

/// Where a word stands in a study.
[<RequireQualifiedAccess>]
type internal Stands =
    | AsValue
    | InScenario
    | InExperiment
    /// Piped onto the experiment.
    | AfterExperiment

/// A public word of the language, or one overload of a keyword.
[<NoEquality; NoComparison>]
type internal Word =
    {
        Name: string
        Stands: Stands
        Method: MethodInfo
        /// Where its sentence stands. It is the method, unless the word is inline.
        Declared: MethodInfo
        /// Those that a study gives: neither the builder, nor the scenario or experiment so far.
        Arguments: ParameterInfo list
    }

/// What a type is in plain data.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Shape =
    | Whole
    | Number
    | Text
    | Truth
    | Character
    | List of item: Type
    | Tuple of parts: Type list
    | Optional of Type
    | Choice of names: (string * obj) list
    | Record of fields: PropertyInfo list
    | Distribution
    /// The lines of a scenario.
    | Lines
    /// A type that the other arguments or the value itself decide.
    | Open
    /// What words give, such as a network.
    | Kind of name: string

/// The language as its public members describe it. Documents, their schema and Python all follow from this.
module internal Vocabulary =
    /// These belong to a script as a program: they declare and run studies, read its surroundings, and join results.
    let scriptsOnly: Set<string> =
        set
            [ "scenario"
              "experiment"
              "run"
              "argument"
              "pathArgument"
              "input"
              "sheetCells" ]
        + set [ "panels"; "panel"; "figure"; "draw" ]

    let private operators: Map<string, string> =
        Map
            [ "op_EqualsGreater", "=>"
              "op_Addition", "+"
              "op_Subtraction", "-"
              "op_Multiply", "*" ]

    let private isOf (definition: Type) (kind: Type) : bool =
        kind.IsGenericType && kind.GetGenericTypeDefinition() = definition

    let private wordOf (isOpen: bool) (method: MethodInfo) : Word option =
        let all = List.ofArray (method.GetParameters())

        let word (name: string) (stands: Stands) (arguments: ParameterInfo list) =
            Some
                { Name = name
                  Stands = stands
                  Method = method
                  Declared = method
                  Arguments = arguments }

        let isExperiment (last: ParameterInfo) =
            last.ParameterType = typeof<Experiment>
            || isOf typedefof<IStyled<obj>> last.ParameterType

        match Option.ofObj (method.GetCustomAttribute<CustomOperationAttribute>()) with
        | Some keyword ->
            // A keyword that extends its builder takes that first.
            let own = List.skip (if method.IsStatic then 2 else 1) all

            if method.ReturnType = typeof<Scenario> then
                word keyword.Name Stands.InScenario own
            else
                word keyword.Name Stands.InExperiment own
        | None when operators.ContainsKey method.Name -> word operators[method.Name] Stands.AsValue all
        | None when not isOpen || method.Name.Contains '.' || method.Name.StartsWith "op_" -> None
        | None when all.IsEmpty -> word (method.Name.Replace("get_", "")) Stands.AsValue []
        | None when isExperiment (List.last all) -> word method.Name Stands.AfterExperiment all[.. all.Length - 2]
        | None -> word method.Name Stands.AsValue all

    /// An inline word is called through its plain forms, and hides the narrower word of its name.
    let private callable (word: Word) : Word list =
        let forms =
            typeof<PlainForms>.GetMethods(BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic)
            |> Array.filter _.Name.Equals(word.Name, StringComparison.OrdinalIgnoreCase)

        // A word that only the compiler can resolve has such a twin.
        match word.Method.DeclaringType.GetMethod(word.Name.Split('$')[0] + "$W") with
        | null -> if forms.Length = 0 then [ word ] else []
        | _ ->
            [ for form in forms |> Array.sortBy _.MetadataToken ->
                  { word with
                      Method = form
                      Arguments = List.ofArray (form.GetParameters()) } ]

    /// Those that take no function, in the order of their declaration.
    let words: Lazy<Word list> =
        let declared =
            BindingFlags.Public
            ||| BindingFlags.Static
            ||| BindingFlags.Instance
            ||| BindingFlags.DeclaredOnly

        let isPlain (word: Word) =
            not (scriptsOnly.Contains word.Name)
            && word.Arguments |> List.forall (_.ParameterType >> FSharpType.IsFunction >> not)

        lazy
            [ for kind in typeof<Experiment>.Assembly.GetExportedTypes() |> Array.sortBy _.Name do
                  let isOpen = kind.IsDefined(typeof<AutoOpenAttribute>, false)

                  for method in kind.GetMethods declared |> Array.sortBy _.MetadataToken do
                      yield!
                          wordOf isOpen method
                          |> Option.filter isPlain
                          |> Option.toList
                          |> List.collect callable ]

    let private byName: Lazy<Linq.ILookup<string, Word>> =
        lazy (Linq.Enumerable.ToLookup(words.Value, fun word -> word.Name))

    /// A word's overloads.
    let named (name: string) : Word list = List.ofSeq byName.Value[name]

    let private isNumber (kind: Type) : bool =
        kind = typeof<float> || kind = typeof<int>

    /// MathNet's distributions that numbers alone make.
    let distributions: Lazy<ConstructorInfo list> =
        lazy
            [ for kind in typeof<Normal>.Assembly.GetExportedTypes() |> Array.sortBy _.Name do
                  if kind.IsAssignableTo typeof<IUnivariateDistribution> then
                      yield!
                          kind.GetConstructors()
                          |> Array.filter (fun make ->
                              make.GetParameters() |> Array.forall (_.ParameterType >> isNumber))
                          |> Array.sortByDescending _.GetParameters().Length
                          |> Array.truncate 1 ]

    let shape (kind: Type) : Shape =
        match kind with
        | _ when kind.IsGenericParameter -> Shape.Open
        | _ when kind = typeof<int> || kind = typeof<int64> -> Shape.Whole
        | _ when kind = typeof<float> -> Shape.Number
        | _ when kind = typeof<string> -> Shape.Text
        | _ when kind = typeof<bool> -> Shape.Truth
        | _ when kind = typeof<char> -> Shape.Character
        | _ when kind = typeof<Scenario> -> Shape.Lines
        | _ when kind = typeof<IUnivariateDistribution> -> Shape.Distribution
        | _ when kind = typeof<Classifier> -> Shape.Record(kind.GetProperties() |> Seq.filter _.CanWrite |> List.ofSeq)
        | _ when isOf typedefof<obj list> kind || isOf typedefof<IEnumerable<obj>> kind ->
            Shape.List(kind.GetGenericArguments()[0])
        | _ when isOf typedefof<obj option> kind -> Shape.Optional(kind.GetGenericArguments()[0])
        | _ when FSharpType.IsTuple kind -> Shape.Tuple(List.ofArray (kind.GetGenericArguments()))
        | _ when kind.IsEnum -> Shape.Choice [ for value in Enum.GetValues kind -> string value, value ]
        | _ when FSharpType.IsUnion kind ->
            Shape.Choice [ for case in FSharpType.GetUnionCases kind -> case.Name, FSharpValue.MakeUnion(case, [||]) ]
        | _ -> Shape.Kind(kind.Name.Split('`')[0])
