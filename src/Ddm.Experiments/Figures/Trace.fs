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
    match pen.Shape with
    | _ when centres.Length = 0 -> []
    | [] -> [ Mark.Discs(pen.Colour, size / 2.0, centres) ]
    | corners ->
        [ for centre in centres ->
              Mark.Fill(pen.Colour, [| for x, y in corners -> xy (centre.X + x * size) (centre.Y + y * size) |]) ]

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
    |> markers
        { pen with
            Colour = { pen.Colour with Opacity = opacity } }
        size

/// Where along its pitch each curve of a panel has its tags: the few markers that tell plain lines apart. A lone line
/// needs none, and beside marked points they would pass for data.
let tagPhases (curves: Curve list) : float option list =
    [ for index in 0 .. curves.Length - 1 do
          if curves.Length > 1 && not (List.exists hasMarkers curves) then
              Some((float index + 0.5) / float curves.Length)
          else
              None ]

/// Of a line's points in a frame, the first beyond each of some evenly spaced places.
let private tagged (width: float) (phase: float) (points: Spot[]) : Spot[] =
    let count = max 2.0 (round (width / 80.0))

    [| 0.0 .. count - 1.0 |]
    |> Array.choose (fun tag -> points |> Array.tryFind (fun point -> point.X >= (tag + phase) * width / count))
    |> Array.distinct

/// `locate` turns data into places in a frame of this width. `crowd` counts the whole panel's scattered points.
let curve
    (locate: float -> float -> Spot)
    (width: float)
    (crowd: int)
    (tagPhase: float option)
    (pen: Pen)
    (curve: Curve)
    : Traced =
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
          for phase in Option.toList tagPhase do
              let tags = tagged width phase (along curve.Y (Array.concat runs))
              // A white edge keeps a tag's shape clear of a jagged line.
              yield! markers { pen with Colour = white } (MarkerSize + 2.0) tags
              yield! markers pen MarkerSize tags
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
let sample (isTagged: bool) (pen: Pen) (curve: Curve) (width: float) (middle: float) : Mark list =
    let centre = [| xy (width / 2.0) middle |]
    let dash = Mark.Line(pen, [| xy 0.0 middle; xy width middle |])

    match curve.Stroke with
    | Stroke.Line
    | Stroke.Steps when not isTagged -> [ dash ]
    | Stroke.Line
    | Stroke.Steps
    | Stroke.LineWithMarkers -> dash :: markers pen MarkerSize centre
    | Stroke.Whiskers
    | Stroke.Points -> markers pen (MarkerSize + 1.0) centre

/// Explains the bands, and the marks for missing values, if these curves have any.
let key (curves: Curve list) : Legend.Entry list =
    let gappy =
        curves
        |> List.filter (fun curve ->
            Seq.init curve.X.Length id
            |> Seq.exists (fun index -> hasPoint curve index && isPartial curve index))

    let band (stroke: Stroke) (width: float) (middle: float) =
        if stroke = Stroke.Whiskers then
            whisker (solid grey 1.0) (xy (width / 2.0) (middle - 5.0), xy (width / 2.0) (middle + 5.0))
        else
            [ Mark.Fill({ grey with Opacity = 0.3 }, rectangle (0.0, width) (middle - 4.0, middle + 4.0)) ]

    [ for curve in List.distinctBy _.BandName curves do
          if
              curve.BandName <> ""
              && Seq.exists (hasInterval curve) (Seq.init curve.X.Length id)
          then
              curve.BandName, band curve.Stroke
      if List.exists hasMarkers gappy then
          "some runs have no finite value", fun width middle -> hollow (solid grey 1.0) [| xy (width / 2.0) middle |]
      if curves |> List.exists (absences >> Seq.isEmpty >> not) then
          "no run has a finite value", fun width middle -> cross grey (xy (width / 2.0) middle)
      if not (List.forall hasMarkers gappy) then
          "pale: some runs have no finite value",
          fun width middle ->
              [ Mark.Line(solid { grey with Opacity = 0.45 } 1.6, [| xy 0.0 middle; xy width middle |]) ] ]
