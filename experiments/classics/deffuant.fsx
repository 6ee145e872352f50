#load "../ddm.fsx"
open Ddm

// Bounded confidence by Deffuant and others (2000): how many opinions remain, if close pairs meet halfway?
let Tolerance = setting "tolerance" 0.1

let meet (me: Party<float>) =
    for other in me.Anyone 1 do
        if abs (me.State - other.State) < me[Tolerance] then
            me.State <- (me.State + other.State) / 2.0
            other.State <- me.State

// Groups of 10 or more, parted by gaps of over 0.01.
let countClusters (run: Run) =
    let sorted = Array.init 200 (fun agent -> run.ConfidenceAt(100, agent)) |> Array.sort
    let ends = 0 :: List.filter (fun i -> sorted[i] - sorted[i - 1] > 0.01) [ 1..199 ] @ [ 200 ]
    List.pairwise ends |> List.sumBy (fun (first, next) -> if next - first >= 10 then 1.0 else 0.0)

let clusters = metric "clusters" countClusters

let society = scenario {
    agents 200
    set Dynamics (meeting "deffuant" [ Tolerance ] (fun me -> me.Random.NextDouble()) meet)
    steps 100
}

let classic = experiment "deffuant" {
    start society
    sweep Tolerance [ 0.1; 0.15; 0.3 ]
    runs 1000
    lines [ clusters ]
    expect "clusters" "At a tolerance of 0.1, 4.49 clusters remain" [ mean clusters |> inArm 0.1 |> near 4.49 0.08 ]
}

run classic
