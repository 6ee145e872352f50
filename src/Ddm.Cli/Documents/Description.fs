/// The vocabulary as JSON, with each word's sentence, for the fronts that are made from it.
module internal Ddm.Cli.Description

open System
open System.IO
open System.Reflection
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open System.Xml.Linq
open Ddm

/// By the member's full name. Overloads stand in reverse, so the first one's sentence stays.
let private readSentences () : Map<string, string> =
    let file = Path.Combine(AppContext.BaseDirectory, "Ddm.Experiments.xml")

    Map
        [ for item in XDocument.Load(file).Descendants "member" ->
              item.Attribute("name").Value.Substring(2).Split('(', '`')[0],
              Regex.Replace(item.Value.Trim(), @"\s+", " ") ]

let private sentences: Lazy<Map<string, string>> = lazy (readSentences ())

let private isConstant (word: Word) : bool =
    word.Stands = Stands.AsValue && word.Arguments.IsEmpty

let sentenceOf (word: Word) : string =
    let name = if isConstant word then word.Name else word.Declared.Name
    defaultArg (sentences.Value.TryFind $"{word.Declared.DeclaringType}.{name}") ""

/// The value of each word of a kind that takes no argument, such as the parameters.
let constants<'Kind> () : (Word * 'Kind) list =
    [ for word in Vocabulary.words.Value do
          if isConstant word && word.Method.ReturnType.IsAssignableTo typeof<'Kind> then
              word, unbox<'Kind> (word.Method.Invoke(null, [||])) ]

// Types nest only a few levels.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private shapeOf (kind: Type) : JsonNode =
    let one (name: string) (value: JsonNode) = Json.record [ name, value ]

    match Vocabulary.shape kind with
    | Shape.Whole -> Json.text "whole"
    | Shape.Number -> Json.text "number"
    | Shape.Text -> Json.text "text"
    | Shape.Truth -> Json.text "truth"
    | Shape.Character -> Json.text "character"
    | Shape.Lines -> Json.text "lines"
    | Shape.Distribution -> Json.text "distribution"
    | Shape.List item -> one "list" (shapeOf item)
    | Shape.Optional inner -> one "optional" (shapeOf inner)
    | Shape.Tuple parts -> one "tuple" (Json.list (List.map shapeOf parts))
    | Shape.Choice names -> one "choice" (Json.list [ for name, _ in names -> Json.text name ])
    | Shape.Record fields ->
        one "record" (Json.record [ for field in fields -> field.Name, shapeOf field.PropertyType ])
    | Shape.Open ->
        match kind.GetGenericParameterConstraints() with
        | [||] -> Json.text "any"
        | [| limit |] when limit.IsClass -> shapeOf limit
        | [| limit |] when limit = typeof<IConvertible> -> Json.text "id"
        | _ -> Json.text "number"
    | Shape.Kind name ->
        Json.record
            [ "kind", Json.text name
              for value in kind.GetGenericArguments() do
                  "of", shapeOf value ]

let private argumentsOf (arguments: ParameterInfo seq) : JsonNode =
    Json.record [ for argument in arguments -> argument.Name, shapeOf argument.ParameterType ]

let json () : JsonNode =
    let describe (word: Word) : JsonNode =
        Json.record
            [ "name", Json.text word.Name
              "stands", Json.text (string word.Stands)
              "arguments", argumentsOf word.Arguments
              "sentence", Json.text (sentenceOf word)
              if word.Stands = Stands.AsValue then
                  "gives", shapeOf word.Method.ReturnType
              match
                  (if isConstant word then
                       word.Method.Invoke(null, [||])
                   else
                       null)
              with
              | :? Parameter as parameter ->
                  "perAgent", JsonValue.Create parameter.AgentSetting.IsSome

                  for range in Option.toList (Extents.ofParameter parameter) do
                      "range", JsonSerializer.SerializeToNode [| range.Least; range.Step; range.Most |]
              | _ -> () ]

    Json.record
        [ "format", Json.whole Document.Format
          "words", Json.list (List.map describe Vocabulary.words.Value)
          "distributions",
          Json.record
              [ for make in Vocabulary.distributions.Value ->
                    make.DeclaringType.Name, argumentsOf (make.GetParameters()) ]
          "inputs", Json.list [ for name, _ in RuleExpression.inputs -> Json.text name ]
          "operations",
          Json.record
              [ for entry in RuleExpression.operations -> entry.Key, Json.list (List.map Json.text entry.Value) ] ]
