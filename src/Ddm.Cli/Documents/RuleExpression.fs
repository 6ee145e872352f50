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

/// A generic type of the core's, for a rule with this state.
let private forState (state: Type) (kind: Type) : Type =
    kind.GetGenericTypeDefinition().MakeGenericType state

let private inputsFor (state: Type) : (string * MethodInfo list) list =
    let get (owner: Type) (name: string) = owner.GetProperty(name).GetMethod

    [ for name in [ "State"; "Stance"; "Step"; "IsForced" ] do
          $"me.{name}", [ get (forState state typeof<Self<float>>) name ]
      "me.Normal()", [ typeof<Self>.GetMethod "Normal" ]
      "me.Random.NextDouble()", [ get typeof<Self> "Random"; typeof<Random>.GetMethod "NextDouble" ]
      for name in [ "Plus"; "Minus"; "Weight"; "Count"; "Broadcast" ] do
          $"heard.{name}", [ get (forState state typeof<Heard<float>>) name ]
      for name in [ "State"; "Stance"; "Weight"; "IsMuted"; "IsForced" ] do
          $"other.{name}", [ get (forState state typeof<Core.Neighbour<float>>) name ] ]

/// The members of `me`, of `heard`, and of each `other` in a sum.
let inputs: (string * MethodInfo list) list = inputsFor typeof<float>

/// A longer tuple would hold another.
let private mostParts: int = 7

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
          "heard.Sum", [ "term" ]
          "me.State", [ "part" ]
          "other.State", [ "part" ]
          "where", [ "condition"; "then"; "otherwise" ] ]

[<RequireQualifiedAccess>]
type private Part =
    | Start
    | Step
    | Reading

/// One function of a rule. A `let` or a draw is written out when it is read, and any other term when it is used.
type private Body(il: ILGenerator, part: Part, state: Type, setting: Entry -> Phrase * FieldInfo) =
    let inputs, heardType = inputsFor state, forState state typeof<Heard<float>>
    let parts = state.GenericTypeArguments.Length
    let isStep = (part = Part.Step)
    let lines, names = List<string>(), Dictionary<string, Term>()
    let mutable count = 0

    let allEars = "heard", (fun () -> il.Emit OpCodes.Ldarg_2)

    /// What `heard` stands for in the term that is being read: its F#, and how to load it.
    let mutable ears = allEars

    let other = lazy (il.DeclareLocal(forState state typeof<Core.Neighbour<float>>))

    /// Where `other` was read, if no sum has taken it up yet.
    let mutable unsummed: Entry option = None

    /// The names of terms that read `other`, with their sizes. They are written out wherever they are used.
    let ofOthers = Dictionary<string, int>()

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
        let isHeard, isOther = name.StartsWith "heard", name.StartsWith "other"
        unsummed <- if isOther then Some entry else unsummed

        if not isStep && (isHeard || isOther || name = "me.State") then
            Entry.refuse entry "an agent has no state and has heard nothing at the start; use these only in the step."

        let heard, load = ears
        let code = name.Replace("heard", heard)

        let read =
            term (List.last calls).ReturnType (if name.EndsWith ".Stance" then 1.0 else infinity) code (fun () ->
                if isHeard then load ()
                elif isOther then il.Emit(OpCodes.Ldloca, other.Value)
                else il.Emit OpCodes.Ldarg_1

                for method in calls do
                    il.Emit((if isOther then OpCodes.Call else OpCodes.Callvirt), method))

        // Every agent draws, whichever way it then goes.
        if name.EndsWith ')' then bind read else read

    let countIn (entry: Entry) (terms: int) : unit =
        count <- count + terms

        if count > mostTerms then
            Entry.refuse entry $"the rule has more than {mostTerms} terms; shorten it, or write it in a script."

    /// The agent's state or a neighbour's, or one of its parts.
    let stateOf (entry: Entry) (name: string) (place: Entry option) : Term =
        let whole =
            if part = Part.Reading then
                term state nan "state" (after [] [ OpCodes.Ldarg_1 ])
            else
                input entry name (Map inputs).[name]

        match place |> Option.map Entry.number with
        | None when parts = 0 -> whole
        | Some index when List.contains index (List.init parts float) ->
            let pattern =
                String.concat ", " [ for each in 0 .. parts - 1 -> if each = int index then "x" else "_" ]

            term typeof<float> nan $"({whole.Code} |> fun (struct ({pattern})) -> x)" (fun () ->
                whole.Emit()
                il.Emit(OpCodes.Ldfld, state.GetField $"Item{int index + 1}"))
        | _ when parts = 0 ->
            Entry.refuse entry "the state is one number; for several, give `start` a list as its state."
        | _ ->
            Entry.refuse entry $"the state has {parts} numbers; take one by its place from 0, as in {{\"{name}\": 0}}."

    /// Its loop is written at once, so that it is never within another.
    let sum (heard: string, load: unit -> unit) (each: Term) : Term =
        let enumerate = heardType.GetMethod "GetEnumerator"

        term typeof<float> nan $"({heard} |> Seq.sumBy (fun other -> {bare each}))" (fun () ->
            let ties, total =
                il.DeclareLocal enumerate.ReturnType, il.DeclareLocal typeof<float>

            let head, over = il.DefineLabel(), il.DefineLabel()
            load ()
            il.Emit(OpCodes.Callvirt, enumerate)
            il.Emit(OpCodes.Stloc, ties)
            il.MarkLabel head
            il.Emit(OpCodes.Ldloc, ties)
            il.Emit(OpCodes.Callvirt, typeof<Collections.IEnumerator>.GetMethod "MoveNext")
            il.Emit(OpCodes.Brfalse, over)
            il.Emit(OpCodes.Ldloc, ties)
            il.Emit(OpCodes.Callvirt, enumerate.ReturnType.GetMethod "get_Current")
            il.Emit(OpCodes.Stloc, other.Value)
            il.Emit(OpCodes.Ldloc, total)
            after [ each ] [ OpCodes.Add ] ()
            il.Emit(OpCodes.Stloc, total)
            il.Emit(OpCodes.Br, head)
            il.MarkLabel over
            il.Emit(OpCodes.Ldloc, total))
        |> bind

    member private this.Read(entry: Entry) : Term =
        countIn entry 1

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
            | name, None when ofOthers.ContainsKey name ->
                countIn entry ofOthers[name]
                unsummed <- Some entry
                names[name]
            | name, None when names.ContainsKey name -> names[name]
            | "me.State", place -> stateOf entry "me.State" place
            | name, _ when
                part = Part.Reading
                && (name = "me" || name = "heard.Sum" || List.exists (fst >> (=) name) inputs)
                ->
                Entry.refuse entry "a reading follows from the agent's state alone; keep what it needs in the state."
            | "other.State", place -> stateOf entry "other.State" place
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
                    il.Emit(OpCodes.Callvirt, heardType.GetMethod "For"))
            | "heard.On" as name, given ->
                let operands, outer = Entry.arguments name operations[name] given entry, ears
                let layer = Entry.text operands.Head

                ears <-
                    $"(heard.On {(Phrase.ofText layer).Code})",
                    fun () ->
                        il.Emit OpCodes.Ldarg_2
                        il.Emit(OpCodes.Ldstr, layer)
                        il.Emit(OpCodes.Callvirt, heardType.GetMethod "On")

                let within = this.Read operands[1]
                ears <- outer
                within
            | "heard.Sum", Some given ->
                if not isStep then
                    Entry.refuse entry "an agent has heard nothing at the start; use `heard.Sum` only in the step."

                let outer, before = ears, unsummed
                ears <- allEars
                let each = real (this.Read given)
                ears <- outer
                unsummed <- before
                sum outer each
            | name, given when operations.ContainsKey name ->
                Entry.arguments name operations[name] given entry
                |> List.map this.Read
                |> apply name
            | name, _ -> Entry.unknown "an operation of a rule" operations.Keys name entry

    member private this.ReadOwn(entry: Entry) : Term =
        let read = this.Read entry

        for place in Option.toList unsummed do
            Entry.refuse place "`other` is each neighbour in turn; use it only within `heard.Sum`."

        read

    member private this.ReadState(entry: Entry) : Term =
        if parts = 0 && part = Part.Step && entry.Json.ValueKind = JsonValueKind.Array then
            Entry.refuse entry "a state of several numbers needs a `start` that gives as many."
        elif parts = 0 || part = Part.Reading then
            real (this.ReadOwn entry)
        elif
            entry.Json.ValueKind <> JsonValueKind.Array
            || entry.Json.GetArrayLength() <> parts
        then
            Entry.refuse entry $"the first state has {parts} numbers, so this must be a list of {parts} terms."
        else
            let items = Entry.items "" entry |> List.map (this.ReadOwn >> real)

            term state nan $"""(struct ({String.concat ", " (List.map _.Code items)}))""" (fun () ->
                after items [] ()
                il.Emit(OpCodes.Newobj, state.GetConstructor state.GenericTypeArguments))

    /// Writes the function's instructions, and gives its F#.
    member this.Write(fields: Map<string, Entry>) : string =
        for name, entry in named "let" fields do
            let before = count
            let read = this.Read entry

            if unsummed.IsSome then
                ofOthers[name] <- count - before

            names[name] <-
                if entry.Json.ValueKind = JsonValueKind.String || unsummed.IsSome then
                    read
                else
                    bind read

            unsummed <- None

        for name, entry in named "counts" fields do
            let holds, over = truth (this.ReadOwn entry), il.DefineLabel()
            lines.Add $"if {holds.Code} then me.Count {(Phrase.ofText name).Code}"
            holds.Emit()
            il.Emit(OpCodes.Brfalse, over)
            il.Emit OpCodes.Ldarg_1
            il.Emit(OpCodes.Ldstr, name)
            il.Emit(OpCodes.Callvirt, typeof<Self>.GetMethod("Count", [| typeof<string> |]))
            il.MarkLabel over

        let next =
            fields.TryFind(if part = Part.Reading then "value" else "state")
            |> Option.map this.ReadState

        let result = if isStep then this.ReadOwn fields["stance"] else next.Value

        if isStep && result.Type = typeof<float> then
            Entry.refuse
                fields["stance"]
                "a stance must be -1, 0 or 1, and this may be a fraction; use `sign` or `where`."

        // The stance reads the old state.
        let result = if isStep then bind (widen typeof<int> result) else result

        for next in Option.toList next do
            if isStep then
                lines.Add $"me.State <- {bare next}"
                il.Emit OpCodes.Ldarg_1
                next.Emit()
                il.Emit(OpCodes.Callvirt, (forState state typeof<Self<float>>).GetProperty("State").SetMethod)

        after [ result ] [ OpCodes.Ret ] ()

        let body =
            String.concat "" [ for line in [ yield! lines; bare result ] -> "\n        " + line ]

        match part with
        | Part.Start -> $"(fun me ->{body})"
        | Part.Step -> $"(fun me heard ->{body})"
        | Part.Reading when parts = 0 -> $"(fun (state: float) ->{body})"
        | Part.Reading -> $"""(fun (state: struct ({String.concat " * " (List.replicate parts "float")})) ->{body})"""

/// Makes the rule, for a type of state that only the document tells.
type private Typed =
    static member Rule<'State>
        (name: string, start: Delegate option, step: Delegate, reads: Core.AgentSetting list)
        : Dynamics =
        match start with
        | None -> Core.Dynamics.Custom(name, unbox<Func<Self<float>, Heard<float>, int>> step, reads)
        | Some first -> Core.Dynamics.Custom<'State>(name, unbox first, unbox step, reads)

    static member Reading<'State>(own: Dynamics, name: string, labels: string list option, read: Delegate) : Dynamics =
        let value = unbox<Func<'State, float>> read

        match labels with
        | None -> own.WithReading(name, value)
        | Some all ->
            let labelAt (place: float) =
                defaultArg (List.tryItem (int place) all) "none of them"

            withLabel name all (fun state -> labelAt (value.Invoke state)) own

let private typed (state: Type) (method: string) (arguments: obj list) : Dynamics =
    typeof<Typed>
        .GetMethod(method, BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic)
        .MakeGenericMethod(state)
        .Invoke(null, BindingFlags.DoNotWrapExceptions, null, Array.ofList arguments, null)
    |> unbox

/// One number, unless the first state is a list.
let private stateType (start: Map<string, Entry> option) : Type =
    match start |> Option.map (Map.find "state") with
    | Some first when first.Json.ValueKind = JsonValueKind.Array ->
        let parts = first.Json.GetArrayLength()

        if parts < 2 || parts > mostParts then
            Entry.refuse first $"a state is one term, or a list of 2 to {mostParts}."

        Reflection.FSharpType.MakeStructTupleType(Array.create parts typeof<float>)
    | _ -> typeof<float>

/// `readSetting` reads a parameter.
let read (readSetting: Entry -> Phrase) (entry: Entry) : Phrase =
    let fields =
        Entry.record 2 [ "name"; "stance"; "state"; "let"; "start"; "readings"; "counts" ] entry

    let name = Entry.text fields["name"]
    let first = fields.TryFind "start" |> Option.map (Entry.record 1 [ "state"; "let" ])
    let state = stateType first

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

        Body(il, part, state, setting).Write body

    let step =
        write
            Part.Step
            "Step"
            typeof<int>
            (Array.map (forState state) [| typeof<Self<float>>; typeof<Heard<float>> |])
            fields

    let start = first |> Option.map (write Part.Start "Start" state [| typeof<Self> |])

    let readings =
        [ for index, (name, given) in List.indexed (named "readings" fields) do
              let body, method =
                  Entry.record 1 [ "value"; "let"; "labels" ] given, $"Reading{index}"

              let labels =
                  body.TryFind "labels"
                  |> Option.map (Entry.items "a list" >> List.map Entry.text)

              name, given, labels, method, write Part.Reading method typeof<float> [| state |] body ]

    let made = Activator.CreateInstance(rule.CreateType())

    for _, value, field in settings do
        made.GetType().GetField(field.Name).SetValue(made, value)

    let method (called: string) : Delegate =
        let found = made.GetType().GetMethod called

        let types =
            [| yield! found.GetParameters() |> Array.map _.ParameterType
               found.ReturnType |]

        found.CreateDelegate(Linq.Expressions.Expression.GetFuncType types, made)

    let reads = [ for _, value, _ in settings -> value ]

    let head =
        $"{(Phrase.ofText name).Code} {Phrase.listed [ for phrase, _, _ in settings -> phrase ]}"

    let plain =
        typed state "Rule" [ name; start |> Option.map (fun _ -> method "Start"); method "Step"; reads ],
        match start with
        | None -> $"rule {head} {step}"
        | Some starting -> $"ruleFrom {head} {starting} {step}"

    let addReading (own: Dynamics, code: string) (name: string, given: Entry, labels, called: string, body: string) =
        let quoted = (Phrase.ofText name).Code

        Entry.blaming given (fun () -> typed state "Reading" [ own; name; labels; method called ]),
        match labels with
        | None -> $"{code}\n    |> withReading {quoted} {body}"
        | Some(all: string list) ->
            let listed = Phrase.listed (List.map Phrase.ofText all)
            $"{code}\n    |> withLabel {quoted} {listed} ({body} >> fun place -> List.item (int place) {listed})"

    let addCount (own: Dynamics, code: string) (name: string, given: Entry) =
        Entry.blaming given (fun () -> withCount name own), $"{code}\n    |> withCount {(Phrase.ofText name).Code}"

    let own, code =
        List.fold addCount (List.fold addReading plain readings) (named "counts" fields)

    Phrase.atom code own
