/// The values that a setting took, in few words that hide none of them.
module internal Ddm.Reports.Listing

open Ddm

/// More separate items than this are not read.
[<Literal>]
let private MostItems = 24

/// Fewer evenly spaced values are as short written out.
[<Literal>]
let private ShortestRange = 6

/// What a script wrote is exact. What was worked out or drawn, such as a mean degree, is rounded.
let private shown (value: float) : string =
    if Numbers.exact value = Numbers.measured value then
        Numbers.exact value
    else
        Numbers.brief value

/// Rising numbers, with each evenly spaced stretch as a range.
let private stretches (values: float[]) : string list =
    let stepAt (index: int) = values[index + 1] - values[index]

    let next (first: int) =
        let mutable last = first

        while last + 1 < values.Length
              && abs (stepAt last - stepAt first) < 1e-6 * stepAt first do
            last <- last + 1

        if last - first + 1 < ShortestRange then
            shown values[first], first + 1
        else
            $"{shown values[first]} to {shown values[last]} in steps of {Numbers.measured (stepAt first)}", last + 1

    0
    |> List.unfold (fun first -> if first < values.Length then Some(next first) else None)

/// "1 to 9 in steps of 1, 30". Numbers are sorted, and words keep their order.
let values (texts: string seq) : string =
    let numbers, words =
        texts
        |> Seq.filter ((<>) "")
        |> Seq.distinct
        |> Array.ofSeq
        |> Array.partition (Numbers.tryParse >> Option.isSome)

    let sorted = numbers |> Array.choose Numbers.tryParse |> Array.sort

    [ match stretches sorted with
      | _ when numbers.Length = 1 && not (numbers[0].Contains '.') -> numbers[0]
      | many when many.Length > MostItems ->
          $"""{Numbers.counted sorted.LongLength "value"} from {Numbers.brief sorted[0]} to {Numbers.brief (Array.last sorted)}"""
      | few -> yield! few
      yield! Array.truncate MostItems words
      if words.Length > MostItems then
          $"and {words.Length - MostItems} more" ]
    |> String.concat (if words |> Array.exists _.Contains(',') then "; " else ", ")
