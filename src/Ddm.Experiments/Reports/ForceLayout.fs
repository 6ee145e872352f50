/// Places a network's nodes by Fruchterman and Reingold's forces. It uses no random numbers, and only arithmetic
/// that every machine rounds alike.
module internal Ddm.Reports.ForceLayout

open System.Collections.Generic

/// Steps from one node to each other, or -1 where no path leads.
let private distances (neighbours: List<int>[]) (start: int) : int[] =
    let steps = Array.create neighbours.Length -1
    let queue = Queue [ start ]
    steps[start] <- 0

    while queue.Count > 0 do
        let node = queue.Dequeue()

        for next in neighbours[node] do
            if steps[next] < 0 then
                steps[next] <- steps[node] + 1
                queue.Enqueue next

    steps

/// Distances from four nodes that lie far apart, in the component of the best-connected node.
let private landmarks (neighbours: List<int>[]) : int[][] =
    let nodes = Array.init neighbours.Length id

    let hub =
        distances neighbours (nodes |> Array.maxBy (fun node -> neighbours[node].Count))

    let furthestFrom (found: int[] list) =
        nodes
        |> Array.maxBy (fun node -> found |> List.map (fun steps -> steps[node]) |> List.min)
        |> distances neighbours

    let first = furthestFrom [ hub ]
    let second = furthestFrom [ first ]
    let third = furthestFrom [ first; second ]
    [| first; second; third; furthestFrom [ first; second; third ] |]

/// Starting between opposite landmarks unfolds rings and lattices. An irrational offset keeps all nodes apart.
let private start (from: int[]) (towards: int[]) (irrational: float) : float[] =
    Array.init from.Length (fun node -> float (from[node] - towards[node]) + (float node * irrational) % 1.0 - 0.5)

/// A node is pushed by at most this many others in a round, a different few each time, so the work grows linearly.
[<Literal>]
let private MostPushes = 400

[<Literal>]
let private Rounds = 200

let private repel (round: int) (x: float[], y: float[]) (fx: float[], fy: float[]) : unit =
    let stride = (x.Length + MostPushes - 1) / MostPushes

    for node in 0 .. x.Length - 1 do
        let mutable sumX, sumY = 0.0, 0.0
        let mutable other = round % stride

        while other < x.Length do
            let dx, dy = x[node] - x[other], y[node] - y[other]
            let push = 1.0 / (dx * dx + dy * dy + 1e-4)
            sumX <- sumX + dx * push
            sumY <- sumY + dy * push
            other <- other + stride

        fx[node] <- sumX * float stride
        fy[node] <- sumY * float stride

/// Ties between well-connected nodes pull less, or a dense core would collapse into a blot.
let private attract
    (edges: (int * int)[])
    (strengths: float[])
    (x: float[], y: float[])
    (fx: float[], fy: float[])
    : unit =
    for edge in 0 .. edges.Length - 1 do
        let a, b = edges[edge]
        let dx, dy = x[a] - x[b], y[a] - y[b]
        let pull = strengths[edge] * sqrt (dx * dx + dy * dy)
        fx[a] <- fx[a] - dx * pull
        fy[a] <- fy[a] - dy * pull
        fx[b] <- fx[b] + dx * pull
        fy[b] <- fy[b] + dy * pull

/// Pulls what is outside the main component to just beyond its rim, where it would otherwise drift away for ever.
/// Returns that rim's radius.
let private gather (main: int[]) (strays: int[]) (x: float[], y: float[]) (fx: float[], fy: float[]) : float =
    let centreX, centreY =
        Array.averageBy (Array.get x) main, Array.averageBy (Array.get y) main

    let squaredDistance (node: int) =
        (x[node] - centreX) * (x[node] - centreX)
        + (y[node] - centreY) * (y[node] - centreY)

    let squaredRadius =
        max (sqrt (float x.Length)) (main |> Array.map squaredDistance |> Array.max)

    let pull = float x.Length / (1.2 * squaredRadius)

    for node in strays do
        fx[node] <- fx[node] - pull * (x[node] - centreX)
        fy[node] <- fy[node] - pull * (y[node] - centreY)

    sqrt squaredRadius

/// Draws in the few nodes that lie far outside the rest, such as a chain's end, since all must fit one square.
let private drawIn (x: float[], y: float[]) : unit =
    let centreX, centreY = Array.average x, Array.average y

    let radii =
        Array.map2 (fun x y -> sqrt ((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY))) x y

    // A square lattice's corners are a quarter further out than nine in ten of its nodes.
    let rim = 1.25 * (Array.sort radii)[9 * radii.Length / 10]

    for node in 0 .. x.Length - 1 do
        if radii[node] > rim then
            let share = (rim + 0.1 * (radii[node] - rim)) / radii[node]
            x[node] <- centreX + (x[node] - centreX) * share
            y[node] <- centreY + (y[node] - centreY) * share

/// Centres the nodes in the unit square, as large as fits.
let private fit (x: float[], y: float[]) : (float * float)[] =
    let size = List.max [ Array.max x - Array.min x; Array.max y - Array.min y; 1e-9 ]

    let centred (values: float[]) =
        let middle = (Array.max values + Array.min values) / 2.0
        values |> Array.map (fun value -> 0.5 + (value - middle) / size)

    Array.zip (centred x) (centred y)

/// Places in the unit square for nodes that all have ties.
let private settle (count: int) (edges: (int * int)[]) : (float * float)[] =
    if count = 0 then
        [||]
    else
        let neighbours = Array.init count (fun _ -> List<int>())

        for a, b in edges do
            neighbours[a].Add b
            neighbours[b].Add a

        let marks = landmarks neighbours

        let strengths =
            [| for a, b in edges -> 4.0 / float (max 4 (min neighbours[a].Count neighbours[b].Count)) |]

        let main, strays =
            Array.init count id |> Array.partition (fun node -> marks[0][node] >= 0)

        let x, y =
            start marks[0] marks[1] 0.7548776662466927, start marks[2] marks[3] 0.5698402909980532

        let fx, fy = Array.zeroCreate count, Array.zeroCreate count

        for round in 0 .. Rounds - 1 do
            repel round (x, y) (fx, fy)
            attract edges strengths (x, y) (fx, fy)
            let radius = gather main strays (x, y) (fx, fy)
            let heat = 1.0 - float round / float Rounds
            let longestMove = radius * (0.08 * heat * heat + 0.001)

            for node in 0 .. count - 1 do
                let share =
                    longestMove / max longestMove (sqrt (fx[node] * fx[node] + fy[node] * fy[node]))

                x[node] <- x[node] + fx[node] * share
                y[node] <- y[node] + fy[node] * share

        drawIn (x, y)
        fit (x, y)

/// The most of the square's height that nodes without ties may take from the others.
[<Literal>]
let private ShelfShare = 0.1

/// Each node's place in the unit square. Those without ties stand in rows along the bottom, out of the others' way.
let places (count: int) (ties: (int * int)[]) : (float * float)[] =
    let edges =
        ties
        |> Array.filter (fun (a, b) -> a <> b)
        |> Array.distinctBy (fun (a, b) -> (min a b, max a b))

    let ends = HashSet(edges |> Seq.collect (fun (a, b) -> [ a; b ]))
    let tied, isolated = Array.init count id |> Array.partition ends.Contains
    let rank = Array.zeroCreate count

    for group in [ tied; isolated ] do
        group |> Array.iteri (fun index node -> rank[node] <- index)

    let settled = settle tied.Length [| for a, b in edges -> (rank[a], rank[b]) |]
    let share = if tied.Length = 0 then 1.0 else ShelfShare
    let perRow = max 20 (int (ceil (sqrt (float isolated.Length / share))))
    let rows = (isolated.Length + perRow - 1) / perRow

    let left =
        if rows = 0 then
            1.0
        else
            1.0 - (float rows + 0.5) / float perRow

    Array.init count (fun node ->
        if ends.Contains node then
            let x, y = settled[rank[node]]
            (0.5 + (x - 0.5) * left, y * left)
        else
            ((float (rank[node] % perRow) + 0.5) / float perRow,
             1.0 - float (rows - 1 - rank[node] / perRow) / float perRow))
