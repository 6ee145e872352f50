/// Reads a result's tables back, as rows of text under their header.
module internal Ddm.StoredTables

open System
open System.Globalization
open System.IO
open System.Xml.Linq
open CsvHelper

/// Figures and the report follow from the tables, and their bytes may change with a release.
let isTable (name: string) : bool =
    name.EndsWith ".csv" || name.EndsWith ".graphml"

let csv (path: string) : string[] seq =
    seq {
        let lenient =
            Configuration.CsvConfiguration(CultureInfo.InvariantCulture, BadDataFound = null)

        use parser = new CsvParser(File.OpenText path, lenient)

        while parser.Read() do
            // Git may have changed the ends of lines within a field too.
            parser.Record |> Array.map _.Replace("\r\n", "\n")
    }

/// A column for each key. The first row has their types, and then each node and each edge has one.
let private graphMl (path: string) : string[] seq =
    let elements = XDocument.Load(path).Descendants() |> Array.ofSeq

    let named (names: string list) =
        elements
        |> Array.filter (fun element -> List.contains element.Name.LocalName names)

    let get (name: string) (element: XElement) =
        element.Attributes(XName.Get name) |> Seq.map _.Value |> String.concat ""

    let keys = named [ "key" ]

    let row (first: string) (field: XElement -> string) =
        Array.append [| first |] (Array.map field keys)

    seq {
        row "element" (get "attr.name")
        row (String.concat " " (Array.map (get "edgedefault") (named [ "graph" ]))) (get "attr.type")

        for element in named [ "node"; "edge" ] do
            let values = dict [ for data in element.Elements() -> get "key" data, data.Value ]

            row (String.concat " " [ for name in [ "id"; "source"; "target" ] -> get name element ]) (fun key ->
                match values.TryGetValue(get "id" key) with
                | true, value -> value
                | _ -> "")
    }

/// The name says which kind of table lies at the path.
let rows (name: string) (path: string) : string[] seq =
    if name.EndsWith(".csv", StringComparison.Ordinal) then
        csv path
    else
        try
            graphMl path
        // A damaged file has no columns, and so differs.
        with :? Xml.XmlException ->
            Seq.empty
