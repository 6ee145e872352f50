/// Calls the compiler of the `dotnet fsi` that runs us. Its optional parameters change from one SDK to the next, so a
/// compiled reference would break; members are found by name, and arguments are given by name.
module internal Ddm.LateBound

open System
open System.Reflection

let compilerType (name: string) : Type =
    Assembly.Load("FSharp.Compiler.Service").GetType("FSharp.Compiler." + name, true)

/// A member that takes these arguments, and nothing else but options, with its arguments in order.
let private choose (candidates: MethodBase seq) (name: string) (given: (string * obj) list) : MethodBase * obj[] =
    let arguments = dict given

    let isOption (parameter: ParameterInfo) =
        parameter.ParameterType.Name = typeof<unit option>.Name

    let fits (candidate: MethodBase) =
        let known, others =
            candidate.GetParameters()
            |> Array.partition (fun parameter -> arguments.ContainsKey parameter.Name)

        candidate.Name = name
        && known.Length = given.Length
        && Array.forall isOption others

    match Seq.tryFind fits candidates with
    | None -> refuse $"this SDK's F# compiler has no {name} as ddm knows it; use a newer ddm, or an earlier SDK."
    | Some found ->
        found,
        [| for parameter in found.GetParameters() ->
               match arguments.TryGetValue parameter.Name with
               | true, value -> value
               | _ -> null |]

/// A type as the target means a static method.
let call (target: obj) (name: string) (given: (string * obj) list) : obj =
    let kind =
        match target with
        | :? Type as kind -> kind
        | instance -> instance.GetType()

    let found, arguments = choose (Seq.cast (kind.GetMethods())) name given
    found.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null)

/// A property.
let get (name: string) (target: obj) : 'T =
    unbox (target.GetType().GetProperty(name).GetValue target)

/// The result of an F# `Async`.
let await (computation: obj) : obj =
    typeof<Async>
        .GetMethod("RunSynchronously")
        .MakeGenericMethod(computation.GetType().GenericTypeArguments)
        .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [| computation; null; null |], null)

let checker () : obj =
    call (compilerType "CodeAnalysis.FSharpChecker") "Create" []
