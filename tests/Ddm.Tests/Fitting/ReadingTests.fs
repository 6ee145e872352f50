/// Tables as people and programs really write them.
module Ddm.Tests.FitReadingTests

open Expecto
open Ddm
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

/// Two trials of three people over three steps. `id` is given the trial and the person.
let private lines (header: string) (id: int -> int -> int) (minus: string, plus: string) =
    [ header
      for trial in 1..2 do
          for step in 1..3 do
              for person in 1..3 do
                  $"{trial},{id trial person},{step},{if (trial + step * person) % 3 = 0 then minus else plus}" ]
    |> List.map (fun line -> line + "\n")
    |> String.concat ""

let private usual = "trial,person,step,stance"
let private again _ person = person
let private apart trial person = 10 * trial + person
let private signs = "-1", "1"

let private game (scratch: Checkout.Scratch) (text: string) =
    answers (scratch.Write("a.csv", text)) |> allHearAll |> forcedChoice

let private wasMisread (study: Answers) = (Studies.load study).WasMisread

/// Three people who answer at each of some times, and of whom a changing pair meets at each of some others.
let private meeting (scratch: Checkout.Scratch) (time: int -> string) (answered: int list) (met: int list) =
    let table name (rows: string list) =
        scratch.Write(name, String.concat "\n" rows + "\n")

    answers (
        table
            "a.csv"
            [ "id,time,stance"
              for at, person in List.allPairs answered [ 0..2 ] do
                  $"p{person},{time at},{(at * (person + 1)) % 3 - 1}" ]
    ),
    table
        "c.csv"
        ("source,target,time"
         :: [ for at in met -> $"p{at % 3},p{(at + 1) % 3},{time at}" ])

[<Tests>]
let tests =
    testList
        "Fitting: reading"
        [ test "the headings of Mesa, oTree, HDDM and surveys are known" {
              use scratch = new Checkout.Scratch()
              let expected = scored (game scratch (lines usual again signs))

              for header in
                  [ "RunId,AgentID,Step,state"
                    "group,ids,year,choice"
                    "session.code,participant.code,subsession.round_number,player.choice"
                    "Group ID,subj_idx,tick,response" ] do
                  Expect.equal (scored (game scratch (lines header again signs))) expected header

              Expect.equal
                  (scored (
                      game scratch (lines "team,id,trial,choice" again signs)
                      |> withColumn "step" "trial"
                  ))
                  expected
                  "a chosen column serves nothing else"
          }
          test "groups are trials, unless shared ties may join them" {
              use scratch = new Checkout.Scratch()
              let trials (study: Answers) = (load study).Trials.Length
              let grouped = game scratch (lines "group,participant,round,choice" apart signs)

              let ties =
                  scratch.Write("t.csv", "source,target\n11,12\n12,13\n13,21\n21,22\n22,23\n")

              let own =
                  scratch.Write("o.csv", "group,source,target\n1,11,12\n1,12,13\n2,21,22\n2,22,23\n")

              for study in [ grouped; withContacts own grouped ] do
                  Expect.equal (trials study, wasMisread study) (2, true) "two trials, which 0.2 took for one"

              for study in
                  [ withColumn "trial" "" grouped
                    onNetwork (file ties) grouped
                    withContacts ties grouped ] do
                  Expect.equal (trials study, wasMisread study) (1, false) "one trial"
                  Expect.stringContains (notesOn study) "Passed over 'group'" "the note"

              Expect.isFalse (wasMisread (withColumn "trial" "group" grouped)) "a chosen column"
          }
          test "no column is passed over, and no chosen heading ignored, in silence" {
              use scratch = new Checkout.Scratch()
              let study = game scratch ((lines usual again signs).Replace("\n", ",x\n"))

              let ties =
                  scratch.Write("t.csv", "source,target,group,duration\n1,2,a,5\n2,3,b,6\n")

              let noted = notesOn (withContacts ties study)
              Expect.stringContains noted "a.csv: Passed over 'x'" "the answers"
              Expect.stringContains noted "t.csv: Passed over 'group', 'duration'" "the contacts"
              refuses [ "'robot'"; "withColumn" ] (fun () -> load (withColumn "bot" "robot" study))
              refuses [ "no column 'w'" ] (fun () -> load (study |> withContacts ties |> withColumn "weight" "w"))
          }
          test "two options are read however they are coded, with a note on which is +1" {
              use scratch = new Checkout.Scratch()

              let coded options =
                  game scratch (lines usual again options)

              let expected, flipped = scored (coded signs), scored (coded ("1", "-1"))

              for minus, plus in
                  [ "0", "1"
                    "0.0", "1.0"
                    "1", "2"
                    "9", "10"
                    "FALSE", "TRUE"
                    "A", "B"
                    "undecided", "agree"
                    "no", "maybe" ] do
                  let study = coded (minus, plus)
                  Expect.equal (scored study) expected plus
                  Expect.stringContains (notesOn study) $"'{plus}' is +1 and '{minus}' is −1" "the note"
                  Expect.equal (scored (withPlus minus study)) flipped $"with {minus} as +1"

              let free options =
                  answers (scratch.Write("f.csv", lines usual again options)) |> allHearAll

              Expect.equal (load (free ("0", "1"))).Options [| 0; 1 |] "without a forced choice, 0 is silence"
              refuses [ "forcedChoice"; "withPlus" ] (fun () -> load (free ("A", "B")))
              refuses [ "one must be 'C'" ] (fun () -> load (coded ("A", "B") |> withPlus "C"))
              refuses [ "'A'"; "'C'" ] (fun () -> load (game scratch (lines usual again ("A", "B") + "1,1,4,C\n")))
              refuses [ "withPlus" ] (fun () -> load (answersOf "rows" [] |> withPlus "A"))
          }
          test "windows are heard at the steps that their times give, as a table of contacts is" {
              use scratch = new Checkout.Scratch()
              let date (day: int) = $"2024-03-%02d{day}"

              for time, length, answered, met in
                  [ string, 1.0, [ 1991..1998 ], [ 1991..1998 ]
                    string, 1.0, [ 1..8 ], [ 1..8 ]
                    string, 1.0, [ 1..8 ], [ 3..9 ]
                    date, 86400.0, [ 1..8 ], [ 3..9 ]
                    date, 86400.0, [ 4..8 ], [ 2..9 ]
                    date >> _.Replace("-", ""), 86400.0, [ 1..8 ], [ 3..9 ] ] do
                  let study, ties = meeting scratch time answered met
                  let inWindows = study |> onNetwork (file ties |> windows length)
                  let expected = scored (withContacts ties study)

                  let pairs =
                      answered
                      |> List.filter (fun at -> at < List.last answered && List.contains at met)

                  Expect.equal
                      (expected |> List.sumBy (fun (_, _, _, (_, _, ties)) -> ties))
                      (2.0 * float pairs.Length)
                      "heard"

                  Expect.equal (scored inWindows) expected $"from {time answered.Head}"
                  Expect.isTrue (wasMisread inWindows) "0.2 heard them at other steps"

              let dated, ties = meeting scratch date [ 1..8 ] [ 3..9 ]
              let rows = [ for day in 3..9 -> $"p{day % 3},p{(day + 1) % 3},{45351 + day}\n" ]
              let serial = scratch.Write("s.csv", "source,target,date\n" + String.concat "" rows)

              for heard in [ withContacts serial; onNetwork (file serial |> windows 1.0) ] do
                  Expect.equal (scored (heard dated)) (scored (withContacts ties dated)) "a spreadsheet's days"

              let study, ties = meeting scratch string [ 0..5 ] [ 3..9 ]
              let fromZero = study |> onNetwork (file ties |> windows 1.0)
              Expect.isFalse (wasMisread fromZero) "steps from 0 are the windows"
              Expect.stringContains (notesOn fromZero) "from step 0 to 1" "the note"
          }
          test "a fit that hears nobody says so" {
              use scratch = new Checkout.Scratch()
              let study, ties = meeting scratch string [ 1991..1998 ] [ 1..8 ]

              for deaf in [ withContacts ties study; onNetwork (file ties |> windows 1.0) study ] do
                  Expect.stringContains (notesOn deaf) "No answer in a.csv heard anybody" "the note"

              Expect.isFalse ((notesOn (allHearAll study)).Contains "heard anybody") "with ties"
          } ]
