namespace Ddm

open System.Globalization
open System.IO
open System.Text
open CsvHelper
open CsvHelper.Configuration
open Ddm.Core

/// A file of a result folder.
[<NoEquality; NoComparison>]
type internal Artifact = { File: string; Write: Stream -> unit }

/// Tidy rows, made as they are written. Their fields are text already.
[<NoEquality; NoComparison>]
type internal Table =
    { Columns: string list
      Rows: string list seq }

module internal Artifact =
    let ofWriter (file: string) (write: TextWriter -> unit) : Artifact =
        { File = file
          Write =
            fun stream ->
                use writer =
                    new StreamWriter(stream, UTF8Encoding false, 1 <<< 16, leaveOpen = true)

                write writer }

    let ofText (file: string) (text: string) : Artifact =
        ofWriter file (fun writer -> writer.Write text)

    let ofBytes (file: string) (bytes: byte[]) : Artifact =
        { File = file
          Write = fun stream -> stream.Write(bytes, 0, bytes.Length) }

module internal Table =
    let private minusInfinity: string = Numbers.measured -infinity

    /// Every field is guarded, so that no user's text becomes a formula in a spreadsheet.
    let write (table: Table) (writer: TextWriter) : unit =
        use csv =
            new CsvWriter(writer, CsvConfiguration(CultureInfo.InvariantCulture, NewLine = "\n"), leaveOpen = true)

        for row in Seq.append [ table.Columns ] table.Rows do
            for field in row do
                let text = if field = minusInfinity then field else CsvText.Guard field

                // The writer would leave a lone carriage return bare, where readers end the row.
                if text.Contains '\r' then
                    csv.WriteField(text, true)
                else
                    csv.WriteField text

            csv.NextRecord()

    let named (file: string) (columns: string list) (rows: string list seq) : Artifact =
        Artifact.ofWriter file (write { Columns = columns; Rows = rows })

    let estimateColumns: string list = [ "mean"; "sd"; "low"; "high" ]

    let estimateFields (estimate: Estimate) : string list =
        List.map Numbers.measured [ estimate.Mean; estimate.Deviation; estimate.Low; estimate.High ]
