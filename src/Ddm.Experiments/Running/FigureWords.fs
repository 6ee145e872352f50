namespace Ddm

/// One figure from the panels of several experiments: `figure [ panels one; panel "b" two ] |> width 180 |> draw "fig2"`.
[<AutoOpen>]
module FigureWords =
    /// All the panels of a finished experiment, as it has styled them.
    let panels (results: Results) : Plot =
        Plot(
            lazy
                (match Presentation.layout results.Folder results.Computed with
                 | { Panels = [] } ->
                     refuse
                         $"{results.Computed.Plan.Name} has no panel to draw; give it a chart, such as `lines` or `heatmaps`."
                 | layout -> layout)
        )

    /// One panel of a finished experiment, by its letter there: "a" is the first.
    let panel (letter: string) (results: Results) : Plot =
        Plot(
            lazy
                (let layout = (panels results).Layout

                 { layout with
                     Panels = [ layout.Panels[Layout.indexOf letter layout] ] })
        )

    /// Joins plots, and letters their panels anew. Give its `width` and `fontSize` to the whole.
    let figure (parts: Plot list) : Plot =
        if parts.IsEmpty then
            refuse "`figure` has no panels; give it some, as in figure [ panels first; panel \"b\" second ]."

        Plot(
            lazy
                { Caption = parts |> List.map _.Layout.Caption |> List.distinct |> String.concat "; "
                  Format = Figures.Format.Free
                  Panels = parts |> List.collect _.Layout.Panels }
        )

    /// Writes a plot as PDF, SVG and PNG, with a report, into `results/NAME`.
    let draw (name: string) (plot: Plot) : unit =
        Host.reporting (fun () -> refuseAny (Planner.nameMistakes name))

        Host.whenPublishing name (fun folder options ->
            Publication.figure folder options Origin.Current name plot.Layout
            Notices.say $"""{name}: {Numbers.counted plot.Layout.Panels.Length "panel"} -> {folder}""")
