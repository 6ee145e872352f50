/// Whole commands, as long as a user waits for them.
module internal Ddm.Bench.Commands

open System.IO

/// Each repeat's seconds and peak megabytes, for a command that starts from nothing.
let private fromNothing (bench: Bench) (command: string list) : float list * float list =
    let fewer = if bench.Quick then [ "--runs"; "8" ] else []

    Bench.repeat bench (fun _ ->
        let finished, memory =
            Processes.withMemory bench (command @ [ "--threads"; "2"; "--out"; Bench.emptyFolder bench ] @ fewer)

        finished.Seconds, memory)
    |> List.unzip

let paper (bench: Bench) : Line list =
    let seconds, memory = fromNothing bench [ "paper" ]

    [ Measured("`ddm paper` from nothing, 2 threads", "s", seconds, [ AtMost 60.0 ])
      Measured("its peak memory", "MB", memory, [ AtMost 500.0 ]) ]

let sensitivity (bench: Bench) : Line list =
    let seconds, memory = fromNothing bench [ "run"; "sensitivity" ]

    [ Measured("`ddm run sensitivity` from nothing, 2 threads", "s", seconds, [])
      Measured("its peak memory", "MB", memory, [ AtMost 250.0 ]) ]

let startUp (bench: Bench) : Line list =
    let once (_: int) =
        (Processes.run bench [] [ Processes.ddm (); "simulate"; "--runs"; "1" ]).Seconds

    [ Measured("`ddm simulate --runs 1`, the whole process", "s", Bench.repeat bench once, [ AtMost 0.3 ]) ]

let script (bench: Bench) : Line list =
    let newThenUnchanged (_: int) =
        let home =
            { bench with
                Scratch = Bench.emptyFolder bench }

        let ddm (words: string list) =
            (Processes.run home [ "DDM_CACHE", Path.Combine(home.Scratch, "cache") ] (Processes.ddm () :: words))
                .Seconds

        ddm [ "new"; "study" ] |> ignore
        let first = ddm [ "run"; "study.fsx" ]
        first, ddm [ "run"; "study.fsx" ]

    let first, again = Bench.repeat bench newThenUnchanged |> List.unzip

    [ Measured("`ddm run` on the script of `ddm new`, with no cache and no results", "s", first, [ AtMost 4.0 ])
      Measured("the same again, unchanged", "s", again, [ AtMost 1.0 ]) ]
