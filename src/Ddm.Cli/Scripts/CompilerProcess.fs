/// The far end of `Compiler`. It runs within the SDK's `fsc`, in place of its `Main`, and so has that compiler's own
/// libraries and can load its type providers. It answers requests until its input ends.
module internal Ddm.Cli.CompilerProcess

open System
open System.IO
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open Ddm

[<Literal>]
let HookVariable = "DOTNET_STARTUP_HOOKS"

/// Requests and answers are rows of text.
let send (stream: Stream) (rows: string list list) : unit =
    use bytes = new MemoryStream()
    use writer = new BinaryWriter(bytes)
    writer.Write rows.Length

    for row in rows do
        writer.Write row.Length

        for text in row do
            writer.Write text

    bytes.WriteTo stream
    stream.Flush()

let receive (stream: Stream) : string list list =
    use reader = new BinaryReader(stream, Text.Encoding.UTF8, leaveOpen = true)
    List.init (reader.ReadInt32()) (fun _ -> List.init (reader.ReadInt32()) (fun _ -> reader.ReadString()))

/// For each line: the lexer's state at its start, and then each token's name and text.
let private tokens (lines: string list) : string list list =
    let lexer =
        LateBound.create
            (LateBound.compilerType "Tokenization.FSharpSourceTokenizer")
            [ "conditionalDefines", [ "INTERACTIVE" ]; "fileName", Some "script.fsx" ]

    let initial =
        LateBound.call (LateBound.compilerType "Tokenization.FSharpTokenizerLexState") "get_Initial" []

    let read (start: obj) (line: string) =
        let scanner = LateBound.call lexer "CreateLineTokenizer" [ "lineText", line ]
        let scan = scanner.GetType().GetMethod "ScanToken"

        let found =
            ResizeArray
                [ string<obj> (LateBound.call (scanner.GetType()) "ColorStateOfLexState" [ "lexState", start ]) ]

        let mutable step = scan.Invoke(scanner, [| start |])

        while not (isNull (LateBound.get "Item1" step: obj)) do
            let token: obj = LateBound.get "Value" (LateBound.get "Item1" step)

            let left, right =
                LateBound.get "LeftColumn" token, LateBound.get "RightColumn" token

            found.AddRange [ LateBound.get "TokenName" token; line[left..right] ]
            step <- scan.Invoke(scanner, [| LateBound.get "Item2" step |])

        List.ofSeq found, LateBound.get "Item2" step

    fst (List.mapFold read initial lines)

/// Through the package manager of `dotnet fsi`. Three rows: its complaints, the assemblies and the packages' folders.
let private restore (script: string) (scratch: string) (directives: string list list) : string list list =
    let manager =
        LateBound.create
            (LateBound.typeIn "FSharp.DependencyManager.Nuget" "FSharp.DependencyManager.Nuget.FSharpDependencyManager")
            [ "outputDirectory", Some scratch; "useResultsCache", false ]

    let result =
        LateBound.call
            manager
            "ResolveDependencies"
            [ "scriptDirectory", Environment.CurrentDirectory
              "scriptName", script
              "scriptExt", ".fsx"
              "packageManagerTextLines", [ for directive in directives -> directive[0], directive[1] ]
              "targetFrameworkMoniker", $"net{Environment.Version.Major}.0"
              "runtimeIdentifier", RuntimeInformation.RuntimeIdentifier
              "timeout", -1 ]

    let texts (name: string) : string list =
        List.ofSeq (LateBound.get name result: string seq)

    if LateBound.get "Success" result then
        [ []; texts "Resolutions"; texts "Roots" ]
    else
        [ "" :: texts "StdOut" @ texts "StdError"; []; [] ]

/// A row for each diagnostic.
let private compile (checker: obj) (options: string list) : string list list =
    LateBound.call checker "Compile" [ "argv", Array.ofList ("fsc" :: options) ]
    |> LateBound.await
    |> LateBound.get "Item1"
    |> LateBound.items
    |> List.map (fun diagnostic ->
        [ for name in
              [ "Severity"
                "ErrorNumber"
                "FileName"
                "StartLine"
                "StartColumn"
                "EndLine"
                "Message" ] -> (LateBound.get name diagnostic: obj).ToString() ])

/// An answer's first row is empty, or holds what went wrong.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let serve () : unit =
    use requests = new BufferedStream(Console.OpenStandardInput())
    use answers = Console.OpenStandardOutput()
    let checker = lazy (LateBound.checker ())
    // A type provider may print, and the package manager starts `dotnet` again.
    Console.SetOut TextWriter.Null
    Environment.SetEnvironmentVariable(HookVariable, null)

    let answer (request: string list list) =
        match request with
        | [ [ "tokens" ]; lines ] -> tokens lines
        | [ "restore"; folder; script; scratch ] :: directives ->
            Environment.CurrentDirectory <- folder
            restore script scratch directives
        | [ [ "compile"; folder ]; options ] ->
            Environment.CurrentDirectory <- folder
            compile checker.Value options
        | _ -> invalidArg (nameof request) "unknown request"

    try
        while true do
            let request = receive requests

            send
                answers
                (try
                    [] :: answer request
                 with failure ->
                     [ [ failure.Message ] ])
    with :? IOException ->
        exit 0
