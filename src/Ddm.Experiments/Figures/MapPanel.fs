/// Heatmaps and category maps.
module internal Ddm.Figures.MapPanel

open System
open Ddm.Figures
open Ddm.Figures.Sketch

/// What the i-th of `count` equal cells covers.
let private extent (length: float) (count: int) (index: int) : float * float =
    (length * float index / float count, length * float (index + 1) / float count)

/// Neighbours of one colour in a column become one tile, which keeps a file small.
let private tiles (width: float, height: float) (colours: Colour[,]) : Mark list =
    let columns, rows = Array2D.length1 colours, Array2D.length2 colours

    // Each reaches under those that are painted after it, so that no viewer shows a seam.
    let lap = 1.5

    [ for column in 0 .. columns - 1 do
          let left, right = extent width columns column
          let mutable first = 0

          for row in 0 .. rows - 1 do
              if row = rows - 1 || colours[column, row + 1] <> colours[column, row] then
                  let bottom, top = fst (extent height rows first), snd (extent height rows row)
                  Mark.Tile(colours[column, row], rectangle (left, right + lap) (bottom, top + lap))
                  first <- row + 1 ]

/// A dark line edged with white, which shows on any colour.
let private slash (left: float, right: float) (bottom: float, top: float) : Mark list =
    [ for colour, width in [ (Palette.white, 1.8); (Palette.black, 0.7) ] ->
          Mark.Line(Palette.solid colour width, [| xy left bottom; xy right top |]) ]

/// A white outline edged with black, and a tag with the letter.
let private boxed (grid: Grid) (area: Box) (column: int, row: int, letter: string) : Piece list =
    let left, right = extent area.Width grid.Columns.Length column
    let bottom, top = extent area.Height grid.Rows.Length row
    let wide, tall = max 13.0 (Lettering.width letter + 5.0), 14.0
    let x = max 1.0 (min ((left + right - wide) / 2.0) (area.Width - wide - 1.0))

    let y =
        if top + tall + 3.0 <= area.Height then top + 3.0
        elif bottom - tall - 3.0 >= 0.0 then bottom - tall - 3.0
        else top - tall - 3.0

    let cell, tag =
        rectangle (left, right) (bottom, top), rectangle (x, x + wide) (y, y + tall)

    [ layer
          area
          [ Mark.Outline(Palette.solid Palette.black 3.0, cell)
            Mark.Outline(Palette.solid Palette.white 1.5, cell)
            Mark.Fill(Palette.white, tag)
            Mark.Outline(Palette.solid Palette.black 0.6, tag) ]
      Label(label Anchor.Middle (area.Left + x + wide / 2.0, area.Bottom - y - tall / 2.0) letter) ]

/// White edged with black, which shows on any colour. Each of a map's divides has its own dashes.
let private dividing (number: int) (segments: Spot[] list) : Mark list =
    let dashes = [ []; [ 1.5; 2.0 ]; [ 4.0; 2.5 ] ][number % 3]

    [ for pen in
          [ Palette.solid Palette.black 3.2
            { Palette.solid Palette.white 1.6 with
                Dashes = dashes } ] do
          for segment in segments -> Mark.Line(pen, segment) ]

/// The edges between the cells whose chances lie on the two sides of ½.
let private edges (width: float, height: float) (chances: float[,]) : Spot[] list =
    let columns, rows = Array2D.length1 chances, Array2D.length2 chances

    let parts (one: float) (other: float) =
        min one other <= 0.5 && max one other > 0.5

    [ for column in 0 .. columns - 1 do
          for row in 0 .. rows - 1 do
              let (left, right), (bottom, top) =
                  extent width columns column, extent height rows row

              if column > 0 && parts chances[column - 1, row] chances[column, row] then
                  [| xy left bottom; xy left top |]

              if row > 0 && parts chances[column, row - 1] chances[column, row] then
                  [| xy left bottom; xy right bottom |] ]

let private withDivides (room: Room) (grid: Grid) (panel: Part) : Part =
    let drawn =
        [ for number, (name, chances) in List.indexed grid.Divides do
              match edges room.Size chances with
              | [] -> ()
              | segments -> name, dividing number, segments ]

    combine
        [ panel
          { Needs = noMargins
            Place = fun area -> [ for _, draw, segments in drawn -> layer area (draw segments) ] } ]
    |> Legend.under
        room
        20.0
        [ for name, draw, _ in drawn -> name, (fun width middle -> draw [ [| xy 0.0 middle; xy width middle |] ]) ]

let private isPartial (cell: Shade) : bool =
    cell.Missing > 0.0 && Ticks.known cell.Value

let private map (width: float, height: float) (grid: Grid) (colours: Colour[,]) (cells: Shade[,]) : Part =
    let ruler (heading: string) (captions: string[]) : Frame.Ruler =
        { Heading = heading
          Span = (-0.5, float (max 1 captions.Length) - 0.5)
          Graduation = Frame.Graduation.Names captions }

    let marks =
        [ yield! tiles (width, height) colours
          for column in 0 .. grid.Columns.Length - 1 do
              for row in 0 .. grid.Rows.Length - 1 do
                  if isPartial cells[column, row] then
                      yield! slash (extent width grid.Columns.Length column) (extent height grid.Rows.Length row) ]

    let over (area: Box) =
        [ for column, row, letter in grid.Boxes do
              if
                  column >= 0
                  && column < grid.Columns.Length
                  && row >= 0
                  && row < grid.Rows.Length
              then
                  yield! boxed grid area (column, row, letter) ]

    combine
        [ Frame.around (width, height) (ruler grid.XLabel grid.Columns) (ruler grid.YLabel grid.Rows) marks
          { Needs = noMargins; Place = over } ]

let private colourBar (width: float, height: float) (ruler: Frame.Ruler) (colourAt: float -> Colour) : Part =
    let gap, thickness, shades = 9.0, 11.0, 96
    let low, high = ruler.Span

    let colours =
        Array2D.init 1 shades (fun _ shade -> colourAt (low + (high - low) * float shade / float (shades - 1)))

    let bar (area: Box) =
        Frame.framed (boxAt (area.Right + gap, area.Top) (thickness, height)) (tiles (thickness, height) colours)

    combine
        [ { Needs = noMargins; Place = bar }
          Frame.sideAxis (width, height) false (gap + thickness) ruler ]

[<Literal>]
let private KeyWidth = 12.0

let private swatch (colour: Colour) (width: float) (middle: float) : Mark list =
    [ Mark.Fill(colour, rectangle (0.0, width) (middle - 6.0, middle + 6.0)) ]

let heatmap (room: Room) (grid: Grid) (quantity: string) (range: float * float) (cells: Shade[,]) : Part =
    let place = if grid.HasLogColours then Ticks.logarithm else id
    let all = Array.ofSeq (Seq.cast<Shade> cells)
    let least, most = Ticks.extremes [ all |> Array.map (_.Value >> place) ]

    let given (value: float) (found: float) =
        if Ticks.known (place value) then place value else found

    let low, high = Ticks.proper (given (fst range) least, given (snd range) most)

    let colourAt (value: float) =
        if not (Ticks.known value) then
            Palette.blank
        elif not grid.Colours.IsEmpty then
            Palette.ramp grid.Colours (Ticks.offset (low, high) 1.0 value)
        elif low < 0.0 && high >= 0.0 && not grid.HasLogColours then
            Palette.ramp Palette.diverging (0.5 + Math.Clamp(value, low, high) / (2.0 * max -low high))
        else
            Palette.ramp Palette.viridis (Ticks.offset (low, high) 1.0 value)

    let ruler: Frame.Ruler =
        { Heading = quantity
          Span = (low, high)
          Graduation =
            if grid.HasLogColours then
                Frame.Graduation.Powers
            else
                Frame.Graduation.Numbers }

    let key: Legend.Entry list =
        [ if Array.exists isPartial all then
              "some runs have no finite value",
              fun width middle ->
                  swatch (colourAt ((low + high) / 2.0)) width middle
                  @ slash (0.0, width) (middle - 6.0, middle + 6.0)
          if all |> Array.exists (fun cell -> cell.Missing > 0.0 && Double.IsNaN cell.Value) then
              "no run has a finite value", swatch Palette.blank ]

    combine
        [ map room.Size grid (cells |> Array2D.map (_.Value >> place >> colourAt)) cells
          colourBar room.Size ruler colourAt ]
    |> Legend.under room KeyWidth key
    |> withDivides room grid

let categories (room: Room) (grid: Grid) (names: string[]) (cells: (int * Shade)[,]) : Part =
    let colour (category: int) =
        if category < 0 || category >= names.Length then
            Palette.blank
        elif grid.Colours.IsEmpty then
            Palette.nth names.Length category
        else
            grid.Colours[category % grid.Colours.Length]

    map room.Size grid (Array2D.map (fst >> colour) cells) (Array2D.map snd cells)
    |> Legend.outside room KeyWidth [ for category, name in Array.indexed names -> (name, swatch (colour category)) ]
    |> withDivides room grid
