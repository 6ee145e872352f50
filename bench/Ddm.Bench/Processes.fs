/// Finds programs, and runs them to their end.
module internal Ddm.Bench.Processes

open System
open System.Diagnostics
open System.IO

type Finished =
    { Output: string
      Errors: string
      Seconds: float }

let private pathIn (variable: string) : string =
    match Environment.GetEnvironmentVariable variable with
    | null -> failwith $"{variable} is not set; start the benchmark with bench/run."
    | path -> Path.GetFullPath path

let private existing (remedy: string) (path: string) : string =
    if File.Exists path then
        path
    else
        raise (UnavailableException $"there is no {Path.GetFileName path}; {remedy}")

let inCheckout (path: string) : string =
    Path.Combine(pathIn "DDM_CHECKOUT", path)

let ddm () : string =
    inCheckout "src/Ddm.Cli/bin/Release/net10.0/ddm"

let peerProgram (name: string) : string =
    Path.Combine(pathIn "DDM_PEERS", "bin", name)
    |> existing "install micromamba, or set DDM_PEERS to a conda prefix that has it"

let run (bench: Bench) (variables: (string * string) list) (command: string list) : Finished =
    let start =
        ProcessStartInfo(
            command.Head,
            command.Tail,
            WorkingDirectory = bench.Scratch,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    for name, value in variables do
        start.Environment[name] <- value

    let clock = Stopwatch.StartNew()
    use child = Process.Start start
    let errors = child.StandardError.ReadToEndAsync()
    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    let seconds = clock.Elapsed.TotalSeconds

    if child.ExitCode <> 0 then
        failwith $"{Ddm.Shell.command command} ended with status {child.ExitCode}:\n{errors.Result}"

    { Output = output
      Errors = errors.Result
      Seconds = seconds }

/// The tool's run, and its peak resident memory in MB. .NET forgets a child's peak when it ends, so GNU time reads it.
let withMemory (bench: Bench) (words: string list) : Finished * float =
    let time =
        (if OperatingSystem.IsLinux() then
             "/usr/bin/time"
         else
             "/usr/local/bin/gtime")
        |> existing "peak memory needs GNU time"

    let peak = Path.Combine(bench.Scratch, "peak")
    let finished = run bench [] ([ time; "-f"; "%M"; "-o"; peak; ddm () ] @ words)
    finished, float (File.ReadAllText peak) * 1024.0 / 1e6

let words (text: string) : string list = List.ofArray (text.Split ' ')
