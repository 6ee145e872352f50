namespace Ddm

open Ddm.Core
open Ddm.Core.Fitting

/// A rule to fit, with the settings that are held and those that are estimated.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Candidate =
    internal
        { Name: string
          Rule: Dynamics
          Fixed: Setting list
          Ranges: Variation list
          IsDeaf: bool }

    /// Its name in tables.
    override this.ToString() : string = this.Name

module internal Candidates =
    [<Literal>]
    let OverallRate = "overall rate"

    [<Literal>]
    let AsLastTime = "as last time"

    /// A setting without a limit is sought up to this many times the evidence of one step.
    [<Literal>]
    let private Widest = 100.0

    /// The least threshold and noise, in the same unit. A threshold of 0 is not allowed, and the filter's grid follows the noise.
    [<Literal>]
    let private Narrowest = 0.001

    let lapse: Parameter<float> = Parameter.ofSetting PersonModel.Lapse

    let private isUnlimited (setting: AgentSetting) : bool =
        setting.Lowest <= -AgentSetting.Largest
        || setting.Highest >= AgentSetting.Largest

    let private usualRange (study: Study) (setting: AgentSetting) : Variation =
        let unit = float (Numbers.brief study.EvidenceScale)
        let widest = Widest * unit

        let low =
            if setting = AgentSetting.Threshold || setting = AgentSetting.Noise then
                Narrowest * unit
            elif setting.Lowest > -AgentSetting.Largest then
                setting.Lowest
            else
                min setting.Highest 0.0 - widest

        let high =
            if setting.Highest < AgentSetting.Largest then
                setting.Highest
            else
                max low 0.0 + widest

        Variation.create (Parameter.ofSetting setting) low high

    /// The rule's own settings and the lapse, unless they are held, and all that the script gave a range.
    let ranges (study: Study) (candidate: Candidate) : Variation list =
        let named =
            (candidate.Fixed |> List.map _.Naming.Column)
            @ (candidate.Ranges |> List.map _.Naming.Column)

        let usual (settings: AgentSetting seq) =
            [ for setting in settings do
                  if not (List.contains setting.Column named) then
                      usualRange study setting ]

        // With one stance, only the gap from the bias to the threshold shows.
        let isIdle (setting: AgentSetting) =
            setting.IsOptional
            || (setting = AgentSetting.Bias && study.Options[0] * Array.last study.Options = 0)

        usual (candidate.Rule.Settings |> Seq.filter (isIdle >> not))
        @ candidate.Ranges
        @ usual [ PersonModel.Lapse ]

    let surface (study: Study) (seed: int64) (candidate: Candidate) : Surface =
        let ranges = ranges study candidate
        let held = Setting.applyAll candidate.Fixed (Scenario().WithDynamics candidate.Rule)

        let unknown (range: Variation) =
            let scale =
                if range.Parameter.AgentSetting |> Option.exists isUnlimited then
                    study.EvidenceScale
                else
                    infinity

            // Where lapses explain all, the rule's settings have no slope to follow.
            Unknown(range.Least, range.Most, scale, (if range.Naming = lapse.Naming then 0.1 else 0.5))

        Surface(
            (if candidate.IsDeaf then study.WithoutHearing() else study),
            ranges |> List.map unknown |> Array.ofList,
            (fun values -> Setting.applyAll (ranges |> List.mapi (fun index range -> range.Set values[index])) held),
            seed
        )

    let private declarationMistakes (candidate: Candidate) : string list =
        let read =
            PersonModel.Lapse :: List.ofArray candidate.Rule.Settings |> List.map _.Column

        let given =
            (candidate.Fixed |> List.map _.Naming) @ (candidate.Ranges |> List.map _.Naming)

        let builtIn = modelParameters @ furtherParameters |> List.map _.Naming.Column

        [ yield! candidate.Rule.Mistakes()
          for naming, count in List.countBy id given do
              if count > 1 then
                  $"{naming.Word} is fixed or estimated {count} times; name it once."

              // A parameter of the script's own may reach the rule in any way.
              if
                  not (List.contains naming.Column read)
                  && (naming.AgentSetting.IsSome || List.contains naming.Column builtIn)
              then
                  $"""the rule {candidate.Rule} has no setting {naming.Word}; it has {String.concat ", " (Seq.map string candidate.Rule.Settings)} and lapse."""
          for range in candidate.Ranges do
              if not (range.Least < range.Most && System.Double.IsFinite(Variation.width range)) then
                  $"it varies {range}; both ends must be finite, and the first below the second." ]

    let private modelMistakes (study: Study) (candidate: Candidate) : string list =
        let surface = surface study 0L candidate

        let at (place: float) =
            surface.ModelAt(Array.create surface.Unknowns.Length place)

        let hasDistrust =
            study.Trials
            |> Seq.collect _.Occasions
            |> Seq.exists (fun occasion -> occasion.Graph.HasNegativeWeights)

        [ for place in [ 0.0; 1.0 ] do
              yield! mistakesOf (attempt (fun () -> at place))
          if hasDistrust && not candidate.Rule.TakesNegativeWeights then
              $"some ties have negative weights, which the rule {candidate.Rule} does not take; leave it out."
          match attempt (fun () -> at 0.5) with
          | Ok model when
              not (isNull model.Dynamics.Code)
              && ParticleFilter.ReadsOthersStates(surface.Study, model)
              ->
              "its rule reads the neighbours' states, which nobody observed; a fitted rule may read only their stances and weights."
          | _ -> () ]

    let mistakes (study: Study) (candidates: Candidate list) : string list =
        [ if candidates.IsEmpty then
              "`fitTo` has no candidate; list at least one, such as `candidate \"paper\" driftDiffusion`."
          for name, count in List.countBy id (OverallRate :: AsLastTime :: "" :: List.map string candidates) do
              if count > 1 then
                  $"the name \"{name}\" is empty or taken; give each candidate its own."
          for candidate in candidates do
              let declared = declarationMistakes candidate

              for mistake in
                  (if declared.IsEmpty then
                       modelMistakes study candidate
                   else
                       declared) do
                  $"the candidate \"{candidate}\": {mistake}" ]
