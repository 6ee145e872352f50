/// A figure in the page, with what maps.js needs to read out its maps' cells.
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
    List.map
        reading
        [ shade.Value
          shade.Low
          shade.High
          if shade.Missing > 0.0 then
              100.0 * shade.Missing ]

/// Each cell is [what, value, low, high], and the percentage of runs without a value if there are any.
/// `what` indexes the quantities, and is -1 for an empty cell.
let private map (place: (string * obj) list) (grid: Grid) (quantities: string[]) (cells: (int * Shade)[,]) : obj =
    let cell (what: int, shade: Shade) =
        box what :: List.map box (readings shade)

    fields
        [ yield! place
          ("xLabel", grid.XLabel)
          ("yLabel", grid.YLabel)
          ("columns", grid.Columns)
          ("rows", grid.Rows)
          ("quantities", quantities)
          ("cells", [ for column in 0 .. Array2D.length1 cells - 1 -> Array.map cell cells[column, *] ]) ]

let private readable (drawn: Drawn) (index: int) (panel: Panel) : obj option =
    let percentages (picture: Picture) =
        let area, (width, height) = picture.Areas[index], picture.Size

        [ area.Left / width
          area.Top / height
          area.Width / width
          area.Height / height ]
        |> List.map (fun share -> Math.Round(100.0 * share, 3))

    let place: (string * obj) list =
        [ ("title", $"Panel ({Sheet.letter index}) {panel.Title}")
          ("settings", panel.Title)
          ("wide", percentages drawn.Picture)
          ("narrow", percentages drawn.Narrow) ]

    match panel.Chart with
    | Chart.Heatmap(grid, quantity, _, cells) ->
        let cell (shade: Shade) =
            ((if Double.IsFinite shade.Value then 0 else -1), shade)

        Some(map place grid [| quantity |] (Array2D.map cell cells))
    | Chart.Categories(grid, names, cells) -> Some(map place grid [| for name in names -> $"{name}, share" |] cells)
    | Chart.Curves _ -> None

/// As an image, an SVG can run nothing, and its ids cannot clash with another's.
let private image (attribute: string) (picture: Picture) : (string * string) list =
    [ ("width", string (int (fst picture.Size)))
      ("height", string (int (snd picture.Size)))
      (attribute,
       "data:image/svg+xml;base64,"
       + Convert.ToBase64String(Encoding.UTF8.GetBytes picture.Svg)) ]

let view (source: Source) (figure: Figure) (drawn: Drawn) : Node =
    let maps = figure.Panels |> List.mapi (readable drawn) |> List.choose id

    let files =
        [ for kind in [ "pdf"; "svg"; "png" ] -> link $"{source.Folder}{figure.Name}.{kind}" (kind.ToUpperInvariant()) ]

    let picture =
        bare
            "picture"
            [ single "source" (("media", "screen and (max-width: 44rem)") :: image "srcset" drawn.Narrow)
              single "img" (("alt", figure.Caption) :: image "src" drawn.Picture) ]

    bare
        "figure"
        [ classed "div" "picture" [ picture ]
          bare
              "figcaption"
              [ words "b" figure.Name
                text $" {figure.Caption}"
                SourceView.view source figure.Tables [ "Figure", files ] ]
          if not maps.IsEmpty then
              data maps ]
