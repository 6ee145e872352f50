/// Puts the curves of several panels into one.
module internal Ddm.Figures.Overlay

type private Layer =
    { Title: string
      X: Scale
      Y: Scale
      Curves: Curve list
      Guides: (string * float) list }

let private layerOf (panel: Panel) : Layer option =
    match panel.Chart with
    | Chart.Curves(x, y, curves, guides) ->
        Some
            { Title = panel.Title
              X = x
              Y = y
              Curves = curves
              Guides = guides }
    | _ -> None

/// Equal for panels that can be joined. None for a map.
let axisOf (panel: Panel) : (string * string[]) option =
    layerOf panel |> Option.map (fun layer -> layer.X.Label, layer.X.Names)

/// Panels of curves over one axis. Their titles and y labels, where they differ, go into the curves' names.
/// With one curve each, colour tells the panels apart. With more, colour keeps its meaning and the dashes differ.
let join (panels: Panel list) : Panel =
    let layers = List.choose layerOf panels

    let distinct (pick: Layer -> 'T) =
        layers |> List.map pick |> List.distinct

    let areSingle = layers |> List.forall (fun layer -> layer.Curves.Length = 1)

    // A stance keeps its own ink, unless another panel has it too.
    let isStance (ink: Ink) =
        not ink.IsNth
        && (layers |> List.filter (fun layer -> layer.Curves.Head.Ink = ink)).Length = 1

    let names = layers |> List.collect _.Curves |> List.map _.Name |> List.distinct

    let joined (index: int) (layer: Layer) (curve: Curve) =
        let name =
            [ if (distinct _.Y.Label).Length > 1 then
                  layer.Y.Label
              if (distinct _.Title).Length > 1 then
                  layer.Title
              curve.Name ]
            |> List.filter ((<>) "")
            |> String.concat ", "

        match curve.Ink with
        | ink when areSingle && isStance ink -> { curve with Name = name }
        | _ when areSingle ->
            { curve with
                Name = name
                Ink = Ink.Nth index }
        | ink ->
            { curve with
                Name = name
                Ink =
                    if ink.IsNth then
                        Ink.Nth(List.findIndex ((=) curve.Name) names)
                    else
                        ink
                Pattern = Some index }

    let widest (pick: Layer -> Scale) =
        match distinct (pick >> _.Range) with
        | ranges when List.contains None ranges -> None
        | ranges ->
            Some(ranges |> List.map (Option.get >> fst) |> List.min, ranges |> List.map (Option.get >> snd) |> List.max)

    { Title =
        if (distinct _.Title).Length = 1 then
            layers.Head.Title
        else
            ""
      Chart =
        Chart.Curves(
            { layers.Head.X with
                Range = widest _.X },
            { layers.Head.Y with
                Label = String.concat ", " (distinct _.Y.Label)
                Range = widest _.Y },
            layers
            |> List.mapi (fun index layer -> List.map (joined index layer) layer.Curves)
            |> List.concat,
            layers |> List.collect _.Guides |> List.distinct
        ) }
