#load "rules.fsx"
open Ddm

// What must be the same on every platform: a loaded file, a network's file, a rule, a metric and letters beyond ASCII.
let late = metric "late" (fun run -> exp (run.MinusAt 15))

let study =
    experiment "étude" {
        start (
            scenario {
                network (file "friends.csv")
                sources (opposing 0.2)
                commitment 8
                steps 20
            }
        )

        sweep Dynamics [ driftDiffusion; Rules.leaky; voter ]
        runs 16
        measure [ late ]
        eachNode
    }

run study
printfn "τ → %d" fsi.CommandLineArgs.Length
