module Ddm.Tests.SlurmTests

open System
open System.IO
open Expecto

/// Slurm's patterns treat a path differently once it has one.
let private backslashed = "precise \\ %j"

let private awkward = "it's a \"100%j\" $HOME `id` ;\n#SBATCH x"

/// Slurm's commands are out of reach, so these tests cannot touch a cluster that the machine may belong to.
let private withoutSlurm (study: string) (scratch: Checkout.Scratch) (flags: string list) =
    let words = Study.words flags
    Tool.ddmWith [ "STUDY", study; "PATH", scratch.Path "no-programs" ] scratch.Folder words

let private scripts (dryRun: Tool.Outcome) =
    (Tool.succeeded dryRun).Out.Split("#!/bin/sh\n", StringSplitOptions.RemoveEmptyEntries)

let private runScript (variables: (string * string) list) (script: string) =
    Tool.start "sh" variables (Path.GetTempPath()) [ "-c"; script ]
    |> Tool.finish
    |> Tool.succeeded
    |> ignore

let private onRealSlurm () =
    use scratch = new Checkout.Scratch()
    let script = scratch.Write(Path.Combine(awkward, "my 'study'.fsx"), Study.text)
    let folder, out = Path.GetDirectoryName script, "my \"results\" %a"
    let result = Path.Combine(folder, out)
    let holds = [ for task in [ "2"; "3" ] -> scratch.Write($"hold/{task}", "") ]
    use cluster = new TestCluster.Cluster()
    cluster.Start()

    let ddm study (flags: string list) =
        let variables =
            [ "STUDY", study
              "HOLD", scratch.Path "hold"
              // Each of these would outrank a batch script's own line.
              "SBATCH_PARTITION", (if study = "sweep" then "absent" else "short")
              "SBATCH_EXPORT", "NONE"
              "SBATCH_JOB_NAME", "mine"
              "SBATCH_TIMELIMIT", "7"
              "SBATCH_ARRAY_INX", "5-6" ]
            @ cluster.Variables

        Tool.ddmWith variables folder ([ "run"; Path.GetFileName script ] @ flags)

    let submit () =
        let resources =
            [ "--partition"; "short"; "--time"; "5"; "--cpus"; "1"; "--memory"; "500M" ]

        (ddm "sweep" ([ "--out"; out; "--slurm"; "3" ] @ resources) |> Tool.succeeded).Out

    let awaitQueue (expected: string list) =
        cluster.Await($"the queue is {expected}", fun () -> cluster.Queue "%K %T" = expected)

    let refusal = ddm "sweep" [ "--out"; out; "--slurm"; "3"; "--partition"; "absent" ]
    Expect.equal refusal.Status 1 refusal.Error
    Expect.stringContains refusal.Error "invalid partition" "sbatch's own words"

    let tooMany = ddm "sweep" [ "--out"; out; "--slurm"; "7"; "--partition"; "short" ]
    Expect.equal tooMany.Status 1 tooMany.Error
    Expect.stringContains tooMany.Error "MaxArraySize is 6" "the limit"
    Expect.stringContains tooMany.Error "--slurm 5 or less" "the remedy"

    Expect.stringContains (submit ()) "Submitted parts 1-3 of 3" "at first"
    awaitQueue [ "2 RUNNING"; "3 RUNNING"; "N/A PENDING" ]
    Expect.allEqual (cluster.Queue "%P %l %c %m") "short 5:00 1 500M" "the resources"
    let before = cluster.Queue "%i"
    Expect.stringContains (submit ()) "Nothing to submit" "while all is under way"

    ddm "sweep" [ "--out"; out; "--slurm"; "4" ]
    |> Tool.refused [ "still queued"; "scancel" ]

    Expect.equal (cluster.Queue "%i") before "the queue"

    // One task is cancelled while another runs: it alone goes in again, and a new merge replaces the old.
    let cancelSecond () =
        cluster.Ask("scancel", cluster.Queue "%i" |> List.filter _.EndsWith("_2"))
        |> ignore

    cancelSecond ()
    Expect.stringContains (submit ()) "Submitted part 2 of 3" "after a cancellation"
    awaitQueue [ "2 RUNNING"; "3 RUNNING"; "N/A PENDING" ]

    // It is cancelled again, and left so: the merge does not wait for ever, and says what it lacks.
    cancelSecond ()
    cluster.Await("the task has ended", fun () -> cluster.Queue "%K" = [ "3"; "N/A" ])
    List.iter File.Delete holds
    awaitQueue []

    let log =
        Directory.GetFiles(Path.Combine(result, ".ddm/slurm"), "merge-*.log")
        |> Array.exactlyOne

    Expect.stringContains (File.ReadAllText log) "missing part 2 of 3" "the merge's log"

    Expect.stringContains (submit ()) "Submitted part 2 of 3" "after the failed merge"
    Expect.stringContains (ddm "precision" [ "--out"; backslashed; "--slurm"; "3" ]).Out "all the work" "one job"
    awaitQueue []
    Expect.stringContains (submit ()) "is complete" "at the end"

    for study, name in [ "sweep", out; "precision", backslashed ] do
        ddm study [ "--out"; "unbroken " + study ] |> Tool.succeeded |> ignore

        Expect.equal
            (Study.contents (Path.Combine(folder, name)))
            (Study.contents (Path.Combine(folder, "unbroken " + study)))
            $"the files of {study}"

[<Tests>]
let tests =
    testList
        "Slurm"
        [ test "a sweep goes through a real Slurm, loses a task, and ends with the bytes of an unbroken run" {
              Checkout.onlyInFullRun ()
              Study.onlyOnLinux ()
              onRealSlurm ()
          }

          test "a dry run shows the array and its merge with the resources, and writes nothing" {
              use scratch = new Checkout.Scratch()

              let resources =
                  [ "--partition=short"
                    "--time=1-12"
                    "--cpus-per-task=8"
                    "--mem=4G"
                    "--account=x"
                    "--qos=y" ]

              let shown =
                  withoutSlurm "sweep" scratch ([ "--slurm"; "20"; "--dry-run" ] @ resources)
                  |> scripts

              Expect.stringContains shown[0] "#SBATCH --array=1-20\n" "every part has work"
              Expect.stringContains shown[1] "#SBATCH --dependency=afterany:" "the merge"

              for resource in resources do
                  Expect.all shown _.Contains($"#SBATCH {resource}\n") resource

              Expect.isEmpty (Directory.GetFileSystemEntries scratch.Folder) "files"
          }

          test "the batch scripts keep paths as text, and ask only for what is missing" {
              Study.onlyOnLinux ()
              use scratch = new Checkout.Scratch()
              let flags = [ "--out"; awkward; "--runs"; "100"; "--seed"; "3" ]

              // As `dotnet ddm.dll`, which the scripts must then say too.
              let shown () =
                  Tool.path + ".dll" :: Study.words (flags @ [ "--slurm"; "2"; "--dry-run" ])
                  |> Tool.start "dotnet" [] scratch.Folder
                  |> Tool.finish
                  |> scripts

              runScript [ "SLURM_ARRAY_TASK_ID", "1" ] (shown ()).[0]
              let rest = shown ()
              Expect.stringContains rest[0] "--array=2\n" "the tasks"
              Array.iter (runScript [ "SLURM_ARRAY_TASK_ID", "2" ]) rest

              use unbroken = new Checkout.Scratch()
              Study.run "sweep" unbroken.Folder flags |> Tool.succeeded |> ignore
              Expect.equal (Study.contents scratch.Folder) (Study.contents unbroken.Folder) "the files"
          }

          test "jobs are followed to the cluster that sbatch names" {
              Study.onlyOnLinux ()
              use scratch = new Checkout.Scratch()

              // Slurm takes a cluster's name only with an accounting database, so these stand in for its commands.
              for name, answer in [ "sbatch", "echo welcome; echo '41;north'"; "squeue", "echo 'CLUSTER: north'" ] do
                  let text = $"#!/bin/sh\necho {name} \"$@\" >> calls\n{answer}\n"

                  File.SetUnixFileMode(
                      scratch.Write($"bin/{name}", text),
                      UnixFileMode.UserRead ||| UnixFileMode.UserExecute
                  )

              for _ in 1..2 do
                  let outcome =
                      Tool.ddmWith [ "PATH", scratch.Path "bin" ] scratch.Folder (Study.words [ "--slurm"; "2" ])

                  Expect.stringContains (Tool.succeeded outcome).Out "job 41 on cluster north" "what is said"

              Expect.equal
                  [ for call in File.ReadAllLines(scratch.Path "calls") ->
                        call.Split(' ').[0], call.Contains "--clusters=north" ]
                  [ "sbatch", false
                    "sbatch", true
                    "squeue", true
                    "sbatch", false
                    "sbatch", true ]
                  "a new array may go anywhere, and its merge and later questions go where it went"
          }

          test "work that cannot be split is one job" {
              use scratch = new Checkout.Scratch()
              let outcome = withoutSlurm "precision" scratch [ "--slurm"; "5"; "--dry-run" ]
              Expect.stringContains (Array.exactlyOne (scripts outcome)) "--shard 1/1" "the job"
              Expect.stringContains outcome.Error "one job" "the note"
          }

          test "a missing sbatch and mistaken flags are explained" {
              use scratch = new Checkout.Scratch()

              for flags, words in
                  [ [ "--slurm"; "2" ], [ "sbatch cannot be started"; "--dry-run" ]
                    [ "--slurm"; "0" ], [ "--slurm is 0" ]
                    [ "--slurm"; "2"; "--shard"; "1/2" ], [ "one of the two" ]
                    [ "--mem"; "4G" ], [ "--memory"; "add --slurm" ]
                    [ "--slurm"; "2"; "--time"; "2h" ], [ "--time is"; "2:00:00" ]
                    [ "--slurm"; "2"; "--partition"; "short\n" ], [ "--partition is" ] ] do
                  withoutSlurm "sweep" scratch flags |> Tool.refused words

              withoutSlurm "none" scratch [ "--slurm"; "2" ]
              |> Tool.refused [ "no experiment" ]
          } ]
