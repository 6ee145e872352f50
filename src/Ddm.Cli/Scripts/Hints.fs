/// Plain remedies for the compile errors that people new to F# meet first.
module internal Ddm.Cli.Hints

open System.Text.RegularExpressions
open Ddm

let private isKeywordOf (builder: System.Type) (word: string) : bool =
    builder.GetMethods()
    |> Seq.collect _.GetCustomAttributes(typeof<CustomOperationAttribute>, false)
    |> Seq.exists (fun keyword -> (keyword :?> CustomOperationAttribute).Name = word)

let private capitalised (word: string) : string =
    word.Substring(0, 1).ToUpperInvariant() + word.Substring 1

let private parameterNames () : string list =
    [ for parameter in modelParameters @ furtherParameters -> capitalised parameter.Naming.Word ]

/// The paper's symbols and the tables' columns, which are not words of the language.
let private forSymbol (name: string) (line: string) : string option =
    let letters =
        [ "N", "agents"
          "K", "degree"
          "T", "steps"
          "zeta", "sources"
          "ζ", "sources" ]

    let isNamed (naming: Naming) =
        [ naming.Column; naming.Symbol; naming.Word ]
        |> List.exists _.Equals(name, System.StringComparison.OrdinalIgnoreCase)

    modelParameters @ furtherParameters
    |> List.tryFind (_.Naming >> isNamed)
    |> Option.map _.Naming.Word
    |> Option.orElse (Map(letters).TryFind name)
    |> Option.map (fun word ->
        let parameter = capitalised word

        if Regex.IsMatch(line, $@"\b(sweep|set|Value)\s+{Regex.Escape name}\b") then
            $"The parameter's name is {parameter}, with a capital: sweep {parameter} [ … ]."
        elif not (isKeywordOf typeof<ScenarioBuilder> word) then
            $"Set it in a scenario, by its parameter: set {parameter} …"
        elif word = name then
            "The model's settings go in a scenario: start (scenario { noise 0.3 })."
        else
            $"The word for {name} is {word}, and it goes in a scenario: start (scenario {{ {word} … }}).")

[<Literal>]
let Assignment =
    "In F#, = compares and <- assigns, so this changes nothing. Write: me.State <- …, and `let mutable x = …` then x <- …"

/// A pattern for the compiler's message, one for the script's line, and the remedy, in which $1 is from the line.
let private slips () : (string * string * string) list =
    [ "Unexpected|Incomplete|directive", @"^[^""/]*#\s", "A comment starts with //, not with #."
      "",
      @"^\s*(?:import|from)\s+\w",
      "F# has no import. The language is at hand, and `open System.IO` opens a namespace."
      "", @"^\s*def\s+(\w+)", "A function is written: let $1 x = x + 1.0"
      "", @"\blambda\b[\w\s,]*:", "A function without a name is written: (fun run -> run.FinalPlus)"
      "'(unit|bool)'", @"\bme\.State\s*=\s", Assignment
      "", @"\b([\w.]+)\s*([-+*/])=\s*(.*\S)", "F# has no $2=. Write: $1 <- $1 $2 ($3)"
      "'=='|==", "==", "Two values are compared with one =, and with <> for Python's !=."
      "'(True|False)'", @"\b(?:True|False)\b", "Write true and false in lower case."
      "'print'", "", "To print, write: printfn $$\"the mean is {x}\""
      "is not defined|parenthesized",
      @"\b(range|arange|linspace)\s*\(",
      "A range is written [ 1 .. 8 ], or with its step [ 0.0 .. 0.1 .. 0.5 ], and includes its end."
      "quote|Unexpected|Incomplete|type parameter",
      @"^[^""]*(?<![\w'])'([^']{2,})'",
      "Text stands in double quotes: \"$1\"."
      "", @"^[^""]*[\s(\[]\.(\d+)", "A number needs a digit before its point: 0.$1"
      "TABs", "", "Indent with spaces, not with tabs."
      "",
      @"^(?!.*\blet\b)(?:.*[{;])?\s*(runs|seed|title|start|network|agents|degree|sources|commitment|threshold|decay|noise|bias|steps)\s*[=:]\s*([^;}]*[^;}\s])",
      "A keyword takes its value without = or a colon: $1 $2"
      "is not defined", @"^([a-z]\w*)\s*=[^=]", "A new name needs `let`: let $1 = …"
      "",
      @"\b(regular|smallWorld|scaleFree|twoBlocks|erdosRenyi|lattice|torus|normal|uniform|logNormal|repeated)\s*\(\s*([\w.-]+)\s*,\s*([\w.-]+)\s*\)",
      "Arguments are parted by spaces, and the whole call stands in parentheses: ($1 $2 $3)"
      @"\w \* \w|'\w \* '\w|tuple", @"\[[^;\]]*,[^;\]]*\]", "Items of a list are parted by semicolons: [ 1; 2; 3 ]."
      "All elements of a list must be", @"\d", "A list holds one kind of number: write [ 0.0; 0.5 ], not [ 0; 0.5 ]."
      @"Parameter<int> \* float list", "", "This parameter takes whole numbers."
      @"(?s)Metric list.*but here has type.*'Metric'",
      @"\b(\w+)\s+([A-Z]\w+)",
      "`$1` takes a list, even of one: $1 [ $2 ]"
      "not a function",
      @"\b(scenario|experiment\s+(\w+|""[^""]*""))\s*\{\s*(\w+\s*=|//|$)",
      "A keyword takes its value without =, as in: noise 0.3"
      "not a function",
      @"(?:^|[{;])\s*("
      + String.concat "|" (parameterNames ())
      + @")\s+([^;}]*[^;}\s])",
      "A parameter is given its value by `set`: set $1 $2"
      "method 'Sources'",
      @"\bsources\s+([\d.]+)",
      "Say whose sources they are: sources (plus $1), or sources (opposing $1) for both sides."
      "incorrect number of arguments.*Expected 1",
      @"^(?:.*[{;])?\s*(\w+)\s+([^;}]*[^;}\s])",
      "A value of several words needs parentheses: $1 ($2)"
      @"incorrect number of arguments|Successive arguments|used with \d+ arguments",
      "",
      "A value of several words needs parentheses: network (regular 100 4)."
      @"(?s):> (Ddm\.)?(Core\.)?Trait|'float' is not compatible with the type '(Ddm\.)?(Core\.)?Trait'",
      "",
      "A function's argument that goes to threshold, decay, noise or bias is taken for a trait. If it is a number, say so: fun (x: float) s -> …"
      @"(?s)'(Ddm\.)?(Core\.)?Trait'.*'float'|'float'.*'(Ddm\.)?(Core\.)?Trait'",
      "",
      "A number beside a trait, as in the branches of an `if`, is written: constant 5.0"
      @"(?s)'float'.*'int'|'int'.*'float'",
      "",
      "F# keeps whole numbers apart from others: write 4.0 where a fraction is allowed, and `float n` or `int x` to convert."
      "is implicitly ignored",
      "",
      "This line would have no effect; start it with its keyword, as in sources (opposing 0.3)." ]

let tryFind (message: string) (line: string) : string option =
    let slip =
        slips ()
        |> List.tryPick (fun (inMessage, inLine, remedy) ->
            match Regex.Match(line, inLine) with
            | found when found.Success && Regex.IsMatch(message, inMessage) -> Some(found.Result remedy)
            | _ -> None)

    match Regex.Match(message, @"^The value or constructor '(\w+)' is not defined") with
    | unknown when unknown.Success && isKeywordOf typeof<ExperimentBuilder> unknown.Groups[1].Value ->
        Some $"`{unknown.Groups[1].Value}` starts a line within experiment \"name\" {{ }}, outside any scenario."
    | unknown when unknown.Success -> forSymbol unknown.Groups[1].Value line |> Option.orElse slip
    | _ -> slip
