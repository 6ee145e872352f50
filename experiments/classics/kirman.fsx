#load "../ddm.fsx"
open Ddm

// Kirman's ants (1993): how far does the lead swing, if each mostly copies another and sometimes chooses anew?
let Whim = setting "whim" 0.02

let ants =
    meeting "kirman" [ Whim ] ignore (fun me ->
        for other in me.Anyone 1 do
            me.Stance <-
                if me.Random.NextDouble() < me[Whim] then
                    2 * me.Random.Next 2 - 1
                else
                    other.Stance)

let squareLead =
    metric "square_lead" (fun run -> List.averageBy (fun t -> (run.PlusAt t - run.MinusAt t) ** 2.0) [ 200..1000 ])

let classic = experiment "kirman" {
    title "The swing of the lead among Kirman's ants"
    start (
        scenario {
            set Dynamics ants
            set InitialStances [ plus 0.5; minus 0.5 ]
            steps 1000
        }
    )
    runs 400
    series [ Disagreement ]
    expect "swing" "The mean square lead is 0.3378" [ mean squareLead |> near 0.3378 0.015 ]
}

run classic
