namespace Ddm

open System
open Ddm.Core

/// A parameter with the range that a method explores: `vary Commitment 1 10`.
[<NoEquality; NoComparison>]
type Variation =
    internal
        { Parameter: Parameter
          Least: float
          Most: float
          Set: float -> Setting }

    member internal this.Naming: Naming = this.Parameter.Naming

    member internal this.IsWhole: bool = this.Parameter :? Parameter<int>

    /// "tau from 1 to 10"
    override this.ToString() : string =
        $"{this.Naming.Column} from {Numbers.exact this.Least} to {Numbers.exact this.Most}"

module internal Variation =
    let create (parameter: Parameter<'T>) (low: 'T) (high: 'T) : Variation =
        match Setting.ofNumber parameter with
        | Some set ->
            { Parameter = parameter
              Least = (parameter => low).Number
              Most = (parameter => high).Number
              Set = set }
        | None -> refuse $"{parameter.Naming.Word} cannot be varied over a range; give it values of type int or float."

    /// The range's length. Each whole number counts as 1.
    let width (variation: Variation) : float =
        variation.Most - variation.Least + (if variation.IsWhole then 1.0 else 0.0)

    /// The value this far through the range, from 0 to 1. All whole numbers get equal parts.
    let at (variation: Variation) (part: float) : float =
        let value = variation.Least + part * width variation
        min variation.Most (if variation.IsWhole then floor value else value)

    /// The value of the range that lies nearest to a number.
    let nearest (variation: Variation) (number: float) : float =
        Math.Clamp((if variation.IsWhole then round number else number), variation.Least, variation.Most)

    let cellAt (variations: Variation list) (cell: Planned) (values: float[]) : Cell =
        Plan.varied (variations |> List.mapi (fun index variation -> variation.Set values[index])) cell

    /// A note for each rule in use that does not read a varied setting.
    let ignored (plan: Plan) (variations: Variation list) : Core.Note list =
        [ for rule in plan.Cells |> Seq.map _.Cell.Dynamics |> Seq.distinctBy _.Name do
              for setting in variations |> List.choose _.Naming.AgentSetting do
                  if not (Array.contains setting rule.Settings) then
                      Core.Note.Of $"The rule {rule.Name} ignores {setting.Label}, so varying it has no effect." ]

    let private declarationMistakes (keyword: string) (plan: Plan) (variations: Variation list) : string list =
        let reached (naming: Naming) =
            if naming.Column = Parameters.Sources.Naming.Column then
                [ Plus.Naming.Column; Minus.Naming.Column; Others.Naming.Column ]
            else
                [ naming.Column ]

        let varied = variations |> List.collect (_.Naming >> reached)

        [ if variations.IsEmpty then
              $"`{keyword}` has nothing to vary; list at least one range, such as `vary Commitment 1 10`."
          for variation in variations do
              if not (variation.Least < variation.Most && Double.IsFinite(width variation)) then
                  $"`{keyword}` varies {variation}; both ends must be finite, and the first below the second."
          for column, count in List.countBy id varied do
              if count > 1 then
                  $"`{keyword}` varies {column} {count} times; vary it once."

              if plan.Swept |> List.collect reached |> List.contains column then
                  $"`{keyword}` varies {column}, which is swept too; leave out one of the two." ]

    /// Both extreme corners, those next to them, and a point inside that is no round number.
    let private trials (count: int) : float[] list =
        [ for side in [ 0.0; 1.0 ] do
              for flipped in -1 .. count - 1 do
                  Array.init count (fun index -> if index = flipped then 1.0 - side else side)
          Array.create count (sqrt 0.5) ]
        |> List.distinct

    /// Raises the mistakes of the ranges, among them values that the model does not take.
    let check (keyword: string) (plan: Plan) (variations: Variation list) : unit =
        refuseAny (declarationMistakes keyword plan variations)
        let ranges = variations |> List.map string |> String.concat ", "

        refuseAny (
            seq {
                for parts in trials variations.Length do
                    let values = Array.map2 at (Array.ofList variations) parts

                    for cell in plan.Cells do
                        for mistake in mistakesOf (attempt (fun () -> cellAt variations cell values)) ->
                            $"`{keyword}` varies {ranges}: {mistake}"
            }
        )
