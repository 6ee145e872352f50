#load "../ddm.fsx"
open Ddm

// Claims 8 and 17a: with two sources, disagreement dips as τ grows, at every share of the paper's grid.
let dips graph =
    let point tau zeta = mean Disagreement |> given [ Network => graph 100 4; Commitment => tau; Sources => zeta ]
    let dipsAt zeta tau = allOf [ for side in [ 0; 10 ] -> point side zeta - point tau zeta |> above 0.005 ]
    allOf [ for zeta in 0.02..0.02..0.5 -> anyOf (List.map (dipsAt zeta) [ 1..9 ]) ]

let reading = "A dip is any τ at which D̄ lies 0.005 or more below its values at both τ = 0 and τ = 10."

let claims = experiment "dip" {
    title "Whether disagreement dips as two sources commit for longer"
    expect "8" "Two sources: D̄ first falls with τ, then rises, whatever ζ" [ dips regular ]
    remark reading
    expect "17a" "The dip carries over to ba, ws and sbm" (List.map dips [ scaleFree; smallWorld; twoBlocks ])
    remark reading
}

run claims
