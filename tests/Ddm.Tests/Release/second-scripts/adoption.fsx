#load "../ddm.fsx"
open System.IO
open Ddm

// Does the model predict who adopts when, in three classic surveys? Needs --set data=FOLDER.
let data = pathArgument "data" "classic-adoption"

let surveys =
    [ "medical", "tetracycline in four towns (data of Coleman, Katz and Menzel, 1966)"
      "farmers", "hybrid corn in eleven villages (data of Rogers, Ascroft and Röling, 1970)"
      "korea", "family planning in 25 villages (data of Rogers and Kincaid, 1981)" ]

let idling = estimating [ vary Activity 0.0 1.0 ]

// Adoption may quicken with time for reasons outside the network, so one candidate hears nobody.
let candidates =
    [ candidate "ddm, δ = 0.01" driftDiffusion |> fixing [ Decay => 0.01 ]
      candidate "ddm" driftDiffusion
      candidate "ddm, δ = 1" driftDiffusion |> fixing [ Decay => 1.0 ]
      candidate "ddm, no network" driftDiffusion |> hearingNobody
      candidate "voter" voter |> idling
      candidate "threshold" (complexContagion 0.5) |> idling
      candidate "sis" (sis 0.1 0.0) |> fixing [ Recovery => 0.0 ] ]

for folder, subject in surveys do
    let people = Path.Combine(data, folder, "nodes.csv")
    let network = file (Path.Combine(data, folder, "edges.csv")) |> directed
    let study = experiment $"adoption-{folder}" {
        title $"Rules fitted to the adoption of {subject}"
        runs 200
    }
    run (study |> fitTo (adoptions people |> withPeople people |> onNetwork network) candidates) |> ignore
