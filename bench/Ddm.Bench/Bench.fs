namespace Ddm.Bench

open System
open System.IO

/// This machine lacks something that a measurement needs. The message says what.
type internal UnavailableException(reason: string) =
    inherit Exception(reason)

/// What every measurement is given.
type internal Bench =
    {
        Repeats: int
        /// For the rows that take a minute or so.
        SlowRepeats: int
        /// Shrinks the work to a smoke test.
        Quick: bool
        /// A temporary folder.
        Scratch: string
    }

module internal Bench =
    /// A full size, or its share in a smoke test.
    let sized (bench: Bench) (full: int) : int =
        if bench.Quick then max 1 (full / 32) else full

    let slow (measure: Bench -> 'T) (bench: Bench) : 'T =
        measure
            { bench with
                Repeats = bench.SlowRepeats }

    let emptyFolder (bench: Bench) : string =
        Directory.CreateDirectory(Path.Combine(bench.Scratch, Path.GetRandomFileName())).FullName

    /// Each contender's results, repeat by repeat. They take turns, in reverse every other time, so that a machine's
    /// drift favours none. Each is given the repeat's number, as its seed.
    let alternate (bench: Bench) (contenders: (int -> 'T) list) : 'T list list =
        [ for repeat in 1 .. bench.Repeats do
              let order = if repeat % 2 = 1 then id else List.rev

              order (List.indexed contenders)
              |> List.map (fun (place, contender) -> place, contender repeat)
              |> List.sortBy fst
              |> List.map snd ]
        |> List.transpose

    let pair (bench: Bench) (first: int -> 'T) (second: int -> 'T) : 'T list * 'T list =
        let both = alternate bench [ first; second ]
        both[0], both[1]

    let repeat (bench: Bench) (measure: int -> 'T) : 'T list = List.map measure [ 1 .. bench.Repeats ]

    /// Repeat by repeat, since neighbours in time met the same machine.
    let ratios (above: float list) (below: float list) : float list = List.map2 (/) above below
