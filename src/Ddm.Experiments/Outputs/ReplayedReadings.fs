/// A run's readings as classes of agents, for a replay to colour them by.
module internal Ddm.ReplayedReadings

open System
open System.Collections.Generic
open Ddm.Core
open Ddm.Figures

/// More shades of one ramp cannot be told apart.
[<Literal>]
let private MostShades = 8

/// With more digits, where few would make two alike.
let private texts (numbers: float[]) : string[] =
    let brief = Array.map Numbers.brief numbers

    if (Array.distinct brief).Length = brief.Length then
        brief
    else
        Array.map Numbers.exact numbers

/// A class for each of a few numbers, or else equal bins. A value that is not finite has the class −1.
let private classesOf (values: float seq) : string[] * (float -> int) =
    let few = SortedSet<float>()
    let mutable least, most = infinity, -infinity

    for value in Seq.filter Double.IsFinite values do
        least <- min least value
        most <- max most value

        if few.Count <= MostShades then
            few.Add value |> ignore

    if few.Count <= MostShades then
        let all = Array.ofSeq few
        texts all, (fun value -> Array.IndexOf(all, value))
    else
        let low, width = least, most / float MostShades - least / float MostShades
        let edges = texts [| for bin in 0..MostShades -> low + float bin * width |]

        Array.init MostShades (fun bin -> $"{edges[bin]} to {edges[bin + 1]}"),
        (fun value ->
            if Double.IsFinite value then
                min (MostShades - 1) (int ((value - low) / width))
            else
                -1)

/// Each has at most one change more than a page holds.
let ofRun (run: Run) : ReplayedReading list =
    [ for known in run.Scenario.Dynamics.Readings do
          let values =
              seq {
                  for step in Seq.filter run.ReadingsChangeAt (seq { 0 .. run.Scenario.Steps }) do
                      let valueOf = run.ReadingsAt(known.Name, known.Kind, step)

                      for agent in 0 .. run.Graph.Nodes - 1 do
                          step, agent, valueOf.Invoke agent
              }

          let classes, classOf =
              if known.Kind = ReadingKind.Label then
                  known.Labels, int
              else
                  classesOf (values |> Seq.map (fun (_, _, value) -> value))

          let latest = Array.create run.Graph.Nodes -1

          let changes =
              seq {
                  for step, agent, value in values do
                      if latest[agent] <> classOf value then
                          latest[agent] <- classOf value
                          step, agent, latest[agent]
              }

          { Reading = known.Name
            Classes = classes
            IsOrdered = (known.Kind <> ReadingKind.Label)
            Moves = changes |> Seq.truncate (Replay.MostChanges + 1) |> Array.ofSeq } ]
