#load "../ddm.fsx"
open Ddm

// Bounded confidence by Hegselmann and Krause (2002): how many opinions remain, if all take the mean of those close by?
let Tolerance = setting "tolerance" 0.1

let settle (me: Self<float>) (heard: Heard<float>) =
    let mutable sum, count = me.State, 1.0
    for other in heard do
        if abs (other.State - me.State) <= me[Tolerance] then
            sum <- sum + other.State
            count <- count + 1.0
    me.State <- sum / count
    0

// Groups of 10 or more, parted by gaps of over 0.01.
let countClusters (run: Run) =
    let sorted = Array.init 200 (fun agent -> run.ConfidenceAt(50, agent)) |> Array.sort
    let ends = 0 :: List.filter (fun i -> sorted[i] - sorted[i - 1] > 0.01) [ 1..199 ] @ [ 200 ]
    List.pairwise ends |> List.sumBy (fun (first, next) -> if next - first >= 10 then 1.0 else 0.0)

let clusters = metric "clusters" countClusters
let remain (tolerance, count) = mean clusters |> inArm tolerance |> near count 0.15

let society = scenario {
    network (complete 200)
    set Dynamics (ruleFrom "hegselmann-krause" [ Tolerance ] (fun me -> me.Random.NextDouble()) settle)
    steps 50
}

let classic = experiment "hegselmann-krause" {
    start society
    sweep Tolerance [ 0.1; 0.15; 0.3 ]
    runs 300
    lines [ clusters ]
    expect "clusters" "3.76, 2.51 and 1 clusters remain" (List.map remain [ 0.1, 3.76; 0.15, 2.51; 0.3, 1.0 ])
}

run classic
