/// Keeps a script from changing the result that it is being checked against, by whatever path it reaches it.
module internal Ddm.Snapshot

open System.IO

/// A result may share its folder with large data, which would take long to copy.
[<Literal>]
let private MostBytes = 64_000_000L

/// Runs `work`, and then puts the folder's files back as they were. What took their place is kept, and noted.
let restoring (folder: string) (work: unit -> 'T) : 'T =
    let files () = Directory.GetFiles folder
    let before = Set(files ())
    let aside = Directory.CreateTempSubdirectory("ddm-").FullName

    let copies =
        [ for path in before do
              if FileInfo(path).Length <= MostBytes && isNull (FileInfo path).LinkTarget then
                  let copy = Path.Combine(aside, Path.GetFileName path)
                  File.Copy(path, copy)
                  path, (Sighting.stamp path, copy) ]

    try
        work ()
    finally
        let altered =
            copies
            |> List.filter (fun (path, (stamp, copy)) ->
                Sighting.stamp path <> stamp && Hashes.ofFile path <> Hashes.ofFile copy)

        let displaced = lazy (Directory.CreateTempSubdirectory("ddm-displaced-").FullName)

        for path in List.map fst altered @ List.ofSeq (Set(files ()) - before) do
            if File.Exists path then
                File.Move(path, Path.Combine(displaced.Value, Path.GetFileName path))

                Notices.note
                    $"{path} was written during the check. That is undone, and the new file is in {displaced.Value}."

        for path, (_, copy) in altered do
            File.Copy(copy, path)

        Directory.Delete(aside, true)
