/// Sets a figure's panels in rows and columns, with their frames in line.
module internal Ddm.Figures.Sheet

open Ddm
open Ddm.Figures.Sketch

type Sheet =
    {
        Size: float * float
        /// The length of a unit on paper.
        PointsPerUnit: float
        Pieces: Piece list
        /// Each panel's data area.
        Areas: Box list
    }

[<Literal>]
let PointsPerMillimetre = 2.834645669291339

/// The letter of the panel at an index: a to z, then aa, ab, …
let letter (index: int) : string =
    index
    |> Array.unfold (fun rest ->
        if rest < 0 then
            None
        else
            Some(char (int 'a' + rest % 26), rest / 26 - 1))
    |> Array.rev
    |> System.String

/// Every panel of a figure has a data area of one size. Curves want it wide, and maps square.
let private naturalSize (columns: int) (panels: Panel list) : float * float =
    match (columns, panels |> List.exists _.Chart.IsCurves) with
    | 1, true -> (460.0, 290.0)
    | 1, false -> (312.0, 312.0)
    | 2, true -> (310.0, 220.0)
    | 2, false -> (260.0, 260.0)
    | _, true -> (230.0, 196.0)
    | _, false -> (230.0, 230.0)

/// Numbers along an axis can be thinned, but a row that has lost its name cannot be read.
let private heightOfNamedRows (panels: Panel list) : float =
    let mostRows = 100

    [ 0.0
      for panel in panels do
          match panel.Chart with
          | Chart.Heatmap(grid, _, _, _)
          | Chart.Categories(grid, _, _) when
              grid.Rows.Length <= mostRows
              && grid.Rows |> Array.exists (Ticks.numberIn >> Option.isNone)
              ->
              ceil (float grid.Rows.Length * Ticks.upright grid.Rows) + 1.0
          | _ -> () ]
    |> List.max

let private chart (room: Room) (panel: Panel) : Part =
    match panel.Chart with
    | Chart.Heatmap(grid, quantity, range, cells) -> MapPanel.heatmap room grid quantity range cells
    | Chart.Categories(grid, names, cells) -> MapPanel.categories room grid names cells
    | Chart.Curves(x, y, curves, guides) -> CurvePanel.curves room x y curves guides

/// The title stands over the frame, and the letter in the margin before it.
let private heading (room: float) (tag: string) (title: string) : Part =
    let lines = Lettering.wrap room 3 title
    let rise = 6.0 + float (max lines.Length (min 1 tag.Length)) * Lettering.leading

    let place (area: Box) =
        let level (line: int) =
            area.Top - rise + (float line + 0.5) * Lettering.leading

        [ Label
              { label Anchor.End (area.Left - Frame.Gap, level 0) tag with
                  Bold = true }
          for index, line in List.indexed lines do
              Label(label Anchor.Start (area.Left, level index) line) ]

    { Needs =
        { noMargins with
            Above = rise
            Before = Frame.Gap + Lettering.boldWidth tag }
      Place = place }

/// Where each of a line of data areas starts, and the line's whole length, from the room before and after each.
let private starts (border: float) (gutter: float) (length: float) (rooms: (float * float) list) : float[] * float =
    let places, finish =
        rooms
        |> List.mapFold (fun at (before, after) -> (at + before, at + before + length + after + gutter)) border

    (Array.ofList places, max finish (border + gutter) - gutter + border)

/// The sheet that data areas of one size make.
let private lay (pointsPerUnit: float) (columns: int) (room: Room) (panels: Panel list) : Sheet =
    let width, height = room.Size

    // A figure for print is cropped close. The half puts frames on whole pixels, where they are sharp.
    let border = if room.IsTight then 2.5 else 10.5

    let parts =
        [ for index, panel in List.indexed panels do
              let body = chart room panel
              let tag = if panels.Length > 1 then $"({letter index})" else ""
              combine [ body; heading (width + body.Needs.After) tag panel.Title ] ]

    let needs (line: int -> int) =
        parts
        |> List.indexed
        |> List.groupBy (fst >> line)
        |> List.map (fun (_, members) -> (combine (List.map snd members)).Needs)

    let lefts, right =
        starts border 16.0 width [ for each in needs (fun index -> index % columns) -> (each.Before, each.After) ]

    let tops, bottom =
        starts border 12.0 height [ for each in needs (fun index -> index / columns) -> (each.Above, each.Below) ]

    let areas =
        List.init parts.Length (fun index -> boxAt (lefts[index % columns], tops[index / columns]) room.Size)

    { Size = (right, bottom)
      PointsPerUnit = pointsPerUnit
      Pieces =
        List.map2 (fun (part: Part) area -> part.Place area) parts areas
        |> List.concat
        |> List.filter (fun piece ->
            match piece with
            | Label text -> text.Text <> ""
            | Layer drawn -> not drawn.Marks.IsEmpty)
      Areas = areas }

/// The sheet of the wanted width and height, unless a data area would have a side below `least`.
let private fit (least: float) (figure: Figure) (columns: int) : Sheet option =
    let format = figure.Format
    let isTight = format.Width.IsSome

    // At 9 points, a unit is a CSS pixel. Journals print smaller.
    let pointsPerUnit =
        defaultArg format.FontSize (if isTight then 8.0 else 9.0) / Lettering.Size

    let inUnits =
        Option.map (fun length -> length * PointsPerMillimetre / pointsPerUnit)

    let wide, tall = inUnits format.Width, inUnits format.Height
    let rows = max 1 ((figure.Panels.Length + columns - 1) / columns)
    let natural = naturalSize columns figure.Panels
    let rowsNeed = heightOfNamedRows figure.Panels

    // Margins depend on the data area's size, through ticks and wrapped labels. So the size is corrected a few times,
    // and after that only ever shrunk, which must end.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec settle (attempt: int) (width: float, height: float) : Sheet option =
        let room =
            { Size = (width, height)
              IsTight = isTight }

        let sheet = lay pointsPerUnit columns room figure.Panels

        let spare (wanted: float option) (taken: float) (count: int) =
            (defaultArg wanted taken - taken) / float count

        let across, down =
            spare wide (fst sheet.Size) columns, spare tall (snd sheet.Size) rows

        let corrected (length: float) (change: float) =
            floor (length + (if attempt < 3 then change else min 0.0 change))

        let nextWidth = corrected width across

        let nextHeight =
            if tall.IsSome then
                corrected height down
            elif isTight then
                max rowsNeed (round (nextWidth * snd natural / fst natural))
            else
                height

        if min across down >= 0.0 && (max across down < 1.0 || attempt >= 3) then
            Some
                { sheet with
                    Size = (defaultArg wide (fst sheet.Size), defaultArg tall (snd sheet.Size)) }
            |> Option.filter (fun _ -> min width height >= least)
        elif attempt >= 3 && min nextWidth nextHeight < least then
            None
        else
            settle (attempt + 1) (max least nextWidth, max least nextHeight)

    settle 0 (fst natural, max rowsNeed (snd natural))

/// None if the panels do not fit the format. Unless it says how many make a row, narrow sheets get fewer.
let tryArrange (figure: Figure) : Sheet option =
    // The shortest side of a data area that has room for two ticks, and one that reads well.
    let smallest, comfortable = 36.0, 90.0
    let count = max 1 figure.Panels.Length
    let usual = [ (if count = 4 then 2 else min 3 count) .. -1 .. 1 ]

    match figure.Format.PerRow with
    | Some columns -> fit smallest figure (min columns count)
    | None ->
        [ comfortable; smallest ]
        |> List.tryPick (fun least -> List.tryPick (fit least figure) usual)

let arrange (figure: Figure) : Sheet =
    tryArrange figure
    |> Option.defaultWith (fun () ->
        refuse
            $"the labels of the figure {figure.Name} leave no room for its data; raise its `width` or `height`, or lower its `fontSize` or `perRow`.")
