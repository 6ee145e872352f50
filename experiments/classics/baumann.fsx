#load "../ddm.fsx"
open Ddm

// The echo chambers of Baumann and others (2020): do two camps form, if the active seek out those who think alike?
// A step is a time of 0.01, in which an opinion x decays, and gains 3 tanh(3 y) for each opinion y that it hears.
let Homophily, Vigour = setting "homophily" 3.0, setting "vigour" 1.0
let pull opinion = 0.01 * 3.0 * tanh (3.0 * opinion)

let speak (me: Party<float>) =
    let own, power = me.State, -me[Homophily]
    if me.Random.NextDouble() < me[Vigour] then
        for other in me.Anyone(10, fun other -> abs (own - other.State) ** power) do
            other.State <- other.State + pull own
            if me.Random.NextDouble() < 0.5 then me.State <- me.State + pull other.State
    me.State <- 0.99 * me.State

let evenly (me: Self) = float me.Agent.Index / 499.5 - 1.0
let lead (run: Run) step = List.sumBy (fun agent -> sign (run.ConfidenceAt(step, agent))) [ 0..999 ]
let smaller = metricOverTime "smaller_camp" (fun run step -> 0.5 - float (abs (lead run step)) / 2000.0)

let platform = scenario {
    agents 1000
    set Dynamics (meeting "baumann" [ Homophily; Vigour ] evenly speak |> withReading "extremity" abs)
    set (perAgent Vigour) (drawn (MathNet.Numerics.Distributions.Pareto(0.01, 1.1)) |> between 0.01 1.0)
    steps 1000
}

let classic = experiment "baumann" {
    start platform
    sweep Homophily [ 0.0; 3.0 ]
    runs 32
    series [ smaller ]
    expect "camps" "With homophily, the smaller camp holds 49.1%" [ mean smaller |> inArm 3 |> near 0.491 0.005 ]
    expect "extremity" "The mean of |x| is 1.67" [ mean (average (reading "extremity")) |> inArm 3 |> near 1.67 0.09 ]
}

classic |> yLabel "share in the smaller camp" |> run
