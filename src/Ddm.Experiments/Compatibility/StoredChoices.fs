/// What the first release chose by rules that are corrected since. A check takes its choices, so that every value that
/// follows from them can still be compared.
module internal Ddm.StoredChoices

open System

let private tryWhole (text: string) : int option =
    match Int32.TryParse text with
    | true, number when number >= 0 -> Some number
    | _ -> None

/// The cells with the numbers of runs that `precision` gave them in a stored summary.
let tryCells (plan: Plan) (summary: string) : Planned[] option =
    let table = List.ofSeq (StoredTables.csv summary)
    let column = table |> List.tryHead |> Option.bind (Array.tryFindIndex ((=) "runs"))

    let stored =
        table
        |> List.choose (fun row -> column |> Option.bind (fun at -> Array.tryItem at row) |> Option.bind tryWhole)
        |> List.filter (fun runs -> runs >= 1 && runs <= plan.Runs)

    if stored.Length = plan.Cells.Length then
        Some [| for cell, runs in Seq.zip plan.Cells stored -> { cell with Runs = runs } |]
    else
        None

/// The table of `examples` for the runs that a stored one shows.
let examples (plan: Plan) (stored: string) : Artifact =
    let width = (Plan.sweptColumns plan).Length

    [ for row in
          StoredTables.csv stored
          |> Seq.map (Seq.truncate (width + 2) >> List.ofSeq)
          |> Seq.distinct do
          for cell in Plan.focus plan do
              if row.Length = width + 2 && List.take width row = Plan.sweptFields plan cell then
                  for index in Option.toList (tryWhole (List.last row)) ->
                      cell, row[width], Probes.rerun plan Core.Detail.History index cell ]
    |> Examples.table plan
