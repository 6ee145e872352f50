/// A real single-node Slurm, with all its files in a scratch folder and its ports on loopback.
module Ddm.Tests.TestCluster

open System
open System.Diagnostics
open System.IO
open System.Net
open System.Net.NetworkInformation
open System.Net.Sockets
open System.Security.Cryptography
open Expecto

let private freePorts () =
    use first = new TcpListener(IPAddress.Loopback, 0)
    use second = new TcpListener(IPAddress.Loopback, 0)
    first.Start()
    second.Start()
    (first.LocalEndpoint :?> IPEndPoint).Port, (second.LocalEndpoint :?> IPEndPoint).Port

/// The node claims four cores whatever the machine has, so that tasks that wait do not block the others.
let private configuration (folder: string) (controller: int, node: int) =
    $"""ClusterName=ddm
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={Environment.UserName}
SlurmdUser={Environment.UserName}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
PlugStackConfig={folder}/plugstack.conf
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
MaxArraySize=6
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=short Nodes=localhost Default=YES State=UP
"""

type Cluster() =
    let scratch = new Checkout.Scratch()
    let ports = freePorts ()
    let mutable daemons: Process list = []

    let variables =
        [ "SLURM_CONF", scratch.Write("slurm.conf", configuration scratch.Folder ports)
          "PATH", Environment.GetEnvironmentVariable "PATH" + ":/usr/sbin" ]

    let ask (program: string) (words: string list) =
        Tool.finish (Tool.start program variables scratch.Folder words)

    let launch (words: string list) =
        let daemon = Tool.start "env" variables scratch.Folder words
        daemon.BeginOutputReadLine()
        daemon.BeginErrorReadLine()
        daemons <- daemon :: daemons

    let awaitDaemons (what: string) (holds: unit -> bool) =
        try
            Study.waitUntil what (fun () ->
                for daemon in daemons |> Seq.filter _.HasExited do
                    let command = String.concat " " daemon.StartInfo.ArgumentList
                    failtest $"{command} ended with {daemon.ExitCode}; Slurm and munge must be installed."

                holds ())
        with :? AssertException as failure ->
            let logs = Directory.GetFiles(scratch.Folder, "*.log") |> Array.map File.ReadAllText
            failtest (failure.Message + "\n" + String.concat "" logs)

    /// Slurm listens where the machine's name points, so the daemons get a name of their own where that is not loopback.
    let onLoopback (words: string list) =
        if
            Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork)
            |> Array.forall IPAddress.IsLoopback
        then
            words
        else
            [ "unshare"; "--uts"; "sh"; "-c"; "hostname localhost && exec \"$@\""; "sh" ]
            @ words

    /// What makes Slurm's commands talk to this cluster.
    member _.Variables = variables

    /// A failure shows the daemons' logs.
    member _.Await(what: string, holds: unit -> bool) = awaitDaemons what holds

    member _.Ask(program: string, words: string list) =
        (Tool.succeeded (ask program words)).Out

    member this.Queue(format: string) =
        this
            .Ask("squeue", [ "--noheader"; "--array"; "--format=" + format ])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        |> List.ofArray
        |> List.sort

    member _.Start() =
        let key = scratch.Path "munge.key"
        File.WriteAllBytes(key, RandomNumberGenerator.GetBytes 128)
        File.SetUnixFileMode(key, UnixFileMode.UserRead)
        // munged wants everyone to be able to reach its socket.
        File.SetUnixFileMode(
            scratch.Folder,
            File.GetUnixFileMode scratch.Folder
            ||| UnixFileMode.GroupExecute
            ||| UnixFileMode.OtherExecute
        )

        for name in [ "state"; "spool" ] do
            Directory.CreateDirectory(scratch.Path name) |> ignore

        launch
            [ "munged"
              "--foreground"
              "--key-file=" + key
              "--socket=" + scratch.Path "munge.socket"
              "--pid-file=" + scratch.Path "munge.pid"
              "--seed-file=" + scratch.Path "munge.seed" ]

        awaitDaemons "munged listens" (fun () -> Path.Exists(scratch.Path "munge.socket"))
        launch (onLoopback [ "slurmctld"; "-D" ])
        launch (onLoopback [ "slurmd"; "-D"; "-N"; "localhost" ])

        let listeners () =
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            |> Array.filter (fun point -> point.Port = fst ports || point.Port = snd ports)

        awaitDaemons "Slurm listens" (fun () -> (listeners ()).Length >= 2)
        Expect.all (listeners ()) (_.Address >> IPAddress.IsLoopback) "Slurm listens on loopback only"
        awaitDaemons "the node is idle" (fun () -> (ask "sinfo" [ "--noheader"; "--format=%T" ]).Out.Trim() = "idle")

    interface IDisposable with
        member this.Dispose() =
            try
                // A job's processes are not the daemons' children, and would outlive them.
                if daemons.Length = 3 && not (daemons |> Seq.exists _.HasExited) then
                    ask "scancel" [ "--partition=short" ] |> ignore
                    Study.waitUntil "all jobs have ended" (fun () -> (this.Queue "%i").IsEmpty)
            finally
                for daemon in daemons do
                    daemon.Kill true
                    daemon.WaitForExit()
                    daemon.Dispose()

                (scratch :> IDisposable).Dispose()
