/// Paints a sheet with Skia, as a PNG or a PDF.
module internal Ddm.Figures.Painting

open System
open System.Buffers.Binary
open System.IO
open System.Text
open SkiaSharp
open Ddm.Figures.Sketch

let private paintOf (colour: Colour) : SKPaint =
    new SKPaint(Color = SKColor(uint32 colour.Rgb).WithAlpha(byte (round (255.0 * colour.Opacity))), IsAntialias = true)

/// Four cubic arcs. A PDF takes several times as many bytes for Skia's own circle.
let private disc (radius: float32) (centre: SKPoint) : SKPath =
    let path, bulge = new SKPath(), 0.5523f

    let at (x: float32) (y: float32) =
        centre + SKPoint(radius * x, radius * y)

    path.MoveTo(at 1.0f 0.0f)

    for x, y in [ (1.0f, 0.0f); (0.0f, 1.0f); (-1.0f, 0.0f); (0.0f, -1.0f) ] do
        path.CubicTo(at (x - bulge * y) (y + bulge * x), at (bulge * x - y) (x + bulge * y), at -y x)

    path

let private mark (canvas: SKCanvas) (area: Box) (mark: Mark) : unit =
    let place (spot: Spot) =
        SKPoint(float32 (area.Left + spot.X), float32 (area.Bottom - spot.Y))

    let draw (isClosed: bool) (spots: Spot[]) (paint: SKPaint) =
        use path = new SKPath()
        path.AddPoly(Array.map place spots, isClosed)
        canvas.DrawPath(path, paint)

    match mark with
    | Mark.Line(pen, spots)
    | Mark.Outline(pen, spots) ->
        use paint = paintOf pen.Colour
        paint.Style <- SKPaintStyle.Stroke
        paint.StrokeWidth <- float32 pen.Width

        paint.StrokeJoin <-
            if mark.IsOutline then
                SKStrokeJoin.Miter
            else
                SKStrokeJoin.Round

        if not pen.Dashes.IsEmpty then
            use dashes =
                SKPathEffect.CreateDash([| for length in pen.Dashes -> float32 length |], 0.0f)

            paint.PathEffect <- dashes

        draw mark.IsOutline spots paint
    | Mark.Fill(colour, spots)
    | Mark.Tile(colour, spots) ->
        use paint = paintOf colour
        paint.IsAntialias <- mark.IsFill
        draw true spots paint
    | Mark.Discs(colour, radius, centres) ->
        use paint = paintOf colour

        for centre in centres do
            use path = disc (float32 radius) (place centre)
            canvas.DrawPath(path, paint)

/// For a PNG. Skia's own text would be lighter, and differ between operating systems.
let private outlined
    (font: SKFont)
    (shaped: HarfBuzz.SKShaper.Result)
    (_: string)
    (paint: SKPaint)
    (canvas: SKCanvas)
    : unit =
    use line = new SKPath()

    for glyph, at in Array.zip shaped.Codepoints shaped.Points do
        use outline = font.GetGlyphPath(uint16 glyph)

        if not (isNull outline) then
            line.AddPath(outline, at.X, at.Y)

    canvas.DrawPath(line, paint)

/// For a PDF. Each glyph carries the letters that it stands for, so that ligatures and accents read as they were written.
let private typeset
    (font: SKFont)
    (shaped: HarfBuzz.SKShaper.Result)
    (text: string)
    (paint: SKPaint)
    (canvas: SKCanvas)
    : unit =
    let bytes = Encoding.UTF8.GetBytes text
    use builder = new SKTextBlobBuilder()

    let run =
        builder.AllocatePositionedTextRun(font, shaped.Points.Length, bytes.Length)

    run.SetGlyphs(ReadOnlySpan(Array.map uint16 shaped.Codepoints))
    run.SetPositions(ReadOnlySpan shaped.Points)
    run.SetClusters(ReadOnlySpan shaped.Clusters)
    run.SetText(ReadOnlySpan bytes)
    use blob = builder.Build()
    canvas.DrawText(blob, 0.0f, 0.0f, paint)

let private lettering (asText: bool) (canvas: SKCanvas) (label: Label) : unit =
    let face, text = Lettering.face label.Bold, Lettering.printable label.Text
    let shaped = face.Shape text
    use paint = paintOf Palette.black
    canvas.Translate(float32 (fst label.At), float32 (snd label.At))
    canvas.RotateDegrees(float32 -label.Turn)
    canvas.Translate(-float32 label.Anchor.Share * shaped.Width, float32 (Lettering.capHeight / 2.0))
    (if asText then typeset else outlined) face.Font shaped text paint canvas

let private paint (asText: bool) (scale: float) (sheet: Sheet.Sheet) (canvas: SKCanvas) : unit =
    canvas.Scale(float32 scale)

    for piece in sheet.Pieces do
        canvas.Save() |> ignore

        match piece with
        | Label text -> lettering asText canvas text
        | Layer { Area = area
                  Marks = marks
                  IsClipped = isClipped } ->
            if isClipped then
                canvas.ClipRect(SKRect(float32 area.Left, float32 area.Top, float32 area.Right, float32 area.Bottom))

            List.iter (mark canvas area) marks

        canvas.Restore()

/// It holds no date, so the same sheet gives the same bytes.
let pdf (title: string) (sheet: Sheet.Sheet) : byte[] =
    // Skia rounds a page's size to its raster, which this makes a hundredth of a millimetre.
    let metadata =
        SKDocumentPdfMetadata(2540.0f, Title = Lettering.printable title, Creator = "Ddm")

    let points (length: float) = float32 (length * sheet.PointsPerUnit)
    use stream = new MemoryStream()

    using (SKDocument.CreatePdf(stream, metadata)) (fun document ->
        paint true sheet.PointsPerUnit sheet (document.BeginPage(points (fst sheet.Size), points (snd sheet.Size)))
        document.Close())

    stream.ToArray()

/// Skia does not write a PNG's resolution, from which other programs take its size on paper.
let private withResolution (perMetre: int) (png: byte[]) : byte[] =
    let word (value: uint32) =
        let bytes = Array.zeroCreate 4
        BinaryPrimitives.WriteUInt32BigEndian(Span bytes, value)
        bytes

    let endOfHeader = 33

    let chunk =
        Array.concat [ "pHYs"B; word (uint32 perMetre); word (uint32 perMetre); [| 1uy |] ]

    Array.concat
        [ png[.. endOfHeader - 1]
          word 9u
          chunk
          word (Hashing.Crc32.HashToUInt32(ReadOnlySpan chunk))
          png[endOfHeader..] ]

/// A vast sheet gets fewer dots per inch than it asks for.
let png (dotsPerInch: float) (sheet: Sheet.Sheet) : byte[] =
    let mostPixels = 12e6
    let width, height = sheet.Size

    let scale =
        min (dotsPerInch / 72.0 * sheet.PointsPerUnit) (sqrt (mostPixels / (width * height)))

    let pixels (length: float) = int (round (length * scale))

    use bitmap =
        new SKBitmap(pixels width, pixels height, SKColorType.Rgba8888, SKAlphaType.Opaque)

    use canvas = new SKCanvas(bitmap)
    canvas.Clear SKColors.White
    paint false scale sheet canvas

    // Flat colour packs well unfiltered, and trying every filter on each row takes several times as long.
    use pixmap = bitmap.PeekPixels()
    use encoded = pixmap.Encode(SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 5))

    encoded.ToArray()
    |> withResolution (int (ceil (1000.0 * Sheet.PointsPerMillimetre * scale / sheet.PointsPerUnit)))
