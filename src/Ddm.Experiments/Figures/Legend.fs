/// Names beside samples of their marks.
module internal Ddm.Figures.Legend

open Ddm.Figures.Sketch

/// A name, and its sample drawn in a key of this width, centred on this height.
type Entry = string * (float -> float -> Mark list)

[<Literal>]
let private RowHeight = 16.0

[<Literal>]
let private Gutter = 10.0

[<Literal>]
let private KeyGap = 6.0

[<NoComparison; NoEquality>]
type private Block =
    {
        Extent: float * float
        /// The pieces, given the top left corner.
        From: float * float -> Piece list
    }

/// Sets entries in columns. A name that is wider than `room` is wrapped.
let private block (keyWidth: float) (room: float) (columns: int) (entries: Entry list) : Block =
    let rows (name: string, sample: float -> float -> Mark list) =
        Lettering.wrap room 3 name
        |> List.mapi (fun index line -> (line, (if index = 0 then sample keyWidth (RowHeight / 2.0) else [])))

    let stacks =
        entries
        |> List.chunkBySize (max 1 ((entries.Length + columns - 1) / columns))
        |> List.map (List.collect rows)

    let pitch =
        ceil (keyWidth + KeyGap + Lettering.widest (Seq.map fst (List.concat stacks)) + Gutter)

    let pieces (left: float, top: float) =
        [ for column, stack in List.indexed stacks do
              for row, (line, marks) in List.indexed stack do
                  let x, y = left + float column * pitch, top + float row * RowHeight
                  layer (boxAt (x, y) (keyWidth, RowHeight)) marks
                  Label(label Anchor.Start (x + keyWidth + KeyGap, y + RowHeight / 2.0) line) ]

    { Extent = (float stacks.Length * pitch - Gutter, float (List.fold max 0 (List.map List.length stacks)) * RowHeight)
      From = pieces }

/// More entries than this are only counted.
[<Literal>]
let private MostEntries = 36

let private limited (entries: Entry list) : Entry list =
    if entries.Length <= MostEntries then
        entries
    else
        List.take (MostEntries - 1) entries
        @ [ ($"and {entries.Length - MostEntries + 1} more", fun _ _ -> []) ]

/// In as few columns as fit the height.
let private upright (keyWidth: float) (height: float) (entries: Entry list) : Block =
    let shown, rows = limited entries, max 1 (int (height / RowHeight))
    block keyWidth 230.0 (1 + max 0 (shown.Length - 1) / rows) shown

/// Adds a legend under a panel, in as many columns as fit.
let under (room: Room) (keyWidth: float) (entries: Entry list) (panel: Part) : Part =
    let free = panel.Needs.Before + fst room.Size + panel.Needs.After

    let pitch =
        ceil (keyWidth + KeyGap + Lettering.widest (Seq.map fst entries) + Gutter)

    let legend =
        block keyWidth (free - keyWidth - KeyGap - 1.0) (max 1 (int ((free + Gutter) / pitch))) (limited entries)

    let wide, tall = legend.Extent
    let top = panel.Needs.Below + 4.0

    // Centred under the data, unless that would take it past either margin.
    let left =
        min ((fst room.Size - wide) / 2.0) (fst room.Size + panel.Needs.After - wide)
        |> max -panel.Needs.Before

    combine
        [ panel
          if not entries.IsEmpty then
              { Needs = { noMargins with Below = top + tall }
                Place = fun area -> legend.From(area.Left + left, area.Bottom + top) } ]

/// Adds a legend to the right of a panel, or under it where width is scarce.
let outside (room: Room) (keyWidth: float) (entries: Entry list) (panel: Part) : Part =
    if room.IsTight then
        under room keyWidth entries panel
    else
        let legend = upright keyWidth (snd room.Size) entries
        let distance = panel.Needs.After + Gutter

        combine
            [ panel
              { Needs =
                  { noMargins with
                      After = distance + fst legend.Extent
                      Below = snd legend.Extent - snd room.Size }
                Place = fun area -> legend.From(area.Right + distance, area.Top) } ]

/// Adds a legend inside the data area, at the first of a few usual places that is free, or else outside it.
/// The boxes that `isFree` gets are measured from that area's top left.
let inside (room: Room) (keyWidth: float) (isFree: Box -> bool) (entries: Entry list) (panel: Part) : Part =
    let inset, clearance = 8.0, 4.0
    let width, height = room.Size
    let legend = upright keyWidth height entries
    let wide, tall = legend.Extent

    let place =
        [ for down in [ 0.0; 1.0; 0.5; 0.2; 0.8 ] do
              for along in [ 1.0; 0.0 ] do
                  (round (inset + along * (width - wide - 2.0 * inset)),
                   round (inset + down * (height - tall - 2.0 * inset))) ]
        |> List.filter (fun _ -> wide + 2.0 * inset <= width && tall + 2.0 * inset <= height)
        |> List.tryFind (fun (x, y) ->
            isFree (boxAt (x - clearance, y - clearance) (wide + 2.0 * clearance, tall + 2.0 * clearance)))

    match place with
    | _ when entries.IsEmpty -> panel
    | Some(x, y) ->
        // Without an edge, its samples could pass for data.
        let edge =
            Mark.Outline(
                Palette.solid (Palette.rgb 0xcccccc) 0.7,
                rectangle (x - 3.0, x + wide + 3.5) (height - y - tall - 2.0, height - y + 2.0)
            )

        { panel with
            Place =
                fun area ->
                    panel.Place area
                    @ layer area [ edge ] :: legend.From(area.Left + x, area.Top + y) }
    | None -> outside room keyWidth entries panel
