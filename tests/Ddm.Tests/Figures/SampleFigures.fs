/// Figures of made-up data, in the shapes and sizes of the paper's.
module internal Ddm.Tests.SampleFigures

open System
open System.Globalization
open Ddm.Figures

let scale = Ddm.Charts.scale

let shade value =
    { Value = value
      Low = value - 0.004
      High = value + 0.004
      Missing = 0.0 }

let curve name ink stroke (points: (float * float) seq) =
    let xs, ys = points |> Array.ofSeq |> Array.unzip

    Ddm.Charts.curve name ink stroke xs ys

let within reach (curve: Curve) =
    { curve with
        Low = curve.Y |> Array.map (fun y -> y - reach y)
        High = curve.Y |> Array.map (fun y -> y + reach y) }

let figure name columns charts =
    { Name = name
      Caption = $"The sample called {name}."
      Tables = [ $"{name}.csv" ]
      Format =
        { Format.Free with
            PerRow = Some(max 1 columns) }
      Panels = [ for title, chart in charts -> { Title = title; Chart = chart } ] }

let alone chart = figure "alone" 1 [ ("", chart) ]

let plot curves =
    Chart.Curves(scale "x", scale "y", curves, [])

let private labels count step =
    Array.init count (fun index -> (decimal index * step).ToString("0.##", CultureInfo.InvariantCulture))

let grid columns rows =
    { XLabel = "Commitment τ"
      YLabel = "Sources ζ±"
      Columns = labels columns 1m
      Rows = labels rows 0.02m
      Boxes = []
      Colours = []
      HasLogColours = false
      Divides = [] }

let private logistic x = 1.0 / (1.0 + exp -x)

/// Rises from 0 to 1 across a boundary in τ and ζ.
let private strength tau row =
    logistic (1.6 * (float tau - 1.0 - 5.0 * exp (-float row / 4.0)))
    * float (min 1 row)

let private overTime value =
    [ for t in 0.0 .. 3000.0 -> (t, value t) ]

let sweep =
    let boxed =
        { grid 11 26 with
            Boxes = [ (1, 1, "d"); (3, 2, "e"); (8, 15, "f") ] }

    let heatmap quantity top value =
        Chart.Heatmap(boxed, quantity, (0.0, top), Array2D.init 11 26 (fun tau row -> shade (value (strength tau row))))

    let trace value =
        let mean =
            curve "" (Ink.Nth 0) Stroke.Line (overTime value)
            |> within (fun y -> 0.2 * sqrt (y * (0.5 - y)))

        Chart.Curves(
            scale "Step t",
            { scale "D(t)" with
                Range = Some(0.0, 0.5) },
            [ mean ],
            []
        )

    figure
        "sweep"
        3
        [ ("Temporal entropy", heatmap "X̄" 0.4 (fun s -> 0.37 - 0.3 * s))
          ("Spatial entropy", heatmap "Ȳ" 0.8 (fun s -> 0.76 * s))
          ("Disagreement", heatmap "D̄" 0.2 (fun s -> 0.087 - 0.3 * s + 0.39 * s * s))
          ("τ = 1, ζ± = 0.02", trace (fun t -> 0.5 * exp (-((t / 550.0) ** 1.4))))
          ("τ = 3, ζ± = 0.04", trace (fun t -> 0.03 + 0.46 * exp (-t / 60.0)))
          ("τ = 8, ζ± = 0.3", trace (fun t -> 0.16 + 0.3 * exp (-t / 200.0))) ]

let private behaviours =
    [| "early consensus"
       "delayed consensus"
       "perturbed consensus"
       "sustained polarisation"
       "silent"
       "unsettled" |]

let phases =
    let phase tau row =
        ([| 4; 1; 5; 0; 2; 3 |][int (5.99 * strength tau row)], shade 0.75)

    let random = Random 1

    let cloud index name =
        let x, y = 0.1 + 0.17 * float (index % 3), 0.14 * float index

        let blur () =
            0.1 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5)

        curve name (Ink.Nth index) Stroke.Points [ for _ in 1..600 -> (abs (x + blur ()), abs (y + blur ())) ]

    let gap =
        Array2D.init 26 26 (fun plus minus -> shade (0.18 * exp (-float(pown (plus - minus) 2) / 90.0)))

    let square =
        { grid 26 26 with
            XLabel = "ζ⁺"
            YLabel = "ζ⁻"
            Columns = labels 26 0.02m }

    figure
        "phases"
        2
        [ ("The commonest behaviour", Chart.Categories(grid 11 26, behaviours, Array2D.init 11 26 phase))
          ("Runs", Chart.Curves(scale "X̄", scale "Ȳ", List.mapi cloud (List.ofArray behaviours), []))
          ("τ = 5, δ = 0.01, σ = 0.2, β = 0", Chart.Heatmap(square, "Disagreement D̄", (0.0, 0.18), gap)) ]

let lines =
    let random = Random 2

    let walk =
        Seq.scan (fun c _ -> 0.99 * c + 0.7 * (random.NextDouble() - 0.45)) 0.0 [ 1..3000 ]

    let confidence =
        curve "" (Ink.Nth 0) Stroke.Line (Seq.mapi (fun t c -> (float t, c)) walk)

    let share top at =
        overTime (fun t -> round (top * logistic ((t - at) / 25.0)) / 100.0)

    let shares =
        [ curve "stance +1" Ink.Plus Stroke.Steps (share 62.0 700.0)
          curve "stance −1" Ink.Minus Stroke.Steps (share 38.0 760.0) ]

    let series stroke count =
        [ for index in 0..2 do
              [ for x in 0 .. count - 1 -> (float x, 0.1 + 0.02 * float index + 0.05 * sin (float (x + index) / 2.0)) ]
              |> curve $"N = {100 * pown 10 index}" (Ink.Nth index) stroke
              |> within (fun _ -> 0.008) ]

    let networks =
        { scale "Network" with
            Names = [| "rr"; "ws"; "sbm"; "ba" |] }

    figure
        "lines"
        2
        [ ("One agent", Chart.Curves(scale "Step t", scale "Confidence c", [ confidence ], [ ("ρ", 5.0); ("−ρ", -5.0) ]))
          ("Polarisation",
           Chart.Curves(
               scale "Step t",
               { scale "Share" with
                   Range = Some(0.0, 1.0) },
               shares,
               []
           ))
          ("Networks", Chart.Curves(networks, scale "D*", series Stroke.Whiskers 4, []))
          ("Sizes", Chart.Curves(scale "Commitment τ", scale "D̄", series Stroke.LineWithMarkers 11, [])) ]

let script = "</script><script>alert(\"&amp;\")</script><img src=x>"

let awkward =
    let long = String.replicate 12 "a very long name, " + "ending here"

    let holes =
        Array2D.init 4 3 (fun column row ->
            { shade (if column = row then nan else float column) with
                Missing = float (column % 2) })

    let names = [| script; long; "短い"; "bell\u0007" |]

    let named =
        { grid 4 3 with
            XLabel = long
            Columns = names
            Rows = names[..2]
            Boxes = [ (3, 2, "z"); (9, 9, "y") ] }

    let broken =
        [ (0.0, 1.0); (1.0, nan); (2.0, 2.0); (3.0, infinity); (4.0, 1.0); (5.0, 3.0) ]

    let many =
        [ for n in 0..13 -> curve $"τ = {n}" (Ink.Nth n) Stroke.Line [ (0.0, 0.0); (1e7, float n * 1e-9) ] ]

    let flat = curve script Ink.Plus Stroke.Line [ (0.0, 0.16); (1.0, 0.16) ]

    { figure
          "awkward"
          3
          [ (long, Chart.Heatmap(named, long, (nan, nan), holes))
            ("One cell", Chart.Heatmap(grid 1 1, "D̄", (0.3, 0.3), array2D [ [ shade 0.3 ] ]))
            ("No cells", Chart.Categories(grid 0 0, [||], Array2D.zeroCreate 0 0))
            ("Gaps",
             plot
                 [ { curve "" Ink.Minus Stroke.Line broken with
                       Missing = [| 0.5; 1.0; 0.0; 1.0; 0.5; 0.5 |] }
                   |> within (fun _ -> 0.2) ])
            ("Nothing", plot [ curve "empty" Ink.Neutral Stroke.Steps [] ])
            (script, Chart.Curves(scale script, scale "", [ flat ], [ ("one", 0.16); ("two", 0.16); ("unknown", nan) ]))
            ("Many", plot many) ] with
        Caption = script + "\u0000" }

let all = [ sweep; phases; lines; awkward ]
