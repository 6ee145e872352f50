#load "ddm.fsx"
open Ddm

// One budget of source-steps, spent on number or on duration, under the paper's model and its rivals. Claim 18.
// Each campaign has 20: from 10 sources for 2 steps (τ = 1) to 1 source for 20 (τ = 19).
let named =
    [ "voter", voter
      for p, r in List.allPairs [ 0.05; 0.1; 0.3 ] [ 0.1; 0.3 ] do
          $"sis p {p}, r {r}", sis p r
      // With r = 1, this is the independent cascade.
      for p, r in List.allPairs [ 0.1; 0.3 ] [ 0.1; 0.3; 1.0 ] do
          $"sir p {p}, r {r}", sir p r
      for quorum in [ 0.25; 0.5; 0.75 ] do
          $"majority {quorum}", majority quorum
          $"threshold {quorum}", complexContagion quorum
      "linear threshold", complexContagion 0.5 |> giving Quorum (uniform 0.0 1.0) ]

let names, rivals = List.unzip named

let campaigns =
    parameter "campaigns" (fun count s ->
        if count = 1 then
            scenario {
                start s
                set Minus 0.0
            }
        else
            s)

let reach model tau = mean Reach |> inArm (Dynamics => model) |> inArm (Commitment => tau)
let number model = reach model 1 - reach model 19
let duration model = reach model 9 - (reach model 9 |> given [ Commitment => 1 ])

let equalBudget =
    [ number driftDiffusion |> below -0.1
      allOf [ for model in rivals -> number model |> above -0.05 ]
      anyOf [ for model in rivals -> number model |> above 0.1 ] ]

let little =
    [ duration driftDiffusion |> above 0.1; allOf [ for model in rivals -> duration model |> below 0.1 ] ]

let study = experiment "rivals" {
    title "The reach of 20 source-steps, spent on many brief sources (τ = 1) or on one lasting source (τ = 19)"
    start (scenario { steps 60 })
    sweep Commitment [ 1; 4; 9; 19 ]
    together Sources [ 0.1; 0.04; 0.02; 0.01 ]
    sweep Dynamics (driftDiffusion :: rivals)
    sweep campaigns [ 1; 2 ]
    heatmaps [ Reach ]
    expect
        "18a"
        "In contagion models, unlike this one, the number of sources matters more than their duration"
        equalBudget
    remark
        "At one budget, duration leads by 0.1 in reach here, and by under 0.05 in every rival; number leads by 0.1 in some."
    expect "18b" "In contagion models, unlike this one, the duration of sources matters little" little
    remark "Little is read as: two sources a campaign gain under 0.1 in reach when forced five times as long."
}

run (study |> yNames ("ddm" :: names) |> width 240 |> height 120)
