namespace Ddm

open Ddm.Core
open Ddm.Core.Fitting

/// A rule to fit, with the settings that are held and those that are estimated.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Candidate =
    internal
        {
            Name: string
            Rule: Dynamics
            Fixed: Setting list
            Ranges: Variation list
            /// Each of these settings is estimated for each value of its column.
            Separate: (Naming * string) list
            IsDeaf: bool
        }

    /// Its name in tables.
    override this.ToString() : string = this.Name

/// One number to estimate: a setting, for all people or for those with one value in a column.
[<NoEquality; NoComparison>]
type internal Sought =
    { Range: Variation
      Among: Level option }

module internal Sought =
    let whose (sought: Sought) : string =
        match sought.Among with
        | Some level -> $" where {level.Column} is {level.Value}"
        | None -> ""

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

    let private kinds (study: Study) (candidate: Candidate) : Kinds =
        Kinds.among study (candidate.Separate |> List.map snd |> List.distinct)

    let sought (study: Study) (candidate: Candidate) : Sought list =
        let levels =
            (kinds study candidate).All |> List.concat |> List.distinct |> List.sort

        [ for range in ranges study candidate do
              match candidate.Separate |> List.tryFind (fun (naming, _) -> naming = range.Naming) with
              | None -> { Range = range; Among = None }
              | Some(_, column) ->
                  for level in levels do
                      if level.Column = column then
                          { Range = range; Among = Some level } ]

    let surface (study: Study) (seed: int64) (candidate: Candidate) : Surface =
        let heard = if candidate.IsDeaf then study.WithoutHearing() else study
        let sought, kinds = sought study candidate, kinds heard candidate
        let held = Setting.applyAll candidate.Fixed (Scenario().WithDynamics candidate.Rule)

        let model (values: float[]) (kind: Level list) =
            let own =
                [ for index, each in List.indexed sought do
                      if each.Among |> Option.forall (fun level -> List.contains level kind) then
                          each.Range.Set values[index] ]

            PersonModel(Setting.applyAll own held, heard)

        let unknown (range: Variation) =
            let scale =
                if range.Parameter.AgentSetting |> Option.exists isUnlimited then
                    study.EvidenceScale
                else
                    infinity

            // Where lapses explain all, the rule's settings have no slope to follow.
            Unknown(range.Least, range.Most, scale, (if range.Naming = lapse.Naming then 0.1 else 0.5))

        Surface(
            heard,
            [| for each in sought -> unknown each.Range |],
            (fun values -> Population([| for kind in kinds.All -> model values kind |], kinds.Of)),
            seed
        )

    /// All that determines its likelihood, this build of the library included. None if a user's code cannot be read.
    let key (surface: Surface) (seed: int64) (candidate: Candidate) : string option =
        let code = Fingerprint().AddClosure candidate.Rule

        let isUnread =
            not (isNull candidate.Rule.Code)
            && not (candidate.Rule.SharesRuleWith TrendFollowing.Dynamics)
            && not (Fingerprint.HasCode(string code))

        // A parameter of the script's own may reach the rule in any way.
        let add (naming: Naming) (text: string) (apply: obj) =
            if naming.AgentSetting.IsNone then
                code.AddClosure apply |> ignore

            code.Add $"{naming.Column} {text}" |> ignore

        for setting in candidate.Fixed do
            add setting.Naming setting.Text setting.Apply

        for each in sought surface.Study candidate do
            add each.Range.Naming $"{each.Range}{Sought.whose each}" each.Range.Set

        let builds =
            $"{typeof<Surface>.Module.ModuleVersionId} {typeof<Sought>.Module.ModuleVersionId}"

        if isUnread then
            None
        else
            Some $"{builds} {seed} {surface.Study.AddTo code}"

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

    let private separationMistakes (study: Study) (candidate: Candidate) : string list =
        let estimated = ranges study candidate |> List.map _.Naming

        [ for naming, count in List.countBy fst candidate.Separate do
              if count > 1 then
                  $"{naming.Word} is in `separatelyBy` {count} times; name it once."
              elif not (List.contains naming estimated) then
                  $"{naming.Word} is in `separatelyBy`, but is not estimated; give it a range with `estimating`."
          for column in candidate.Separate |> List.map snd |> List.distinct do
              yield! Kinds.mistakes study column ]

    let private modelMistakes (study: Study) (candidate: Candidate) : string list =
        let surface = surface study 0L candidate

        let at (place: float) =
            surface.PopulationAt(Array.create surface.Unknowns.Length place).Models[0]

        let graphs =
            study.Trials |> Seq.collect _.Occasions |> Seq.map _.Graph |> Seq.distinct

        [ for place in [ 0.0; 1.0 ] do
              yield! mistakesOf (attempt (fun () -> at place))
          if
              not candidate.Rule.TakesNegativeWeights
              && Seq.exists (fun (graph: Graph) -> graph.HasNegativeWeights) graphs
          then
              $"some ties have negative weights, which the rule {candidate.Rule} does not take; leave it out."
          if
              candidate.Rule.WeighsChances
              && graphs |> Seq.exists (fun graph -> graph.Heaviest > 1.0)
          then
              $"some ties weigh more than 1, and the rule {candidate.Rule} reads weights as chances; scale them down, or leave it out."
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
              // Each check trusts those before it.
              let checks =
                  seq {
                      declarationMistakes candidate
                      separationMistakes study candidate
                      modelMistakes study candidate
                  }

              for mistake in checks |> Seq.tryFind (List.isEmpty >> not) |> Option.defaultValue [] do
                  $"the candidate \"{candidate}\": {mistake}" ]
