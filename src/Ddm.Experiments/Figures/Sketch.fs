/// A figure laid out and ready to paint. Lengths are in the sheet's units, which are pixels in a report.
module internal Ddm.Figures.Sketch

open Ddm.Figures.Palette

/// Measured from the sheet's top left.
type Box =
    { Left: float
      Top: float
      Width: float
      Height: float }

    member this.Right: float = this.Left + this.Width
    member this.Bottom: float = this.Top + this.Height

let boxAt (left: float, top: float) (width: float, height: float) : Box =
    { Left = left
      Top = top
      Width = width
      Height = height }

/// Measured from the bottom left of its layer's area.
[<Struct>]
type Spot = { X: float; Y: float }

let xy (x: float) (y: float) : Spot = { X = x; Y = y }

[<RequireQualifiedAccess>]
type Mark =
    | Line of Pen * Spot[]
    /// A line that returns to its start.
    | Outline of Pen * Spot[]
    | Fill of Colour * Spot[]
    /// A rectangle with hard edges.
    | Tile of Colour * Spot[]
    | Discs of Colour * radius: float * centres: Spot[]

let rectangle (left: float, right: float) (bottom: float, top: float) : Spot[] =
    [| xy left bottom; xy right bottom; xy right top; xy left top |]

type Layer =
    { Area: Box
      Marks: Mark list
      IsClipped: bool }

/// Where along a text its place is.
[<RequireQualifiedAccess>]
type Anchor =
    | Start
    | Middle
    | End

    member this.Share: float =
        match this with
        | Start -> 0.0
        | Middle -> 0.5
        | End -> 1.0

type Label =
    {
        Text: string
        Bold: bool
        /// A point halfway up the capitals, from the sheet's top left.
        At: float * float
        Anchor: Anchor
        /// Degrees anticlockwise.
        Turn: float
    }

type Piece =
    | Layer of Layer
    | Label of Label

type Margins =
    { Before: float
      After: float
      Above: float
      Below: float }

let noMargins: Margins =
    { Before = 0.0
      After = 0.0
      Above = 0.0
      Below = 0.0 }

/// A panel's data area, before it has its place.
type Room =
    {
        Size: float * float
        /// Whether the sheet's width is fixed, so that a legend should go under the data and not beside it.
        IsTight: bool
    }

/// Part of a panel: the room that it needs around the data area, and its pieces once that area has its place.
[<NoComparison; NoEquality>]
type Part =
    { Needs: Margins
      Place: Box -> Piece list }

let combine (parts: Part list) : Part =
    let most (side: Margins -> float) =
        parts |> List.fold (fun room part -> max room (side part.Needs)) 0.0 |> ceil

    { Needs =
        { Before = most _.Before
          After = most _.After
          Above = most _.Above
          Below = most _.Below }
      Place = fun area -> parts |> List.collect (fun part -> part.Place area) }

let label (anchor: Anchor) (at: float * float) (text: string) : Label =
    { Text = text
      Bold = false
      At = at
      Anchor = anchor
      Turn = 0.0 }

let layer (area: Box) (marks: Mark list) : Piece =
    Layer
        { Area = area
          Marks = marks
          IsClipped = false }
