/// Checks fits in-sample, by playing each trial again with people who follow the rule that was fitted to all trials.
module internal Ddm.SimulatedTrials

open Ddm.Core
open Ddm.Core.Fitting
open Ddm.Figures

[<Literal>]
let private StepsFile = "simulated.csv"

[<Literal>]
let private TrialsFile = "trials.csv"

[<Literal>]
let private CriticalFile = "critical_share.csv"

/// A longer trial is shown at about this many steps.
[<Literal>]
let private MostSteps = 48

/// With the panels on scores and tipping, they fill two figures.
[<Literal>]
let private MostPanels = 22

/// One trial's share at the favoured stance over time.
[<NoEquality; NoComparison>]
type private PlayedTrial =
    {
        Trial: Trial
        Steps: int[]
        Observed: float[]
        /// For each step, over the runs.
        Simulated: Interval[]
        /// For each run, the share at the end.
        Finals: float[]
    }

/// The committed share at which trials tip: the least share, plus the area above the line of their chance of tipping.
/// If trials tip from some share on and never below, it lies midway between the two sides.
let criticalShare (trials: (float * bool)[]) : float =
    let chances =
        [| for share, same in Array.groupBy fst trials |> Array.sortBy fst ->
               share, same |> Array.averageBy (fun (_, tipped) -> if tipped then 1.0 else 0.0) |]

    chances
    |> Array.pairwise
    |> Array.fold
        (fun sum ((low, atLow), (high, atHigh)) -> sum + (high - low) * (1.0 - (atLow + atHigh) / 2.0))
        (fst chances[0])

let private playAll (plan: Plan) (threads: int) (study: Study, model: Population) : PlayedTrial[] =
    let trials = study.Trials |> Array.filter (fun trial -> trial.CommittedShare < 1.0)

    let play (index: int) =
        let trial, random = trials[index], Rng()

        let first, last =
            trial.Occasions[0].Step, trial.Occasions[trial.Occasions.Count - 1].Step

        let steps =
            Array.init (MostSteps + 1) (fun part -> first + int (int64 (last - first) * int64 part / int64 MostSteps))
            |> Array.distinct

        let shares (stances: sbyte[]) =
            TrialSimulation.Shares(study, trial, stances, steps)

        let runs =
            Array.init plan.Runs (fun run ->
                let draws = random.Start(plan.Seed ^^^ (int64 index <<< 32), run, Purpose.Dynamics)
                shares (TrialSimulation(study, trial, model, draws).Play()))

        { Trial = trial
          Steps = steps
          Observed = shares trial.Stances
          Simulated = runs |> Array.transpose |> Array.map Interval.ofDraws
          Finals = Array.map Array.last runs }

    Estimator.Shared(trials.Length, threads, play)

let private flag (holds: bool) : string = if holds then "1" else "0"

let private chanceOf (tips: float -> bool) (play: PlayedTrial) : float =
    play.Finals |> Array.averageBy (fun share -> if tips share then 1.0 else 0.0)

let private tables (tips: float -> bool) (played: (Fit * PlayedTrial[]) list) : Artifact list =
    let rows (rowsOf: PlayedTrial -> string list list) =
        [ for fit, plays in played do
              for play in plays do
                  for row in rowsOf play -> fit.Name :: play.Trial.Name :: row ]

    [ rows (fun play ->
          [ for index, step in Array.indexed play.Steps ->
                let isSeen = step <= play.Trial.LastObserved

                Numbers.whole step
                :: Numbers.measured (if isSeen then play.Observed[index] else nan)
                :: Interval.fields play.Simulated[index] ])
      |> Table.named StepsFile ([ "model"; "trial"; "step"; "observed" ] @ Interval.columns "simulated")
      rows (fun play ->
          let final = Array.last play.Observed

          [ List.map Numbers.measured [ play.Trial.CommittedShare; final ]
            @ Interval.fields (Array.last play.Simulated)
            @ [ flag (tips final); Numbers.measured (chanceOf tips play) ] ])
      |> Table.named
          TrialsFile
          ([ "model"; "trial"; "committed"; "observed" ]
           @ Interval.columns "simulated"
           @ [ "tipped"; "chance_of_tipping" ]) ]

let private stepPanels (study: Study) (shown: (Fit * PlayedTrial[]) list) : Draft list =
    let stance = if study.Favoured > 0 then "+1" else "−1"

    [ for index, play in snd shown.Head |> Array.indexed |> Array.truncate MostPanels do
          let steps = Array.map float play.Steps

          let seen = play.Steps |> Array.filter ((>=) play.Trial.LastObserved) |> Array.length

          let curves =
              [ for place, (fit, plays) in List.indexed shown do
                    Interval.curve fit.Name (Ink.Nth place) Stroke.Line (Array.zip steps plays[index].Simulated)
                Charts.curve "observed" Ink.Neutral Stroke.Points steps[.. seen - 1] play.Observed[.. seen - 1] ]

          let committed = play.Trial.CommittedShare

          Output.panel
              StepsFile
              (Charts.titled
                  [ $"trial {play.Trial.Name}"
                    if committed > 0.0 then
                        $"{round (100.0 * committed)}%% committed" ])
              (Chart.Curves(Charts.time, Charts.shareScale $"share of people at {stance}", curves, [])) ]

let private tippingPanel (tips: float -> bool) (shown: (Fit * PlayedTrial[]) list) : Draft =
    let curve (name: string) (ink: Ink) (stroke: Stroke) (chance: PlayedTrial -> float) (plays: PlayedTrial[]) =
        let byShare = plays |> Array.groupBy _.Trial.CommittedShare |> Array.sortBy fst
        Charts.curve name ink stroke (Array.map fst byShare) (byShare |> Array.map (snd >> Array.averageBy chance))

    let observed (play: PlayedTrial) =
        if tips (Array.last play.Observed) then 1.0 else 0.0

    let curves =
        [ for place, (fit, plays) in List.indexed shown do
              curve fit.Name (Ink.Nth place) Stroke.Line (chanceOf tips) plays
          curve "observed" Ink.Neutral Stroke.Points observed (snd shown.Head) ]

    Output.panel
        TrialsFile
        "tipping, in-sample"
        (Chart.Curves(Charts.scale "committed share", Charts.shareScale "share of trials that tip", curves, []))

/// Run r of every trial together is one repeat of the study. Its count of tipped trials and its critical share are compared with the real ones.
let private tipping (tips: float -> bool) (runs: int) (played: (Fit * PlayedTrial[]) list) : Product =
    let summary (plays: PlayedTrial[]) (final: PlayedTrial -> float) =
        let outcomes =
            plays |> Array.map (fun play -> play.Trial.CommittedShare, tips (final play))

        float (outcomes |> Array.filter snd |> Array.length), criticalShare outcomes

    let count, critical = summary (snd played.Head) (_.Observed >> Array.last)

    let compared =
        [ for fit, plays in played do
              let counts, shares =
                  Array.init runs (fun run -> summary plays (fun play -> play.Finals[run]))
                  |> Array.unzip

              let tipped = Interval.ofDraws counts
              fit, Interval(round tipped.Value, floor tipped.Low, ceil tipped.High), Interval.ofDraws shares ]

    // Both are sums of the same few shares, so they may differ by rounding alone.
    let agrees (shares: Interval) =
        shares.Low - 1e-9 <= critical && critical <= shares.High + 1e-9

    { Output.nothing with
        Files =
            [ Table.named
                  CriticalFile
                  ([ "model"; "observed_tipped" ]
                   @ Interval.columns "tipped"
                   @ [ "observed_critical_share" ]
                   @ Interval.columns "critical_share"
                   @ [ "agrees" ])
                  [ for fit, counts, shares in compared ->
                        [ fit.Name; Numbers.measured count ]
                        @ Interval.fields counts
                        @ [ Numbers.measured critical ]
                        @ Interval.fields shares
                        @ [ flag (agrees shares) ] ] ]
        Findings =
            [ $"People tipped in {count} of {(snd played.Head).Length} trials, at a committed share of {Numbers.brief critical}."
              for fit, counts, shares in compared do
                  $"""Simulated in-sample by "{fit}", {counts} trials tip, at a share of {shares}: {if agrees shares then "as people did" else "unlike people"}.""" ] }

/// The panels show the script's first candidate, and the best of the others.
let products (plan: Plan) (threads: int) (study: Study) (tippedAt: float) (fits: Fit list) : Product list =
    let played =
        [ for fit in fits do
              for model in Option.toList fit.Model -> fit, playAll plan threads model ]

    let tips (share: float) = share >= tippedAt
    let others = played.Tail |> List.sortBy (fun (fit, _) -> fit.LogLoss.Value)
    let shown = played.Head :: List.truncate 1 others
    let plays = snd played.Head

    [ if (plays |> Array.distinctBy _.Trial.CommittedShare).Length > 1 then
          { tipping tips plan.Runs played with
              Panels = [ tippingPanel tips shown ] }
      { Output.nothing with
          Files = tables tips played
          Panels = stepPanels study shown
          Notes =
              [ if plays.Length > MostPanels then
                    Ddm.Core.Note $"Only the first {MostPanels} trials have panels; {StepsFile} has them all." ] } ]
