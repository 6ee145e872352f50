/// Tables whose columns or shape must be told from their values.
module Ddm.Tests.ShapeTests

open System
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

let private ring = "1-2 1-4 2-3 3-4"

let private columns =
    [ reads "a time that ticks is no agent" "20 1 2\n20 2 3\n40 3 4\n60 4 1\n80 1 2\n" ring "--time 1"
      reads "a date is no agent" "2024-01-02,1,2\n2024-01-01,2,3\n2024-01-03,3,4\n2024-01-02,4,1\n" ring "--time 1"
      reads "spells are no agents" "start,end,who,whom\n1,2,1,2\n2,4,2,3\n3,4,3,4\n3,5,4,1\n" ring "'who'"
      reads "a constant relation is no agent" "a\tpp\tb\nb\tpp\tc\nc\tpp\ta\n" "a-b a-c b-c" "column 2"
      reads "a sign is no agent" "5 -1 6\n6 1 7\n7 1 8\n8 -1 5\n" "5-6 5-8 6-7 7-8" "column 2"
      reads
          "a remark on some edges is no neighbour"
          "who,whom,remark\nal,bo,\nbo,cy,met\ncy,al,\n"
          "al-bo al-cy bo-cy who-whom"
          "--header yes"
      reads "a star's centre is an agent" "0 1 2\n0 2 3\n0 3 1\n0 4 2\n" "0-1 0-2 0-3 0-4" "column 3"
      reads
          "tags may follow the ends"
          "1\t2\tshare\t#a\n2\t3\tshare\n3\t4\tshare\t#a\t#b\n4\t1\tshare\t#c\n"
          ring
          "differ in length"
      reads
          "a header in any language is doubted"
          "кто,кого,тип\nа,б,друг\nб,в,друг\nв,г,друг\n"
          "а-б б-в в-г"
          "--header no"
      reads
          "a tie of 0 is pointed out"
          "ego,alter,knows\n1,2,1\n1,3,0\n2,3,1\n3,4,1\n2,4,0\n"
          "1-2 1-3 2-3 2-4 3-4"
          "--weight 'knows'"
      refuses "names of two words are refused" "Ann Lee Bo Ray\nBo Ray Cy Orr\nCy Orr Ann Fox\n" 3 "hold spaces"
      test "two kinds of node that share numbers are pointed out, and can be kept apart" {
          let text = "reader_id,book_id\n1,1\n1,2\n2,1\n"
          expectNote "--two-mode" (read text)
          Expect.equal (shape (readWith (ReadOptions(TwoMode = true)) text)) "L1-R1 L1-R2 L2-R1" "the graph"
      }
      test "the ends are found among other columns in random tables" {
          let random = Random 5

          let layouts: (int -> int -> int -> string) list =
              [ fun _ a b -> $"{a} {b} {random.Next(1, 6)}"
                fun _ a b -> $"{a} {b} {random.Next(1, 21)} {random.Next 2}"
                fun row a b -> $"{a},{b},{row / 2}"
                fun row a b -> $"{20 * (row / 3)}\t{a}\t{b}\tclass{a % 3}\tclass{b % 3}"
                fun _ a b -> $"{1400000000 + random.Next 9999},{a},{b}"
                fun _ a b -> $"{random.Next 2} {a} {b}"
                fun _ a b -> $"7 {a} {b}"
                fun _ a b -> $"{a} kind{random.Next 2} {b}" ]

          for layout in layouts do
              for round in 1..6 do
                  let drawn =
                      [ for _ in 1..60 -> random.Next(1, 21), random.Next(1, 21) ]
                      |> List.filter (fun (a, b) -> a <> b)

                  let edges = if round % 2 = 0 then List.sort drawn else drawn

                  let text =
                      edges |> List.mapi (fun row (a, b) -> layout row a b) |> String.concat "\n"

                  let expected =
                      set [ for a, b in edges -> min a b, max a b ]
                      |> Seq.map (fun (a, b) -> $"{a}-{b}")

                  Expect.equal (shape (read text)) (String.concat " " expected) text
      }
      test "a long sorted list that starts with a hub keeps its first column" {
          let network =
              read (
                  String.concat "" [ for leaf in 1..6000 -> $"0 {leaf} {1 + leaf % 50}\n" ]
                  + "1 2 1\n"
              )

          Expect.equal (network.Graph.Degree 0, network.Graph.Edges) (6000, 6001) "the hub"
      } ]

let private lists =
    [ reads "lists of neighbours are read" "1 2 3 4 5\n2 3\n3 4\n4 5\n" "1-2 1-3 1-4 1-5 2-3 3-4 4-5" ""
      reads "a node without neighbours is kept, even at the top" "0\n1 2 3\n2 3\n3\n" "0 1-2 1-3 2-3" ""
      reads "a long first row is no title" "al bo cy di\nbo cy\ncy di\ndi\n" "al-bo al-cy al-di bo-cy cy-di" ""
      reads "lists of one length are told by their answers" "1 2 4\n2 1 3\n3 2 4\n4 3 1\n" ring "duplicate"
      reads "neighbours may follow a colon" "Al Fox: bo, cy\nbo: cy\ncy:\n" "Al Fox-bo Al Fox-cy bo-cy" ""
      reads "neighbours may share a cell" "name,friends\nal,\"bo, cy\"\nbo,cy\ncy,\n" "al-bo al-cy bo-cy" ""
      reads "zeros may fill the unused places" "1 2 3 4\n2 3 0 0\n3 0 0 0\n4 2 3 0\n" "1-2 1-3 1-4 2-3 2-4 3-4" ""
      reads "pandas writes nominations as floats" "id,pick1,pick2\n1,2.0,3.0\n2,3.0,\n3,,\n" "1-2 1-3 2-3" "--reversed"
      reads "SIF may list several targets, or none" "a pp b c\nb pp c\nd\nc pd e\n" "a-b a-c b-c c-e d" "'pp', 'pd'"
      test "a survey gives nominations, attributes and relations" {
          let text =
              "id,age,friend1,friend2,advice1,advice2,q1,q2\n1,3,2,0,3,-9,1,1\n2,4,3,1,NA,,2,2\n3,3,,,99,1,3,3\n4,2,0,0,0,0,1,2\n"

          let network = readWith (ReadOptions(Directed = true)) text
          Expect.equal (ties network) "1>2 1>3 2>1 2>3 3>1 3>99" "the ties"
          Expect.equal (values "age" network) [ "3"; "4"; "3"; "2"; null ] "the ages"
          expectNote "'99' on line 4" network

          Expect.equal
              (ties (readWith (ReadOptions(Directed = true, Relation = "friend")) text))
              "1>2 2>1 2>3"
              "friends"
      }
      reads "numbered ends beside an id are an edge" "id,node1,node2\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n" ring "'id'" ]

let private twoModes =
    [ reads "a labelled two-mode matrix is read" ",x,y,z\na,1,1,0\nb,0,0,1\n" "a-x a-y b-z" "two-mode"
      reads
          "a square matrix with other labels has two modes"
          ",x,y,z\na,1,1,0\nb,0,0,1\nc,1,0,0\n"
          "a-x a-y b-z c-x"
          "two-mode"
      reads
          "rows may be numbered"
          "id,e1,e2,e3\n1,1,1,0\n2,0,0,1\n3,0,1,0\n4,1,0,0\n"
          "1-e1 1-e2 2-e3 3-e2 4-e1"
          "two-mode"
      reads "a tall bare matrix has two modes" "1 0 0\n0 1 0\n0 0 1\n1 0 0\n" "L1-R1 L2-R2 L3-R3 L4-R1" "two-mode"
      test "a wide bare matrix may be cut off, so it needs the option" {
          let text = "1 0 0 1\n0 1 1 0\n"
          Expect.stringContains (refusal (fun () -> read text)) "--two-mode" "the advice"
          Expect.equal (shape (readWith (ReadOptions(TwoMode = true)) text)) "L1-R1 L1-R4 L2-R2 L2-R3" "the graph"
      } ]

[<Tests>]
let tests = testList "files: shapes of tables" (columns @ lists @ twoModes)
