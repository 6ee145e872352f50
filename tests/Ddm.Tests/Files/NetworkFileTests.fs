module Ddm.Tests.NetworkFileTests

open System
open System.IO
open System.Text
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private savings: (string * (string -> byte[])) list =
    let marked (encoding: Encoding) (text: string) =
        Array.append (encoding.GetPreamble()) (encoding.GetBytes text)

    [ "CRLF", fun text -> utf8 (text.Replace("\n", "\r\n"))
      "CR", fun text -> utf8 (text.Replace("\n", "\r"))
      "blank lines", fun text -> utf8 ("\n" + text.Replace("\n", "\n\n"))
      "no last line end", fun text -> utf8 (text.TrimEnd())
      "a byte-order mark", marked Encoding.UTF8
      "UTF-16", marked Encoding.Unicode
      "big-endian UTF-16", marked Encoding.BigEndianUnicode
      "unmarked UTF-16", Encoding.Unicode.GetBytes
      "unmarked big-endian UTF-16", Encoding.BigEndianUnicode.GetBytes
      "UTF-32", marked Encoding.UTF32
      "gzip", utf8 >> gzip
      "gzip twice", utf8 >> gzip >> gzip
      "gzip in two members", fun text -> Array.append (gzip (utf8 text[..9])) (gzip (utf8 text[10..]))
      "gzip with padding", fun text -> Array.append (gzip (utf8 text)) (Array.zeroCreate 20)
      "zip", fun text -> zipOfTexts [ "README.txt", "About it"; "__MACOSX/._a.txt", "x"; "data/a.txt", text ]
      "gzip in a zip", fun text -> zip [ "a.txt.gz", gzip (utf8 text) ]
      "gzipped UTF-16", marked Encoding.Unicode >> gzip ]

/// The reference files that are refused in these words, or whose note advises options that give the right counts.
let private doubts: Map<string, string * ReadOptions option> =
    Map
        [ "all-pairs-with-zeros.csv", ("--weight 'tie'", Some(ReadOptions(WeightColumn = "tie")))
          "two-mode-shared-numbers.tsv", ("--two-mode", Some(ReadOptions(TwoMode = true)))
          "konect-dynamic.tsv", ("--weight 3", Some(ReadOptions(WeightColumn = "3")))
          "code-for-nobody.csv", ("--missing-ids '-2,-1'", Some(ReadOptions(MissingIds = "-2,-1")))
          "survey-ids-per-group.csv", ("--ids-within 'village'", None)
          "layers.mpx", ("MPX", None)
          "netdraw.vna", ("VNA", None)
          "counted-neighbours.txt", ("number of neighbours", None)
          "names-with-spaces.txt", ("hold spaces", None)
          "comment-first.dot", ("DOT", None)
          "miserables.dot", ("DOT", None)
          "labels-then-edges.tgf", ("TGF", None)
          "groups.lgl", ("LGL", None) ]

let private sameness =
    [ for name, save in savings do
          test $"every format is the same with {name}" {
              for format, text in kite do
                  let network = readBytes (save text)
                  Expect.equal (network.FormatName, shape network) (format, kiteShape) text
          }
      test "neither format nor order of rows changes the graph" {
          let random = Random 11

          for _ in 1..25 do
              let nodes = random.Next(5, 30)

              let edges =
                  [| for node in 2..nodes do
                         for _ in 1..2 -> node, random.Next(1, node) |]

              let expected =
                  edges
                  |> Array.map (fun (a, b) -> b, a)
                  |> set
                  |> Seq.map (fun (a, b) -> $"{a}-{b}")
                  |> String.concat " "

              random.Shuffle edges
              let turned = [ for a, b in edges -> if random.Next 2 = 0 then a, b else b, a ]

              for _, text in inEveryFormat nodes turned do
                  Expect.equal (shape (read text)) expected text
      }
      test "Latin-1 is read, with a note" {
          let network = readBytes (Encoding.Latin1.GetBytes "Zoë,José\nJosé,Al\n")
          Expect.equal (shape network) "Al-José José-Zoë" "the graph"
          expectNote "Latin-1" network
      }
      for part in [ "networks"; "networks/small"; "networks/public"; "options" ] do
          test $"the files in {part} give their known counts, or name the doubt" {
              let folder =
                  if part = "options" then
                      sample part
                  else
                      Checkout.shared part

              let rows = Tool.rows (File.ReadAllText(Path.Combine(folder, "expected.csv")))
              Expect.isNonEmpty rows "the list of files"

              for row in rows do
                  let name = row["file"]

                  let read () =
                      NetworkFile.Read(Path.Combine(folder, name), ReadOptions().For Caller.Tool)

                  let expectCounts (graph: Graph) =
                      Expect.equal (string graph.Nodes, string graph.Edges) (row["nodes"], row["edges"]) name

                  match doubts.TryFind name with
                  | None -> expectCounts (read ()).Graph
                  | Some(words, settling) ->
                      Expect.equal row["accept"] "ask" name

                      match settling with
                      | None -> Expect.stringContains (refusal read) words name
                      | Some options ->
                          expectNote words (read ())
                          expectCounts (NetworkFile.Read(Path.Combine(folder, name), options)).Graph
          } ]

let private foreign =
    [ refuses "a damaged workbook is named" "PK\u0003\u0004abc" 0 "xlsx"
      refuses "a binary file is named" "\u0001\u0002\u0003 4\n" 0 "binary"
      refuses "a web page is named" "\n<!DOCTYPE html>\n<html><p>1 2" 0 "web page"
      refuses "other XML is named" "<?xml version='1.0'?><svg/>" 1 "'svg'"
      refuses "other JSON is named" "{\"nodes\": [1, 2]}" 0 "JSON"
      refuses "DOT is named" "graph G {\na -- b\n}" 0 "DOT"
      refuses "DOT after a comment is named" "/* by\nhand */\n// too\nstrict digraph \"g\"\n{\na -> b\n}" 0 "DOT"
      refuses "TGF is named" "1 ash\n2 birch tree\n3\n#\n1 2 label\n2 3\n" 0 "TGF"
      refuses "LGL is named" "# ash\nbirch 2\ncedar 1\n# birch\ncedar 3\n" 0 "LGL"
      refuses "LGL of numbers is named" "# 1\n2\n3\n# 2\n3\n" 0 "LGL"
      reads
          "comments between edges are neither LGL nor TGF"
          "# first\n1 2\n2 3\n3 1\n#\n1 3\n# second\n3 4\n"
          "1-2 1-3 2-3 3-4"
          "duplicate"
      refuses "a Git LFS pointer is named" "version https://git-lfs.github.com/spec/v1\noid x\nsize 1\n" 0 "Git LFS"
      test "a missing file and a folder are refused" {
          use scratch = new Checkout.Scratch()
          Expect.stringContains (refusal (fun () -> NetworkFile.Read(scratch.Path "x"))) "no such file" "missing"
          Expect.stringContains (refusal (fun () -> NetworkFile.Read scratch.Folder)) "folder" "a folder"
      } ]

let private limits =
    let banner = "%%MatrixMarket matrix coordinate pattern general\n"

    [ refuses "a long line is refused" ("1 2\n" + String('7', 5 <<< 20)) 2 "4 MiB"
      refuses "a long id is refused" ("a b\nb " + String('x', 5000)) 2 "4096"
      refuses "a long XML tag is refused" (graphMl $"<graph id='{String('x', 5 <<< 20)}'/>") 3 "4 MiB"
      refuses "too many columns are refused" (String.replicate 100_002 "1 ") 1 "columns"
      refuses "deep XML is refused" (graphMl (String.replicate 100 "<a>")) 3 "64 levels"
      refuses "deep GML is refused" ("graph [\n" + String.replicate 100_000 "a [ ") 2 "64 levels"
      refuses "too many Pajek nodes are refused" "*Vertices 2000000000\n*Edges\n1 2\n" 1 "limit of 20000000"
      refuses "too many entries are refused" (banner + "5 5 9000000000\n1 2\n") 2 "limit of 200000000"
      refuses "nodes that are only declared are refused" (banner + "19000000 19000000 1\n1 2\n") 2 "100 to an edge"
      test "a gzip bomb is refused" {
          let bomb =
              Array.replicate 100 (gzip (utf8 ("#" + String(' ', 1 <<< 20) + "\n")))
              |> Array.concat

          Expect.stringContains (refusal (fun () -> readBytes bomb)) "200 times" "the cause"
      } ]

/// Cuts, repeats, drops or overwrites a few stretches.
let private mutated (random: Random) (original: byte[]) =
    let pieces =
        "\" , ; \t \n \r [ ] < > { } # % * - 0 1 9 . e & é 99999999999999999999 NA \\ /".Split ' '

    let mutate (bytes: byte[]) _ =
        let at = random.Next(bytes.Length + 1)
        let before, after = bytes[.. at - 1], bytes[at..]

        match random.Next 8 with
        | 0 -> before
        | 1 -> Array.concat [ before; after[.. random.Next 30]; after ]
        | 2 -> Array.append before after[random.Next 30 ..]
        | 3 -> Array.concat [ before; [| byte (random.Next 256) |]; after[1..] ]
        | 4 -> Array.concat [ before; " "B; after ]
        | _ -> Array.concat [ before; utf8 pieces[random.Next pieces.Length]; after[random.Next 2 ..] ]

    List.fold mutate original [ 0 .. random.Next 5 ]

let private damage =
    let more =
        [ "a two-mode list", "% bip\n% 3 2 2\n1 1 5\n1 2 5\n2 2 5\n"
          "a titled table", "Title\n\"\";\"a\";\"b\"\n1;x;y\n2;y;\"z z\"\n#c\n"
          "a bare matrix", "0 1 1\n1 0 0\n1 0 0\n"
          "a Pajek project",
          "*Network\n*Vertices 3 1\n*Matrix\n1 1\n*Arcslist\n1 2 3\n*Vector v\n*Vertices 3\n5\n6\n7\n"
          "an array", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n1\n0\n"
          "contacts", "time,i,j,weight\n01/03/2024 10:00,a,b,1.5\n13/03/2024 11:00,b,c,-2\n14/03/2024 11:00,c,a,1\n"
          "nominations", "id,age,pick1,pick2,pick3\n1,20,2,3,0\n2,21,3,,\n3,22,1,4,NA\n4,20,,,\n"
          "SIF", "a pp b c\nb pp c\nd\nc pd a e\n"
          "a two-mode matrix", ",x,y,z,w\na,1,0,0,2\nb,0,1,1,0\nc,0,0,1,0\n"
          "DL's matrices",
          "dl nr=2 nc=2 nm=2\nrow labels:\na b\ncol labels embedded\ndata:\nx y\n1 1\n0 1\nx y\n0 1\n1 0\n" ]

    let book = [ "Edges", "from,to,when\na,b,@45352\nb,c,@45353" ]

    // Damage to a packed file seldom gets past its checksum, so some is done before packing.
    let samples =
        [ for name, text in kite @ more -> name, utf8 text, id ]
        @ [ "gzip", gzip (utf8 (snd kite.Head)), id
            "zip", zipOfTexts [ "edges.csv", "1,2\n"; "nodes.csv", "id\n1\n" ], id
            "a table in a zip",
            utf8 "# index, name\n1,a\n2,b\n3,c\n",
            (fun table -> zip [ "edges.csv", utf8 "1,2\n"; "nodes.csv", table ])
            "a workbook", workbook book, id
            "a sheet", utf8 (sheetXml (snd book.Head)), (fun xml -> workbookOfXml [ "Edges", xml ]) ]

    let rounds =
        if Environment.GetEnvironmentVariable "DDM_FULL_TESTS" = "1" then
            2500
        else
            160

    [ for index, (name, original, pack) in List.indexed samples do
          test $"damage {index}, to {name}, gives a graph or a message" {
              use scratch = new Checkout.Scratch()
              let path, random = scratch.Path "fuzz", Random index

              for round in 1..rounds do
                  let bytes = mutated random original
                  File.WriteAllBytes(path, pack bytes)

                  try
                      match round % 8 with
                      | 0 ->
                          TextTable.Read path
                          |> fun table -> table.Rows |> Seq.iteri (fun row _ -> table.TryNumber(row, 0) |> ignore)
                      | turn ->
                          let format =
                              if turn = 1 then
                                  enum (random.Next 12)
                              else
                                  NetworkFormat.Detect

                          let header = if turn = 2 then Nullable(random.Next 2 = 0) else Nullable()
                          let table = if turn = 3 then path else null

                          let network =
                              NetworkFile.Read(
                                  path,
                                  ReadOptions(
                                      Format = format,
                                      Header = header,
                                      AttributesFile = table,
                                      Directed = (turn > 3),
                                      WeightColumn = (if turn = 4 then "weight" else null),
                                      Window = (if turn = 5 then Nullable 86400.0 else Nullable()),
                                      TwoMode = (turn = 6)
                                  )
                              )

                          let nodes = [ 0 .. min 50 (network.Graph.Nodes - 1) ]
                          Expect.equal (List.map (network.Id >> network.NodeOf) nodes) nodes "each id finds its node"
                  with
                  | :? BadInputException as error -> Expect.stringStarts error.Message path "the file's name"
                  | error -> failtest $"{Encoding.Latin1.GetString bytes}\ngave {error}"
          }
      test "gzip cut at any byte is refused" {
          let packed = gzip (utf8 (String.concat "" [ for i in 1..80 -> $"{i} {i * i}\n" ]))

          for length in 2 .. packed.Length - 1 do
              Expect.stringContains (refusal (fun () -> readBytes packed[.. length - 1])) "cut off" $"{length} bytes"
      }
      test "formats that mark their end are refused when cut anywhere" {
          for format, text in kite do
              if List.contains format [ "GraphML"; "GEXF"; "GML"; "Matrix Market"; "node-link JSON" ] then
                  for length in 8 .. text.TrimEnd().Length - 1 do
                      Expect.stringContains
                          (refusal (fun () -> read text[.. length - 1]))
                          "sample.txt"
                          text[.. length - 1]
      } ]

[<Tests>]
let tests = testList "files: any format" (sameness @ foreign @ limits @ damage)
