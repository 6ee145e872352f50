open Ddm

let leaning = scenario {
    network (custom "ring" 20 (fun _ -> [ for node in 0 .. 19 -> node, (node + 1) % 20 ]))
    bias (byAgent (fun agent -> 0.1 * float (agent.Index % 3)))
    steps 20
}

run (experiment "parts" { start leaning; sweep Noise [ 0.5; 1.0 ]; runs 100; series [ PlusShare ] })
