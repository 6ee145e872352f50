/// Which places along an axis get a label, and what it says.
module internal Ddm.Figures.Ticks

open System
open System.Globalization

/// A label and its distance from the start of its axis. A minor tick has no label.
type Tick = { Offset: float; Caption: string }

/// Whether a value can be drawn: not NaN, and not so vast that a difference overflows.
let known (value: float) : bool = abs value < 1e300

/// The least and greatest known values. Without any, they are infinite.
let extremes (values: float[] list) : float * float =
    let mutable low, high = infinity, -infinity

    for series in values do
        for value in series do
            if known value then
                low <- min low value
                high <- max high value

    (low, high)

/// An increasing range that is wide enough to draw, from any two numbers.
let proper (first: float, second: float) : float * float =
    match List.filter known [ first; second ] with
    | [] -> (0.0, 1.0)
    | ends ->
        let low, high = List.min ends, List.max ends
        let size = max (abs low) (abs high)

        if size < 1e-300 then (0.0, 1.0)
        elif high - low > 1e-9 * size then (low, high)
        else (low - 0.1 * size, high + 0.1 * size)

/// The distance of a value along an axis of this length.
let offset (low: float, high: float) (length: float) (value: float) : float = (value - low) / (high - low) * length

/// 1, 2, 5, 10, 20, … times a power of ten, as (digit, exponent).
let private roundSteps (exponent: int) : (int * int) seq =
    Seq.initInfinite (fun index -> ([| 1; 2; 5 |][index % 3], exponent + index / 3))

let private numberText (exponent: int) (largest: float) (value: float) : string =
    let format =
        if largest >= 1e6 || largest < 1e-3 then
            "0.###########e0"
        else
            $"F{max 0 -exponent}"

    if value = 0.0 then
        "0"
    else
        value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')

/// The least distance between the centres of labels along a horizontal axis.
let across (captions: string seq) : float = Lettering.widest captions + 7.0

/// The same along an upright axis.
let upright (_: string seq) : float = Lettering.Size + 2.5

let private multiples
    (leastExponent: int)
    (spacing: string seq -> float)
    (length: float)
    (low: float, high: float)
    : Tick list =
    let comfortable = 26.0
    let most = 8

    let ticksEvery (digit: int, exponent: int) =
        let step = float digit * 10.0 ** float exponent

        let ticks =
            [ for index in int64 (ceil (low / step - 1e-6)) .. int64 (floor (high / step + 1e-6)) do
                  { Offset = offset (low, high) length (float index * step)
                    Caption = numberText exponent (max (abs low) (abs high)) (float index * step) } ]

        let room = max comfortable (spacing (Seq.map _.Caption ticks) + 3.0)

        if ticks.Length <= most && step / (high - low) * length >= room then
            Some ticks
        else
            None

    roundSteps (max leastExponent (int (floor (log10 (high - low))) - 1))
    |> Seq.pick ticksEvery

/// Round numbers in a proper range, as many as read easily.
let numbers (spacing: string seq -> float) (length: float) (range: float * float) : Tick list =
    multiples Int32.MinValue spacing length range

let wholeNumbers (spacing: string seq -> float) (length: float) (range: float * float) : Tick list =
    multiples 0 spacing length range

/// The place of a value on a logarithmic axis. What is 0 or less has none.
let logarithm (value: float) : float =
    if value > 0.0 then log10 value else nan

let private powerText (isShort: bool) (digit: int, exponent: int) : string =
    if isShort then
        numberText exponent 1.0 (float digit * 10.0 ** float exponent)
    else
        let raised =
            exponent.ToString CultureInfo.InvariantCulture
            |> String.map (fun letter -> "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".IndexOf letter])

        (if digit = 1 then "10" else $"{digit}×10") + raised

/// For a proper range of logarithms: powers of ten, with 2 and 5 times each where those are few, and minor ticks.
let powers (spacing: string seq -> float) (length: float) (low: float, high: float) : Tick list =
    let decade = length / (high - low)

    let ticksAt (digits: int list) (stride: int) =
        [ for exponent in int (floor low) .. int (ceil high) do
              for digit in digits do
                  let place = float exponent + log10 (float digit)

                  if exponent % stride = 0 && place >= low - 1e-9 && place <= high + 1e-9 then
                      { Offset = offset (low, high) length place
                        Caption = powerText (low > -4.0 && high < 5.0) (digit, exponent) } ]

    let room (ticks: Tick list) = spacing (Seq.map _.Caption ticks) + 4.0
    let tens, rounds = ticksAt [ 1 ] 1, ticksAt [ 1; 2; 5 ] 1

    let withMinor (major: Tick list) =
        major
        @ [ for tick in (if decade >= 25.0 then ticksAt [ 1..9 ] 1 else tens) -> { tick with Caption = "" } ]
        |> List.distinctBy _.Offset

    if rounds.Length < 2 then
        // Over so short a range, the axis is nearly linear.
        [ for tick in numbers spacing length (proper (10.0 ** low, 10.0 ** high)) do
              let value = 10.0 ** low + tick.Offset / length * (10.0 ** high - 10.0 ** low)

              { tick with
                  Offset = offset (low, high) length (log10 value) } ]
    elif tens.Length < 2 || (tens.Length < 3 && decade * log10 2.0 >= room rounds) then
        withMinor rounds
    else
        withMinor (ticksAt [ 1 ] (int (ceil (room tens / decade))))

/// The number that a label spells, if any.
let numberIn (name: string) : float option =
    Ddm.Numbers.tryParse (name.Replace('−', '-'))

/// Every n-th of evenly spaced ticks, for a round n that leaves room. An n that also keeps the last is preferred.
let thin (spacing: string seq -> float) (ticks: Tick[]) : Tick list =
    if ticks.Length < 2 then
        List.ofArray ticks
    else
        let last = ticks.Length - 1
        let least = spacing (Seq.map _.Caption ticks) / (ticks[1].Offset - ticks[0].Offset)

        let strides =
            roundSteps 0
            |> Seq.map (fun (digit, exponent) -> digit * pown 10 exponent)
            |> Seq.filter (fun stride -> float stride >= least)
            |> Seq.take 2
            |> List.ofSeq

        let stride =
            strides
            |> List.tryFind (fun stride -> last % stride = 0 && last / stride >= 4)
            |> Option.defaultValue strides.Head

        [ for index in 0..stride..last -> ticks[index] ]

/// A tick for each name in range, with the i-th name at i.
let names (length: float) (range: float * float) (captions: string[]) : Tick[] =
    // Names that would look alike get more room.
    let longest =
        [ 130.0; 200.0; 300.0 ]
        |> List.tryFind (fun room ->
            (captions |> Array.distinctBy (Lettering.shorten room)).Length = (Array.distinct captions).Length)
        |> Option.defaultValue 130.0

    captions
    |> Array.mapi (fun index caption ->
        { Offset = offset range length (float index)
          Caption = Lettering.shorten longest caption })
    |> Array.filter (fun tick -> tick.Offset >= 0.0 && tick.Offset <= length)
