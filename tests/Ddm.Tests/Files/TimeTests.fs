/// Times in digits, in two columns and in spells.
module Ddm.Tests.TimeTests

open System.IO
open Expecto
open Ddm.Core
open Ddm.Tests.FileSamples

/// As --window 1h asks.
let private hourly = ReadOptions(Window = 3600.0).WithWindowInSeconds()

let private timed (times: string) =
    let at = times.Split ' '
    $"from,to,time\na,b,{at[0]}\nb,c,{at[1]}\nc,a,{at[2]}\n"

let private digits =
    [ for times, misread in
          [ "20240301100000 20240301110000 20240301120000", Misreadings.Times
            "202402292300 202403010000 202403010100", Misreadings.Times
            "2024022923 2024030100 2024030101", Misreadings.Times
            "20240229T230000Z 20240301T000000Z 20240301T010000Z", Misreadings.None
            "1709287200 1709290800 1709294400", Misreadings.None
            "1709287200000 1709290800000 1709294400000", Misreadings.Times
            "1709287200000000 1709290800000000 1709294400000000", Misreadings.Times
            "1709287200000000000 1709290800000000000 1709294400000000000", Misreadings.Times ] do
          test $"{times} are three hours" {
              let network = readWith hourly (timed times)
              Expect.equal (contacts network, network.Misreadings) ("a-b|b-c|a-c", misread) "the windows"
          }
      test "a bare length stays in the unit of the times" {
          let read (length: float) (times: string) =
              readWith (ReadOptions(Window = length)) (timed times)

          let millis = read 3600000.0 "1709287200000 1709290800000 1709294400000"
          expectNote "--time-unit 'ms'" millis

          for network, misread in
              [ millis, Misreadings.None
                read 1.0 "20220110 20220111 20220112", Misreadings.None
                read 1.0 "20220130 20220131 20220201", Misreadings.Times
                read 86400.0 "20220130 20220131 20220201", Misreadings.Times ] do
              Expect.equal (contacts network, network.Misreadings) ("a-b|b-c|a-c", misread) "the windows"
      }
      test "a unit that cannot be seen has a note, and an option" {
          expectNote "were read as seconds" (readWith hourly (timed "0 60 120"))

          Expect.equal
              (contacts (readWith (hourly.With(ReadOption.TimeUnit.Of "min")) (timed "0 60 120")))
              "a-b|b-c|a-c"
              "minutes"

          for unit, times, cause in
              [ "years", "0 1 2", "one of ns"
                "date", "20240301 20240332 20240401", "20240332 is no date"
                "ms", "10:00 11:00 12:00", "leave out --time-unit" ] do
              Expect.stringContains
                  (refusal (fun () -> readWith (hourly.With(ReadOption.TimeUnit.Of unit)) (timed times)))
                  cause
                  unit
      }
      test "a table's dates in digits count days" {
          let table = withFile (utf8 "date,x\n20240228,1\n20240301,2\n") TextTable.Read
          Expect.equal (table.Steps(0, [| 0; 1 |])) [| 0; 2 |] "the steps"
      }
      test "the column of times is not taken for weights too" {
          let mails weight =
              String.concat "" [ for i in 0..59 -> $"{i * 7 % 11 + 1} {i * 5 % 13 + 12} {i * 1700}{weight}\n" ]

          let notes = String.concat "\n" (readWith hourly (mails "")).Notes
          Expect.isFalse (notes.Contains "with 0 in") notes
          let weighted = readWith (hourly.With(ReadOption.Weight.Of "weight")) (mails " 2")
          Expect.equal (weighted.Graph.TotalWeight, weighted.Misreadings) (240.0, Misreadings.Weights) "the weights"
      } ]

let private twoColumns =
    [ for text in
          [ "from,to,date,time\na,b,2024-02-29,23:00\nb,c,2024-03-01,00:10\nc,a,2024-03-01,01:00\n"
            "time;day;from;to\n11:00 PM;29.02.2024;a;b\n12:10 AM;01.03.2024;b;c\n1:00 AM;01.03.2024;c;a\n"
            "to,from,date,time\nb,a,45351,23:00\nc,b,45352,00:10\na,c,45352,01:00\n"
            "a b 2024-02-29 23:00:00\nb c 2024-03-01 00:10:00\nc a 2024-03-01 01:00:00\n"
            "from,to,date,duration,clock\na,b,20240229,0:30,23:00\nb,c,20240301,9:00,0:10\nc,a,20240301,0:01,1:00\n"
            """{"links": [{"source": "a", "target": "b", "time": "23:00", "date": "2024-02-29"},
               {"source": "b", "target": "c", "time": "00:10", "date": "2024-03-01"},
               {"source": "c", "target": "a", "time": "01:00", "date": "2024-03-01"}]}""" ] do
          test $"a date and a clock are one time in {text[..19]}" {
              Expect.equal (contacts (readWith hourly text)) "a-b|b-c|a-c" "the windows"
          }
      test "a spreadsheet's numbers of days are dates" {
          let text = "from,to,date\na,b,45352.25\nb,c,45352.3\nc,a,45352.35\n"
          Expect.equal (contacts (readWith hourly text)) "a-b|b-c|a-c" "the windows"
      }
      test "a bare 1 beside dates in digits is a day, whatever the clock" {
          let text = "from,to,date,time\na,b,20240301,23:00\nb,c,20240302,01:00\n"
          let network = readWith (ReadOptions(Window = 1.0)) text
          Expect.equal (contacts network, network.Misreadings) ("a-b|b-c", Misreadings.None) "the days"
      }
      test "windows of whole days are calendar days" {
          let network =
              readWith (ReadOptions(Window = 86400.0)) (File.ReadAllText(sample "options/date-and-clock.csv"))

          Expect.equal (contacts network, network.Misreadings) ("ada-ben ben-cleo|cleo-dan", Misreadings.None) "days"
      } ]

let private dynamic (edges: string) =
    gexf (
        "<graph mode='dynamic'><attributes class='edge'><attribute id='weight' title='Poids'/></attributes>"
        + $"<nodes><node id='a'/><node id='b'/></nodes><edges>{edges}</edges></graph>"
    )

let private spells =
    let fault (name: string) =
        File.ReadAllText(sample $"faults/{name}")

    let weightedSteps = ReadOptions(Window = 1.0, WeightColumn = "weight")

    [ test "each spell is a contact, with the weight of its time" {
          Expect.equal
              (contacts (readWith (ReadOptions(Window = 1.0)) (fault "networkx-spells.gexf")))
              "a-b||b-c|||a-b"
              "NetworkX"

          Expect.equal (contacts (readWith weightedSteps (fault "gephi-dynamic.gexf"))) "a-b:5||b-c:3||a-b:2" "Gephi"
      }
      for name, edge in
          [ "timestamps", "timestamps='&lt;[1, 3]&gt;'>"
            "intervals", "intervals='&lt;[1, 2]; [3, 9]&gt;'>"
            "slices", "><slices><slice start='1'/><slice start='3'/></slices>"
            "open spells", "start='1'><spells><spell startopen='3'/><spell start='1'/></spells>"
            "the weights' own times", ">" ] do
          test $"contacts come from {name}" {
              let weights =
                  "<attvalue for='weight' value='7' start='3'/><attvalue for='weight' value='4' start='1'/>"

              let text =
                  dynamic $"<edge source='a' target='b' {edge}<attvalues>{weights}</attvalues></edge>"

              Expect.equal (contacts (readWith weightedSteps text)) "a-b:4||a-b:7" "the windows"
          }
      test "without windows, a weight that changes has its last value" {
          for name, misread in [ "weight", Misreadings.Weights; "Weight", Misreadings.None ] do
              let network =
                  readWith (ReadOptions(WeightColumn = name)) (fault "gephi-dynamic.gexf")

              Expect.equal (ties network, network.Misreadings) ("a-b:2 b-c:3", misread) name
      }
      test "an edge with one start is read as it always was" {
          let network =
              readWith weightedSteps (dynamic "<edge source='a' target='b' start='2' weight='3'/>")

          Expect.equal (contacts network, network.Misreadings) ("a-b:3", Misreadings.None) "the contact"
      }
      test "an edge or a spell without a time is refused" {
          let refused (edge: string) =
              refusal (fun () -> readWith weightedSteps (dynamic edge))

          Expect.stringEnds (refused "<edge source='a' target='b'/>") "give it one." "no advice to take the weight"

          Expect.stringContains
              (refused "<edge source='a' target='b'><spells><spell end='2'/></spells></edge>")
              "no start"
              "a spell"
      } ]

[<Tests>]
let tests = testList "files: times" (digits @ twoColumns @ spells)
