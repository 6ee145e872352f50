#load "../ddm.fsx"
open Ddm

// Accumulators after Usher and McClelland (2001): how often does a group of ten choose the second best of four?
let names, inputs = [ "first"; "second"; "third"; "fourth" ], [| 1.5; 1.2; 1.0; 1.0 |]

let race (me: Self<float[]>) (heard: Heard<float[]>) =
    let options, total = me.Narratives.Stances, Array.sum me.State
    let drift i = inputs[i] + 0.3 * heard.For options[i] - total

    if me.Stance = 0 then
        me.State <- me.State |> Array.mapi (fun i x -> max 0.0 (x + 0.01 * drift i + 0.05 * me.Normal()))

    let best = Array.max me.State
    if best < 1.0 then 0 else options[Array.findIndex ((=) best) me.State]

let group = scenario {
    network (complete 10)
    set NarrativeNames names
    set Dynamics (ruleFrom "race" [] (fun _ -> Array.zeroCreate 4) race)
    steps 400
}

let classic = experiment "accumulators" {
    start group
    runs 10000
    series (List.map shareOf names)
    expect "second" "The second option's share is 0.163" [ mean (shareOf "second") |> near 0.163 0.01 ]
}

run classic
