/// What a script can see of the F# library, a line for each type and member.
module Ddm.Tests.Release.Surface

open System
open System.Reflection

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private nameOf (kind: Type) =
    if kind.IsGenericParameter then
        $"'{kind.GenericParameterPosition}"
    elif kind.HasElementType then
        nameOf (kind.GetElementType()) + (if kind.IsArray then "[]" else "&")
    elif kind.IsGenericType then
        let arguments = kind.GetGenericArguments() |> Array.map nameOf |> String.concat ", "
        $"{kind.Name.Split('`')[0]}<{arguments}>"
    else
        kind.Name

/// Scripts reach the words of open modules without the module's name, and extensions through the type that they extend.
let private describe (owner: Type) (item: MemberInfo) =
    let isOpen = owner.IsDefined(typeof<AutoOpenAttribute>, false)

    match item with
    | :? MethodBase as call ->
        let parameters =
            call.GetParameters() |> Array.map (_.ParameterType >> nameOf) |> List.ofArray

        let result =
            match call with
            | :? MethodInfo as method -> nameOf method.ReturnType
            | _ -> nameOf owner

        let name, parameters =
            match call.GetCustomAttribute<CustomOperationAttribute>() |> box with
            | :? CustomOperationAttribute as keyword ->
                $"keyword {keyword.Name}", List.skip (if call.IsStatic then 1 else 0) parameters
            | _ when isOpen && call.Name.Contains '.' -> call.Name, parameters.Tail
            | _ when isOpen -> call.Name, parameters
            | _ -> $"{nameOf owner}.{call.Name}", parameters

        Some $"""{name}({String.concat ", " parameters}) -> {result}"""
    | :? FieldInfo as field -> Some $"{nameOf owner}.{field.Name}: {nameOf field.FieldType}"
    | _ -> None

let lines (library: Assembly) =
    let own =
        BindingFlags.Public
        ||| BindingFlags.Instance
        ||| BindingFlags.Static
        ||| BindingFlags.DeclaredOnly

    set
        [ for kind in
              library.GetExportedTypes()
              |> Seq.filter (fun kind -> not (kind.Name.StartsWith "<>")) do
              $"type {kind.FullName}"
              yield! kind.GetMembers own |> Seq.choose (describe kind) ]
