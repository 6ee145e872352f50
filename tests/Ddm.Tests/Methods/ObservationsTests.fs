module Ddm.Tests.ObservationsTests

open Expecto
open Ddm
open Ddm.Tests.Planted

let private read (agents: int) (text: string) =
    use scratch = new Checkout.Scratch()

    let observed, _ =
        Observations.read Core.Narratives.Two (scratch.Write("seen.csv", text)) (Some agents)

    [ for each in observed do
          if each.Stance <> 0 then
              each.Stance, each.Step, Numbers.tidy each.Share ]

let private spellings =
    [ "shares", "step,plus,minus\n0,0.1,0.2\n7,0.5,0.25\n"
      "unsorted rows, with comments and more columns",
      "# a survey\nMinusShare,note,Time,PlusShare\n0.25,b,7,0.5\n0.2,a,0,0.1\n"
      "signs as names", "t\t+1\t-1\n0\t0.1\t0.2\n7\t0.5\t0.25\n"
      "decimal commas", "\uFEFFday;for;against\r\n0;0,1;0,2\r\n7;0,5;0,25\r\n"
      "percent signs", "t,pro,anti\n0,10%,20%\n7,50%,25%\n"
      "percent in the heading", "t,plus (%),minus_pct\n0,10,20\n7,50,25\n"
      "counts of all three stances", "t,plus,minus,silent\n0,4,8,28\n7,40,20,20\n"
      "counts with a total", "wave,yes,no,respondents\n0,4,8,40\n7,40,20,80\n"
      "counts of the network's agents", "t,n_plus,minus_count\n0,20,40\n7,100,50\n"
      "dates", "date,plus,minus\n2024-02-26,0.1,0.2\n2024-03-04,0.5,0.25\n"
      "dates with the day first", "date,plus,minus\n26/02/2024,0.1,0.2\n04/03/2024,0.5,0.25\n"
      "counts with points between thousands", "day;plus;minus;silent\n0;200;400;1.400\n7;1.000;500;500\n"
      "large counts with a total", "day;plus;minus;total\n0;1.000;2.000;10.000\n7;5.000;2.500;10.000\n"
      "numbered rows", "no,day,plus,minus\n1,0,0.1,0.2\n2,7,0.5,0.25\n"
      "gaps and a repeated row", "t,plus,minus\n0,0.1,0.2\n3,NA,\n7.0,0.5,0.25\n7,0.5,0.25\n"
      "a row for each stance", "t,stance,count\n0,1,4\n0,-1,8\n0,0,28\n7,1,40\n7,-1,20\n7,0,20\n"
      "series.csv with a swept share",
      "plus,metric,step,mean,sd\n0.3,plus_share,0,0.1,0\n0.3,plus_share,7,0.5,0\n0.3,minus_share,0,0.2,0\n0.3,minus_share,7,0.25,0\n0.3,disagreement,0,0.4,0\n" ]

let private mistakes =
    [ "no time", "plus,minus\n0.1,0.2\n", [ "gives the time" ]
      "no header", "0,0.1,0.2\n1,0.2,0.2\n", [ "header such as" ]
      "no stance", "t,a,b\n0,0.1,0.2\n", [ "name them plus" ]
      "a series of another metric", "plus,metric,step,mean\n0.3,disagreement,0,0.4\n", [ "name them plus" ]
      "no values", "t,plus\n0,NA\n", [ "no observed share" ]
      "two columns of one stance", "t,plus,pro\n0,0.1,0.2\n", [ "keep one" ]
      "numbers of no clear unit", "t,plus,minus\n0,10,20\n", [ "line 2"; "percentages, or counts" ]
      "a word", "t,plus\n0,0.1\n1,many\n", [ "line 3"; "not a number" ]
      "a fraction of a step", "t,plus\n0,0.1\n0.5,0.2\n", [ "line 3"; "whole numbers" ]
      "a negative share", "t,plus\n0,-0.1\n", [ "from 0 to 1" ]
      "a total of 0", "t,plus,minus,silent\n0,5,5,5\n1,0,0,0\n", [ "line 3" ]
      "shares above 1 in all", "t,plus,minus\n0,0.7,0.6\n", [ "sum to 1.3" ]
      "a poll of half a person", "t,plus,respondents\n0,0.1,0.5\n", [ "line 2"; "whole number" ]
      "dates in either order", "date,plus\n01/03/2024,0.1\n05/03/2024,0.3\n", [ "line 2"; "day or with the month" ]
      "two series", "t,plus\n0,0.1\n0,0.2\n", [ "line 3"; "one series" ] ]

[<Tests>]
let tests =
    testList
        "Methods: observations"
        [ for name, text in spellings do
              test $"""a table is read from {name.Replace(".", " ")}""" {
                  Expect.equal (read 200 text) [ 1, 0, 0.1; 1, 7, 0.5; -1, 0, 0.2; -1, 7, 0.25 ] "observations"
              }
          for name, text, words in mistakes do
              test $"a table with {name} is refused" { refuses ("seen.csv" :: words) (fun () -> read 200 text) }
          test "a column that numbers the rows is not the minus share" {
              Expect.equal (read 100 "no,day,plus\n1,0,10\n3,5,30\n") [ 1, 0, 0.1; 1, 5, 0.3 ] "observations"
          }
          test "a poll's size is kept, unless everybody was counted" {
              use scratch = new Checkout.Scratch()

              let sizes (text: string) =
                  Observations.read Core.Narratives.Two (scratch.Write("seen.csv", text)) (Some 200)
                  |> fst
                  |> Array.map _.Respondents

              Expect.equal (sizes "t;plus;Sample size\n0;0,1;1.200\n1;0,2;\n") [| 1200; 0 |] "polls"
              Expect.equal (sizes "t,plus,total\n0,20,200\n1,20,50\n") [| 0; 50 |] "totals"
          }
          test "among 100 agents, counts and percentages are the same" {
              Expect.equal (read 100 "t,plus\n0,10\n") [ 1, 0, 0.1 ] "observations"
          } ]
