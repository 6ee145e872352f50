#load "../ddm.fsx"
open Ddm

// Claims 5 and 17b: duration against number, at every budget that two cells of the paper's grid share.
// A budget is the source-steps of a campaign: its sources times the τ + 1 steps for which they are forced.
let trades =
    [ for tau in 1..10 do
          for count in 2..2..50 -> tau, count ]
    |> List.groupBy (fun (tau, count) -> (tau + 1) * count)
    |> List.choose (fun (_, cells) ->
        if cells.Length > 1 then
            Some(List.max cells, List.min cells)
        else
            None)

let leads share outcome graph =
    let point (tau, count) =
        mean outcome |> given [ Network => graph 100 4; Commitment => tau; share => float count / 100.0 ]

    let gains = [ for longest, shortest in trades -> point longest - point shortest ]
    [ anyOf (List.map (above 0.1) gains); allOf (List.map (above -0.1) gains) ]

let one = leads Plus EarlyConsensus
let two = leads Sources Polarisation
let others = [ scaleFree; smallWorld; twoBlocks ]
let reading =
    "At equal budgets, the longest commitment leads the shortest by 0.1 somewhere, and never trails it by 0.1."

let claims = experiment "duration" {
    title "Duration against number of sources, at equal budgets"
    expect "5" "τ matters more than ζ, with one source and with two" (one regular @ two regular)
    remark reading
    expect "17b" "The lead of τ carries over to ba, ws and sbm" (List.collect two others)
    remark reading
}

run claims
