#load "../ddm.fsx"
open Ddm

// The rumours of Jin and others (2013): who ends up spreading one, if the exposed hesitate and sceptics recruit too?
// Agents are susceptible, exposed, infected or sceptical (Z). The rates are examples, and not fitted ones.
let listen (me: Party<string>) =
    let happens chance = me.Random.NextDouble() < chance
    match me.State, (Array.head (me.Anyone 1)).State with
    | "S", "I" when happens 0.8 -> me.State <- if happens 0.3 then "I" else "E"
    | "S", "Z" when happens 0.6 -> me.State <- if happens 0.5 then "Z" else "E"
    | "E", met when happens (if met = "I" then 0.4 + 0.05 else 0.05) -> me.State <- "I"
    | _ -> ()

let first (me: Self) = if me.Agent.Index < 200 then [ "I"; "Z" ][me.Agent.Index % 2] else "S"
let shareAt phase step = mean (GroupShare |> inGroup "phase" phase |> atStep step)

let rumour = scenario {
    agents 5000
    set Dynamics (meeting "seiz" [] first listen |> withLabel "phase" [ "S"; "E"; "I"; "Z" ] id)
    steps 40
}

let classic = experiment "seiz" {
    start rumour
    runs 512
    series [ GroupShare |> by "phase" ]
    expect "exposed" "As in the model's equations, 13.2% are exposed at step 5" [ shareAt "E" 5 |> near 0.1324 0.01 ]
    expect "infected" "As in its equations, 82.5% end infected" [ shareAt "I" 40 |> near 0.8252 0.01 ]
}

run classic
