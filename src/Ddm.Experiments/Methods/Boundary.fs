/// Tipping points along a sweep, with an exponential and a power law fitted to them.
module internal Ddm.Boundary

open Ddm.Figures

/// Both laws have two constants, so two points fit either exactly.
[<Literal>]
let private FewestPoints = 3

[<NoEquality; NoComparison>]
type private Fitted =
    { Facet: string
      First: Planned
      Points: (float * Interval)[]
      Laws: Laws.Comparison }

    member this.Named: (string * Laws.Law) list =
        [ "exponential", this.Laws.Exponential; "power law", this.Laws.Power ]

    member this.Met(law: Laws.Law) : int =
        this.Points |> Array.filter (fun (x, y) -> y.Covers(law.At x)) |> Array.length

let private table (file: string) (plan: Plan) (fits: Fitted list) : Artifact =
    let traced = plan.Axes.Head |> List.concat |> List.map _.Naming.Column

    let further =
        plan.Swept
        |> List.filter (fun naming -> not (List.contains naming.Column traced))

    [ for fit in fits do
          for name, law in fit.Named ->
              List.map (Plan.field fit.First) further
              @ [ name; Numbers.whole fit.Points.Length; Numbers.whole (fit.Met law) ]
              @ List.collect Interval.fields [ law.Factor; law.Exponent; law.Misfit; fit.Laws.Lead ] ]
    |> Table.named
        file
        (List.map (fun (naming: Naming) -> naming.Column) further
         @ [ "law"; "points"; "points_met" ]
         @ List.collect Interval.columns [ "factor"; "exponent"; "misfit"; "exponential_lead" ])

let private findings (x: string) (y: string) (fit: Fitted) : string list =
    let lead = fit.Laws.Lead

    [ for (name, law), formula in List.zip fit.Named [ $"exp(b {x})"; $"{x}^b" ] do
          $"The {name} {y} = a {formula} has a = {law.Factor}, b = {law.Exponent} and a misfit of {law.Misfit} in ln {y}. "
          + $"It meets {fit.Met law} of the {fit.Points.Length} points' intervals."
      (if lead.Low > 0.0 then "The exponential fits better"
       elif lead.High < 0.0 then "The power law fits better"
       else "Neither law fits clearly better")
      + $": the power law's misfit less the exponential's is {lead}." ]
    |> List.map (Design.about fit.Facet)

/// On a logarithmic scale an exponential is straight.
let private panel (file: string) (x: Scale) (y: string) (fit: Fitted) : Draft =
    let xs = Array.map fst fit.Points
    let smooth = MathNet.Numerics.Generate.LinearSpaced(65, Array.min xs, Array.max xs)

    let curves =
        [ Interval.curve "tipping points" (Ink.Nth 0) Stroke.Whiskers fit.Points
          for number, (name, law) in List.indexed fit.Named do
              Charts.curve name (Ink.Nth(number + 1)) Stroke.Line smooth (Array.map law.At smooth) ]

    Output.panel
        file
        (Charts.titled [ "fits"; fit.Facet ])
        (Chart.Curves(x, { Charts.scale y with IsLog = true }, curves, []))

let private make (tipping: Tipping) (plan: Plan) (answers: Crossings.Answer[]) : Product<TippingPoint> =
    let (x, positions), y = Charts.along plan.Axes.Head, tipping.Variation.Naming.Symbol
    let file = tipping.Stem + "_fits.csv"

    let usable (index: int) =
        match positions[plan.Cells[index].Position.Head], answers[index].Found with
        | at, [ only ] when at > 0.0 && only.Where.Value > 0.0 -> Some(at, only.Where)
        | _ -> None

    let facets =
        [ for facet, indices in Charts.facets plan 1 -> facet, indices, Array.choose usable indices ]

    let fits =
        [ for facet, indices, points in facets do
              if points.Length >= FewestPoints then
                  { Facet = facet
                    First = plan.Cells[indices[0]]
                    Points = points
                    Laws = Laws.compare (Design.resampling plan.Seed) points } ]

    let found = Tipping.product tipping plan answers

    { found with
        Files = found.Files @ [ table file plan fits ]
        Panels = found.Panels @ List.map (panel file x y) (Design.shown fits)
        Findings =
            found.Findings
            @ Design.abridged file (List.collect (findings plan.Axes.Head.Head.Head.Naming.Symbol y) fits)
        Notes =
            found.Notes
            @ [ for facet, indices, points in facets do
                    if points.Length < max FewestPoints indices.Length then
                        let outcome =
                            if points.Length < FewestPoints then
                                $"A fit needs {FewestPoints}, so there is none."
                            else
                                "The fits leave out the others."

                        Core.Note.Of
                            $"Only {points.Length} of {indices.Length} cells have one crossing, with both values above 0. {Core.Note outcome}"
                        |> Design.noteAbout facet ] }

let output (tipping: Tipping) : Output<TippingPoint> =
    Tipping.output "fitBoundary" tipping (fun plan ->
        match plan.Axes with
        | first :: _ when first.Length >= FewestPoints && (fst (Charts.along first)).Names.Length = 0 ->
            make tipping plan
        | _ ->
            refuse
                $"`fitBoundary` fits curves along the first sweep, which needs {FewestPoints} or more different numbers; add them, or use `tipping`.")
