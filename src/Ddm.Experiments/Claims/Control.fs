namespace Ddm

open Ddm.Core

/// A claim's test with every source taken away. The limits, the runs, the seed and all other settings stay.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Control =
    {
        /// Those that are known beforehand.
        Jobs: Job[]
        Cells: Cell list
        /// From the ensembles of `Jobs`, and a way to get more: the claim's conditions without sources and what their runs
        /// say, or why there are no runs.
        Gather: Ensemble[] -> (Job[] -> Ensemble[]) -> Result<Condition list * Evidence, string>
    }

module internal Control =
    let private withoutSources (summand: Summand) : Summand =
        let scenario = summand.Source.Cell.Scenario
        let others = scenario.Events |> Seq.filter (_.Launched >> isNull)

        { summand with
            Source =
                { summand.Source with
                    Cell = Cell.Check(scenario.WithOnlyCampaigns([]).WithEvents others) } }

    /// A script's functions and placements may rely on there being sources. That must not cost it its verdicts.
    let private tolerating (work: unit -> 'T) : Result<'T, string> =
        try
            Ok(work ())
        with failure when failure :? BadInputException || not (isNull (Culprit.Describe failure)) ->
            Error failure.Message

    let private prepare (plan: Plan) (claim: Claim) (conditions: Condition list) : Control =
        let bare = List.map (Comparisons.mapSummands withoutSources) conditions
        let summands = Comparisons.summands bare

        let used =
            summands
            |> Seq.map (fun summand -> (Metric.compared summand.Measured).Column)
            |> set

        let plan =
            { plan with
                Metrics =
                    plan.Metrics
                    |> List.filter (fun metric -> metric.Code.IsNone || used.Contains metric.Column) }

        let probe = Probes.summaryProbe plan

        // Cells that differed only in their sources are now one.
        let cancels (comparison: Comparison) =
            comparison.Summands.Length > 1
            && comparison.Summands
               |> List.groupBy (fun summand -> summand.Measured.Column, (Probes.job plan probe summand.Source).Key)
               |> List.forall (fun (_, alike) -> List.sumBy _.Factor alike = 0.0)

        let inquiry = Inquiry.create plan cancels [ List.zip claim.Expectations bare ]

        // A failure among the known jobs would end the experiment, so a script's own code is run afterwards.
        let mayFail = probe.HasOwnCode || summands |> List.exists _.Source.Cell.HasOwnCode

        { Jobs = if mayFail then [||] else inquiry.Jobs
          Cells = summands |> List.map _.Source.Cell
          Gather =
            fun ensembles evaluate ->
                tolerating (fun () ->
                    bare, inquiry.Gather (if mayFail then evaluate inquiry.Jobs else ensembles) evaluate) }

    /// None for a claim whose cells have no sources.
    let ofClaim (plan: Plan) (claim: Claim) (conditions: Condition list) : Control option =
        if
            Comparisons.summands conditions
            |> List.exists (fun summand -> summand.Source.Cell.Campaigns.Length > 0)
        then
            tolerating (fun () -> prepare plan claim conditions)
            |> Result.defaultWith (fun cause ->
                { Control.Jobs = [||]
                  Cells = []
                  Gather = fun _ _ -> Error cause })
            |> Some
        else
            None
