/// The line of a user's file that an instruction was compiled from.
module internal Ddm.CodeLines

open System
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.Metadata.Ecma335
open System.Reflection.PortableExecutable
open System.Runtime.CompilerServices

/// Scripts are loaded from memory, where the runtime keeps their lines to itself.
let images: ConditionalWeakTable<Assembly, byte[]> = ConditionalWeakTable()

let private inImage (image: Stream) (path: string) (site: Core.CodeSite) : string option =
    use assembly = new PEReader(image)

    let beside (file: string) : Stream =
        if File.Exists file then File.OpenRead file else null

    match assembly.TryOpenAssociatedPortablePdb(path, beside) with
    | true, found, _ ->
        use symbols = found
        let reader = symbols.GetMetadataReader()
        let method = MetadataTokens.MethodDefinitionHandle site.Method.MetadataToken

        reader.GetMethodDebugInformation(method).GetSequencePoints()
        |> Seq.filter (fun point -> not point.IsHidden && point.Offset <= site.Instruction.Offset)
        |> Seq.tryLast
        |> Option.map (fun point ->
            $"line {point.StartLine} of {Path.GetFileName(reader.GetString(reader.GetDocument(point.Document).Name))}")
    | _ -> None

/// "line 12 of study.fsx", unless the code has no lines, as that of a document or of `dotnet fsi` has none.
let find (site: Core.CodeSite) : string option =
    let assembly = site.Method.Module.Assembly

    try
        match images.TryGetValue assembly with
        | true, image -> inImage (new MemoryStream(image)) "script.dll" site
        | _ when assembly.IsDynamic || assembly.Location = "" -> None
        | _ -> inImage (File.OpenRead assembly.Location) assembly.Location site
    with
    | :? IOException
    | :? BadImageFormatException -> None
