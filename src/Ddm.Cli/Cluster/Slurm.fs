namespace Ddm.Cli

open System
open System.ComponentModel
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Ddm

/// One of Slurm's commands has failed.
type internal SlurmFailed(message: string) =
    inherit Exception(message)

/// A job, or one task of an array, that is waiting or running.
type internal Queued =
    {
        /// For a task, its array's.
        Id: string
        Task: int option
        Name: string
    }

/// A batch script, with sbatch's options for it.
type internal Submittable =
    { Options: string list; Script: string }

/// Slurm's own commands. Where a site has several clusters, they take the name of one.
module internal Slurm =
    let private call (program: string) (words: string list) (input: string) : string =
        let start = ProcessStartInfo(program, words)
        start.RedirectStandardInput <- true
        start.RedirectStandardOutput <- true
        start.RedirectStandardError <- true

        // A user's defaults would hide jobs from us, have commands ask or wait, make the merge an array, give jobs
        // another environment, or split their logs.
        let unwanted =
            [ "SBATCH_WAIT"; "SBATCH_ARRAY_INX"; "SBATCH_GET_USER_ENV"; "SBATCH_ERROR" ]

        for name in List.ofSeq start.Environment.Keys do
            if
                name.StartsWith "SQUEUE_"
                || name.StartsWith "SCANCEL_"
                || List.contains name unwanted
            then
                start.Environment.Remove name |> ignore

        use running =
            try
                Process.Start start
            with :? Win32Exception ->
                refuse (
                    $"--slurm needs Slurm's sbatch, squeue and scancel, and {program} cannot be started from the PATH.\n"
                    + "Give the command on the cluster's login node, or see the batch scripts with --dry-run."
                )

        let answer = running.StandardOutput.ReadToEndAsync()
        let complaint = running.StandardError.ReadToEndAsync()

        try
            running.StandardInput.Write input
            running.StandardInput.Close()
        with :? IOException ->
            // It has ended without reading, and its complaint says why.
            ()

        running.WaitForExit()

        if running.ExitCode <> 0 then
            [ $"{program} failed with status {running.ExitCode}:"
              for line in complaint.Result.TrimEnd().Split '\n' do
                  "  " + line
              "Mend the cause, and the same command submits what is still missing." ]
            |> String.concat "\n"
            |> SlurmFailed
            |> raise

        Console.Error.Write complaint.Result
        answer.Result

    /// Slurm reads the whole path as a pattern. A backslash turns its symbols off, so such a log is shared.
    let private logPattern (folder: string) (name: string) (numbers: string) : string =
        let path = Path.Combine(Path.GetFullPath folder, name)

        if path.Contains '\\' then
            path.Replace("\\", "\\\\") + ".log"
        else
            path.Replace("%", "%%") + numbers + ".log"

    let on (cluster: string option) : string list =
        [ for name in Option.toList cluster -> "--clusters=" + name ]

    /// Slurm says only that the array is invalid. Its highest task may be one less than MaxArraySize.
    let private arrayLimit (cluster: string option) : string =
        let setting =
            try
                Regex.Match(call "scontrol" (on cluster @ [ "show"; "config" ]) "", @"MaxArraySize\s*=\s*(\d+)")
            with
            | :? SlurmFailed
            | :? Core.BadInputException -> Match.Empty

        match Int32.TryParse setting.Groups[1].Value with
        | true, size when size <= 2 -> $"This cluster's MaxArraySize is {size}, which allows no array; give --slurm 1."
        | true, size ->
            $"This cluster's MaxArraySize is {size}, so an array's tasks go up to {size - 1}, and max_array_tasks may allow fewer; "
            + $"give --slurm {size - 1} or less. Fewer parts do the same work."
        | _ ->
            "The number of parts must be below the cluster's MaxArraySize, which `scontrol show config` shows; "
            + "give a lower --slurm. Fewer parts do the same work."

    /// Gives the job's id, and its cluster if sbatch names one. Its log in the folder has the name, and then the
    /// numbers that a pattern stands for. Options go on the command line, since SBATCH_ variables outrank the script.
    let submit
        (cluster: string option)
        (folder: string)
        (name: string, numbers: string)
        (job: Submittable)
        : string * string option =
        let words =
            [ "--parsable"
              "--open-mode=append"
              "--output=" + logPattern folder name numbers
              yield! on cluster
              yield! job.Options ]

        let answer =
            try
                (call "sbatch" words job.Script).Trim()
            with :? SlurmFailed as failure when failure.Message.Contains "Invalid job array specification" ->
                raise (
                    SlurmFailed(
                        failure.Message.Remove(failure.Message.LastIndexOf '\n' + 1)
                        + arrayLimit cluster
                    )
                )

        // A site may print its own lines first.
        match Regex.Match(answer, @"(?:^|\n)([0-9]+)(?:;(\S+))?$") with
        | found when not found.Success ->
            raise (SlurmFailed $"sbatch answered \"{answer}\" in place of a job's number; see `squeue` for the job.")
        | found when found.Groups[2].Success -> found.Groups[1].Value, Some found.Groups[2].Value
        | found -> found.Groups[1].Value, cluster

    /// This user's jobs. One that is completing has stopped working, and so does not count.
    let queue (cluster: string option) : Queued list =
        let words =
            [ "--noheader"
              "--all"
              "--array"
              "--user=" + Environment.UserName
              "--format=%F %K %T %j"
              yield! on cluster ]

        [ for line in (call "squeue" words "").Split '\n' do
              match line.Split(' ', 4) with
              | [| id; task; state; name |] when state <> "COMPLETING" ->
                  { Id = id
                    Task = Sharding.tryCount task
                    Name = name }
              | _ -> () ]

    let cancel (cluster: string option) (ids: string list) : unit =
        if not ids.IsEmpty then
            call "scancel" (on cluster @ ids) "" |> ignore
