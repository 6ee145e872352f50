#load "../ddm.fsx"
open Ddm

// The majority vote (de Oliveira, 1992): at which noise does a lattice lose its order? There all sizes have one cumulant.
let Dissent = setting "dissent" 0.075

let vote (me: Self<float>) (heard: Heard<float>) =
    let lead = if heard.Plus = heard.Minus then me.Random.NextDouble() - 0.5 else heard.Plus - heard.Minus
    if (lead > 0.0) <> (me.Random.NextDouble() < me[Dissent]) then 1 else -1

let cumulant = PlusShare |> atStep 500 |> binder 0.5
let on side dissent = mean cumulant |> given [ Network => torus side side; Dissent => dissent ]

let voters = scenario {
    set Dynamics (rule "majority vote" [ Dissent ] vote)
    set Schedule inTurns
    set InitialPlus 1.0
    steps 500
}

let classic = experiment "majority-vote" {
    start voters
    sweep Dissent [ 0.06; 0.075; 0.09 ]
    sweep Network [ torus 8 8; torus 16 16 ]
    runs 2000
    lines [ cumulant ]
    expect "critical" "They meet at 0.075" [ on 8 0.075 |> near 0.613 0.015; on 16 0.075 |> near 0.616 0.015 ]
    expect "crossing" "They cross there" (rising [ on 8 0.06; on 16 0.06 ] @ rising [ on 16 0.09; on 8 0.09 ])
}

classic |> legend [ "8 × 8"; "16 × 16" ] |> run
