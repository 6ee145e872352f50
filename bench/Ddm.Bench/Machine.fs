/// The hardware and the versions that the figures belong to.
module internal Ddm.Bench.Machine

open System
open System.IO
open System.Runtime.InteropServices

let private processor () : string =
    let info =
        if File.Exists "/proc/cpuinfo" then
            File.ReadAllLines "/proc/cpuinfo"
        else
            [||]

    let field (name: string) =
        info
        |> Array.map _.Split(':', StringSplitOptions.TrimEntries)
        |> Array.tryFind (fun parts -> parts[0] = name)
        |> Option.map Array.last

    // A virtual machine may give no more than the brand as its name.
    match field "model name", field "cpu family", field "model" with
    | Some name, Some family, Some model -> $"{name} (family {family}, model {model})"
    | _ -> RuntimeInformation.ProcessArchitecture.ToString()

let private pythonVersions: string =
    "import platform, importlib.util as u; print('Python ' + platform.python_version(), "
    + "*(name + ' ' + __import__(module).__version__.split()[0] "
    + "for name in ['NumPy', 'SciPy', 'Mesa', 'NetworkX', 'numba', 'graph-tool'] "
    + "if u.find_spec(module := name.lower().replace('-', '_'))), sep=', ')"

let describe (bench: Bench) : string list =
    let version (program: string) (words: string list) =
        try
            (Processes.run bench [] (Processes.peerProgram program :: words)).Output.Trim()
        with
        | :? UnavailableException
        | Failure _ -> $"no complete {program}"

    let memory = float (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) / 1e9

    let julia, python =
        version "julia" [ "--version" ], version "python" [ "-c"; pythonVersions ]

    [ $"- {processor ()}, {Environment.ProcessorCount} CPUs, {Hardware.vectorBits ()}-bit vectors, {memory:F0} GB"
      $"- {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}"
      $"- Ddm {typeof<Ddm.Core.Run>.Assembly.GetName().Version.ToString 3}, {julia}, {python}" ]
