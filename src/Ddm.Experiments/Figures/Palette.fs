/// The colours, dashes and marker shapes of every figure.
module internal Ddm.Figures.Palette

open System

let rgb (value: int) : Colour = { Rgb = value; Opacity = 1.0 }

let black: Colour = rgb 0x1a1a1a
let white: Colour = rgb 0xffffff
let grey: Colour = rgb 0x6e6e6e

/// A cell without a value.
let blank: Colour = rgb 0xe4e4e4

let private ofRgbs (values: int list) : Colour list = List.map rgb values

/// Van der Walt and Smith's perceptually uniform map, at each tenth.
let viridis: Colour list =
    ofRgbs [ 0x440154; 0x482475; 0x414487; 0x355f8d; 0x2a788e; 0x21918c ]
    @ ofRgbs [ 0x22a884; 0x44bf70; 0x7ad151; 0xbddf26; 0xfde725 ]

/// For quantities of both signs: Brewer's purple to green, since blue and orange are the stances.
let diverging: Colour list =
    ofRgbs [ 0x762a83; 0xaf8dc3; 0xe7d4e8; 0xf7f7f7; 0xd9f0d3; 0x7fbf7b; 0x1b7837 ]

/// The colour at a position from 0 to 1, between evenly spaced stops.
let ramp (stops: Colour list) (position: float) : Colour =
    let place = Math.Clamp(position, 0.0, 1.0) * float (stops.Length - 1)
    let before, after = stops[int (floor place)], stops[int (ceil place)]

    let channel (shift: int) =
        let level (colour: Colour) = float (colour.Rgb >>> shift &&& 0xff)

        int (round (level before + place % 1.0 * (level after - level before)))
        <<< shift

    rgb (channel 16 ||| channel 8 ||| channel 0)

/// From Paul Tol's schemes, with a grey. The first six stay far apart under each kind of colour blindness.
let private distinct: Colour list =
    ofRgbs [ 0x332288; 0x228833; 0xddaa33; 0x882255; 0x999999; 0x66ccee ]
    @ ofRgbs [ 0xee6677; 0x4477aa; 0xaa4499 ]

/// The colour of the n-th of `count` series. Too many to tell apart take their places along the ramp instead.
let nth (count: int) (index: int) : Colour =
    if count <= distinct.Length then
        distinct[max 0 index % distinct.Length]
    else
        // The ramp's last tenth is too pale for a line.
        ramp viridis (0.9 * float index / float (count - 1))

/// For narratives beyond the second. They show on white and on black, and none is the blue or the orange of ±1.
let private further: Colour list =
    ofRgbs [ 0x2e9e4f; 0x9b4fc4; 0xd9ad1e; 0x3cc4cf; 0xe573b5; 0x8c613c; 0x9cc72e ]
    @ ofRgbs [ 0xb3204a; 0x7f86f0; 0x17756e; 0xf2a07b; 0x74741c; 0xc0a0dd; 0x5f7f9c ]

/// Beyond 16 narratives, the colours come again.
let ofNarrative (number: int) : Colour = further[(number - 3) % further.Length]

/// "#0072bd", "#07b", or a name from CSS such as "navy".
let tryParse (text: string) : Colour option =
    let isHex =
        text.StartsWith '#' && Seq.forall Char.IsAsciiHexDigit (text.Substring 1)

    let named = Drawing.Color.FromName(text.ToLowerInvariant().Replace("grey", "gray"))

    if isHex && text.Length = 7 then
        Some(rgb (Convert.ToInt32(text.Substring 1, 16)))
    elif isHex && text.Length = 4 then
        Some(rgb (Convert.ToInt32(String.collect (fun digit -> String(digit, 2)) (text.Substring 1), 16)))
    elif named.IsKnownColor && not named.IsSystemColor && named.A = 255uy then
        Some(rgb (named.ToArgb() &&& 0xffffff))
    else
        None

/// A marker's corners, for a size of 1. A disc has none.
type Shape = (float * float) list

/// Shapes of one width differ in area, so each has its own reach. The plainest come first.
let private shapes: Shape list =
    let sized (reach: float) =
        List.map (fun (x, y) -> reach * x, reach * y)

    let turned (degrees: float) =
        let sine, cosine = Math.SinCos(degrees * Math.PI / 180.0).ToTuple()
        List.map (fun (x, y) -> x * cosine - y * sine, x * sine + y * cosine)

    let around (times: int) (corners: Shape) =
        List.collect (fun turn -> turned (360.0 * float turn / float times) corners) [ 0 .. times - 1 ]

    let triangle = around 3 [ 0.0, 0.7 ]
    let cross = around 4 [ 0.65, -0.18; 0.65, 0.18; 0.18, 0.18 ]
    let hourglass = sized 0.55 [ -1.0, -1.0; 1.0, -1.0; -1.0, 1.0; 1.0, 1.0 ]

    [ []
      around 4 [ 0.45, 0.45 ]
      triangle
      around 4 [ 0.0, 0.65 ]
      turned 180.0 triangle
      cross
      turned 45.0 cross
      turned 90.0 triangle
      turned 270.0 triangle
      around 5 [ 0.0, 0.8; -0.19, 0.26 ]
      hourglass
      turned 90.0 hourglass ]

type Pen =
    {
        Colour: Colour
        Width: float
        /// The lengths of dashes and gaps, in turn. Empty for a solid line.
        Dashes: float list
        Shape: Shape
    }

let solid (colour: Colour) (width: float) : Pen =
    { Colour = colour
      Width = width
      Dashes = []
      Shape = [] }

let guide: Pen =
    { solid grey 0.9 with
        Dashes = [ 2.0; 2.5 ] }

/// Seven, against twelve shapes, so that no pair of the two comes again within 84 curves.
let private dashes: float list list =
    [ []
      [ 6.0; 3.0 ]
      [ 1.6; 2.4 ]
      [ 7.0; 2.5; 1.6; 2.5 ]
      [ 12.0; 3.0 ]
      [ 6.0; 2.0; 1.6; 2.0; 1.6; 2.0 ]
      [ 3.5; 5.0 ] ]

/// The pens of a panel's curves. Each ink has its own dashes and marker, so that the panel reads without colour.
let pens (curves: Curve list) : Curve -> Pen =
    let needed (curve: Curve) =
        match curve.Ink with
        | Ink.Nth index -> index + 1
        | _ -> 0

    let count = curves |> List.map needed |> List.fold max 0

    // A curve with a colour of its own, such as a user's formula, must not change the others'.
    let hues =
        curves |> List.filter _.Colour.IsNone |> List.map needed |> List.fold max 0

    let stances =
        curves
        |> List.fold
            (fun most curve ->
                match curve.Ink with
                | Ink.Plus
                | Ink.Minus -> max most 2
                | Ink.Further number -> max most number
                | _ -> most)
            0

    fun curve ->
        let colour, place =
            match curve.Ink with
            | Ink.Plus -> rgb 0x0072bd, 0
            | Ink.Minus -> rgb 0xd95319, 1
            | Ink.Further number -> ofNarrative number, number - 1
            | Ink.Nth index -> nth hues index, stances + max 0 index
            | Ink.Neutral -> grey, stances + count

        { Colour = defaultArg curve.Colour colour
          Width = if curve.Ink = Ink.Neutral then 1.2 else 1.6
          Dashes = dashes[defaultArg curve.Pattern place % dashes.Length]
          Shape = shapes[place % shapes.Length] }
