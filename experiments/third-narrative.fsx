#load "ddm.fsx"
open Ddm

// Does a third narrative help the rumour or the correction?
// A third one may take agents from both, so it helps the side whose part of the two grows.
let contest = scenario {
    agents 200
    set NarrativeNames [ "rumour"; "correction"; "third" ]
    sources [ backing "rumour" 0.05; backing "correction" 0.1 |> startingAt 4 ]
    commitment 8
    steps 100
}

let correctionsPart =
    metric "corrections_part" (fun run -> run.FinalMinus / (run.FinalPlus + run.FinalMinus)) |> bounded 0.0 1.0

// Each arm spends ten more sources. A launch shows from the step after its own.
let arms =
    [ "nothing", []
      "third, early", [ launch (backing "third" 0.05) ]
      "third, late", [ launch (backing "third" 0.05) |> fromStep 3 ]
      "more correction", [ launch (backing "correction" 0.05) |> fromStep 3 ] ]

let gain arm metric = (mean metric |> inArm arm) - (mean metric |> inArm "nothing")
let eitherThird expectation = List.map expectation [ "third, early"; "third, late" ]
let unopposed = mean correctionsPart |> inArm "nothing"

let study = experiment "third-narrative" {
    title "A rumour, its correction, and a third narrative"
    start contest
    sweep Arm arms
    runs 1024
    series [ shareOf "rumour"; shareOf "correction"; shareOf "third" ]
    expect
        "control"
        "A third narrative without sources changes nothing"
        [ unopposed - (unopposed |> given [ Narratives => 2 ]) |> near 0.0 0.03 ]
    expect
        "dilutes"
        "A third narrative takes agents from the rumour"
        (eitherThird (fun arm -> gain arm (shareOf "rumour") |> below -0.02))
    expect
        "favours"
        "A third narrative lowers the correction's part of the two"
        (eitherThird (fun arm -> gain arm correctionsPart |> below -0.02))
    expect
        "rival"
        "The same sources cut the rumour more if they join the correction"
        [ gain "third, late" (shareOf "rumour") - gain "more correction" (shareOf "rumour") |> above 0.02 ]
}

run study
