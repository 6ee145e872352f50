namespace Ddm

open System
open System.Collections.Generic
open System.IO
open Ddm.Core

/// What a check of a result has found.
[<NoEquality; NoComparison>]
type internal Finding =
    | Differs of string
    /// So many values of a file's column that a correction explains, and the first of them in words.
    | Corrected of Correction * file: string * column: string * count: int * first: string

/// One table of a stored result, and all that is needed to judge a difference in it.
[<NoEquality; NoComparison>]
type internal StoredTable =
    {
        Path: string
        Plan: Plan
        Corrections: Correction list
        Source: TableSource
        /// The cells that each row depends on beside its own, such as those of a search.
        Others: Cell seq
    }

/// Compares a stored table with a fresh one, value by value.
module internal TableComparison =
    /// Like the swept values, these repeat the script, so no correction can explain a difference in them.
    let private asked: string list = [ "claim"; "paper"; "remark"; "level" ]

    /// Pairs rows in order. Where one table has more rows for a cell, those stay single.
    let private aligned
        (isSameCell: string[] -> string[] -> bool)
        (stored: string[] seq)
        (fresh: string[] seq)
        : (string[] option * string[] option) seq =
        seq {
            use left = stored.GetEnumerator()
            use right = fresh.GetEnumerator()

            let next (rows: IEnumerator<string[]>) =
                if rows.MoveNext() then Some rows.Current else None

            let mutable old, now, last = next left, next right, None

            while old.IsSome || now.IsSome do
                let goesOn (row: string[] option) =
                    row.IsSome && last.IsSome && isSameCell row.Value last.Value

                let pair =
                    match goesOn old, goesOn now with
                    | true, false -> old, None
                    | false, true -> None, now
                    | _ -> old, now

                pair
                last <- Option.orElse (fst pair) (snd pair)
                old <- if (fst pair).IsSome then next left else old
                now <- if (snd pair).IsSome then next right else now
        }

    /// Only stored columns count, since a release may add some. `wanted` picks the stored rows that the fresh table has.
    /// Of the differences in one cell, the first is given.
    let private differingRows (table: StoredTable) (wanted: int -> bool) (fresh: string) : Finding list =
        let name = table.Source.File
        let stored, again = StoredTables.rows name table.Path, StoredTables.rows name fresh
        let header = stored |> Seq.tryHead |> Option.defaultValue [||]

        let places =
            header |> Array.map (fun column -> Array.IndexOf(Seq.head again, column))

        let labels =
            Plan.sweptColumns table.Plan
            |> List.filter (fun column -> Array.contains column header)

        let cellsByLabel =
            lazy (table.Plan.Cells |> Array.groupBy (Plan.sweptFields table.Plan) |> dict)

        let differences, corrected =
            Dictionary<string, Finding>(), Dictionary<string * string, Finding>()

        let field (row: string[]) (column: string) =
            Array.tryItem (Array.IndexOf(header, column)) row |> Option.defaultValue ""

        let sweptOf (row: string[]) = List.map (field row) labels

        let judge (row: string[]) (column: string) (now: string) (what: string -> string) =
            let cell = List.map2 (sprintf "%s = %s") labels (sweptOf row) |> String.concat ", "

            let own =
                match cellsByLabel.Value.TryGetValue(sweptOf row) with
                | true, cells -> cells
                | _ -> table.Plan.Cells

            let place =
                { Source = table.Source
                  Column = column
                  Stored = field row
                  Now = now
                  Cells = Seq.append (own |> Seq.map _.Cell) table.Others }

            let words () =
                what (if cell = "" then "" else $"cell ({cell})")

            match table.Corrections |> List.tryFind (fun correction -> correction.Explains place) with
            | Some correction when not (List.contains column (labels @ asked)) ->
                corrected[(correction.Name, column)] <-
                    match corrected.TryGetValue((correction.Name, column)) with
                    | true, Corrected(_, _, _, count, first) -> Corrected(correction, name, column, count + 1, first)
                    | _ -> Corrected(correction, name, column, 1, words ())
            | _ -> differences.TryAdd(cell, Differs $"{name}, {words ()}") |> ignore

        if header.Length = 0 || Array.contains -1 places then
            [ Differs $"{name} has other columns than the script now gives" ]
        else
            let kept = stored |> Seq.skip 1 |> Seq.indexed |> Seq.filter (fst >> wanted)
            let lines = Queue<int>()

            let numbered (index: int, row: string[]) =
                lines.Enqueue(index + 2)
                row

            let asStored (row: string[]) = places |> Array.map (Array.get row)

            for pair in
                aligned
                    (fun one other -> sweptOf one = sweptOf other)
                    (Seq.map numbered kept)
                    (again |> Seq.skip 1 |> Seq.map asStored) do
                let line =
                    if (fst pair).IsSome then
                        $"line {lines.Dequeue()}"
                    else
                        "a new line"

                let at (text: string) (cell: string) =
                    Charts.titled [ line; cell ] + ": " + text

                match pair with
                | Some row, Some now ->
                    for index, column in Array.indexed header do
                        let was = Array.tryItem index row |> Option.defaultValue ""

                        if was <> now[index] then
                            judge row column now[index] (at $"{column} is {was}, but comes out as {now[index]}")
                | Some row, None -> judge row Discrepancy.LostRows "" (at "it has more rows than the script now gives")
                | _, now -> judge now.Value Discrepancy.NewRows "" (at "it has fewer rows than the script now gives")

            [ yield! differences.Values; yield! corrected.Values ]

    let compare (table: StoredTable) (wanted: int -> bool) (artifact: Artifact) : Finding list =
        let fresh = Path.GetTempFileName()

        try
            using (File.Create fresh :> Stream) artifact.Write

            if not (File.Exists table.Path) || Hashes.matches (Hashes.ofFile fresh) table.Path then
                []
            else
                differingRows table wanted fresh
        finally
            File.Delete fresh
