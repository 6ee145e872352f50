namespace Ddm

open Ddm.Figures

/// One cell's calibration.
[<NoEquality; NoComparison>]
type internal Calibrated =
    {
        Cell: Planned
        Observed: Observation[]
        /// For each observation, the shares of fresh runs with the kept parameters.
        Predicted: Interval[]
        Posteriors: Posterior list
        Notes: Core.Note list
    }

module internal Calibrated =
    let private fitChart (fit: Calibrated) : Chart =
        let curves (stance: int, series: (Observation * Interval)[]) =
            let ink, name = Ink.OfStance stance, fit.Cell.Cell.Narratives.LabelOf stance

            let steps = series |> Array.map (fun (each, _) -> float each.Step)

            [ Interval.curve $"{name}, model" ink Stroke.Line (Array.zip steps (Array.map snd series))
              Charts.curve $"{name}, data" ink Stroke.Points steps (series |> Array.map (fun (each, _) -> each.Share)) ]

        let byStance =
            Array.zip fit.Observed fit.Predicted
            |> Array.groupBy (fun (each, _) -> each.Stance)

        Chart.Curves(Charts.time, Charts.shareScale "share of agents", List.collect curves (List.ofArray byStance), [])

    /// `data` names the observations, and `truth` holds the values that simulated them, if any did.
    let product
        (stem: string)
        (data: string)
        (truth: Setting list)
        (plan: Plan)
        (fits: Calibrated list)
        : Product<Posterior> =
        let file, fitFile, drawsFile = stem + ".csv", stem + "_fit.csv", stem + "_draws.csv"

        let table (name: string) (columns: string list) (rows: Calibrated -> string list list) =
            fits
            |> Seq.collect (fun fit -> [ for row in rows fit -> Plan.sweptFields plan fit.Cell @ data :: row ])
            |> Table.named name (Plan.sweptColumns plan @ "data" :: columns)

        let finding (fit: Calibrated) =
            let known =
                if truth.IsEmpty then
                    ""
                else
                    $" with {Setting.describe truth}"

            $"""From {data}{known}, the estimates are {fit.Posteriors |> List.map Posterior.describe |> String.concat ", "}."""

        { Output.nothing with
            Files =
                [ table file Posterior.columns (_.Posteriors >> List.map Posterior.fields)
                  table fitFile ([ "stance"; "step"; "share" ] @ Interval.columns "model") (fun fit ->
                      [ for each, predicted in Array.zip fit.Observed fit.Predicted ->
                            [ fit.Cell.Cell.Narratives.NameOf each.Stance
                              Numbers.whole each.Step
                              Numbers.measured each.Share ]
                            @ Interval.fields predicted ])
                  table drawsFile [ "parameter"; "draw"; "value" ] (fun fit ->
                      [ for posterior in fit.Posteriors do
                            for index, value in Array.indexed posterior.Draws ->
                                [ string posterior.Parameter; Numbers.whole index; Numbers.measured value ] ]) ]
            Panels =
                [ for fit in Design.shown fits do
                      Output.panel fitFile (Charts.titled [ $"fit to {data}"; fit.Cell.Label ]) (fitChart fit)

                      for posterior in fit.Posteriors do
                          Output.panel
                              drawsFile
                              (Charts.titled [ $"from {data}"; fit.Cell.Label ])
                              (Posterior.chart posterior) ]
            Findings = Design.abridged file [ for fit in fits -> Design.about fit.Cell.Label (finding fit) ]
            Notes =
                Design.omitted file plan
                @ Design.abridgedAs Core.Note file (fits |> List.collect _.Notes |> List.distinct)
            Values = fits |> List.collect _.Posteriors }
