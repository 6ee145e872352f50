/// `--network`, and a flag for each parameter of numbers or names. They build the same sweeps that a script would.
module internal Ddm.Cli.ModelFlags

open System
open System.IO
open Ddm

let private numeric: Parameter list =
    modelParameters @ furtherParameters
    |> List.filter (Setting.ofNumber >> Option.isSome)

let private flagOf (parameter: Parameter) : string =
    "--" + parameter.Naming.Column.Replace('_', '-')

let private generators: (string * Network) list =
    [ regular 100 4
      smallWorld 100 4
      scaleFree 100 4
      twoBlocks 100 4
      erdosRenyi 100 4.0
      lattice 10 10
      torus 10 10
      complete 100 ]
    |> List.map (fun network -> network.Name, network)

let private generatorNames: string =
    generators |> List.map fst |> String.concat ", "

/// The flags that take names, each with its choices. The first is the default.
let private named: (string * (string * Setting) list) list =
    let choices (parameter: Parameter<'T>) (values: 'T seq) =
        flagOf parameter, [ for value in values -> string (box value), parameter => value ]

    [ choices Dynamics Core.Dynamics.BuiltIn
      choices Schedule [ allAtOnce; inTurns ]
      choices Feed Core.Feed.BuiltIn ]

let listed: ListedFlag list =
    [ { Names = [ "--network" ]
        Value = "<name|file>"
        Help = generatorNames + " or a file (rr)" }
      { Names = [ "--layers" ]
        Value = "<list>"
        Help = "in place of --network: work=a.csv,home=ws; or relations, for those of the --network file" }
      { Names = [ "--layer-weights" ]
        Value = "<list>"
        Help = "what each layer's ties are multiplied by: work=0:0.5:1,home=2 (1)" }
      for flag, choices in named do
          { Names = [ flag ]
            Value = "<names>"
            Help = (choices |> List.map fst |> String.concat ", ") + $" ({fst choices.Head})" }
      for parameter in numeric do
          { Names = List.distinct [ flagOf parameter; "--" + parameter.Naming.Word.Replace('_', '-') ]
            Value = "<values>"
            Help = parameter.Naming.Help } ]

/// `a`, `a:b` or `a:step:b`, or several of these between commas.
let private numbers (flag: string) (text: string) : float list =
    let wrong (remedy: string) : 'T =
        refuse $"{flag} is \"{text}\"; {remedy}."

    let range (first: float) (step: float) (last: float) =
        if (last - first) / step >= float Plan.MostCells then
            wrong "at most 1,000,000 cells are allowed, so take larger steps"
        else
            exactRange first step last

    [ for part in text.Split ',' do
          match part.Split ':' |> Array.map Numbers.tryParse with
          | [| Some only |] -> only
          | [| Some first; Some last |] when Numbers.tidy (last - first) % 1.0 = 0.0 && last >= first ->
              yield! range first 1.0 last
          | [| Some first; Some last |] when last >= first ->
              wrong "a:b goes in steps of 1, so give the step, as in 0:0.1:0.5"
          | [| Some first; Some step; Some last |] when step <> 0.0 && (last - first) / step >= 0.0 ->
              yield! range first step last
          | [| Some _; Some _ |]
          | [| Some _; Some _; Some _ |] ->
              wrong "a range needs a step that leads from its first number to its last, as in 0:0.1:0.5"
          | _ -> wrong "it must be a number, a list a,b,c, or a range a:b or a:step:b" ]

let private axis (flag: string) (parameter: Parameter) (text: string) : Axis =
    let values = numbers flag text

    if
        parameter :? Parameter<int>
        && values
           |> List.exists (fun value -> not (Double.IsInteger value && abs value <= 2e9))
    then
        refuse $"{flag} is \"{text}\"; it must be in whole numbers, up to 2,000,000,000."

    values |> List.map ((Setting.ofNumber parameter).Value >> List.singleton)

let private networks (given: Map<string, string>) : Axis =
    let listsLayers = given.TryFind "--layers" |> Option.exists ((<>) "relations")
    let option = if listsLayers then "--layers" else "--network"
    let text = given.TryFind option |> Option.defaultValue "rr"

    let network (name: string) =
        match generators |> List.tryFind (fst >> (=) name) with
        | Some(_, generator) when given.ContainsKey "--normalised" -> normalised generator
        | Some(_, generator) -> generator
        | None when Path.Exists name -> Core.Network.FromFile(name, ReadingFlags.options given)
        | None ->
            refuse $"{option} is \"{name}\", and there is no such file; give a file's path, or one of {generatorNames}."

    let layer (part: string) =
        match part.Split('=', 2) with
        | [| name; source |] -> name, network source
        | _ -> Path.GetFileNameWithoutExtension part, network part

    let parts =
        if Path.Exists text then
            [ text ]
        else
            List.ofArray (text.Split ',')

    let all =
        if listsLayers && given.ContainsKey "--network" then
            refuse "--layers lists the networks itself; leave out --network, or give --layers relations."
        elif listsLayers then
            [ layers (List.map layer parts) ]
        elif given.ContainsKey "--layers" then
            List.map (network >> relationsAsLayers) parts
        else
            List.map network parts

    for flag in ReadingFlags.listed do
        if
            given.ContainsKey flag.Names.Head
            && flag.Names.Head <> "--normalised"
            && all
               |> List.forall (fun network -> (network :: List.ofSeq network.Parts) |> List.forall (_.Fixed >> isNull))
        then
            refuse $"{flag.Names.Head} applies to a network file, and {text} is a generator; leave it out."

    all |> List.map (fun network -> [ Network => network ])

/// Each layer with its values: in "a=0,1,b=2", a name begins those of the next.
let private layerWeights (text: string) : (string * (unit -> Axis)) list =
    [ for part in Text.RegularExpressions.Regex.Split(text, ",(?=[^,]*=)") ->
          "--layer-weights",
          fun () ->
              match part.Split('=', 2) with
              | [| layer; values |] -> axis $"--layer-weights for {layer}" (LayerWeight layer) values
              | _ -> refuse $"--layer-weights is \"{text}\"; name each layer, as in work=0.5,home=2." ]

/// An axis for each flag that is given. A faulty flag becomes a mistake, so that all are reported together.
let apply (given: Map<string, string>) (experiment: Experiment) : Experiment =
    let add (current: Experiment) (flag: string, make: unit -> Axis) =
        match attempt make with
        | Ok axis -> Experiment.withAxis flag axis current
        | Error mistakes -> List.fold (fun faulty mistake -> Experiment.mistaken mistake faulty) current mistakes

    let ownDegrees = given.TryFind(flagOf Threshold) = Some "degree+1"

    [ "--network", (fun () -> networks given)
      yield! given.TryFind "--layer-weights" |> Option.toList |> List.collect layerWeights
      for flag, choices in named do
          for text in Option.toList (given.TryFind flag) do
              flag, (fun () -> [ for name in text.Split ',' -> [ Flags.choice flag choices name ] ])
      for parameter in numeric do
          match given.TryFind(flagOf parameter) with
          | Some text when not (ownDegrees && obj.ReferenceEquals(parameter, Threshold)) ->
              flagOf parameter, (fun () -> axis (flagOf parameter) parameter text)
          | _ -> () ]
    |> List.fold
        add
        (if ownDegrees then
             { experiment with
                 Start = scenario { threshold degreePlusOne } }
         else
             experiment)
