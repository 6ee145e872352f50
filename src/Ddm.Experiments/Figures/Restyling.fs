/// Changes to one chart. Each gives None for a chart that it does not apply to.
module internal Ddm.Figures.Restyling

open Ddm

[<RequireQualifiedAccess>]
type Direction =
    | Across
    | Up

let private onScale (direction: Direction) (change: Scale -> Scale option) (chart: Chart) : Chart option =
    match chart, direction with
    | Chart.Curves(x, y, curves, guides), Direction.Across ->
        change x |> Option.map (fun changed -> Chart.Curves(changed, y, curves, guides))
    | Chart.Curves(x, y, curves, guides), Direction.Up ->
        change y |> Option.map (fun changed -> Chart.Curves(x, changed, curves, guides))
    | _ -> None

let private onGrid (change: Grid -> Grid option) (chart: Chart) : Chart option =
    match chart with
    | Chart.Heatmap(grid, quantity, range, cells) ->
        change grid
        |> Option.map (fun changed -> Chart.Heatmap(changed, quantity, range, cells))
    | Chart.Categories(grid, names, cells) ->
        change grid
        |> Option.map (fun changed -> Chart.Categories(changed, names, cells))
    | Chart.Curves _ -> None

let private onAxis
    (direction: Direction)
    (scale: Scale -> Scale option)
    (grid: Grid -> Grid option)
    (chart: Chart)
    : Chart option =
    if chart.IsCurves then
        onScale direction scale chart
    else
        onGrid grid chart

let label (direction: Direction) (text: string) : Chart -> Chart option =
    onAxis direction (fun scale -> Some { scale with Label = text }) (fun grid ->
        Some(
            if direction.IsAcross then
                { grid with XLabel = text }
            else
                { grid with YLabel = text }
        ))

/// New names for an axis that has as many.
let names (direction: Direction) (given: string[]) : Chart -> Chart option =
    let ifAsMany (old: string[]) (changed: 'T) =
        if old.Length = given.Length && old.Length > 0 then
            Some changed
        else
            None

    onAxis direction (fun scale -> ifAsMany scale.Names { scale with Names = given }) (fun grid ->
        if direction.IsAcross then
            ifAsMany grid.Columns { grid with Columns = given }
        else
            ifAsMany grid.Rows { grid with Rows = given })

let private numeric (direction: Direction) (change: Scale -> Scale) : Chart -> Chart option =
    onScale direction (fun scale ->
        match change scale with
        | _ when scale.Names.Length > 0 -> None
        | { IsLog = true; Limits = Some(low, _) } when low <= 0.0 ->
            refuse $"a logarithmic axis cannot start at {Numbers.exact low}; give it a lower limit above 0."
        | changed -> Some changed)

let logarithmic (direction: Direction) : Chart -> Chart option =
    numeric direction (fun scale -> { scale with IsLog = true })

let private part (columns: int[]) (rows: int[]) (cells: 'T[,]) : 'T[,] =
    Array2D.init columns.Length rows.Length (fun column row -> cells[columns[column], rows[row]])

/// A map keeps the columns or rows whose values lie within the limits.
let private cropped
    (direction: Direction)
    (low: float, high: float)
    (grid: Grid)
    (cells: 'T[,])
    : (Grid * 'T[,]) option =
    let kept (axis: Direction) (captions: string[]) =
        [| for index, caption in Array.indexed captions do
               if
                   axis <> direction
                   || Ticks.numberIn caption
                      |> Option.exists (fun value -> low <= value && value <= high)
               then
                   index |]

    let columns, rows = kept Direction.Across grid.Columns, kept Direction.Up grid.Rows

    let moved (column: int, row: int, letter: string) =
        (Array.tryFindIndex ((=) column) columns, Array.tryFindIndex ((=) row) rows)
        ||> Option.map2 (fun across up -> across, up, letter)

    if columns.Length = 0 || rows.Length = 0 then
        None
    else
        Some(
            { grid with
                Columns = Array.map (Array.get grid.Columns) columns
                Rows = Array.map (Array.get grid.Rows) rows
                Boxes = List.choose moved grid.Boxes
                Divides = [ for name, chances in grid.Divides -> name, part columns rows chances ] },
            part columns rows cells
        )

let limits (direction: Direction) (ends: float * float) (chart: Chart) : Chart option =
    match chart with
    | Chart.Heatmap(grid, quantity, range, cells) ->
        cropped direction ends grid cells
        |> Option.map (fun (part, kept) -> Chart.Heatmap(part, quantity, range, kept))
    | Chart.Categories(grid, names, cells) ->
        cropped direction ends grid cells
        |> Option.map (fun (part, kept) -> Chart.Categories(part, names, kept))
    | Chart.Curves _ -> numeric direction (fun scale -> { scale with Limits = Some ends }) chart

/// Changes a heatmap's grid, the label of its colour bar, or that bar's range.
let heatmap (change: Grid * string * (float * float) -> Grid * string * (float * float)) (chart: Chart) : Chart option =
    match chart with
    | Chart.Heatmap(grid, quantity, range, cells) ->
        let grid, quantity, range = change (grid, quantity, range)
        Some(Chart.Heatmap(grid, quantity, range, cells))
    | _ -> None

/// Curves of one ink take one colour, in turn. A heatmap runs through the colours, or from white to the only one.
let colours (given: Colour list) (chart: Chart) : Chart option =
    match chart with
    | Chart.Curves(x, y, curves, guides) ->
        let inks = curves |> List.map _.Ink |> List.distinct

        let coloured (curve: Curve) =
            { curve with
                Colour = Some given[List.findIndex ((=) curve.Ink) inks % given.Length] }

        Some(Chart.Curves(x, y, List.map coloured curves, guides))
    | Chart.Heatmap _ when given.Length = 1 ->
        onGrid
            (fun grid ->
                Some
                    { grid with
                        Colours = Palette.white :: given })
            chart
    | _ -> onGrid (fun grid -> Some { grid with Colours = given }) chart

/// New names for a legend that has as many, or for as many curves without one. No names hide a legend of curves.
let legend (given: string list) (chart: Chart) : Chart option =
    match chart with
    | Chart.Curves(x, y, curves, guides) ->
        let all = curves |> List.map (fun curve -> curve.Name, curve.Ink) |> List.distinct

        let entries =
            match all |> List.filter (fst >> (<>) "") with
            | [] -> all
            | named -> named

        let renamed (curve: Curve) =
            let place = List.tryFindIndex ((=) (curve.Name, curve.Ink)) entries

            { curve with
                Name =
                    place
                    |> Option.bind (fun index -> List.tryItem index given)
                    |> Option.defaultValue "" }

        if given.IsEmpty || given.Length = entries.Length then
            Some(Chart.Curves(x, y, List.map renamed curves, guides))
        else
            None
    | Chart.Categories(grid, old, cells) when old.Length = given.Length ->
        Some(Chart.Categories(grid, Array.ofList given, cells))
    | _ -> None

/// How many of its values a chart's logarithmic scales cannot show, being 0 or less.
let hiddenByLogarithms (chart: Chart) : int =
    match chart with
    | Chart.Curves(x, y, curves, _) ->
        curves
        |> Seq.collect (fun curve -> Seq.zip curve.X curve.Y)
        |> Seq.filter (fun (across, up) -> x.IsLog && across <= 0.0 || y.IsLog && up <= 0.0)
        |> Seq.length
    | Chart.Heatmap(grid, _, _, cells) when grid.HasLogColours ->
        Seq.cast<Shade> cells
        |> Seq.filter (fun cell -> cell.Value <= 0.0)
        |> Seq.length
    | _ -> 0
