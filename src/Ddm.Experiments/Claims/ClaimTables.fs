namespace Ddm

/// A mean that a claim rests on.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal ClaimMean =
    { Summand: Summand
      Estimate: Estimate
      WithoutSources: Estimate option }

/// The numbers behind verdicts.
module internal ClaimTables =
    [<Literal>]
    let CellsFile = "claim_cells.csv"

    let private order (setting: Setting) : float * string =
        if System.Double.IsNaN setting.Number then
            0.0, setting.Text
        else
            setting.Number, ""

    /// Each cell's each metric once. The control's conditions have the same shape as the claim's.
    let means
        (conditions: Condition list, evidence: Evidence)
        (control: (Condition list * Evidence) option)
        : ClaimMean list =
        let own = Comparisons.summands conditions

        let without =
            match control with
            | Some(bare, found) -> Comparisons.summands bare |> List.map (found.Mean >> Some)
            | None -> List.map (fun _ -> None) own

        let paired (summand: Summand) (bare: Estimate option) : ClaimMean =
            { Summand = summand
              Estimate = evidence.Mean summand
              WithoutSources = bare }

        List.map2 paired own without
        |> List.distinctBy (fun mean ->
            let source = mean.Summand.Source
            mean.Summand.Measured.Column, source.Cell.Key, source.Runs, List.sort (Comparisons.place source))
        |> List.sortBy (fun mean -> List.map order mean.Summand.Source.Settings)

    let rounded (mean: ClaimMean) : MeanRow =
        { Cell = mean.Summand.Source.Label
          Metric = mean.Summand.Measured.Symbol
          Mean = string mean.Estimate
          WithoutSources = mean.WithoutSources |> Option.map string |> Option.defaultValue "" }

    /// A row for each claim, cell and metric, with the cell's settings as the summary gives them.
    let cells (plan: Plan) (claims: (string * ClaimMean list) list) : Artifact =
        let sources =
            [| for _, means in claims do
                   for mean in means -> mean.Summand.Source |]

        // Plus and minus say it, and also where the two differ.
        let columns =
            Plan.settings
                { plan with
                    Cells = sources
                    Axes = plan.Axes @ [ [ for cell in sources -> cell.Settings ] ] }
            |> List.filter ((<>) Sources.Naming)

        // A later setting may have overruled an earlier one of another name, so the model's numbers are read from the cell.
        let isReadable (setting: Setting) =
            System.Double.IsFinite setting.Number
            && modelParameters
               |> List.exists (fun parameter -> parameter.Naming = setting.Naming)

        let row (claim: string) (mean: ClaimMean) =
            let source = mean.Summand.Source

            let cell =
                { source with
                    Settings = List.filter (isReadable >> not) source.Settings }

            [ claim
              yield! List.map (Plan.field cell) columns
              mean.Summand.Measured.Column
              Numbers.whole (int64 mean.Estimate.AllRuns)
              yield! Table.estimateFields mean.Estimate
              Numbers.whole (int64 mean.Estimate.Missing)
              match mean.WithoutSources with
              | Some estimate -> yield! Table.estimateFields estimate
              | None -> yield! List.map (fun _ -> "") Table.estimateColumns ]

        claims
        |> Seq.collect (fun (claim, means) -> Seq.map (row claim) means)
        |> Table.named
            CellsFile
            [ "claim"
              yield! columns |> List.map _.Column
              "metric"
              "runs"
              yield! Table.estimateColumns
              "missing"
              for column in Table.estimateColumns do
                  column + "_without_sources" ]
