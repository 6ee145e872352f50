namespace Ddm

open System

/// Float ranges that end where they say.
[<AutoOpen>]
module Ranges =
    /// `first`, `first + step` and so on up to `last`, counted in decimal: 0.06 is 0.06, and the last point is kept.
    let exactRange (first: float) (step: float) (last: float) : float seq =
        let fits (value: float) =
            value = 0.0 || (abs value > 1e-12 && abs value < 1e12)

        if step = 0.0 || not (List.forall Double.IsFinite [ first; step; last ]) then
            refuse $"the range {first} .. {step} .. {last} never ends; it needs finite numbers and a step other than 0."

        // The slack keeps the last point of steps, such as a third, that no decimal holds.
        let count = floor ((last - first) / step + 1e-9)

        if count > 1e7 then
            refuse $"the range {first} .. {step} .. {last} has over 10 million points; take a larger step."

        Seq.init (int (max count -1.0) + 1) (fun index ->
            if List.forall fits [ first; step; last ] then
                let value = Numbers.tidy (float (decimal first + decimal index * decimal step))
                if abs (value - last) < abs step * 1e-9 then last else value
            else
                Numbers.tidy (first + float index * step))

    /// F#'s own `[ a .. step .. b ]`, but for floats, which go through `exactRange`.
    let inline (.. ..) (first: ^T) (step: ^Step) (last: ^T) : seq< ^T > =
        match box first, box step, box last with
        | (:? float as from), (:? float as by), (:? float as upTo) -> unbox (exactRange from by upTo)
        | _ -> Operators.(.. ..) first step last
