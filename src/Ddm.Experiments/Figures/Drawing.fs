namespace Ddm.Figures

/// An SVG, and where things are in it.
type internal Picture =
    {
        Svg: string
        Size: float * float
        /// Each panel's data area. A map's cells fill theirs evenly.
        Areas: Sketch.Box list
    }

type internal Drawn =
    {
        Png: byte[]
        Pdf: byte[]
        Picture: Picture
        /// The same panels in one column, for a phone.
        Narrow: Picture
    }

module internal Drawing =
    /// The fonts' shapers are shared, and one bitmap at a time bounds the memory.
    let private gate: obj = obj ()

    /// At 9 points, this is 362 pixels: a phone's screen, less the report's margins.
    let private phone: Format =
        { Width = Some 96.0
          Height = None
          FontSize = Some 9.0
          PerRow = Some 1 }

    /// The same figure always gives the same bytes. Any thread may call this.
    let draw (figure: Figure) : Drawn =
        let picture (sheet: Sheet.Sheet) =
            { Svg = Svg.write figure.Caption sheet
              Size = sheet.Size
              Areas = sheet.Areas }

        lock gate (fun () ->
            NativeLibraries.register ()
            let sheet = Sheet.arrange figure

            // A figure with a width is meant for print. Others get two dots to each pixel of a screen.
            { Png = Painting.png (if figure.Format.Width.IsSome then 300.0 else 192.0) sheet
              Pdf = Painting.pdf figure.Caption sheet
              Picture = picture sheet
              Narrow = picture (defaultArg (Sheet.tryArrange { figure with Format = phone }) sheet) })
