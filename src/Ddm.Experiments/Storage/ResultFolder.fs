/// Puts files into a result folder: whole or not at all, and never over a file that is not ours.
module internal Ddm.ResultFolder

open System
open System.IO

/// Saved runs and other working files. Git ignores it, and it can be deleted at any time.
let workspace (folder: string) : string = Path.Combine(folder, ".ddm")

/// The names that we were about to write, in case a crash comes before the manifest that lists them.
let private journal (folder: string) : string =
    Path.Combine(workspace folder, "writing")

/// Whether the script that made a result is itself the script.fsx in its folder.
let private standsInPlace (manifest: Manifest) : bool =
    manifest.Script = Manifest.ScriptCopy && manifest.ScriptFolder = Some "."

/// The files that a result may replace later. The first release, which knew no corrections, also listed a user's own
/// script.fsx.
let private owned (manifest: Manifest option) : Map<string, string> =
    match manifest with
    | Some first when first.Corrections.IsEmpty && standsInPlace first -> Map(first.Files).Remove Manifest.ScriptCopy
    | Some later -> Map later.Files
    | None -> Map.empty

let private isUnderWay (folder: string) (name: string) : bool =
    File.Exists(Path.Combine(journal folder, name))

/// Ask once the file has been seen. If another process has just put it there, it is then marked or else listed.
let private isOurs (folder: string) (name: string) : bool =
    name = Manifest.File
    || isUnderWay folder name
    || (owned (Manifest.tryRead folder)).ContainsKey name

/// Whether one of our files is no longer as we wrote it.
let private isEdited (folder: string) (name: string) : bool =
    File.Exists(Path.Combine(folder, name))
    && not (isUnderWay folder name)
    && (owned (Manifest.tryRead folder)).TryFind name
       |> Option.exists (fun hash -> not (Hashes.matches hash (Path.Combine(folder, name))))

/// Gives the copy.
let private keepEdits (folder: string) (name: string) : string =
    let stem, extension = Path.GetFileNameWithoutExtension name, Path.GetExtension name

    let copy =
        Seq.initInfinite (fun taken -> if taken = 0 then "edited" else $"edited-{taken + 1}")
        |> Seq.map (fun mark -> Path.Combine(folder, $"{stem}.{mark}{extension}"))
        |> Seq.find (Path.Exists >> not)

    File.Copy(Path.Combine(folder, name), copy)
    copy

let private refuseForeign (path: string) : unit =
    refuse $"{path} is in the way, and ddm did not write it; move it, or choose another folder with --out."

/// Makes the folder. Fails before any work where it could not take the result.
let prepare (folder: string) : unit =
    // A manifest that cannot be read is refused now.
    Manifest.tryRead folder |> ignore

    for name in [ Summary.File; "report.html" ] do
        if Path.Exists(Path.Combine(folder, name)) && not (isOurs folder name) then
            refuseForeign (Path.Combine(folder, name))

    try
        let ignoreAll =
            FileInfo(Path.Combine(Directory.CreateDirectory(workspace folder).FullName, ".gitignore"))

        if not ignoreAll.Exists || ignoreAll.Length = 0L then
            use stream =
                new FileStream(ignoreAll.FullName, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite)

            stream.Write("*\n"B, 0, 2)
    with
    | :? IOException
    | :? UnauthorizedAccessException as cause ->
        refuse $"cannot write in {folder}: {cause.Message} Choose another folder with --out."

let private stage (staging: string) (artifact: Artifact) : string * string =
    let path = Path.Combine(staging, artifact.File)

    if File.Exists path then
        refuse
            $"{artifact.File} differs from another of the result's files only in case, which this folder ignores; rename the arm or metric that it is named after."

    using (File.Create path) (fun stream ->
        artifact.Write stream
        stream.Flush true)

    artifact.File, Hashes.ofFile path

/// A rerun at a later commit that changes nothing leaves the manifest as it is, and so gives an empty diff.
let private settled (earlier: Manifest option) (manifest: Manifest) : Manifest =
    match earlier with
    | Some kept when
        kept.Git.IsSome
        && Manifest.toText { manifest with Git = kept.Git } = Manifest.toText kept
        ->
        kept
    | _ -> manifest

let private sweepAbandoned (folder: string) : unit =
    for staging in DirectoryInfo(workspace folder).GetDirectories "staging-*" do
        if staging.LastWriteTimeUtc < DateTime.UtcNow.AddDays -1.0 then
            staging.Delete true

/// Moves the changed files in and the stale ones out, the manifest last. If one fails, all is as it was.
let private exchange
    (move: string -> string -> unit)
    (folder: string)
    (staging: string)
    (changed: string list)
    (stale: string list)
    : unit =
    let target (name: string) = Path.Combine(folder, name)
    let mark (name: string) = Path.Combine(journal folder, name)
    let unmarked = changed |> List.filter (isUnderWay folder >> not)

    let edits =
        [ for name in List.filter (isEdited folder) changed -> name, keepEdits folder name ]

    try
        for name in unmarked do
            Directory.CreateDirectory(journal folder) |> ignore
            let sharing = FileShare.ReadWrite ||| FileShare.Delete
            File.Open(mark name, FileMode.OpenOrCreate, FileAccess.Write, sharing).Dispose()

        [ for name in stale do
              target name, None
          for name in changed do
              target name, Some(Path.Combine(staging, name)) ]
        |> Replacement.all move (Path.Combine(staging, ".earlier"))
    with failure when not (failure :? Replacement.HalfDone) ->
        List.map mark unmarked @ List.map snd edits
        |> List.filter File.Exists
        |> List.iter File.Delete

        reraise ()

    List.iter (mark >> File.Delete) changed

    for name, copy in edits do
        Notices.note $"{target name} had been edited. It is replaced, and your version is kept as {copy}."

/// As `publish`, with the way in which a file is moved.
let publishBy
    (move: string -> string -> unit)
    (folder: string)
    (artifacts: Artifact list)
    (describe: (string * string) list -> Manifest)
    : unit =
    prepare folder

    let staging =
        Directory.CreateDirectory(Path.Combine(workspace folder, $"staging-{Guid.NewGuid():N}")).FullName

    let target (name: string) = Path.Combine(folder, name)

    try
        let staged = artifacts |> List.distinctBy _.File |> List.map (stage staging)
        let earlier, described = Manifest.tryRead folder, describe staged

        // A user's script that stands where its copy would go serves as the copy, and stays the user's.
        let isUsersScript (name: string, _) =
            name = Manifest.ScriptCopy
            && standsInPlace described
            && (not (isOurs folder name) || isEdited folder name)

        let files = List.filter (isUsersScript >> not) staged

        let manifest =
            Manifest.toText (settled earlier { described with Files = files })
            |> Artifact.ofText Manifest.File
            |> stage staging

        for name, _ in files @ [ manifest ] do
            if Path.Exists(target name) && not (isOurs folder name && File.Exists(target name)) then
                refuseForeign (target name)

        let changed =
            files @ [ manifest ]
            |> List.filter (fun (name, hash) -> Hashes.ofFile (target name) <> hash)
            |> List.map fst

        // What the last result had and this one has not goes, unless someone has edited it since.
        [ for name, hash in Map.toList (owned earlier) do
              if not (List.exists (fst >> (=) name) staged) && Hashes.matches hash (target name) then
                  name ]
        |> exchange move folder staging changed

        sweepAbandoned folder
    finally
        Directory.Delete(staging, true)

/// Everything is written aside first, and a failure leaves the earlier result as it was.
let publish (folder: string) (artifacts: Artifact list) (describe: (string * string) list -> Manifest) : unit =
    publishBy Replacement.move folder artifacts describe
