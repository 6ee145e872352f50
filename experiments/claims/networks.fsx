#load "../ddm.fsx"
open Ddm

// Claims 11, 12 and 17c: the size and the kind of the network.
let weak size step = mean (Disagreement |> atStep step) |> given [ Agents => size; Commitment => 1; Plus => 0.02 ]
let reaches size step = [ weak size (step / 2) |> above 0.025; weak size step |> below 0.025 ]
let timing = reaches 100 1700 @ reaches 1000 300

let strong graph = mean Disagreement |> given [ Network => graph 100 4; Commitment => 8; Sources => 0.3 ]
let halves = rising [ strong scaleFree; strong twoBlocks; strong regular ]
let order = halves @ rising [ strong smallWorld; strong regular ]

let gap graph (tau, zeta) =
    let on network = mean Disagreement |> given [ Network => network 100 4; Commitment => tau; Sources => zeta ]
    on graph - on regular |> near 0.0 0.02

let agrees graph = allOf (List.map (gap graph) [ 1, 0.02; 1, 0.04; 2, 0.02 ])

let claims = experiment "networks" {
    title "The size and the kind of the network"
    expect "11" "At (1, 0.02), D(t) reaches 0 near t = 1700 for N = 100, and near 300 for N = 1000" timing
    remark "Read as: D has fallen by 95% by then, and not yet at half that time. It is near 0.01, not 0."
    expect "12" "rr disagrees most; sbm lies between its two halves" order
    expect "17c" "All four networks agree under weak commitments" (List.map agrees [ scaleFree; smallWorld; twoBlocks ])
    remark "Read as: D̄ is within 0.02 of rr's in the three weakest cells."
}

run claims
