namespace Ddm

open Ddm.Figures

/// A panel, and where it comes from.
type internal SourcedPanel =
    {
        Panel: Panel
        /// Its result's folder.
        Folder: string
        /// Its letter among that result's panels, by which their boxes point to it.
        Letter: string
        /// The folder and name of each table that it is drawn from.
        Tables: (string * string) list
        /// What its result says of its runs, which must go wherever the panel does.
        Notes: Ddm.Core.Note list
    }

/// Panels that are still being chosen and styled.
type internal Layout =
    { Caption: string
      Format: Format
      Panels: SourcedPanel list }

/// A change to how a figure looks, as words such as `width` and `logY` make.
[<Sealed>]
type Style internal (apply: Layout -> Layout) =
    member internal _.Apply(layout: Layout) : Layout = apply layout

/// What words such as `width` and `logY` can be piped onto: an experiment, or a plot.
type IStyled<'T> =
    /// The same with one more style.
    abstract Styled: style: Style -> 'T

/// Panels of finished experiments, to be styled, joined by `figure` and written by `draw`.
[<Sealed>]
type Plot internal (layout: Lazy<Layout>) =
    /// Lazy, since a dry run has no results to take panels from.
    member internal _.Layout: Layout = layout.Value

    interface IStyled<Plot> with
        member _.Styled(style: Style) = Plot(lazy (style.Apply layout.Value))

module internal Layout =
    /// More would not fit a page.
    [<Literal>]
    let private MostPanels = 12

    /// Styles leave an experiment without charts alone.
    let styled (styles: Style list) (layout: Layout) : Layout =
        if layout.Panels.IsEmpty then
            layout
        else
            styles |> List.fold (fun current style -> style.Apply current) layout

    /// The place of the panel with this letter: "a" is the first.
    let indexOf (letter: string) (layout: Layout) : int =
        let letters = List.init layout.Panels.Length Sheet.letter

        List.tryFindIndex ((=) letter) letters
        |> Option.defaultWith (fun () ->
            refuse $"""there is no panel "{letter}"; the panels are {String.concat ", " letters}.""")

    /// A box stays only if the panel that it points to is on the same sheet, and takes that panel's new letter.
    let private relettered (sheet: SourcedPanel list) (own: SourcedPanel) : Panel =
        let boxes (grid: Grid) =
            { grid with
                Boxes =
                    [ for column, row, letter in grid.Boxes do
                          for index, other in List.indexed sheet do
                              if other.Folder = own.Folder && other.Letter = letter then
                                  column, row, Sheet.letter index ] }

        { own.Panel with
            Chart =
                match own.Panel.Chart with
                | Chart.Heatmap(grid, quantity, range, cells) -> Chart.Heatmap(boxes grid, quantity, range, cells)
                | Chart.Categories(grid, names, cells) -> Chart.Categories(boxes grid, names, cells)
                | curves -> curves }

    /// NAME, and then NAME-2 and so on if there are many panels. `pathOf` leads from them to a folder's table.
    let figures (name: string) (pathOf: string -> string -> string) (layout: Layout) : Figure list =
        layout.Panels
        |> List.chunkBySize MostPanels
        |> List.mapi (fun number sheet ->
            { Name = name + (if number = 0 then "" else $"-{number + 1}")
              Caption = layout.Caption
              Tables = [ for folder, file in sheet |> List.collect _.Tables |> List.distinct -> pathOf folder file ]
              Format = layout.Format
              Panels = List.map (relettered sheet) sheet })
