namespace global

open System
open System.IO
open System.Runtime.Loader

/// The runtime calls this, by its name, in a process whose DOTNET_STARTUP_HOOKS names this assembly.
type internal StartupHook =
    static member Initialize() : unit =
        let folder = Path.GetDirectoryName typeof<StartupHook>.Assembly.Location

        AssemblyLoadContext.Default.add_Resolving (fun context wanted ->
            if wanted.Name.StartsWith("Ddm.", StringComparison.Ordinal) then
                context.LoadFromAssemblyPath(Path.Combine(folder, wanted.Name + ".dll"))
            else
                null)

        Ddm.Cli.CompilerProcess.serve ()
