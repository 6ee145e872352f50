/// A sheet as a small SVG, whose labels are text that can be searched and edited.
module internal Ddm.Figures.Svg

open System
open System.Globalization
open System.Xml.Linq
open Ddm.Figures.Sketch

let private svg: XNamespace = XNamespace.Get "http://www.w3.org/2000/svg"

let private element (name: string) (attributes: (string * string) list) (content: obj) : XElement =
    XElement(svg + name, [ for key, value in attributes -> XAttribute(XName.Get key, value) ], content)

let private number (value: float) : string =
    // Adding zero turns -0 into 0.
    (Math.Round(value, 2) + 0.0).ToString("0.##", CultureInfo.InvariantCulture)

let private numbers (values: float list) : string =
    String.Join(' ', List.map number values)

let private coloured (attribute: string) (colour: Colour) : (string * string) list =
    [ attribute, $"#%06x{colour.Rgb}"
      if colour.Opacity < 1.0 then
          attribute + "-opacity", number colour.Opacity ]

let private shape (area: Box) (mark: Mark) : XElement =
    let points (spots: Spot[]) =
        "points",
        String.Join(
            ' ',
            spots
            |> Array.map (fun spot -> numbers [ area.Left + spot.X; area.Bottom - spot.Y ])
        )

    let stroked (pen: Palette.Pen) =
        [ yield! coloured "stroke" pen.Colour
          "stroke-width", number pen.Width
          if not pen.Dashes.IsEmpty then
              "stroke-dasharray", numbers pen.Dashes ]

    let disc (radius: float) (centre: Spot) =
        let place =
            [ "cx", area.Left + centre.X; "cy", area.Bottom - centre.Y; "r", radius ]

        element "circle" [ for name, value in place -> name, number value ] null

    match mark with
    | Mark.Line(pen, spots) -> element "polyline" (points spots :: ("stroke-linejoin", "round") :: stroked pen) null
    | Mark.Outline(pen, spots) -> element "polygon" (points spots :: stroked pen) null
    | Mark.Fill(colour, spots) -> element "polygon" (points spots :: coloured "fill" colour) null
    | Mark.Tile(colour, spots) ->
        element "polygon" (points spots :: ("shape-rendering", "crispEdges") :: coloured "fill" colour) null
    | Mark.Discs(colour, radius, centres) -> element "g" (coloured "fill" colour) (Array.map (disc radius) centres)

let private layer (index: int) (layer: Layer) : XElement list =
    let area, clip = layer.Area, $"clip{index}"

    let bounds =
        [ "x", area.Left; "y", area.Top; "width", area.Width; "height", area.Height ]

    [ if layer.IsClipped then
          element "clipPath" [ "id", clip ] (element "rect" [ for name, value in bounds -> name, number value ] null)
      element
          "g"
          [ "fill", "none"
            if layer.IsClipped then
                "clip-path", $"url(#{clip})" ]
          (List.map (shape area) layer.Marks) ]

/// The anchor, and not a measured start, places a label, so that it stays put in another font.
let private text (label: Label) : XElement =
    let x, y = label.At

    element
        "text"
        [ "x", number x
          "y", number (y + Lettering.capHeight / 2.0)
          if not label.Anchor.IsStart then
              "text-anchor", (if label.Anchor.IsEnd then "end" else "middle")
          if label.Turn <> 0.0 then
              "transform", $"rotate({numbers [ -label.Turn; x; y ]})"
          if label.Bold then
              "font-weight", "bold" ]
        (Lettering.printable label.Text)

let write (title: string) (sheet: Sheet.Sheet) : string =
    let width, height = sheet.Size

    let onPaper (length: float) =
        number (length * sheet.PointsPerUnit / Sheet.PointsPerMillimetre) + "mm"

    let body =
        [ element "title" [] (Lettering.printable title)
          element "rect" [ "width", number width; "height", number height; "fill", "white" ] null
          for index, piece in List.indexed sheet.Pieces do
              match piece with
              | Layer marks -> yield! layer index marks
              | Label label -> text label ]

    let root =
        element
            "svg"
            [ "width", onPaper width
              "height", onPaper height
              "viewBox", numbers [ 0.0; 0.0; width; height ]
              // Where DejaVu is not installed, Verdana has nearly its widths.
              "font-family", "'DejaVu Sans', Verdana, sans-serif"
              "font-size", number Lettering.Size
              yield! coloured "fill" Palette.black ]
            // One line for each piece: compact, yet a diff shows what changed.
            [ for child in body do
                  box "\n"
                  box child ]

    root.ToString(SaveOptions.DisableFormatting).ReplaceLineEndings "\n" + "\n"
