namespace Ddm.Cli

open System
open System.IO
open System.Text.RegularExpressions
open Ddm

/// What `--slurm` is asked to do.
type internal Batch =
    {
        /// A built-in experiment's name or a script's path, as it was given.
        Name: string
        Options: Options
        Parts: int
        /// Options for sbatch, such as `--time=30`.
        Resources: string list
    }

/// The flags that Slurm is given, and the batch scripts.
module internal Batch =
    /// The last name is sbatch's. A pattern lets through nothing that could end a line of a batch script.
    let private resources: (ListedFlag * string) list =
        let word = @"[\w.,:@+/-]+"

        [ for names, value, help, pattern in
              [ [ "--partition" ], "<name>", "Slurm's partition, such as short", word
                [ "--time" ],
                "<limit>",
                "each job's time, such as 30, 2:00:00 or 1-12",
                "[0-9]+(-[0-9]+)?(:[0-9]+){0,2}"
                [ "--cpus"; "--cpus-per-task" ], "<count>", "each job's cores, such as 8", "[1-9][0-9]{0,3}"
                [ "--memory"; "--mem" ], "<size>", "each job's memory, such as 500M or 4G", "(?i)[0-9]+([KMGT]B?)?"
                [ "--account" ], "<name>", "the account to charge, such as physics", word
                [ "--qos" ], "<name>", "Slurm's quality of service, such as long", word ] ->
              { Names = names
                Value = value
                Help = help },
              pattern ]

    let listed: ListedFlag list = List.map fst resources

    let resourcesOf (given: Map<string, string>) : string list =
        [ for flag, pattern in resources do
              match given.TryFind flag.Names.Head with
              | Some value when Regex.IsMatch(value, $@"\A{pattern}\z") -> $"{List.last flag.Names}={value}"
              | Some value -> refuse $"{flag.Names.Head} is \"{value}\"; give {flag.Help}."
              | None -> () ]

    let private ddm (batch: Batch) (words: string list) : string =
        Shell.command
            [ yield! Toolbox.command ()
              yield! words
              for count in Option.toList batch.Options.Threads do
                  yield! [ "--threads"; Numbers.whole (int64 count) ] ]

    let private part (batch: Batch) (index: string) : string =
        let words =
            [ "run"
              batch.Name
              for folder in Option.toList batch.Options.Out do
                  yield! [ "--out"; folder ]
              yield! Options.flags batch.Options
              if batch.Options.Fresh then
                  "--fresh" ]

        $"{ddm batch words} --shard {index}/{batch.Parts}"

    /// The script repeats the options, so that it can also be submitted by hand.
    let private script (batch: Batch) (own: string list) (commands: string list) : Submittable =
        let options = own @ [ "--nodes=1"; "--ntasks=1"; "--export=ALL" ] @ batch.Resources

        { Options = options
          Script =
            [ "#!/bin/sh"
              for option in options do
                  "#SBATCH " + option
              "set -e"
              Shell.command [ "cd"; Environment.CurrentDirectory ]
              yield! commands
              "" ]
            |> String.concat "\n" }

    let array (batch: Batch) (jobName: string) (parts: int list) : Submittable =
        script
            batch
            [ $"--job-name={jobName}"; $"--array={Part.ranges parts}" ]
            [ "exec " + part batch "\"$SLURM_ARRAY_TASK_ID\"" ]

    /// It starts however the arrays end, so that it never waits for ever, and its log names the parts that failed.
    /// Work in one part needs no array, and is done here.
    let merge (batch: Batch) (jobName: string) (root: string) (arrays: string list) : Submittable =
        script
            batch
            [ $"--job-name={jobName}"
              if not arrays.IsEmpty then
                  "--dependency=afterany:" + String.concat ":" arrays ]
            [ if batch.Parts = 1 then
                  part batch "1"
              "exec " + ddm batch [ "merge"; Path.GetFullPath root ] ]
