// Run by release 0.2, which got each of these wrong.
let networks =
    [ "tail-head", file "tail-head.csv" |> directed
      "directions", file "gephi-mixed.gml" |> directed
      "weights", file "gephi-dynamic.gexf" |> weighted "weight"
      "times", file "time-units.csv" |> windows 86400.0
      "hidden-sheet", file "hidden-sheet.xlsx"
      "sheet-dates", file "east-asian-dates.xlsx" |> windows 86400.0
      "join", file "matrix-bare.txt" |> attributes "people-from-0.csv"
      "survey", file "survey.csv" ]

for name, net in networks do
    run (
        experiment name {
            start (scenario { network net; sources (plus 0.3); commitment 5; steps 10 })
            runs 4
            eachNode
        }
    )
run (experiment "fixed" {
    start (scenario { sources (plus 0.1); commitment 3; steps 5 })
    runs 16
    measure [ PlusShare |> atStep 0 ]
    series [ PlusShare ]
})
run (experiment "two" { start (scenario { agents 10; sources (plus 0.1); commitment 2; steps 3 }); runs 2; trajectory 0; trajectory 1 })
let seeded = scenario { set Dynamics (sis 0.3 0.0); set InitialStances [ plusAt (ids [ "a" ]) ]; steps 4 }
run (experiment "cut-contacts" {
    start (scenario { start seeded; network (file "meetings.csv" |> windows 1.0); set Events [ cutBetween 2 (ids [ "a"; "b" ]) (ids [ "c"; "d" ]) ] })
    runs 16 })
run (experiment "added-anew" {
    start (scenario { start seeded; network (file "three.csv" |> weighted "weight"); set Events [ cutTies [ "a", "b" ]; addTies [ "a", "b" ] ] })
    runs 16 })
run (experiment "same-value" {
    start (scenario { sources (opposing 0.3); commitment 8; steps 140; set Events [ change Decay 0.01 everyone |> fromStep 100 ] })
    runs 8 })
experiment "pairs" { start (scenario { network (file "ws60.txt"); commitment 2; steps 15 }); runs 16 }
|> bestSources (plusAt (top 4 anywhere)) (highest Reach)
|> run
experiment "groups" { runs 2 }
|> fitTo (answers "groups.csv" |> allHearAll |> forcedChoice) [ candidate "voter" voter |> estimating [ vary Activity 0.0 1.0 ] ]
|> run
let rows = [ for t in 1 .. 3 do for k in 0 .. 5 do for p in 1 .. 6 -> string t, string p, k, Some(if p % 2 = 1 then 1 else -1), AnswerKind.Person ]
let byId = rule "by id" [] (fun me _ -> if int me.Agent.Id % 2 = 1 then 1 else -1)
experiment "ids" { runs 2 } |> fitTo (answersOf "x" rows |> allHearAll |> forcedChoice) [ candidate "by id" byId ] |> run
