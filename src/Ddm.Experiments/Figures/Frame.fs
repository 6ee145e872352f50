/// The frame around a panel's data, with its ticks and axis labels.
module internal Ddm.Figures.Frame

open System
open Ddm.Figures.Lettering
open Ddm.Figures.Sketch
open Ddm.Figures.Ticks

[<RequireQualifiedAccess>]
type Graduation =
    | Numbers
    | WholeNumbers
    /// The span holds logarithms.
    | Powers
    /// The i-th name stands at i.
    | Names of string[]

/// An axis's label, proper range and kind of ticks.
type Ruler =
    { Heading: string
      Span: float * float
      Graduation: Graduation }

/// From the frame to a tick's label.
[<Literal>]
let Gap = 7.0

/// How far an axis's label may reach past each end of the axis before it is wrapped.
[<Literal>]
let private Overhang = 20.0

let private headingLines (length: float) (ruler: Ruler) : string list * float =
    let lines = wrap (length + 2.0 * Overhang) 3 ruler.Heading
    (lines, max 0.0 ((widest lines - length) / 2.0))

let private pen: Palette.Pen = Palette.solid Palette.black 1.0

let private ticksOf (spacing: string seq -> float) (length: float) (ruler: Ruler) : Tick list =
    match ruler.Graduation with
    | Graduation.Numbers -> numbers spacing length ruler.Span
    | Graduation.WholeNumbers -> wholeNumbers spacing length ruler.Span
    | Graduation.Powers -> powers spacing length ruler.Span
    | Graduation.Names captions -> thin spacing (names length ruler.Span captions)

let private reach (tick: Tick) : float = if tick.Caption = "" then 2.2 else 4.0

/// Marks that are cut off at the edge of an area, and a line around it.
let framed (area: Box) (marks: Mark list) : Piece list =
    [ Layer
          { Area = area
            Marks = marks
            IsClipped = true }
      layer area [ Mark.Outline(pen, rectangle (0.0, area.Width) (0.0, area.Height)) ] ]

/// An upright axis on the data area's left, or else at a distance beyond its right.
let sideAxis (length: float, height: float) (isLeft: bool) (distance: float) (ruler: Ruler) : Part =
    let edge, side = if isLeft then (0.0, -1.0) else (length + distance, 1.0)
    let ticks = ticksOf upright height ruler
    let lines, overhang = headingLines height ruler
    let inner = Gap + widest (Seq.map _.Caption ticks) + 4.0
    let depth = float lines.Length * leading

    // A lone symbol stays level, since a turned X̄ or ζ⁻ is hard to read.
    let isLevel = lines.Length = 1 && width lines.Head <= leading + 2.0

    let place (area: Box) =
        let middle = area.Left + edge + side * (inner + depth / 2.0)

        [ layer
              area
              [ for tick in ticks ->
                    Mark.Line(pen, [| xy edge tick.Offset; xy (edge + side * reach tick) tick.Offset |]) ]
          for tick in ticks do
              let at = (area.Left + edge + side * Gap, area.Bottom - tick.Offset)
              Label(label (if isLeft then Anchor.End else Anchor.Start) at tick.Caption)
          for index, line in List.indexed lines do
              let x = middle - depth / 2.0 + (float index + 0.5) * leading

              Label
                  { label Anchor.Middle (x, area.Top + height / 2.0) line with
                      Turn = if isLevel then 0.0 else 90.0 } ]

    { Needs =
        { Before = if isLeft then inner + depth else 0.0
          After = if isLeft then 0.0 else distance + inner + depth
          Above = max overhang (Size / 2.0)
          Below = overhang }
      Place = place }

/// The ticks of a horizontal axis, and their turn. Numbers can be thinned, but every name is needed, so names slant.
let private bottomTicks (length: float) (ruler: Ruler) : Tick list * float =
    let level = ticksOf across length ruler

    match ruler.Graduation with
    | Graduation.Names captions when
        level.Length < (names length ruler.Span captions).Length
        && captions |> Array.exists (numberIn >> Option.isNone)
        ->
        (ticksOf (fun captions -> 1.3 * upright captions) length ruler, 45.0)
    | _ -> (level, 0.0)

let private bottomAxis (length: float) (ruler: Ruler) : Part =
    let ticks, turn = bottomTicks length ruler
    let anchor = if turn = 0.0 then Anchor.Middle else Anchor.End
    let sine, cosine = Math.SinCos(turn * Math.PI / 180.0).ToTuple()
    let lines, overhang = headingLines length ruler

    let furthest (extent: Tick -> float -> float) =
        ticks
        |> List.fold (fun most tick -> max most (extent tick (width tick.Caption))) 0.0

    let depth = Gap + Size + 3.0 + furthest (fun _ wide -> wide * sine)

    let place (area: Box) =
        [ layer area [ for tick in ticks -> Mark.Line(pen, [| xy tick.Offset 0.0; xy tick.Offset -(reach tick) |]) ]
          for tick in ticks do
              Label
                  { label anchor (area.Left + tick.Offset, area.Bottom + Gap + Size / 2.0 - 1.0) tick.Caption with
                      Turn = turn }
          for index, line in List.indexed lines do
              let y = area.Bottom + depth + (float index + 0.5) * leading
              Label(label Anchor.Middle (area.Left + length / 2.0, y) line) ]

    { Needs =
        { Before =
            furthest (fun tick wide -> anchor.Share * wide * cosine - tick.Offset)
            |> max overhang
          After =
            furthest (fun tick wide -> tick.Offset + (1.0 - anchor.Share) * wide - length)
            |> max overhang
          Above = 0.0
          Below = depth + float lines.Length * leading }
      Place = place }

let around (size: float * float) (x: Ruler) (y: Ruler) (marks: Mark list) : Part =
    combine
        [ { Needs = noMargins
            Place = fun area -> framed area marks }
          sideAxis size true 0.0 y
          bottomAxis (fst size) x ]
