/// Text in the embedded font, so that a figure is the same on every machine. Not thread-safe: `Drawing` holds the lock.
module internal Ddm.Figures.Lettering

open System
open System.Globalization
open System.Text
open SkiaSharp
open SkiaSharp.HarfBuzz

/// The size of all text, in the sheet's units. A figure's font size says how long a unit is on paper.
[<Literal>]
let Size = 12.0

/// The height of a capital.
let capHeight: float = 0.73 * Size

/// The distance between lines.
let leading: float = 1.35 * Size

type Face(file: string) =
    let typeface = SKTypeface.FromData(SKData.CreateCopy(Embedded.bytes file))
    let shaper = new SKShaper(typeface)

    member val Font: SKFont =
        new SKFont(typeface, float32 Size, Hinting = SKFontHinting.None, Subpixel = true, LinearMetrics = true)

    /// Its clusters count bytes of UTF-8. The font has no letters that run from right to left, and one of them at the
    /// start would turn the digits and all else round.
    member this.Shape(text: string) : SKShaper.Result =
        use buffer = new HarfBuzzSharp.Buffer()
        buffer.AddUtf8 text
        buffer.GuessSegmentProperties()

        if buffer.Direction = HarfBuzzSharp.Direction.RightToLeft then
            buffer.Direction <- HarfBuzzSharp.Direction.LeftToRight
            buffer.Script <- HarfBuzzSharp.Script.Latin

        shaper.Shape(buffer, this.Font)

let private regular: Lazy<Face> = lazy Face "DejaVuSans.ttf"
let private bold: Lazy<Face> = lazy Face "DejaVuSans-Bold.ttf"

let face (isBold: bool) : Face =
    if isBold then bold.Value else regular.Value

/// One line, without control characters or broken surrogates, which neither a font nor XML can hold.
let printable (text: string) : string =
    let line = StringBuilder()

    for rune in text.EnumerateRunes() do
        let unfit = Rune.IsControl rune || rune.Value = 0xFFFE || rune.Value = 0xFFFF
        line.Append(if unfit then " " else rune.ToString()) |> ignore

    line.ToString()

let width (text: string) : float =
    float (regular.Value.Shape(printable text).Width)

let boldWidth (text: string) : float =
    float (bold.Value.Shape(printable text).Width)

let widest (texts: string seq) : float =
    texts |> Seq.map width |> Seq.fold max 0.0

/// No label has room for this many characters, so the rest is never measured.
[<Literal>]
let private LongestLabel = 500

let private bounded (text: string) : string =
    text.Substring(0, min text.Length LongestLabel) |> printable

/// The longest start and end that fit in `room`, around an ellipsis: long names often differ only at their ends.
let shorten (room: float) (text: string) : string =
    if text.Length <= LongestLabel && width text <= room then
        text
    else
        let letters = StringInfo(printable text)
        let count = letters.LengthInTextElements

        let keeping (kept: int) =
            let tail = kept / 3

            let ending =
                if tail = 0 then
                    ""
                else
                    letters.SubstringByTextElements(count - tail)

            letters.SubstringByTextElements(0, kept - tail) + "…" + ending

        let mutable fits, overflows = 0, min count LongestLabel

        while overflows - fits > 1 do
            let middle = (fits + overflows) / 2

            if width (keeping middle) <= room then
                fits <- middle
            else
                overflows <- middle

        keeping fits

/// Breaks text at spaces into at most `most` lines. Blank text has none.
let wrap (room: float) (most: int) (text: string) : string list =
    let add (lines: string list) (word: string) =
        match lines with
        | last :: earlier when lines.Length = most || width $"{last} {word}" <= room -> $"{last} {word}" :: earlier
        | _ -> word :: lines

    (bounded text).Split(' ', StringSplitOptions.RemoveEmptyEntries)
    |> Array.fold add []
    |> List.rev
    |> List.map (shorten room)
