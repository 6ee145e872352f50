#load "ddm.fsx"
open Ddm

// At equal attention, which feed polarises, and which lets a correction through?
// An agent hears two of its eight or so neighbours. A rumour meets a rival at once, or a correction from step 10.
let rumour = scenario {
    network (scaleFree 200 8)
    set Attention 2.0
    sources (minus 0.1)
    commitment 8
    steps 100
}
let correction place = [ launch (plusAt (top 20 place) |> permanent) |> fromStep 10 ]

let arms =
    [ "nothing", []
      "rival", [ launch (plus 0.1) ]
      "hubs correct", correction hubs
      "anyone corrects", correction anywhere ]

let under feed arm metric = mean metric |> inArm feed |> inArm arm
let discord feed = under feed "rival" FinalDisagreement
let gain arm feed = under feed "nothing" MinusShare - under feed arm MinusShare

// One feed leads if it passes both others by 0.02.
let leads (quantity: Feed -> Quantity) feed =
    [ for other in List.except [ feed ] [ randomFeed; agreeingFeed; popularFeed ] ->
          quantity feed - quantity other |> above 0.02 ]

let study = experiment "feeds" {
    title "Disagreement and a rumour's final share, by feed"
    start rumour
    sweep Feed [ randomFeed; agreeingFeed; popularFeed ]
    sweep Arm arms
    runs 256
    heatmaps [ FinalDisagreement; MinusShare ]
    expect "polarises" "The agreeing feed leaves the most disagreement between rivals" (leads discord agreeingFeed)
    expect "hubs" "A correction by hubs gains most under the popular feed" (leads (gain "hubs correct") popularFeed)
    expect
        "anyone"
        "A correction by anyone gains most under the random feed"
        (leads (gain "anyone corrects") randomFeed)
}

run study
