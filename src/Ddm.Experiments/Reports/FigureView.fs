/// A figure in the page, with what hover.js needs to read out its maps' cells.
module internal Ddm.Reports.FigureView

open System
open System.Globalization
open System.Text
open Ddm.Figures
open Ddm.Reports.Html

/// Four significant digits, or every digit before the point. Unknown values are null.
let private reading (value: float) : string =
    if Double.IsFinite value then
        let format = if abs value >= 1e3 && abs value < 1e15 then "F0" else "G4"
        (value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e')
    else
        null

let private readings (shade: Shade) : string list =
    List.map reading [ shade.Value; shade.Low; shade.High ]

/// Each cell is [what, value, low, high], where `what` indexes the quantities, and is -1 for an empty cell.
let private map (area: Sketch.Box) (grid: Grid) (quantities: string[]) (cells: (int * Shade)[,]) : obj =
    let cell (what: int, shade: Shade) =
        box what :: List.map box (readings shade)

    fields
        [ ("area", [ area.Left; area.Top; area.Width; area.Height ])
          ("xLabel", grid.XLabel)
          ("yLabel", grid.YLabel)
          ("columns", grid.Columns)
          ("rows", grid.Rows)
          ("quantities", quantities)
          ("cells", [ for column in 0 .. Array2D.length1 cells - 1 -> Array.map cell cells[column, *] ]) ]

let private hoverable (panel: Panel, area: Sketch.Box) : obj option =
    match panel.Chart with
    | Chart.Heatmap(grid, quantity, _, cells) ->
        let cell (shade: Shade) =
            ((if Double.IsFinite shade.Value then 0 else -1), shade)

        Some(map area grid [| quantity |] (Array2D.map cell cells))
    | Chart.Categories(grid, names, cells) -> Some(map area grid [| for name in names -> $"{name}, share" |] cells)
    | Chart.Curves _ -> None

let view (figure: Figure) (drawn: Drawn) : Node =
    let width, height = drawn.Picture.Size
    let maps = List.zip figure.Panels drawn.Picture.Areas |> List.choose hoverable

    // As an image, an SVG can run nothing, and its ids cannot clash with another's.
    let image =
        single
            "img"
            [ ("alt", figure.Caption)
              ("width", string width)
              ("height", string height)
              ("src",
               "data:image/svg+xml;base64,"
               + Convert.ToBase64String(Encoding.UTF8.GetBytes drawn.Picture.Svg)) ]

    let tables =
        [ for index, table in List.indexed figure.Tables do
              text (if index = 0 then "Drawn from " else ", ")
              words "code" table ]

    tag
        "figure"
        []
        [ classed "div" (if width > 640.0 then "picture wide" else "picture") [ image ]
          tag
              "figcaption"
              []
              [ words "b" figure.Name
                text $" {figure.Caption}"
                if not tables.IsEmpty then
                    classed "span" "tables" tables ]
          if not maps.IsEmpty then
              data (fields [ ("size", [ width; height ]); ("maps", maps) ]) ]
