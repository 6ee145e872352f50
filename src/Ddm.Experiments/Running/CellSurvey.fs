namespace Ddm

open System
open System.Collections.Generic
open Ddm.Core

/// What the report says of the cells that were run. They are read once, since a method may make each anew.
type internal CellSurvey(cells: Cell seq) =
    let texts = Dictionary<string, HashSet<string> * int ref>()

    let labels, rules, keys =
        ResizeArray<string>(), HashSet<string>(), HashSet<UInt128>()

    let mutable count = 0

    // A million keys are too long to hold at once.
    static let hashOf (cell: Cell) = Fingerprint().Add(cell.Key).Value

    do
        for cell in cells do
            count <- count + 1
            rules.Add cell.Dynamics.Name |> ignore
            keys.Add(hashOf cell) |> ignore

            for label, text in Plan.inWords cell do
                if not (texts.ContainsKey label) then
                    labels.Add label
                    texts[label] <- HashSet(), ref 0

                let values, times = texts[label]
                values.Add text |> ignore
                times.Value <- times.Value + 1

    member _.Labels: string list = List.ofSeq labels

    member _.Rules: string list = List.ofSeq rules

    member _.Distinct: int = keys.Count

    member _.Values(label: string) : HashSet<string> = fst texts[label]

    member _.IsEverywhere(label: string) : bool = (snd texts[label]).Value >= count

    member _.Has(cell: Cell) : bool = keys.Contains(hashOf cell)
