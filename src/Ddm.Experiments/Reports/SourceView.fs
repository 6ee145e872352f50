/// The line under a figure, a table or a claim that leads to its data, its script and its command.
module internal Ddm.Reports.SourceView

open Ddm.Reports.Html

/// A file of the result. Its name shows its folder, since every result has a summary.csv.
let file (source: Source) (name: string) : Node =
    link (source.Folder + name) (source.Folder + name)

let private item (heading: string) (content: Node list) : Node list =
    [ if not content.IsEmpty then
          classed "span" "item" (text $"{heading} " :: separated ", " content) ]

/// `further` holds more headings, each with its links.
let view (source: Source) (tables: string list) (further: (string * Node list) list) : Node =
    [ (if tables.Length > 1 then "Tables" else "Table"), List.map (file source) tables
      yield! further
      if source.Script <> "" then
          "Script", [ file source source.ScriptCopy ]
          "Command", [ words "code" source.Command ] ]
    |> List.collect (fun (heading, content) -> item heading content)
    |> separated " "
    |> classed "p" "source"
