namespace Ddm

open System
open Ddm.Figures
open Ddm.Figures.Restyling

/// How a figure looks. Pipe these onto an experiment or a plot: `run (study |> width 180 |> logY)`.
[<AutoOpen>]
module StyleWords =
    let private styled (change: Layout -> Layout) (target: IStyled<'T>) : 'T = target.Styled(Style change)

    let private formatted (change: Format -> Format) (target: IStyled<'T>) : 'T =
        target
        |> styled (fun layout ->
            { layout with
                Format = change layout.Format })

    let private checkRange (word: string) (least: float, most: float) (unit: string) (value: float) : unit =
        if not (value >= least && value <= most) then
            refuse $"{word} is {Numbers.brief value}; give it in {unit}, from {least} to {most}."

    /// Changes each panel that can take the change, and then all together. `needs` says what one of them must be.
    let private restyled
        (word: string)
        (needs: string)
        (change: Chart -> Chart option)
        (together: Chart list -> Chart list)
        (target: IStyled<'T>)
        : 'T =
        target
        |> styled (fun layout ->
            let charts = layout.Panels |> List.map _.Panel.Chart
            let changed = List.map change charts

            if List.forall Option.isNone changed then
                refuse $"`{word}` needs {needs}, and \"{layout.Caption}\" has none; change it, or leave it out."

            let replace (old: SourcedPanel) (chart: Chart) =
                { old with
                    Panel = { old.Panel with Chart = chart } }

            { layout with
                Panels =
                    List.map2 defaultArg changed charts
                    |> together
                    |> List.map2 replace layout.Panels })

    let private charted (word: string) (needs: string) (change: Chart -> Chart option) (target: IStyled<'T>) : 'T =
        restyled word needs change id target

    let private ends (word: string) (low: float) (high: float) : float * float =
        if low < high && Double.IsFinite(high - low) then
            (low, high)
        else
            refuse $"{word} runs from {Numbers.brief low} to {Numbers.brief high}; give two numbers, the lower first."

    /// The figure's width in millimetres: `width 180`.
    let width (millimetres: float) (target: IStyled<'T>) : 'T =
        checkRange "width" (20.0, 2000.0) "millimetres" millimetres
        target |> formatted (fun format -> { format with Width = Some millimetres })

    /// The figure's height in millimetres. Without it, the panels keep their shape.
    let height (millimetres: float) (target: IStyled<'T>) : 'T =
        checkRange "height" (20.0, 2000.0) "millimetres" millimetres

        target
        |> formatted (fun format ->
            { format with
                Height = Some millimetres })

    /// The size of all text, in points. Default 8 with a `width`, and 9 without.
    let fontSize (points: float) (target: IStyled<'T>) : 'T =
        checkRange "fontSize" (3.0, 72.0) "points" points
        target |> formatted (fun format -> { format with FontSize = Some points })

    /// How many panels stand side by side.
    let perRow (panels: int) (target: IStyled<'T>) : 'T =
        checkRange "perRow" (1.0, 12.0) "panels" panels
        target |> formatted (fun format -> { format with PerRow = Some panels })

    /// The figure's caption in the report.
    let caption (text: string) (target: IStyled<'T>) : 'T =
        target |> styled (fun layout -> { layout with Caption = text })

    /// The title over each panel. "" leaves none.
    let titled (text: string) (target: IStyled<'T>) : 'T =
        let retitled (old: SourcedPanel) =
            { old with
                Panel = { old.Panel with Title = text } }

        target
        |> styled (fun layout ->
            { layout with
                Panels = List.map retitled layout.Panels })

    /// The label of the horizontal axis.
    let xLabel (text: string) (target: IStyled<'T>) : 'T =
        target |> charted "xLabel" "a panel" (label Direction.Across text)

    /// The label of the upright axis.
    let yLabel (text: string) (target: IStyled<'T>) : 'T =
        target |> charted "yLabel" "a panel" (label Direction.Up text)

    /// The label of a heatmap's colour bar.
    let colourLabel (text: string) (target: IStyled<'T>) : 'T =
        target
        |> charted "colourLabel" "a heatmap" (heatmap (fun (grid, _, range) -> grid, text, range))

    /// New names along a horizontal axis of names, or for a map's columns.
    let xNames (given: string list) (target: IStyled<'T>) : 'T =
        target
        |> charted "xNames" $"an axis of {given.Length} names" (names Direction.Across (Array.ofList given))

    /// New names for a map's rows, from the bottom.
    let yNames (given: string list) (target: IStyled<'T>) : 'T =
        target
        |> charted "yNames" $"a map of {given.Length} rows" (names Direction.Up (Array.ofList given))

    /// New names for a legend's entries, in order. `legend []` hides it.
    let legend (given: string list) (target: IStyled<'T>) : 'T =
        target
        |> charted "legend" $"a panel with {given.Length} curves or categories" (Restyling.legend given)

    /// The ends of the horizontal axis: `xLimits 0 500`. A map keeps the columns between them.
    let xLimits (low: float) (high: float) (target: IStyled<'T>) : 'T =
        target
        |> charted "xLimits" "an axis with numbers in that range" (limits Direction.Across (ends "xLimits" low high))

    /// The ends of the upright axis. A map keeps the rows between them.
    let yLimits (low: float) (high: float) (target: IStyled<'T>) : 'T =
        target
        |> charted "yLimits" "an axis with numbers in that range" (limits Direction.Up (ends "yLimits" low high))

    /// The ends of a heatmap's colour scale. Values beyond them take the end's colour.
    let colourLimits (low: float) (high: float) (target: IStyled<'T>) : 'T =
        let range = ends "colourLimits" low high

        target
        |> charted "colourLimits" "a heatmap" (heatmap (fun (grid, quantity, _) -> grid, quantity, range))

    [<Literal>]
    let private NumericAxis =
        "curves over an axis of numbers (a map's cells are always evenly spaced)"

    /// A logarithmic horizontal axis. Values of 0 or less are left out, with a note.
    let logX (target: IStyled<'T>) : 'T =
        target |> charted "logX" NumericAxis (logarithmic Direction.Across)

    /// A logarithmic upright axis. Values of 0 or less are left out, with a note.
    let logY (target: IStyled<'T>) : 'T =
        target |> charted "logY" NumericAxis (logarithmic Direction.Up)

    /// A logarithmic colour scale for a heatmap. Cells of 0 or less are grey, with a note.
    let logColour (target: IStyled<'T>) : 'T =
        let change (grid: Grid, quantity: string, range: float * float) =
            { grid with HasLogColours = true }, quantity, range

        target |> charted "logColour" "a heatmap" (heatmap change)

    /// The colours of curves or categories in turn, or of a heatmap from low to high: `colours [ "navy"; "#d95319" ]`.
    let colours (given: string list) (target: IStyled<'T>) : 'T =
        let parse (text: string) =
            Palette.tryParse text
            |> Option.defaultWith (fun () ->
                refuse $"\"{text}\" is not a colour; write it as \"#0072bd\", or by its name in CSS, such as \"navy\".")

        if given.IsEmpty then
            refuse "`colours` has none; give at least one, as in [ \"navy\"; \"#d95319\" ]."

        target |> charted "colours" "a panel" (Restyling.colours (List.map parse given))

    /// A band of the mean plus and minus so many standard errors: `band (standardErrors 1)`.
    let standardErrors (count: float) : Band =
        if not (count > 0.0 && Double.IsFinite count) then
            refuse $"standardErrors is {Numbers.brief count}; give a number above 0, such as 1."

        Bands.standardErrors count

    /// A band between two quantiles of the runs: `band (quantiles 0.1 0.9)` holds the middle 80% of them.
    let quantiles (low: float) (high: float) : Band =
        if not (0.0 <= low && low < high && high <= 1.0) then
            refuse
                $"quantiles runs from {Numbers.brief low} to {Numbers.brief high}; give two shares from 0 to 1, the lower first, as in `quantiles 0.1 0.9`."

        Bands.quantiles low high

    /// What the bands of `lines`, `series` and `trace` show, in place of the mean's 95% interval.
    let band (shown: Band) (target: IStyled<'T>) : 'T =
        target
        |> restyled "band" "a panel of `lines`, `series` or `trace` that shows means" shown.Apply Bands.rescaled

    [<Literal>]
    let private CurvesOverNumbers =
        "a panel of curves over an axis of numbers (not a map, or names)"

    let private adding
        (word: string)
        (name: string)
        (stroke: Stroke)
        (points: (float * float) seq)
        (target: IStyled<'T>)
        : 'T =
        let given = Array.ofSeq points

        if given.Length = 0 then
            refuse $"`{word}` has no points for \"{name}\"; give pairs of x and y, as in [ 1.0, 0.2; 2.0, 0.5 ]."

        target
        |> charted word CurvesOverNumbers (Additions.add name stroke (fun _ _ -> given))

    /// Draws your own points over each panel of curves: `addPoints "observed" [ 1.0, 0.2; 2.0, 0.5 ]`.
    let addPoints (name: string) (points: (float * float) seq) (target: IStyled<'T>) : 'T =
        adding "addPoints" name Stroke.Points points target

    /// Draws a line through your own points over each panel of curves: `addLine "exact" [ 0.0, 0.2; 9.0, 0.2 ]`.
    let addLine (name: string) (points: (float * float) seq) (target: IStyled<'T>) : 'T =
        adding "addLine" name Stroke.Line points target

    /// Draws your own function across each panel of curves: `addCurve "theory" (fun x -> 1.0 - exp -x)`.
    let addCurve (name: string) (height: float -> float) (target: IStyled<'T>) : 'T =
        let point (x: float) =
            try
                x, height x
            with failure ->
                Core.Culprit.Name(failure, $"the curve \"{name}\"") |> ignore
                reraise ()

        target
        |> charted
            "addCurve"
            CurvesOverNumbers
            (Additions.add name Stroke.Line (fun x curves -> Array.map point (Additions.places x curves)))

    /// Joins the panels of curves that have the same horizontal axis, such as several metrics of `lines`.
    let overlaid (target: IStyled<'T>) : 'T =
        let joined (group: SourcedPanel list) =
            match group with
            | [ only ] -> only
            | _ ->
                { group.Head with
                    Panel = Overlay.join (List.map _.Panel group)
                    Letter = ""
                    Tables = group |> List.collect _.Tables
                    Notes = group |> List.collect _.Notes }

        target
        |> styled (fun layout ->
            let groups =
                List.indexed layout.Panels
                |> List.groupBy (fun (index, each) ->
                    match Overlay.axisOf each.Panel with
                    | Some axis -> Choice1Of2 axis
                    | None -> Choice2Of2 index)

            if groups.Length = layout.Panels.Length then
                refuse
                    $"`overlaid` needs two panels of curves with the same `xLabel`, and \"{layout.Caption}\" has none; change it, or leave it out."

            { layout with
                Panels = [ for _, group in groups -> joined (List.map snd group) ] })

    /// Styles one panel alone: `inPanel "b" (logY >> yLabel "time")`.
    let inPanel (letter: string) (style: Plot -> Plot) (target: IStyled<'T>) : 'T =
        // Nothing looks into this plot, but the words check their own arguments now.
        style (Plot(lazy invalidOp "only the arguments are checked")) |> ignore

        target
        |> styled (fun layout ->
            let index = Layout.indexOf letter layout

            let changed =
                (style (
                    Plot(
                        lazy
                            { layout with
                                Panels = [ layout.Panels[index] ] }
                    )
                ))
                    .Layout

            { changed with
                Panels = layout.Panels |> List.removeAt index |> List.insertManyAt index changed.Panels })
