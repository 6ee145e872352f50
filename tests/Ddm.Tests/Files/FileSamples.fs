/// One small network in every format, and ways to read text as a file.
module Ddm.Tests.FileSamples

open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Ddm.Core

let utf8 (text: string) = Encoding.UTF8.GetBytes text

/// A file or a folder that lies beside these tests.
let sample (name: string) =
    Path.Combine(Checkout.root, "tests/Ddm.Tests/Files", name)

let gzip (bytes: byte[]) =
    use packed = new MemoryStream()

    do
        use packer = new GZipStream(packed, CompressionLevel.Optimal)
        packer.Write bytes

    packed.ToArray()

let zip (files: (string * byte[]) list) =
    use packed = new MemoryStream()

    do
        use archive = new ZipArchive(packed, ZipArchiveMode.Create)

        for name, bytes in files do
            let entry = archive.CreateEntry name
            entry.LastWriteTime <- System.DateTimeOffset(2024, 1, 1, 0, 0, 0, System.TimeSpan.Zero)
            use content = entry.Open()
            content.Write bytes

    packed.ToArray()

let zipOfTexts (files: (string * string) list) =
    zip [ for name, text in files -> name, utf8 text ]

/// A sheet from lines of cells between commas. A cell such as @45352 is a date, #REF! an error and =1 an uncalculated formula.
let sheetXml (text: string) =
    let cell (row: int) (column: int) (value: string) =
        let place = $"r='{char (int 'A' + column)}{row + 1}'"

        match value with
        | "" -> ""
        | _ when value[0] = '@' -> $"<c {place} s='1'><v>{value[1..]}</v></c>"
        | _ when value[0] = '#' -> $"<c {place} t='e'><f>A1</f><v>{value}</v></c>"
        | _ when value[0] = '=' -> $"<c {place}><f>{value[1..]}</f></c>"
        | _ when Numerals.IsNumber value -> $"<c {place}><v>{value}</v></c>"
        | _ -> $"<c {place} t='inlineStr'><is><t>{value}</t></is></c>"

    let rows =
        text.Split '\n'
        |> Array.mapi (fun row line ->
            $"""<row r='{row + 1}'>{line.Split ',' |> Array.mapi (cell row) |> String.concat ""}</row>""")

    $"""<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>{String.concat "" rows}</sheetData></worksheet>"""

let workbookOfXml (sheets: (string * byte[]) list) =
    let schemas = "http://schemas.openxmlformats.org"

    let each (line: int -> string -> string) =
        sheets |> List.mapi (fun i (name, _) -> line (i + 1) name) |> String.concat ""

    let listed =
        each (fun i name -> $"<sheet name='{name}' sheetId='{i}' r:id='r{i}'/>")

    let related =
        each (fun i _ ->
            $"<Relationship Id='r{i}' Type='{schemas}/officeDocument/2006/relationships/worksheet' Target='worksheets/sheet{i}.xml'/>")

    zip
        [ "xl/workbook.xml",
          utf8
              $"<workbook xmlns='{schemas}/spreadsheetml/2006/main' xmlns:r='{schemas}/officeDocument/2006/relationships'><sheets>{listed}</sheets></workbook>"
          "xl/_rels/workbook.xml.rels",
          utf8 $"<Relationships xmlns='{schemas}/package/2006/relationships'>{related}</Relationships>"
          "xl/styles.xml",
          utf8
              $"<styleSheet xmlns='{schemas}/spreadsheetml/2006/main'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
          for i, (_, xml) in List.indexed sheets do
              $"xl/worksheets/sheet{i + 1}.xml", xml ]

let workbook (sheets: (string * string) list) =
    workbookOfXml [ for name, text in sheets -> name, utf8 (sheetXml text) ]

let withFile (bytes: byte[]) (read: string -> 'Result) =
    use scratch = new Checkout.Scratch()
    let path = scratch.Path "sample.txt"
    File.WriteAllBytes(path, bytes)
    read path

/// Reads as the tool does, so that notes name its flags.
let readBytesWith (options: ReadOptions) (bytes: byte[]) =
    withFile bytes (fun path -> NetworkFile.Read(path, options.For Caller.Tool))

let readBytes (bytes: byte[]) = readBytesWith (ReadOptions()) bytes

let readWith (options: ReadOptions) (text: string) = readBytesWith options (utf8 text)

let read (text: string) = readBytes (utf8 text)

/// Every edge as "a-b" and every isolated node as "a", in the order of the nodes.
let shape (network: NetworkFile) =
    [ for node in 0 .. network.Graph.Nodes - 1 do
          if network.Graph.Degree node = 0 then
              network.Id node

          for other in network.Graph.Neighbours node do
              if node < other then
                  $"{network.Id node}-{network.Id other}" ]
    |> String.concat " "

/// Every tie as "a>b" or, undirected, "a-b", with ":2" for a weight.
let tiesOf (name: int -> string) (graph: Graph) =
    [ for struct (source, target, weight) in graph.Ties() ->
          name source
          + (if graph.IsDirected then ">" else "-")
          + name target
          + (if graph.IsWeighted then $":{weight}" else "") ]
    |> String.concat " "

let ties (network: NetworkFile) = tiesOf network.Id network.Graph

/// Each window's ties, with "|" between windows.
let contacts (network: NetworkFile) =
    [ for step in 0 .. int network.Contacts.Windows - 1 -> tiesOf network.Id (network.Contacts.At step) ]
    |> String.concat "|"

let joinedWith (options: string -> ReadOptions) (network: string) (attributes: byte[]) =
    withFile attributes (fun path -> readWith (options path) network)

let values (name: string) (network: NetworkFile) =
    [ for node in 0 .. network.Graph.Nodes - 1 -> network.Attribute(name, node) ]

let expectNote (part: string) (network: NetworkFile) =
    Expect.stringContains (String.concat "\n" network.Notes) part "the notes"

let refusal (action: unit -> 'Result) =
    try
        action () |> ignore
        failtest "the input was accepted"
    with :? BadInputException as error ->
        error.Message

/// A test that the text gives a graph, with a note that holds some words or, given "", with no note.
let reads (name: string) (text: string) (expected: string) (note: string) =
    test name {
        let network = read text
        Expect.equal (shape network) expected "the graph"

        if note = "" then
            Expect.isEmpty network.Notes $"the notes %A{List.ofSeq network.Notes}"
        else
            expectNote note network
    }

/// A test that the text is refused with the file's name, the line (unless 0) and the cause.
let refuses (name: string) (text: string) (line: int) (cause: string) =
    test name {
        let message = refusal (fun () -> read text)

        Expect.stringContains
            message
            (if line = 0 then
                 "sample.txt"
             else
                 $"sample.txt, line {line}:")
            "the place"

        Expect.stringContains message cause "the cause"
    }

let graphMl (body: string) =
    $"<?xml version=\"1.0\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n{body}\n</graphml>\n"

let gexf (body: string) =
    $"<?xml version=\"1.0\"?>\n<gexf xmlns=\"http://gexf.net/1.3\">\n{body}\n</gexf>\n"

/// The graph with the ids 1 to n and the given edges, in each format.
let inEveryFormat (nodes: int) (edges: (int * int) list) =
    let each (line: int -> string) =
        String.concat "" (List.map line [ 1..nodes ])

    let all (line: int * int -> string) = String.concat "" (List.map line edges)
    let xmlNodes = each (fun node -> $"<node id=\"{node}\"/>\n")
    let xmlEdges = all (fun (a, b) -> $"<edge source=\"{a}\" target=\"{b}\"/>\n")

    let cell row column =
        if List.contains (row, column) edges || List.contains (column, row) edges then
            ",1"
        else
            ",0"

    [ "edge list", all (fun (a, b) -> $"{a} {b}\n")
      "edge list", "Source,Target,Note\n" + all (fun (a, b) -> $"\"{a}\",{b},\"x, \"\"y\"\"\"\n")
      "adjacency matrix",
      each (fun node -> $",{node}")
      + "\n"
      + each (fun row -> $"{row}{each (cell row)}\n")
      "GraphML", graphMl $"<key id=\"k\" for=\"node\"><default>0</default></key><graph>\n{xmlNodes}{xmlEdges}</graph>"
      "GEXF", gexf $"<graph><nodes>\n{xmlNodes}</nodes><edges>\n{xmlEdges}</edges></graph>"
      "GML",
      "graph [\n"
      + each (fun node -> $"node [ id {node} name \"n&amp;{node}\" graphics [ x 1.5 ] ]\n")
      + all (fun (a, b) -> $"edge [ source {a} target {b} ]\n")
      + "]\n"
      "Pajek",
      $"*Vertices {nodes}\n"
      + each (fun node -> $"{node} \"{node}\" 0.5 0.5\n")
      + "*Edges\n"
      + all (fun (a, b) -> $"{a} {b} 1\n")
      "Matrix Market",
      "%%MatrixMarket matrix coordinate pattern symmetric\n"
      + $"{nodes} {nodes} {edges.Length}\n"
      + all (fun (a, b) -> $"{a} {b}\n")
      "node-link JSON",
      "{\"nodes\": [\n"
      + each (fun node -> $"{{\"id\": {node}, \"size\": NaN}},\n")
      + "], \"links\": [\n"
      + all (fun (a, b) -> $"{{\"source\": {a}, \"target\": {b}}},\n")
      + "]}\n"
      "UCINET DL", $"DL n={nodes} format=edgelist1\ndata:\n" + all (fun (a, b) -> $"{a} {b}\n")
      "adjacency list",
      each (fun node ->
          $"""{node}: {String.concat
                           " "
                           [ for a, b in edges do
                                 if a = node then
                                     string b ]}{"\n"}""") ]

let kite = inEveryFormat 5 [ 1, 2; 2, 3; 3, 1; 3, 4; 4, 5; 2, 4 ]
let kiteShape = "1-2 1-3 2-3 2-4 3-4 4-5"
