/// Lines, bands, whiskers and scattered points on shared axes.
module internal Ddm.Figures.CurvePanel

open System
open Ddm.Figures
open Ddm.Figures.Sketch

/// Where a value lies along a scale: at itself, or at its logarithm.
let private placeOn (scale: Scale) : float -> float =
    if scale.IsLog then Ticks.logarithm else id

/// `padding` is the share added at both ends, to keep marks at the limits clear of the frame.
let private ruler (scale: Scale) (padding: float) (places: float[] list) : Frame.Ruler =
    let place = placeOn scale

    let span =
        match scale.Limits, scale.Range with
        | Some(low, high), _ when Ticks.known (place low) -> Ticks.proper (place low, place high)
        | _, None when scale.Names.Length > 0 -> (-0.5, float scale.Names.Length - 0.5)
        | _, range ->
            let least, most = Ticks.extremes places

            let given (pick: float * float -> float) (found: float) =
                range
                |> Option.map (pick >> place)
                |> Option.filter Ticks.known
                |> Option.defaultValue found

            let low, high = Ticks.proper (given fst least, given snd most)
            (low - padding * (high - low), high + padding * (high - low))

    let isWhole (value: float) =
        not (Ticks.known value) || value = round value

    // Between 0 and 1, whole values are more likely shares at their limits than counts.
    let graduation =
        if scale.Names.Length > 0 then
            Frame.Graduation.Names scale.Names
        elif scale.IsLog then
            Frame.Graduation.Powers
        elif snd span - fst span >= 2.0 && List.forall (Array.forall isWhole) places then
            Frame.Graduation.WholeNumbers
        else
            Frame.Graduation.Numbers

    { Heading = scale.Label
      Span = span
      Graduation = graduation }

/// The curve with places for values. On a logarithmic axis, an interval that reaches 0 has no lower end.
let private placed (x: Scale) (y: Scale) (curve: Curve) : Curve =
    let lowEnd (value: float) =
        if y.IsLog && value <= 0.0 then
            -infinity
        else
            placeOn y value

    { curve with
        X = Array.map (placeOn x) curve.X
        Y = Array.map (placeOn y) curve.Y
        Low = Array.map lowEnd curve.Low
        High = Array.map (placeOn y) curve.High }

/// Moves the whiskers of different series apart wherever they share a position.
let private dodge (curves: Curve list) : Curve list =
    let isWhiskers (curve: Curve) = curve.Stroke = Stroke.Whiskers
    let series = curves |> List.indexed |> List.filter (snd >> isWhiskers)

    let sharers =
        [ for index, curve in series do
              for x in curve.X |> Array.filter Ticks.known |> Array.distinct -> (x, index) ]
        |> List.groupBy fst
        |> List.map (fun (x, pairs) -> (x, List.map snd pairs))
        |> Map.ofList

    let gaps =
        sharers.Keys |> Seq.pairwise |> Seq.map (fun (a, b) -> b - a) |> List.ofSeq

    let pitch =
        (if gaps.IsEmpty then 1.0 else List.min gaps)
        * min 0.18 (0.7 / float series.Length)

    let shift (index: int) (x: float) =
        if Ticks.known x then
            x
            + pitch
              * (float (List.findIndex ((=) index) sharers[x])
                 - float (sharers[x].Length - 1) / 2.0)
        else
            x

    curves
    |> List.mapi (fun index curve ->
        if isWhiskers curve then
            { curve with
                X = Array.map (shift index) curve.X }
        else
            curve)

/// Guides are named in the right margin, where they hide nothing. Close names are pushed apart.
let private guideNames (levels: (string * float) list) : Part =
    let apart (placed: (string * float) list) (name: string, level: float) =
        match placed with
        | (_, above) :: _ -> (name, min level (above - Lettering.Size - 1.0)) :: placed
        | [] -> [ (name, level) ]

    let named =
        levels
        |> List.filter (fun (name, _) -> name <> "")
        |> List.map (fun (name, level) -> (Lettering.shorten 120.0 name, level))
        |> List.sortByDescending snd
        |> List.fold apart []

    let needs =
        match named with
        | [] -> noMargins
        | (_, lowest) :: _ ->
            { noMargins with
                After = 5.0 + Lettering.widest (List.map fst named)
                Below = Lettering.Size - lowest }

    { Needs = needs
      Place =
        fun area ->
            [ for name, level in named -> Label(label Anchor.Start (area.Right + 5.0, area.Bottom - level) name) ] }

/// Wide enough for a dash on each side of a marker.
[<Literal>]
let private KeyWidth = 34.0

let curves (room: Room) (x: Scale) (y: Scale) (given: Curve list) (guides: (string * float) list) : Part =
    let width, height = room.Size
    let series = dodge (List.map (placed x y) given)
    let pen, phases = Palette.pens series, Trace.tagPhases series

    let has (stroke: Stroke) =
        series |> List.exists (fun curve -> curve.Stroke = stroke)

    let padding =
        if has Stroke.Whiskers then
            0.06
        elif has Stroke.Points || has Stroke.LineWithMarkers then
            0.035
        else
            0.015

    let across = ruler x padding [ for curve in series -> curve.X ]

    let up =
        ruler
            y
            0.04
            [ for curve in series do
                  yield! [ curve.Y; curve.Low; curve.High ]
              yield [| for _, level in guides -> placeOn y level |] ]

    // Viewers work in single precision, so what lies far outside the frame is brought nearer.
    let offset (span: float * float) (length: float) (value: float) =
        Math.Clamp(Ticks.offset span length value, -1e5, 1e5)

    let locate (x: float) (y: float) =
        xy (offset across.Span width x) (offset up.Span height y)

    let levels =
        [ for name, value in guides -> (name, offset up.Span height (placeOn y value)) ]
        |> List.filter (fun (_, level) -> level >= 0.0 && level <= height)

    let crowd =
        series
        |> List.sumBy (fun curve -> if curve.Stroke = Stroke.Points then curve.X.Length else 0)

    let traces =
        [ for curve, phase in List.zip series phases -> Trace.curve locate width crowd phase (pen curve) curve ]

    let rules = [ for _, level in levels -> (xy 0.0 level, xy width level) ]

    let marks =
        List.collect (fun (trace: Trace.Traced) -> trace.Under) traces
        @ [ for start, finish in rules -> Mark.Line(Palette.guide, [| start; finish |]) ]
        @ List.collect (fun (trace: Trace.Traced) -> trace.Over) traces

    let isFree (place: Box) =
        Seq.append (traces |> Seq.collect _.Covers) rules
        |> Seq.forall (fun (one, other) ->
            max one.X other.X < place.Left
            || min one.X other.X > place.Right
            || height - min one.Y other.Y < place.Top
            || height - max one.Y other.Y > place.Bottom)

    let entries =
        series
        |> List.filter (fun curve -> curve.Name <> "")
        |> List.distinctBy (fun curve -> (curve.Name, curve.Ink))
        |> List.map (fun curve -> (curve.Name, Trace.sample (List.exists Option.isSome phases) (pen curve) curve))

    combine
        [ Frame.around room.Size across up marks
          { Needs = noMargins
            Place = fun area -> [ layer area (traces |> List.collect _.OnAxis) ] }
          guideNames levels ]
    |> Legend.inside room KeyWidth isFree entries
    |> Legend.under room 16.0 (Trace.key series)
