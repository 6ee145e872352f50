#load "../ddm.fsx"
open Ddm

// The memes of Gleeson and others (2014): how popular do they get, if they compete for screens that hold one each?
// A meme is its step of birth with a random number. Those born from step 50 to 250 are counted.
let tweet (me: Party<int * float>) =
    if me.Random.NextDouble() < 0.02 then me.State <- me.Step, me.Random.NextDouble()
    if fst me.State >= 50 && fst me.State < 250 then me.Count("tweets", me.State)
    me.Listeners |> Array.iter (fun follower -> follower.State <- me.State)

// Each of ten random rings gives every agent one follower.
let ring random = List.randomShuffleWith random [ 0..4999 ] |> fun all -> List.pairwise (List.last all :: all)
let isViral tweets = if tweets >= 100 then 1.0 else 0.0
let viral = metric "viral_share" (fun run -> Seq.averageBy isViral (run.CountsOf "tweets").Values)

let screens = scenario {
    network (custom "followers" 5000 (fun random -> List.collect ring (List.replicate 10 random)) |> directed)
    set Dynamics (meeting "gleeson" [] (fun _ -> 0, 0.0) tweet |> withCount "tweets")
    steps 350
}

let classic = experiment "gleeson" {
    start screens
    runs 16
    expect "viral" "6.7% of memes are tweeted 100 times or more" [ mean viral |> near 0.067 0.004 ]
}

let popularity = classic |> survival (perKey "tweets") |> band (standardErrors 2) |> logX |> logY
popularity |> xLabel "tweets" |> yLabel "share of memes with more" |> run
