#load "../ddm.fsx"
open Ddm

// Granell, Gómez and Arenas (2013): does awareness curb an epidemic? Both go by contacts, and awareness online too.
let degree rank = int (2.0 * (1000.0 / float (rank + 1)) ** (1.0 / 1.5))
let stubs = List.collect (fun rank -> List.replicate (degree rank) rank) [ 0..999 ]
let pairs random = List.randomShuffleWith random stubs |> List.splitAt (stubs.Length / 2) ||> List.zip
let telling, tellings = setting "telling" 0.0, [ 0.0; 0.15; 0.5 ]

// The stance says who is infected, and the state who is aware. The aware catch nothing.
let step (me: Self<bool>) (heard: Heard<bool>) =
    let escapes chance tries = me.Random.NextDouble() < (1.0 - chance) ** tries
    let tellers = heard |> Seq.sumBy (fun other -> if other.State then 1.0 else 0.0)
    let aware = if me.State then escapes 0.6 1.0 else not (escapes me[telling] tellers)
    let catches = not (aware || escapes me[Transmission] (heard.On "contacts").Plus)
    let infected = if me.Stance = 1 then escapes 0.4 1.0 else catches
    me.State <- aware || infected
    if infected then 1 else 0

let epidemic = scenario {
    network (layers [ "contacts", custom "power law" 1000 pairs; "online", erdosRenyi 1000 0.8 ])
    set Dynamics (ruleFrom "granell" [ Transmission; telling ] (fun me -> me.Stance = 1) step)
    set InitialPlus 0.2
    steps 50
}

let share = metric "infected" _.FinalPlus
let meets told value = mean share |> given [ Transmission => 0.5; telling => told ] |> near value 0.015

let classic = experiment "granell" {
    start epidemic
    sweep Transmission [ 0.05; 0.1; 0.2; 0.5; 1.0 ]
    sweep telling tellings
    runs 32
    lines [ share ]
    expect "curbs" "Telling lowers the infected share" (List.map2 meets tellings [ 0.58; 0.45; 0.358 ])
}

run classic
