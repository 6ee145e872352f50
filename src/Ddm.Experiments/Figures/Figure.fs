namespace Ddm.Figures

[<Struct>]
type internal Colour = { Rgb: int; Opacity: float }

/// What a mark stands for. The palette turns it into a colour and a line style.
[<RequireQualifiedAccess>]
type internal Ink =
    /// Stance +1: solid blue.
    | Plus
    /// Stance -1: dashed orange.
    | Minus
    /// A narrative beyond the second, by its number.
    | Further of int
    /// Silence, thresholds and other guides: grey.
    | Neutral
    /// The n-th of several series or categories, from 0.
    | Nth of int

    static member OfStance(stance: int) : Ink =
        match stance with
        | 1 -> Plus
        | -1 -> Minus
        | 0 -> Neutral
        | _ -> Further stance

/// An axis of points. With `Names`, position i is labelled with the i-th name instead of a number.
type internal Scale =
    {
        Label: string
        Names: string[]
        /// What to show, with a little room around it. Without it, the data decide.
        Range: (float * float) option
        /// The exact ends, as a user has chosen them.
        Limits: (float * float) option
        IsLog: bool
    }

/// A mean with its 95% interval. NaN marks what is unknown.
type internal Shade =
    {
        Value: float
        Low: float
        High: float
        /// The share of runs that had no finite value.
        Missing: float
    }

/// Equal cells, one for each pair of a column and a row, whose labels are already text.
type internal Grid =
    {
        XLabel: string
        YLabel: string
        Columns: string[]
        Rows: string[]
        /// Cells to outline, as (column, row, letter of the panel that shows the cell).
        Boxes: (int * int * string) list
        /// A heatmap's colours from low to high, or one for each category. Empty for the palette's.
        Colours: Colour list
        HasLogColours: bool
        /// Named chances in each cell. A line parts the neighbours between which one crosses ½.
        Divides: (string * float[,]) list
    }

[<RequireQualifiedAccess>]
type internal Stroke =
    | Line
    | LineWithMarkers
    /// Holds each value until the next point.
    | Steps
    | Points
    /// Points with their intervals as whiskers, set side by side when several series share a position.
    | Whiskers

/// What is known of the runs behind each of a curve's means.
[<ReferenceEquality>]
type internal Spread =
    {
        /// Standard errors.
        Errors: float[]
        /// The value in every run. It may have to simulate them again.
        Values: unit -> float[] seq
    }

/// `Low` and `High` are empty, or give a band (whiskers for `Stroke.Whiskers`). An empty name stays out of the legend.
type internal Curve =
    {
        Name: string
        Ink: Ink
        Stroke: Stroke
        X: float[]
        Y: float[]
        Low: float[]
        High: float[]
        /// What the band shows, for a key under the panel. Empty for no key.
        BandName: string
        Spread: Spread option
        /// Empty, or each point's share of runs that had no finite value.
        Missing: float[]
        /// In place of the ink's colour.
        Colour: Colour option
        /// In place of the ink's dashes: the n-th pattern, from 0.
        Pattern: int option
    }

[<RequireQualifiedAccess>]
type internal Chart =
    /// Cells are indexed [column, row]; row 0 is at the bottom. `range` is the colour scale.
    | Heatmap of grid: Grid * quantity: string * range: (float * float) * cells: Shade[,]
    /// Each cell holds its category's index (-1 for none) and that category's share.
    | Categories of grid: Grid * names: string[] * cells: (int * Shade)[,]
    /// `guides` are labelled horizontal lines.
    | Curves of x: Scale * y: Scale * curves: Curve list * guides: (string * float) list

type internal Panel = { Title: string; Chart: Chart }

/// How a figure is set on paper. What is not given follows from the panels.
type internal Format =
    {
        /// Millimetres.
        Width: float option
        Height: float option
        /// Points.
        FontSize: float option
        PerRow: int option
    }

    static member Free: Format =
        { Width = None
          Height = None
          FontSize = None
          PerRow = None }

/// Panels are lettered (a), (b), … in reading order when there is more than one.
type internal Figure =
    {
        /// The file name, without its ending.
        Name: string
        Caption: string
        /// The tables that it was drawn from, as paths from its folder.
        Tables: string list
        Format: Format
        Panels: Panel list
    }
