/// What direction, weights and text ids add to reading a large list of edges.
module internal Ddm.Bench.Loading

open System
open System.IO

let private arcsPerNode: int = 5

/// The same random arcs each time, in random order. Each node starts some, so that none is left out.
let private writeArcs (bench: Bench) (name: string) (nodes: int) (row: int -> int -> string) : string =
    let random, path = Random 1, Path.Combine(bench.Scratch, name)
    let sources = Array.init (arcsPerNode * nodes) (fun arc -> arc % nodes)
    random.Shuffle sources

    File.WriteAllLines(
        path,
        sources
        |> Seq.map (fun source -> row source ((source + random.Next(1, nodes)) % nodes))
    )

    path

let measure (bench: Bench) : Line list =
    let nodes = Bench.sized bench 1_000_000

    let contender (name: string) (flags: string list) (row: int -> int -> string) =
        let path = writeArcs bench name nodes row

        fun (_: int) ->
            let finished, memory = Processes.withMemory bench ("network" :: path :: flags)

            if not (finished.Output.StartsWith($"nodes: {nodes}\n", StringComparison.Ordinal)) then
                failwith $"{name} was misread: {finished.Output}"

            finished.Seconds, memory

    let costs =
        Bench.alternate
            bench
            [ contender "plain.edges" [] (fun a b -> $"{a} {b}")
              contender "weighted.edges" [ "--directed"; "--weight"; "3" ] (fun a b ->
                  $"{a} {b} {1 + (a + b) % 4}.{a % 100}")
              contender "named.edges" [] (fun a b -> $"user_{a} user_{b}") ]

    let against (part: float * float -> float) (other: int) =
        Bench.ratios (List.map part costs[other]) (List.map part costs[0])

    [ Measured(
          $"`ddm network` on {nodes:N0} nodes and {arcsPerNode * nodes:N0} plain edges",
          "s",
          List.map fst costs[0],
          []
      )
      Measured("directed and weighted, against plain: time", "×", against fst 1, [ AtMost 2.0 ])
      Measured("directed and weighted, against plain: peak memory", "×", against snd 1, [ AtMost 2.0 ])
      Measured("text ids, against integers: time", "×", against fst 2, [ AtMost 2.5 ]) ]
