#load "ddm.fsx"
open Ddm

// The commonest behaviour over commitment and share, for one source and for two.
let campaigns =
    parameter "campaigns" (fun count s ->
        if count = 1 then
            scenario {
                start s
                set Minus 0.0
            }
        else
            s)

let diagram = experiment "phases" {
    title "The commonest behaviour, with one source and with two opposing ones"
    sweep Commitment [ 0..10 ]
    sweep Sources [ 0.0..0.02..0.5 ]
    sweep campaigns [ 1; 2 ]
    phases
}

run diagram
