#load "../ddm.fsx"
open Ddm

// Goel and others (2016): how viral are large cascades, if followers have a power law, and a sharer wins half a sharer?
let n, random = 20000, System.Random 1
let followers rank = int (10.0 * (float n / float (rank + 1)) ** (1.0 / 1.3))
let arcsOf rank = List.init (followers rank) (fun _ -> struct (rank, random.Next n))
let twitter = Core.Network.FromGraph("followers", Core.Graph.FromArcs(n, List.collect arcsOf [ 0 .. n - 1 ]))
let ofLarge = metric "large" (fun run -> if run.Trees.Count >= 100 then run.Virality else nan)

let tweet = scenario {
    network twitter
    set Dynamics (sir (0.5 / twitter.Degree) 1.0)
    set InitialStances [ plusAt (top 1 anywhere) ]
    steps 50
}

let classic = experiment "goel" {
    start tweet
    runs 100000
    expect "low" "Those of 100 or more have a median virality of 3.7" [ mean (ofLarge |> quantile 0.5) |> near 3.7 0.3 ]
}

// The two ends of the range: a broadcast, and a chain of hubs.
classic |> trees 3307 |> trees 411 |> run
