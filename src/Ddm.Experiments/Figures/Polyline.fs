/// Lines in pixels, cut down to the points that can be seen.
module internal Ddm.Figures.Polyline

open System.Collections.Generic
open Ddm.Figures.Sketch

/// The longest stretches of neighbours that all pass a test.
let stretches (passes: int -> bool) (count: int) : int[] list =
    [ let mutable first = 0

      for index in 0..count do
          if index = count || not (passes index) then
              if index > first then
                  [| first .. index - 1 |]

              first <- index + 1 ]

/// Holds each height until the next point.
let stepped (points: Spot[]) : Spot[] =
    [| for index in 0 .. points.Length - 1 do
           if index > 0 && points[index].Y <> points[index - 1].Y then
               xy points[index].X points[index - 1].Y

           points[index] |]

/// Of each run of points within half a pixel's width, keeps the first, lowest, highest and last.
let private envelope (points: Spot[]) : Spot[] =
    let column (index: int) = floor (2.0 * points[index].X)
    let kept = List<Spot>()
    let mutable first, lowest, highest = 0, 0, 0

    for index in 0 .. points.Length do
        if index = points.Length || column index <> column first then
            if index > first then
                for chosen in List.distinct [ first; min lowest highest; max lowest highest; index - 1 ] do
                    kept.Add points[chosen]

            first <- index
            lowest <- index
            highest <- index
        elif points[index].Y < points[lowest].Y then
            lowest <- index
        elif points[index].Y > points[highest].Y then
            highest <- index

    kept.ToArray()

let distanceToSegment (start: Spot) (finish: Spot) (point: Spot) : float =
    let dx, dy = finish.X - start.X, finish.Y - start.Y
    let px, py = point.X - start.X, point.Y - start.Y

    let along =
        System.Math.Clamp((px * dx + py * dy) / max 1e-12 (dx * dx + dy * dy), 0.0, 1.0)

    let x, y = px - along * dx, py - along * dy
    sqrt (x * x + y * y)

/// Drops points whose absence moves the line by less than can be seen (Ramer, Douglas and Peucker). Spikes stay.
let simplify (line: Spot[]) : Spot[] =
    let tolerance = 0.08
    let points = envelope line

    let keep =
        Array.init points.Length (fun index -> index = 0 || index = points.Length - 1)

    let pending = Stack [ (0, points.Length - 1) ]

    while pending.Count > 0 do
        let first, last = pending.Pop()
        let mutable furthest, distance = first, tolerance

        for index in first + 1 .. last - 1 do
            let away = distanceToSegment points[first] points[last] points[index]

            if away > distance then
                furthest <- index
                distance <- away

        if furthest > first then
            keep[furthest] <- true
            pending.Push((first, furthest))
            pending.Push((furthest, last))

    [| for index in 0 .. points.Length - 1 do
           if keep[index] then
               points[index] |]
