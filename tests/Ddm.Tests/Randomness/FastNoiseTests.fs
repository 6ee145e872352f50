module Ddm.Tests.FastNoiseTests

open System
open Expecto
open Ddm.Core
open MathNet.Numerics.Distributions

let private read (tape: NoiseTape) count =
    Array.init count (fun _ -> float (tape.Next()))

let private draws seed run count =
    let tape = NoiseTape()
    tape.Start(seed, run, false)
    read tape count

let private sample = lazy (draws 1L 0 (Evidence.runs (1 <<< 22) (1 <<< 24)))

let private normality (values: float[]) =
    let moment power expected variance =
        let mean = values |> Array.averageBy (fun value -> pown value power)
        $"moment {power}", (mean - expected) / sqrt (variance / float values.Length)

    let tail (limit: float) =
        let beyond =
            values |> Array.sumBy (fun value -> if value / limit > 1.0 then 1 else 0)

        $"the tail past {limit}", Evidence.ofCount (Normal.CDF(0.0, 1.0, -abs limit)) values.Length beyond

    let bins = Array.zeroCreate 500

    for value in values do
        let bin = int (500.0 * Normal.CDF(0.0, 1.0, value))
        bins[bin] <- bins[bin] + 1

    [ moment 1 0.0 1.0
      moment 2 1.0 2.0
      moment 3 0.0 15.0
      moment 4 3.0 96.0
      moment 6 15.0 10170.0
      yield! List.map tail [ 2.0; -2.0; 3.0; -3.0; 4.0; -4.0; 4.5; -4.5 ]
      "the fit in 500 bins", Evidence.ofEvenness bins.Length bins ]

/// Of values that should be independent and standard normal. Squares find a shared radius, which plain products miss.
let private dependence what count (first: int -> float) (second: int -> float) =
    let mutable plain = 0.0
    let mutable squares = 0.0

    for index in 0 .. count - 1 do
        let a, b = first index, second index
        plain <- plain + a * b
        squares <- squares + (a * a - 1.0) * (b * b - 1.0) / 2.0

    [ what, plain / sqrt (float count)
      $"the squares of {what}", squares / sqrt (float count) ]

let private firstLane (lanes: PortableLanes) =
    let mutable result = lanes
    float (Runtime.CompilerServices.Unsafe.As<PortableLanes, float32>(&result))

let private radius (word: uint32) =
    let lanes = PortableLanes.Bits(int word)

    let struct (one, other) =
        BoxMuller.Squares(BoxMuller.Uniform lanes, BoxMuller.Uniform lanes)

    Expect.equal (firstLane other) (firstLane one) "both squares"
    firstLane (BoxMuller.Radius(one, lanes))

[<Tests>]
let tests =
    testList
        "Fast noise"
        [ test "it has the moments, the tails and the shape of a standard normal" {
              Evidence.allAgree (normality sample.Value)
          }

          test "the same checks reject a noise that is 1% too wide, or is cut off at 4" {
              let part = sample.Value[.. (1 <<< 20) - 1]
              Evidence.someDiffer (normality (Array.map ((*) 1.01) part))
              Evidence.someDiffer (normality (Array.filter (fun value -> abs value < 4.0) part))
          }

          test "each place in a block of 32 is standard normal, and independent of every other" {
              let values, blocks = sample.Value, 1 <<< 16
              let place offset block = values[32 * block + offset]

              for first in 0..31 do
                  let own = Array.init blocks (place first)
                  Evidence.agrees $"the mean of place {first}" (Evidence.ofMean 0.0 own)
                  Evidence.agrees $"the variance of place {first}" (Evidence.ofMean 1.0 (Array.map2 (*) own own))

                  for second in 0 .. first - 1 do
                      Evidence.allAgree (dependence $"places {first} and {second}" blocks (place first) (place second))
          }

          test "values are independent at every distance that parts two neighbours or two steps" {
              let values = sample.Value

              for lag in [ 1..66 ] @ [ 96; 100; 128; 1000; 1024; 2048; 4096; 5120; 6144 ] do
                  dependence $"lag {lag}" (1 <<< 20) (fun i -> values[i]) (fun i -> values[i + lag])
                  |> Evidence.allAgree
          }

          test "the same check rejects values that share only their size" {
              let values = sample.Value

              dependence "twins" 1000 (fun i -> values[i]) (fun i -> Double.CopySign(values[i], values[i + 1]))
              |> Evidence.someDiffer
          }

          test "runs and seeds are independent, from their first values on" {
              let tape = NoiseTape()

              let openings key =
                  [| for number in 0..2047 do
                         let seed, run = key number
                         tape.Start(seed, run, false)
                         yield! read tape 64 |]

              let runs, seeds =
                  openings (fun run -> 1L, run), openings (fun seed -> int64 seed + 2L, 0)

              for what, values in [ "runs", runs; "seeds", seeds ] do
                  Evidence.allAgree (List.take 4 (normality values))

                  dependence what (values.Length - 64) (fun i -> values[i]) (fun i -> values[i + 64])
                  |> Evidence.allAgree
          }

          test "a kept tape equals a sliding one, when it is rewound and when it runs out" {
              let length = 1_200_000
              let sliding, tape = draws 4L 9 length, NoiseTape()

              for count, keep in [ 100, true; 50_000, true; 70_000, false; length, true; 9000, true; 10, false ] do
                  tape.Start(4L, 9, keep)
                  Expect.isTrue (read tape count = sliding[.. count - 1]) $"{count} values"

              tape.Start(4L, 10, true)
              Expect.isTrue (read tape 100 = draws 4L 10 100) "the next run"
          }

          test "the tail ends at 6.66 deviations, on both sides" {
              Cells.near 1e-6 (radius 0u) (sqrt (64.0 * log 2.0)) "the largest radius"
              Expect.equal (radius 1u) -(radius 0u) "its mirror image"
          }

          test "the squared radius is right to 1e-6, and is never NaN" {
              for offset in 0u .. 2u .. 4000u do
                  for word in [ offset; offset * 1_073_741u; UInt32.MaxValue - 1u - offset ] do
                      let square = -2.0 * log ((float word + 1.0) / 2.0 ** 32.0)
                      Cells.near (1e-6 * max 1.0 square) (radius word ** 2.0) square $"the squared radius of {word}"
          }

          test "the sine and the cosine are right to 4e-7" {
              for word in [ Int32.MinValue .. 214_749 .. Int32.MaxValue ] @ [ 0; Int32.MaxValue ] do
                  let struct (cosine, sine) =
                      BoxMuller.Direction(BoxMuller.Angle(PortableLanes.Bits word))

                  let angle = Math.PI * float word / 2.0 ** 32.0
                  Cells.near 4e-7 (firstLane cosine) (cos angle) $"cos {angle}"
                  Cells.near 4e-7 (firstLane sine) (sin angle) $"sin {angle}"
          } ]
