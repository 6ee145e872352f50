// Run by release 0.2, which made the results beside it.
let Memory = setting "memory" 0.9

let leaky =
    rule "leaky" [ Memory; Threshold ] (fun me heard ->
        me.State <- me[Memory] * me.State + heard.Plus - heard.Minus + 0.2 * me.Normal()
        if abs me.State > me[Threshold] then sign me.State else 0)

let duel = scenario { network (twoBlocks 30 4); sources [ plus 0.2; minus 0.1 ]; commitment 6; steps 12 }

run (experiment "rules" {
    start duel
    sweep Dynamics [ driftDiffusion; voter; sis 0.2 0.1; sir 0.3 0.2; majority 0.3; complexContagion 0.25; leaky ]
    runs 6
    series [ PlusShare ]
    eachRun
})

run (experiment "events" {
    start duel
    sweep Arm
        [ "nothing", []
          "ban", [ remove (top 3 hubs) |> fromStep 2; mute (block 1) |> fromStep 4 |> forSteps 3 ]
          "reply", [ launch (minus 0.2) |> fromStep 3; broadcast -0.5 everyone |> forSteps 4 ]
          "bridges", [ addBetween 5 (block 0) (block 1) |> fromStep 1; change Threshold 3.0 (block 0) ]
          "policy", [ policy "watch" 3 (fun now -> if now.PlusShare > 0.1 then [ mute (top 2 anywhere) ] else []) ] ]
    runs 6
    measure [ PlusShare |> against "nothing"; Reach |> by "block" ]
})

let met = file "contacts.csv"

run (experiment "ties" {
    start duel
    sweep Network [ met |> directed; met |> weighted "weight"; met |> windows 1.0 |> looped ]
    sweep Dynamics [ driftDiffusion; voter; sis 0.2 0.1 ]
    runs 6
})

let said =
    [ for trial in 1 .. 4 do
        for step in 0 .. 5 do
            for person in 1 .. 4 ->
                string trial, $"p{person}", step, Some(if (trial + person * step / 3) % 3 = 0 then -1 else 1), AnswerKind.Person ]

experiment "fit" { runs 4 }
|> fitTo (answersOf "said" said |> allHearAll |> forcedChoice) [ candidate "voter" voter |> estimating [ vary Activity 0.0 1.0 ] ]
|> run

experiment "best" { start (scenario { network met; set Dynamics (sis 0.1 0.5); commitment 2; steps 5 }); runs 6 }
|> bestSources (plusAt (top 2 anywhere)) (highest Reach)
|> run

run (experiment "claim" {
    start duel
    runs 16
    expect "spreads" "The sources are heard" [ mean Reach |> above 0.3 ]
})
