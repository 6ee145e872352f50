/// One curve, turned into marks.
module internal Ddm.Figures.Trace

open Ddm.Figures
open Ddm.Figures.Palette
open Ddm.Figures.Sketch

[<NoComparison; NoEquality>]
type Traced =
    {
        /// Bands, which go under every curve's line.
        Under: Mark list
        Over: Mark list
        /// What straddles the frame.
        OnAxis: Mark list
        /// Opposite corners of rectangles that hold all its ink.
        Covers: (Spot * Spot) seq
    }

[<Literal>]
let private MarkerSize = 6.0

let private markers (pen: Pen) (size: float) (centres: Spot[]) : Mark list =
    // Shapes of one width differ in area, and so in weight.
    let polygons (reach: float) (corners: (float * float) list) =
        [ for centre in centres ->
              Mark.Fill(pen.Colour, [| for x, y in corners -> xy (centre.X + x * reach) (centre.Y + y * reach) |]) ]

    match pen.Shape with
    | _ when centres.Length = 0 -> []
    | Shape.Circle -> [ Mark.Discs(pen.Colour, size / 2.0, centres) ]
    | Shape.Square -> polygons (0.45 * size) [ (-1.0, -1.0); (1.0, -1.0); (1.0, 1.0); (-1.0, 1.0) ]
    | Shape.Diamond -> polygons (0.6 * size) [ (0.0, -1.0); (1.0, 0.0); (0.0, 1.0); (-1.0, 0.0) ]
    | Shape.Up -> polygons (0.7 * size) [ (-0.87, -0.5); (0.87, -0.5); (0.0, 1.0) ]
    | Shape.Down -> polygons (0.7 * size) [ (-0.87, 0.5); (0.87, 0.5); (0.0, -1.0) ]

let private hollow (pen: Pen) (centres: Spot[]) : Mark list =
    markers pen (MarkerSize + 1.5) centres
    @ markers { pen with Colour = white } (MarkerSize - 1.5) centres

let private cross (colour: Colour) (at: Spot) : Mark list =
    [ for slope in [ -3.0; 3.0 ] ->
          Mark.Line(solid colour 1.2, [| xy (at.X - 3.0) (at.Y - slope); xy (at.X + 3.0) (at.Y + slope) |]) ]

let private whisker (pen: Pen) (low: Spot, high: Spot) : Mark list =
    let cap (at: Spot) =
        [| xy (at.X - 3.0) at.Y; xy (at.X + 3.0) at.Y |]

    [ for line in [ [| low; high |]; cap low; cap high ] -> Mark.Line(solid pen.Colour 1.2, line) ]

let private hasPoint (curve: Curve) (index: int) : bool =
    index < curve.Y.Length
    && Ticks.known curve.X[index]
    && Ticks.known curve.Y[index]

/// An interval without an end runs out of the frame.
let private hasInterval (curve: Curve) (index: int) : bool =
    index < min curve.Low.Length curve.High.Length
    && Ticks.known curve.X[index]
    && curve.Low[index] <= curve.High[index]
    && (Ticks.known curve.Low[index] || Ticks.known curve.High[index])

let private isPartial (curve: Curve) (index: int) : bool =
    index < curve.Missing.Length && curve.Missing[index] > 0.0

/// The positions at which no run has a value.
let private absences (curve: Curve) : float seq =
    Seq.zip curve.X curve.Missing
    |> Seq.filter (fun (x, missing) -> missing >= 1.0 && Ticks.known x)
    |> Seq.map fst

let private hasMarkers (curve: Curve) : bool =
    curve.Stroke <> Stroke.Line && curve.Stroke <> Stroke.Steps

/// A line that still has this many corners when simplified is noise, which a thin, solid pen shows better.
[<Literal>]
let private Jagged = 400

/// Points in a cloud are smaller and fainter the more there are, so that its density shows.
let private cloud (pen: Pen) (crowd: int) (points: Spot[]) : Mark list =
    let size, opacity =
        if crowd <= 100 then (MarkerSize, 0.9)
        elif crowd <= 1000 then (4.5, 0.7)
        else (3.4, 0.6)

    points
    |> Array.distinctBy (fun point -> struct (round (2.0 * point.X), round (2.0 * point.Y)))
    |> markers (solid { pen.Colour with Opacity = opacity } pen.Width) size

/// `locate` turns data into places in a frame of this width. `crowd` counts the whole panel's scattered points.
let curve (locate: float -> float -> Spot) (width: float) (crowd: int) (pen: Pen) (curve: Curve) : Traced =
    let along (heights: float[]) (indices: int[]) =
        indices |> Array.map (fun index -> locate curve.X[index] heights[index])

    let path (points: Spot[]) =
        Polyline.simplify (
            if curve.Stroke = Stroke.Steps then
                Polyline.stepped points
            else
                points
        )

    let joined = curve.Stroke <> Stroke.Points && curve.Stroke <> Stroke.Whiskers
    let runs = Polyline.stretches (hasPoint curve) curve.X.Length

    let lines =
        [ for run in runs do
              if joined && run.Length > 1 then
                  path (along curve.Y run) ]

    // A point or an interval with no neighbour makes no line or band, but must still show.
    let partial, whole =
        runs
        |> List.filter (fun run -> run.Length = 1 || hasMarkers curve)
        |> Array.concat
        |> Array.partition (isPartial curve)

    let dots, rings = along curve.Y whole, along curve.Y partial

    // A line without markers is washed out where some runs have no value.
    let washed =
        [ if not (hasMarkers curve) then
              for run in Polyline.stretches (fun index -> hasPoint curve index && isPartial curve index) curve.X.Length do
                  Mark.Line(solid { white with Opacity = 0.55 } pen.Width, path (along curve.Y run)) ]

    let banded, lone =
        Polyline.stretches (hasInterval curve) curve.X.Length
        |> List.map (fun indices -> (along curve.Low indices, along curve.High indices))
        |> List.partition (fun (lows, _) -> joined && lows.Length > 1)

    let whiskers =
        [ for lows, highs in lone do
              yield! Array.zip lows highs ]

    // They stand on the axis itself, where no value is.
    let crosses =
        [ for x in absences curve -> xy (locate x 0.0).X 0.0 ]
        |> List.filter (fun spot -> spot.X >= 0.0 && spot.X <= width)
        |> List.distinctBy (fun spot -> floor (spot.X / 7.0))

    { OnAxis = List.collect (cross pen.Colour) crosses
      Under =
        [ for lows, highs in banded ->
              Mark.Fill({ pen.Colour with Opacity = 0.22 }, Array.append (path lows) (Array.rev (path highs))) ]
      Over =
        [ for line in lines do
              Mark.Line((if line.Length > Jagged then solid pen.Colour 1.0 else pen), line)
          yield! washed
          yield! List.collect (whisker pen) whiskers
          if curve.Stroke = Stroke.Points then
              yield! cloud pen crowd dots
          else
              yield! markers pen (if joined && dots.Length > 15 then 4.5 else MarkerSize) dots
          yield! hollow pen rings ]
      Covers =
        seq {
            yield! Seq.collect Seq.pairwise lines
            yield! whiskers
            for dot in Seq.append dots rings -> (dot, dot)

            for lows, highs in banded do
                for index in 1 .. lows.Length - 1 do
                    yield (lows[index - 1], highs[index])
                    yield (highs[index - 1], lows[index])
        } }

/// What stands for the curve in a legend.
let sample (pen: Pen) (curve: Curve) (width: float) (middle: float) : Mark list =
    let centre = [| xy (width / 2.0) middle |]
    let dash = Mark.Line(pen, [| xy 0.0 middle; xy width middle |])

    match curve.Stroke with
    | Stroke.Line
    | Stroke.Steps -> [ dash ]
    | Stroke.LineWithMarkers -> dash :: markers pen MarkerSize centre
    | Stroke.Whiskers -> markers pen (MarkerSize + 1.0) centre
    | Stroke.Points -> markers (solid pen.Colour pen.Width) (MarkerSize + 1.0) centre

/// Explains the marks for missing values, if these curves have any.
let key (curves: Curve list) : Legend.Entry list =
    let gappy =
        curves
        |> List.filter (fun curve ->
            Seq.init curve.X.Length id
            |> Seq.exists (fun index -> hasPoint curve index && isPartial curve index))

    [ if List.exists hasMarkers gappy then
          "some runs have no finite value", fun width middle -> hollow (solid grey 1.0) [| xy (width / 2.0) middle |]
      if curves |> List.exists (absences >> Seq.isEmpty >> not) then
          "no run has a finite value", fun width middle -> cross grey (xy (width / 2.0) middle)
      if not (List.forall hasMarkers gappy) then
          "pale: some runs have no finite value",
          fun width middle ->
              [ Mark.Line(solid { grey with Opacity = 0.45 } 1.6, [| xy 0.0 middle; xy width middle |]) ] ]
