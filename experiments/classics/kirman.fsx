#load "../ddm.fsx"
open Ddm

// Kirman's ants (1993): how far does the lead swing, if each mostly copies another and sometimes chooses anew?
let recruit (me: Party<unit>) =
    for other in me.Anyone 1 do
        me.Stance <- if me.Random.NextDouble() < 0.02 then 2 * me.Random.Next 2 - 1 else other.Stance

let squareAt (run: Run) step = (run.PlusAt step - run.MinusAt step) ** 2.0
let squareLead = metric "square_lead" (fun run -> List.averageBy (squareAt run) [ 200..1000 ])

let nest = scenario {
    set Dynamics (meeting "kirman" [] ignore recruit)
    set InitialStances [ plus 0.5; minus 0.5 ]
    steps 1000
}

let classic = experiment "kirman" {
    start nest
    runs 400
    expect "swing" "The mean square lead is 0.3378" [ mean squareLead |> near 0.3378 0.015 ]
}

classic |> histogram (PlusShare |> atStep 1000) [ 0.0..0.1..1.0 ] |> run
