/// A user's own curves and points, over a chart.
module internal Ddm.Figures.Additions

open Ddm

[<Literal>]
let private Samples = 200

/// Where to take a function: across the axis, evenly and also by ratios, since the axis may yet become logarithmic.
let places (x: Scale) (curves: Curve list) : float[] =
    let known = curves |> Seq.collect _.X |> Seq.filter Ticks.known |> Array.ofSeq
    let ends = x.Limits |> Option.fold (fun _ (low, high) -> [| low; high |]) known

    let spaced (between: float -> float -> float -> float) (values: float[]) =
        [| if values.Length > 0 then
               let low, high = Array.min values, Array.max values
               yield! [ low; high ]

               for index in 1 .. Samples - 1 do
                   between low high (float index / float Samples) |]

    Array.append
        (spaced (fun low high share -> low + share * (high - low)) ends)
        (spaced (fun low high share -> low * (high / low) ** share) (Array.filter ((<) 0.0) ends))
    |> Array.distinct
    |> Array.sort

/// In black, with dashes and a marker of its own. None for a map, or an axis of names.
let add
    (name: string)
    (stroke: Stroke)
    (points: Scale -> Curve list -> (float * float)[])
    (chart: Chart)
    : Chart option =
    match chart with
    | Chart.Curves(x, y, curves, guides) when x.Names.Length = 0 ->
        let shown = points x curves

        if not (shown |> Array.exists (fun (across, up) -> Ticks.known across && Ticks.known up)) then
            refuse $"\"{name}\" has no point with two finite numbers to draw; check its values."

        let xs, ys = Array.unzip shown

        let next (curve: Curve) =
            match curve.Ink with
            | Ink.Nth index -> index + 1
            | _ -> 0

        let widened (values: float[]) (scale: Scale) =
            { scale with
                Range =
                    scale.Range
                    |> Option.map (fun (low, high) -> Ticks.extremes [ [| low; high |]; values ]) }

        let added =
            { Name = name
              Ink = Ink.Nth(curves |> List.map next |> List.fold max 0)
              Stroke = stroke
              X = xs
              Y = ys
              Low = [||]
              High = [||]
              BandName = ""
              Spread = None
              Missing = [||]
              Colour = Some Palette.black
              Pattern = None }

        Some(Chart.Curves(widened xs x, widened ys y, curves @ [ added ], guides))
    | _ -> None
