module Ddm.Tests.AnswerTableTests

open Expecto
open Ddm
open Ddm.Tests.Planted
open Ddm.Tests.SimulatedPeople

let private plain =
    "trial,person,step,stance\n1,1,0,1\n1,2,0,-1\n1,3,0,0\n1,1,1,1\n1,2,1,\n1,3,1,1\n1,1,2,0\n1,3,2,-1\n"

let private path = "source,target\n1,2\n2,3\n"

let private onPath (scratch: Checkout.Scratch) (text: string) =
    answers (scratch.Write("answers.csv", text))
    |> onNetwork (file (scratch.Write("path.csv", path)))

[<Tests>]
let tests =
    testList
        "Fitting: tables"
        [ test "each answer follows what the neighbours showed a step before, and a missing one is heard as the last" {
              use scratch = new Checkout.Scratch()
              let heard = 0.0, 1.0, 1.0

              Expect.equal
                  (scored (onPath scratch plain))
                  [ "1", 1, 1, heard; "1", 2, 0, heard; "1", 1, 1, heard; "1", 2, -1, heard ]
                  "carried"

              Expect.contains (scored (onPath scratch plain |> missingUnheard)) ("1", 2, 0, (0.0, 0.0, 1.0)) "unheard"
          }
          test "other spellings of a table give the same occasions" {
              use scratch = new Checkout.Scratch()
              let expected = scored (onPath scratch plain)
              let lines = plain.Trim().Split '\n'

              for text in
                  [ "\uFEFF" + plain.Replace(',', ';').Replace("\n", "\r\n")
                    "My study\n\n" + plain.Replace(",\n", ",NA\n")
                    plain.Replace("trial,person,step,stance", "Game,Player,Round,Choice").Replace(",-1", ",−1")
                    plain.Replace(",1\n", ",plus\n").Replace(",-1\n", ",minus\n").Replace(",0\n", ",silent\n")
                    plain.Replace("1,3,", "1.0,3.0,")
                    String.concat "\n" (Array.append [| lines[0] |] (Array.rev lines[1..])) + "\n" ] do
                  Expect.equal (scored (onPath scratch text)) expected text
          }
          test "those who take turns hear what was shown at their last meeting" {
              use scratch = new Checkout.Scratch()

              let study =
                  answers (scratch.Write("a.csv", "id,event,stance\na,1,1\nb,1,-1\nb,2,1\nc,2,1\na,3,-1\nc,3,1\n"))
                  |> withContacts (scratch.Write("c.csv", "source,target,event\na,b,1\nb,c,2\na,c,3\n"))
                  |> takingTurns
                  |> forcedChoice

              Expect.equal
                  (scored study)
                  [ "1", 3, -1, (0.0, 1.0, 1.0)
                    "1", 2, 1, (1.0, 0.0, 1.0)
                    "1", 3, 1, (1.0, 0.0, 1.0) ]
                  "the occasions"
          }
          test "bots, filled-in answers and those before the onset are heard and not fitted" {
              use scratch = new Checkout.Scratch()

              let table =
                  [ "id,step,stance,own"
                    for step in 0..3 do
                        $"bot,{step},{if step < 2 then 0 else 1},1"
                        $"left,{step},-1,0"
                        $"a,{step},0,1"
                        $"b,{step},0,1" ]

              let study =
                  answers (scratch.Write("a.csv", String.concat "\n" table + "\n"))
                  |> withPeople (scratch.Write("p.csv", "id,committed\nbot,1\nleft,0\na,0\nb,0\n"))
                  |> allHearAll
                  |> fromOnset

              Expect.equal
                  (List.distinct (scored study))
                  [ "1", 2, 0, (0.0, 1.0, 3.0); "1", 3, 0, (1.0, 1.0, 3.0) ]
                  "the occasions"
          }
          test "an adopter is fitted up to the adoption, and hears along the arcs" {
              use scratch = new Checkout.Scratch()
              let nodes = scratch.Write("n.csv", "id,adopted\n1,1991\n2,1992\n9,\n")

              let network =
                  file (scratch.Write("e.csv", "source,target,w\n1,2,3\n"))
                  |> directed
                  |> weighted "w"

              let alone = 0.0, 0.0, 0.0

              Expect.equal
                  (scored (adoptions nodes |> withPeople nodes |> onNetwork network))
                  [ "1", 1991, 1, alone
                    "1", 1991, 0, (0.0, 0.0, 3.0)
                    "1", 1992, 1, (3.0, 0.0, 3.0)
                    "1", 1991, 0, alone
                    "1", 1992, 0, alone ]
                  "the occasions"
          }
          test "a neighbour without rows is silent, with a note" {
              use scratch = new Checkout.Scratch()
              let study = onPath scratch "id,step,stance\n1,0,1\n2,0,0\n1,1,0\n2,1,1\n"
              Expect.contains (scored study) ("1", 1, 1, (1.0, 0.0, 2.0)) "the occasion"

              Expect.exists
                  (List.map string (Studies.load study).Notes)
                  _.StartsWith("1 of those whom people heard")
                  "the note"
          }
          test "a mistyped trial gets a note" {
              use scratch = new Checkout.Scratch()
              let notes = (Studies.load (onPath scratch (plain + "l,2,2,1\n"))).Notes
              Expect.exists (List.map string notes) _.EndsWith("check their names: 'l'.") "the note"
          }
          test "a bad row is refused with its line" {
              use scratch = new Checkout.Scratch()

              for words, row in
                  [ [ "no node '7'" ], "1,7,1,1"
                    [ "another answer for step 1"; "line 7" ], "1,3,1,1"
                    [ "'stance' holds '2'" ], "1,2,2,2"
                    [ "'stance' holds '(1)'" ], "1,2,2,(1)"
                    [ "'trial' holds 'NA'" ], "NA,2,2,1"
                    [ "'person' is empty" ], "1,,2,1"
                    [ "1.5" ], "1,2,1.5,1" ] do
                  refuses ("answers.csv, line 10" :: words) (fun () -> load (onPath scratch $"{plain}{row}\n"))

              let table = answers (scratch.Write("answers.csv", plain))

              refuses [ "c.csv, line 4"; "'8' gives no answer" ] (fun () ->
                  load (table |> withContacts (scratch.Write("c.csv", path + "3,8\n"))))

              refuses [ "answers.csv, line 4"; "lists no person '3'" ] (fun () ->
                  load (
                      table
                      |> allHearAll
                      |> withPeople (scratch.Write("p.csv", "id,age\n1,30\n2,40\n"))
                  ))
          }
          test "a study that cannot be fitted is refused with the remedy" {
              use scratch = new Checkout.Scratch()
              let table = answers (scratch.Write("answers.csv", plain))

              let other name (text: string) =
                  answers (scratch.Write(name, text)) |> allHearAll

              for words, study in
                  [ "onNetwork", table
                    "made anew in each run", table |> onNetwork (regular 10 4)
                    "no column 'wave'", table |> allHearAll |> withColumn "step" "wave"
                    "gives the stance", other "a.csv" "id,step\n1,0\n"
                    "write them as 1 and -1", other "b.csv" "id,step,stance\n1,0,1\n1,1,1\n" |> forcedChoice
                    "too little to fit", other "c.csv" "id,step,stance\n1,0,0\n2,0,1\n"
                    "took turns", other "d.csv" "id,step,stance\n1,0,0\n2,900000000,1\n" ] do
                  refuses [ words ] (fun () -> load study)
          } ]
