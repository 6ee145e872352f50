/// Reads a rule that is written as expressions. Each becomes both F# and the instructions that this F# compiles to, so
/// that engines, fits and fingerprints take it as they take a script's rule. It can hold nothing but what is listed here.
module internal Ddm.Cli.RuleExpression

open System
open System.Collections.Generic
open System.Reflection
open System.Reflection.Emit
open System.Text.Json
open Ddm

[<NoEquality; NoComparison>]
type private Term =
    {
        /// bool, int or float.
        Type: Type
        /// The greatest size that it can have.
        Most: float
        Code: string
        Constant: float option
        Emit: unit -> unit
    }

/// Arithmetic on whole numbers stays whole up to this size, and so cannot overflow.
let private mostWhole: float = 1e6

let private mostTerms: int = 2000

/// The members of an optional field.
let private named (field: string) (fields: Map<string, Entry>) : (string * Entry) list =
    fields.TryFind field
    |> Option.toList
    |> List.collect (Entry.fields "an object of names")

/// The members of `me` and `heard`.
let inputs: (string * MethodInfo list) list =
    let get (owner: Type) (name: string) = owner.GetProperty(name).GetMethod

    [ for name in [ "State"; "Stance"; "Step"; "IsForced" ] do
          $"me.{name}", [ get typeof<Self<float>> name ]
      "me.Normal()", [ typeof<Self>.GetMethod "Normal" ]
      "me.Random.NextDouble()", [ get typeof<Self> "Random"; typeof<Random>.GetMethod "NextDouble" ]
      for name in [ "Plus"; "Minus"; "Weight"; "Count" ] do
          $"heard.{name}", [ get typeof<Heard<float>> name ] ]

/// F#'s names, each with its method of `Math`.
let private ofOneNumber: Map<string, string> =
    Map
        [ for name in [ "Sqrt"; "Exp"; "Log"; "Tanh"; "Sin"; "Cos"; "Floor" ] do
              name.ToLowerInvariant(), name
          "ceil", "Ceiling" ]

let private arithmetic: Map<string, OpCode> =
    Map [ "+", OpCodes.Add; "-", OpCodes.Sub; "*", OpCodes.Mul; "/", OpCodes.Div ]

let private comparisons: Map<string, OpCode list> =
    let negated (code: OpCode) = [ code; OpCodes.Ldc_I4_0; OpCodes.Ceq ]

    Map
        [ "<", [ OpCodes.Clt ]
          ">", [ OpCodes.Cgt ]
          "=", [ OpCodes.Ceq ]
          "<=", negated OpCodes.Cgt_Un
          ">=", negated OpCodes.Clt_Un
          "<>", negated OpCodes.Ceq ]

/// Each with the names of its operands.
let operations: Map<string, string list> =
    Map
        [ for name in [ "negate"; "abs"; "sign"; "not"; yield! ofOneNumber.Keys ] do
              name, [ "x" ]
          for name in
              [ "min"
                "max"
                "**"
                "&&"
                "||"
                yield! arithmetic.Keys
                yield! comparisons.Keys ] do
              name, [ "x"; "y" ]
          "heard.For", [ "stance" ]
          "heard.On", [ "layer"; "x" ]
          "where", [ "condition"; "then"; "otherwise" ] ]

[<RequireQualifiedAccess>]
type private Part =
    | Start
    | Step
    | Reading

/// One function of a rule. A `let` or a draw is written out when it is read, and any other term when it is used.
type private Body(il: ILGenerator, part: Part, setting: Entry -> Phrase * FieldInfo) =
    let isStep = (part = Part.Step)
    let lines, names = List<string>(), Dictionary<string, Term>()
    let mutable count = 0

    /// What `heard` stands for in the term that is being read: its F#, and how to load it.
    let mutable ears = "heard", (fun () -> il.Emit OpCodes.Ldarg_2)

    let term (kind: Type) (most: float) (code: string) (emit: unit -> unit) : Term =
        { Type = kind
          Most =
            (if kind = typeof<bool> then 1.0
             elif kind = typeof<float> then infinity
             else most)
          Code = code
          Constant = None
          Emit = emit }

    let after (operands: Term list) (codes: OpCode list) () : unit =
        operands |> List.iter _.Emit()
        codes |> List.iter il.Emit

    let constant (kind: Type) (value: float) : Term =
        let made =
            if kind = typeof<int> then
                term kind (abs value) (Phrase.atom $"{int value}" value).Atom (fun () ->
                    il.Emit(OpCodes.Ldc_I4, int value))
            else
                term kind nan (Phrase.ofNumber value).Atom (fun () -> il.Emit(OpCodes.Ldc_R8, value))

        { made with Constant = Some value }

    let choose (condition: Term) (yes: Term) (no: Term) : Term =
        term yes.Type (max yes.Most no.Most) $"(if {condition.Code} then {yes.Code} else {no.Code})" (fun () ->
            let otherwise, finish = il.DefineLabel(), il.DefineLabel()
            condition.Emit()
            il.Emit(OpCodes.Brfalse, otherwise)
            yes.Emit()
            il.Emit(OpCodes.Br, finish)
            il.MarkLabel otherwise
            no.Emit()
            il.MarkLabel finish)

    /// As an int or a float. True counts as 1.
    let widen (kind: Type) (x: Term) : Term =
        match x.Constant with
        | _ when x.Type = kind -> x
        | Some value -> constant kind value
        | None when x.Type = typeof<bool> -> choose x (constant kind 1.0) (constant kind 0.0)
        | None -> term kind nan $"(float {x.Code})" (after [ x ] [ OpCodes.Conv_R8 ])

    let real: Term -> Term = widen typeof<float>

    let compare (name: string) (x: Term) (y: Term) : Term =
        term typeof<bool> 1.0 $"({(real x).Code} {name} {(real y).Code})" (after [ real x; real y ] comparisons[name])

    let truth (x: Term) : Term =
        if x.Type = typeof<bool> then
            x
        else
            compare "<>" x (constant typeof<float> 0.0)

    let typeFor (most: float) : Type =
        if most <= mostWhole then typeof<int> else typeof<float>

    let call (kind: Type) (most: float) (name: string) (method: string) (operands: Term list) : Term =
        let method = typeof<Math>.GetMethod(method, [| for _ in operands -> kind |])
        let operands = List.map (widen kind) operands

        term method.ReturnType most $"""({name} {String.concat " " (List.map _.Code operands)})""" (fun () ->
            after operands [] ()
            il.Emit(OpCodes.Call, method))

    let apply (name: string) (operands: Term list) : Term =
        let x, y = operands.Head, List.last operands
        let larger = max x.Most y.Most

        let fixedTruth (code: OpCode) =
            term typeof<bool> 1.0 "" (after [] [ code ])

        let logical (yes: Term) (no: Term) =
            { choose (truth x) yes no with
                Code = $"({(truth x).Code} {name} {(truth y).Code})" }

        match name with
        | "where" ->
            let kind = typeFor (max operands[1].Most y.Most)
            choose (truth x) (widen kind operands[1]) (widen kind y)
        | "&&" -> logical (truth y) (fixedTruth OpCodes.Ldc_I4_0)
        | "||" -> logical (fixedTruth OpCodes.Ldc_I4_1) (truth y)
        | "not" -> term typeof<bool> 1.0 $"(not {(truth x).Code})" (after [ truth x ] [ OpCodes.Ldc_I4_0; OpCodes.Ceq ])
        | "negate" ->
            let x = widen (typeFor x.Most) x
            term x.Type x.Most $"(-{x.Code})" (after [ x ] [ OpCodes.Neg ])
        | "sign" -> call typeof<float> 1.0 name "Sign" operands
        | "abs" -> call (typeFor larger) larger name "Abs" operands
        | "min" -> call (typeFor larger) larger name "Min" operands
        | "max" -> call (typeFor larger) larger name "Max" operands
        | "**" ->
            { call typeof<float> nan name "Pow" operands with
                Code = $"({(real x).Code} ** {(real y).Code})" }
        | _ when comparisons.ContainsKey name -> compare name x y
        | _ when arithmetic.ContainsKey name ->
            let most =
                if name = "/" then infinity
                elif name = "*" then x.Most * y.Most
                else x.Most + y.Most

            let x, y = widen (typeFor (max larger most)) x, widen (typeFor (max larger most)) y
            term x.Type most $"({x.Code} {name} {y.Code})" (after [ x; y ] [ arithmetic[name] ])
        | _ -> call typeof<float> nan name ofOneNumber[name] operands

    let bare (x: Term) : string =
        if x.Code.StartsWith '(' && x.Code.EndsWith ')' then
            x.Code[1 .. x.Code.Length - 2]
        else
            x.Code

    let bind (x: Term) : Term =
        let name, local = $"x{lines.Count + 1}", il.DeclareLocal x.Type
        lines.Add $"let {name} = {bare x}"
        x.Emit()
        il.Emit(OpCodes.Stloc, local)
        term x.Type x.Most name (fun () -> il.Emit(OpCodes.Ldloc, local))

    let input (entry: Entry) (name: string) (calls: MethodInfo list) : Term =
        let isHeard = name.StartsWith "heard"

        if not isStep && (isHeard || name = "me.State") then
            Entry.refuse entry "an agent has no state and has heard nothing at the start; use these only in the step."

        let heard, load = ears
        let code = name.Replace("heard", heard)

        let read =
            term (List.last calls).ReturnType (if name = "me.Stance" then 1.0 else infinity) code (fun () ->
                if isHeard then load () else il.Emit OpCodes.Ldarg_1
                calls |> List.iter (fun method -> il.Emit(OpCodes.Callvirt, method)))

        // Every agent draws, whichever way it then goes.
        if name.EndsWith ')' then bind read else read

    member private this.Read(entry: Entry) : Term =
        count <- count + 1

        if count > mostTerms then
            Entry.refuse entry $"the rule has more than {mostTerms} terms; shorten it, or write it in a script."

        if entry.Json.ValueKind = JsonValueKind.Number then
            let value = Entry.number entry

            constant
                (if Double.IsInteger value then
                     typeFor (abs value)
                 else
                     typeof<float>)
                value
        else
            match Entry.word "a number, a name or an operation" entry with
            | ("infinity" | "-infinity"), None -> constant typeof<float> (Entry.number entry)
            | name, None when names.ContainsKey name -> names[name]
            | "me.State", None when part = Part.Reading -> term typeof<float> nan "state" (after [] [ OpCodes.Ldarg_1 ])
            | name, _ when part = Part.Reading && (name = "me" || List.exists (fst >> (=) name) inputs) ->
                Entry.refuse entry "a reading follows from the agent's state alone; keep what it needs in the state."
            | name, None ->
                match List.tryFind (fst >> (=) name) inputs with
                | Some(_, calls) -> input entry name calls
                | None -> Entry.unknown "known here" [ yield! List.map fst inputs; yield! names.Keys ] name entry
            | "me", Some given ->
                let phrase, field = setting given

                term typeof<float> nan $"(me[{phrase.Code}])" (fun () ->
                    after [] [ OpCodes.Ldarg_1; OpCodes.Ldarg_0 ] ()
                    il.Emit(OpCodes.Ldfld, field)
                    il.Emit(OpCodes.Callvirt, typeof<Self>.GetMethod "get_Item"))
            | "heard.For", Some given ->
                let stance, (heard, load) = this.Read given, ears

                if not isStep || stance.Type <> typeof<int> then
                    Entry.refuse entry "`heard.For` takes a stance, such as 3, and only in the step."

                term typeof<float> nan $"({heard}.For {stance.Code})" (fun () ->
                    load ()
                    stance.Emit()
                    il.Emit(OpCodes.Callvirt, typeof<Heard<float>>.GetMethod "For"))
            | "heard.On" as name, given ->
                let operands, outer = Entry.arguments name operations[name] given entry, ears
                let layer = Entry.text operands.Head

                ears <-
                    $"(heard.On {(Phrase.ofText layer).Code})",
                    fun () ->
                        il.Emit OpCodes.Ldarg_2
                        il.Emit(OpCodes.Ldstr, layer)
                        il.Emit(OpCodes.Callvirt, typeof<Heard<float>>.GetMethod "On")

                let within = this.Read operands[1]
                ears <- outer
                within
            | name, given when operations.ContainsKey name ->
                Entry.arguments name operations[name] given entry
                |> List.map this.Read
                |> apply name
            | name, _ -> Entry.unknown "an operation of a rule" operations.Keys name entry

    /// Writes the function's instructions, and gives its F#.
    member this.Write(fields: Map<string, Entry>) : string =
        for name, entry in named "let" fields do
            let read = this.Read entry

            names[name] <-
                if entry.Json.ValueKind = JsonValueKind.String then
                    read
                else
                    bind read

        for name, entry in named "counts" fields do
            let holds, over = truth (this.Read entry), il.DefineLabel()
            lines.Add $"if {holds.Code} then me.Count {(Phrase.ofText name).Code}"
            holds.Emit()
            il.Emit(OpCodes.Brfalse, over)
            il.Emit OpCodes.Ldarg_1
            il.Emit(OpCodes.Ldstr, name)
            il.Emit(OpCodes.Callvirt, typeof<Self>.GetMethod("Count", [| typeof<string> |]))
            il.MarkLabel over

        let state =
            fields.TryFind(if part = Part.Reading then "value" else "state")
            |> Option.map (this.Read >> real)

        let result = if isStep then this.Read fields["stance"] else state.Value

        if isStep && result.Type = typeof<float> then
            Entry.refuse
                fields["stance"]
                "a stance must be -1, 0 or 1, and this may be a fraction; use `sign` or `where`."

        // The stance reads the old state.
        let result = if isStep then bind (widen typeof<int> result) else result

        for next in Option.toList state do
            if isStep then
                lines.Add $"me.State <- {bare next}"
                il.Emit OpCodes.Ldarg_1
                next.Emit()
                il.Emit(OpCodes.Callvirt, typeof<Self<float>>.GetProperty("State").SetMethod)

        after [ result ] [ OpCodes.Ret ] ()

        let body =
            String.concat "" [ for line in [ yield! lines; bare result ] -> "\n        " + line ]

        match part with
        | Part.Start -> $"(fun me ->{body})"
        | Part.Step -> $"(fun me heard ->{body})"
        | Part.Reading -> $"(fun (state: float) ->{body})"

/// `readSetting` reads a parameter.
let read (readSetting: Entry -> Phrase) (entry: Entry) : Phrase =
    let fields =
        Entry.record 2 [ "name"; "stance"; "state"; "let"; "start"; "readings"; "counts" ] entry

    let name = Entry.text fields["name"]

    let assembly =
        AssemblyBuilder.DefineDynamicAssembly(AssemblyName "Rule", AssemblyBuilderAccess.RunAndCollect)

    let rule =
        assembly.DefineDynamicModule("Rule").DefineType("Rule", TypeAttributes.Public)

    let settings = List<Phrase * Core.AgentSetting * FieldInfo>()

    let setting (given: Entry) : Phrase * FieldInfo =
        let phrase = readSetting given

        if not (settings.Exists(fun (known, _, _) -> known.Code = phrase.Code)) then
            let field =
                rule.DefineField($"Setting{settings.Count}", typeof<Core.AgentSetting>, FieldAttributes.Public)

            settings.Add((phrase, Entry.blaming given (fun () -> Parameter.settingOf (unbox phrase.Value)), field))

        let _, _, field = settings.Find(fun (known, _, _) -> known.Code = phrase.Code)
        phrase, field

    let write (part: Part) (method: string) (result: Type) (takes: Type[]) (body: Map<string, Entry>) : string =
        let il =
            rule.DefineMethod(method, MethodAttributes.Public, result, takes).GetILGenerator()

        Body(il, part, setting).Write body

    let step =
        write Part.Step "Step" typeof<int> [| typeof<Self<float>>; typeof<Heard<float>> |] fields

    let start =
        fields.TryFind "start"
        |> Option.map (
            Entry.record 1 [ "state"; "let" ]
            >> write Part.Start "Start" typeof<float> [| typeof<Self> |]
        )

    let readings =
        [ for index, (name, given) in List.indexed (named "readings" fields) do
              let body, method =
                  Entry.record 1 [ "value"; "let"; "labels" ] given, $"Reading{index}"

              let labels =
                  body.TryFind "labels"
                  |> Option.map (Entry.items "a list" >> List.map Entry.text)

              name, given, labels, method, write Part.Reading method typeof<float> [| typeof<float> |] body ]

    let made = Activator.CreateInstance(rule.CreateType())

    for _, value, field in settings do
        made.GetType().GetField(field.Name).SetValue(made, value)

    let method (called: string) : MethodInfo = made.GetType().GetMethod called

    let stepping =
        (method "Step").CreateDelegate<Func<Self<float>, Heard<float>, int>> made

    let reads = [ for _, value, _ in settings -> value ]

    let head =
        $"{(Phrase.ofText name).Code} {Phrase.listed [ for phrase, _, _ in settings -> phrase ]}"

    let plain =
        match start with
        | None -> Core.Dynamics.Custom(name, stepping, reads), $"rule {head} {step}"
        | Some first ->
            Core.Dynamics.Custom<float>(name, (method "Start").CreateDelegate<Func<Self, float>> made, stepping, reads),
            $"ruleFrom {head} {first} {step}"

    let addReading (own: Dynamics, code: string) (name: string, given: Entry, labels, called: string, body: string) =
        let value, quoted =
            (method called).CreateDelegate<Func<float, float>> made, (Phrase.ofText name).Code

        Entry.blaming given (fun () ->
            match labels with
            | None -> own.WithReading(name, value), $"{code}\n    |> withReading {quoted} {body}"
            | Some(all: string list) ->
                let listed = Phrase.listed (List.map Phrase.ofText all)

                let labelAt (place: float) =
                    defaultArg (List.tryItem (int place) all) "none of them"

                withLabel name all (fun state -> labelAt (value.Invoke state)) own,
                $"{code}\n    |> withLabel {quoted} {listed} ({body} >> fun place -> List.item (int place) {listed})")

    let addCount (own: Dynamics, code: string) (name: string, given: Entry) =
        Entry.blaming given (fun () -> withCount name own), $"{code}\n    |> withCount {(Phrase.ofText name).Code}"

    let own, code =
        List.fold addCount (List.fold addReading plain readings) (named "counts" fields)

    Phrase.atom code own
