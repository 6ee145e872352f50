/// Submits what is neither saved nor queued. Slurm's queue is the only account of what is on its way.
module internal Ddm.Cli.Submission

open System
open System.Collections.Generic
open System.IO
open Ddm
open Ddm.Core

let private print (line: string) : unit = Console.Out.WriteLine line

let private logs (root: string) : string =
    Path.Combine(ResultFolder.workspace root, "slurm")

let private clusterFile (root: string) : string = Path.Combine(logs root, "cluster.json")

/// The cluster that this folder's last job went to, where a site has several.
let private lastCluster (root: string) : string option =
    if File.Exists(clusterFile root) then
        Json.read (clusterFile root) 1 "delete it" (fun record ->
            Option.ofObj record["cluster"] |> Option.map _.GetValue())
    else
        None

let private recordCluster (root: string) (cluster: string option) : unit =
    let record =
        Json.record [ "format", Json.whole 1; "cluster", Json.optional Json.text cluster ]

    File.WriteAllText(clusterFile root, Json.write record)

/// Jobs are known again by their names, which start with this.
let private folderTag (survey: Survey) : string =
    let root = Path.TrimEndingDirectorySeparator(Path.GetFullPath survey.Root)
    $"ddm-{(Hashes.ofText root).Substring(0, 8)}-"

let private arrayName (batch: Batch) (survey: Survey) : string =
    $"{folderTag survey}{(Identity.key survey.Identity).Substring(0, 8)}-{batch.Parts}"

let private mergeName (batch: Batch) (survey: Survey) : string = arrayName batch survey + "-merge"

let private ids (jobs: Queued list) : string list = jobs |> List.map _.Id |> List.distinct

let private belongs (batch: Batch) (survey: Survey) (part: Part) : bool =
    part.Shard.Count = batch.Parts
    && Identity.key part.Identity = Identity.key survey.Identity

/// The tasks and the merges on their way to this folder. Those of other work would spoil it, and are not ours to end.
let private queued (batch: Batch) (survey: Survey) : Queued list * Queued list =
    let jobs =
        if Directory.Exists(logs survey.Root) then
            Slurm.queue (lastCluster survey.Root)
            |> List.filter _.Name.StartsWith(folderTag survey, StringComparison.Ordinal)
        else
            []

    let tasks, rest = jobs |> List.partition (_.Name >> (=) (arrayName batch survey))
    let merges, others = rest |> List.partition (_.Name >> (=) (mergeName batch survey))

    if not others.IsEmpty then
        refuse (
            $"jobs with another script, other flags or another number of parts are still queued for {survey.Root}.\n"
            + $"""Wait for them, choose another --out, or end them, which keeps their saved work: {Shell.command ("scancel" :: Slurm.on (lastCluster survey.Root) @ ids others)}"""
        )

    tasks, merges

/// The parts with work to do. The checkpoints decide, but only a record can tell that the searches have ended.
let private unfinished (batch: Batch) (survey: Survey) : int list =
    let found = SortedSet<int>()

    let searched =
        not batch.Options.Fresh
        && Part.all survey.Root
           |> List.exists (fun part -> part.Shard.Index = 1 && belongs batch survey part)

    let inspect (session: Session) (work: Checked) =
        let jobs, evaluator = Computation.knownJobs work, session.Evaluator

        if Computation.searches work && not searched then
            found.Add 1 |> ignore

        for index in 1 .. batch.Parts do
            if
                not (found.Contains index)
                && evaluator.Missing(jobs, Shard(index, batch.Parts)) > 0L
            then
                found.Add index |> ignore

    Survey.ahead inspect batch.Options batch.Name |> ignore
    List.ofSeq found

/// Leaves the records of this work's finished parts, and no others that the merge could take for them.
let private settleRecords (batch: Batch) (survey: Survey) (missing: int list) (waiting: int list) : unit =
    let again = Set missing

    let kept, stale =
        Part.all survey.Root
        |> List.partition (fun part -> belongs batch survey part && not (again.Contains part.Shard.Index))

    stale |> List.iter (Part.path survey.Root >> File.Delete)

    for index in
        [ 1 .. batch.Parts ]
        |> List.except (missing @ waiting @ List.map _.Shard.Index kept) do
        Part.record batch.Options survey (Shard(index, batch.Parts))

let private show (batch: Batch) (survey: Survey) : unit =
    let missing = unfinished batch survey
    let hasArray = batch.Parts > 1 && not missing.IsEmpty

    if hasArray then
        print (Batch.array batch (arrayName batch survey) missing).Script

    print (Batch.merge batch (mergeName batch survey) survey.Root (if hasArray then [ "ARRAY_JOB_ID" ] else [])).Script

    Console.Error.WriteLine
        $"Nothing was submitted. sbatch would be given the above, with the same options on its command line, and logs in {logs survey.Root}."

let private submit (batch: Batch) (survey: Survey) : unit =
    // The queue comes first: a task that ends in between has then saved its work by the time that we look.
    let tasks, merges = queued batch survey

    let waiting =
        if batch.Parts = 1 && not merges.IsEmpty then
            [ 1 ]
        else
            tasks |> List.choose _.Task |> List.distinct |> List.sort

    let missing = unfinished batch survey |> List.except waiting
    let folder = logs survey.Root
    ResultFolder.prepare survey.Root
    settleRecords batch survey missing waiting

    if not waiting.IsEmpty then
        print $"Still queued or running: {Part.named batch.Parts waiting}."

    if missing.IsEmpty && not merges.IsEmpty then
        print $"Nothing to submit: job {merges.Head.Id} will write {survey.Root}."
    elif missing.IsEmpty && waiting.IsEmpty && Part.isMerged survey.Root survey.Identity then
        print $"Nothing to submit: {survey.Root} is complete."
    else
        Directory.CreateDirectory folder |> ignore
        // An earlier merge would not wait for the new tasks.
        Slurm.cancel (lastCluster survey.Root) (ids merges)

        // A job can wait only for those on its own cluster.
        let cluster = ref (if tasks.IsEmpty then None else lastCluster survey.Root)

        let send (log: string * string) (job: Submittable) =
            let id, chosen = Slurm.submit cluster.Value folder log job
            cluster.Value <- chosen
            recordCluster survey.Root chosen

            id,
            $"job {id}"
            + (chosen |> Option.map ((+) " on cluster ") |> Option.defaultValue "")

        let arrays =
            [ yield! ids tasks
              if batch.Parts > 1 && not missing.IsEmpty then
                  let id, job =
                      send ("part", "-%a-%A") (Batch.array batch (arrayName batch survey) missing)

                  print $"Submitted {Part.named batch.Parts missing} as {job}."
                  id ]

        let _, job =
            send ("merge", "-%j") (Batch.merge batch (mergeName batch survey) survey.Root arrays)

        print
            $"""Submitted {(if batch.Parts = 1 then "all the work" else "the merge")} as {job}, which will write {survey.Root}."""

        print $"Logs are in {folder}. If a job fails, repeat this command."

let run (dryRun: bool) (asked: Batch) : int =
    let canSplit = ref false

    let look (_: Session) (work: Checked) =
        canSplit.Value <- canSplit.Value || (Computation.knownJobs work).Length > 0

    let survey = Survey.ahead look asked.Options asked.Name
    let batch = if canSplit.Value then asked else { asked with Parts = 1 }
    Survey.noteStop survey

    if batch.Parts < asked.Parts then
        Notices.note "This work depends on its own results and cannot be split, so it runs as one job."

    (if dryRun then show else submit) batch survey
    0
