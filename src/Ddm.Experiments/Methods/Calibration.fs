/// Estimates parameters from the shares of each stance over time.
module internal Ddm.Calibration

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.IO
open Ddm.Core
open Ddm.Core.Fitting

/// Draws from the prior for each of the experiment's runs. Each draw is run once.
[<Literal>]
let private DrawsPerRun = 16

/// A longer series is averaged over about this many stretches.
[<Literal>]
let private MostStretches = 24

/// With fewer kept draws, the ends of an interval rest on one or two of them.
[<Literal>]
let private FewKept = 100

/// Where the observations come from.
[<NoEquality; NoComparison>]
type private Source =
    {
        Keyword: string
        /// For tables and titles.
        Name: string
        /// The values that simulated them.
        Truth: Setting list
        /// The stances and steps that are observed, with notes on reading them.
        Layout: Plan -> Planned -> Observation[] * Note list
        /// Fills in the shares, which may take a run.
        Observe: Plan -> Planned -> Observation[] -> Observation[]
    }

/// Half of the cuts are even. The others crowd at the start, where cascades happen.
let stretches (observed: Observation[]) : Observation[][] =
    let cut (series: Observation[]) =
        let count, half = float series.Length, float (MostStretches / 2)

        if series.Length <= MostStretches then
            Array.chunkBySize 1 series
        else
            [| for part in 0.0 .. half do
                   int (round (count * part / half))
                   int (round (count ** (part / half))) |]
            |> Array.distinct
            |> Array.sort
            |> Array.pairwise
            |> Array.map (fun (first, next) -> series[first .. next - 1])

    observed |> Array.groupBy _.Stance |> Array.collect (snd >> cut)

/// What each observation would have been in a run. A poll finds the run's shares only up to its sampling error.
let sharesIn (observed: Observation[]) (seed: int64) (run: Run) : float[] =
    // Streams from 0 up draw the prior, and −1 is the bootstrap's.
    let random = lazy (Design.random seed (-2 - run.Index))
    let polls = Dictionary<int * int, float[]>()

    [| for each in observed ->
           match each.Respondents with
           | 0 -> run.ShareAt(each.Step, each.Stance)
           | size ->
               if not (polls.ContainsKey((each.Step, size))) then
                   let further =
                       [| for stance in 3 .. run.Scenario.Narratives.Count -> run.ShareAt(each.Step, stance) |]

                   polls[(each.Step, size)] <-
                       Poll.Shares(random.Value, size, run.MinusAt each.Step, run.PlusAt each.Step, further)

               polls[(each.Step, size)][if each.Stance > 1 then each.Stance else each.Stance + 1] |]

let private probe (seed: int64) (observed: Observation[]) : Probe =
    let parts = stretches observed
    let inOrder = Array.concat parts

    let layout =
        observed
        |> Seq.map (fun each ->
            $"{each.Stance} {each.Step}"
            + (if each.Respondents > 0 then
                   $" of {each.Respondents}"
               else
                   ""))
        |> String.concat ","

    let measure =
        Measure(fun run values ->
            let shares = sharesIn inOrder seed run
            let mutable first = 0

            for index in 0 .. parts.Length - 1 do
                values[index] <- Array.average (Array.sub shares first parts[index].Length)
                first <- first + parts[index].Length)

    Probe($"shares in {parts.Length} stretches of {Fingerprint().Add layout}", parts.Length, measure, KeepsRuns = true)

/// Draw i is run i + 1, which leaves run 0 to simulate observations.
let private jobs (source: Source) (variations: Variation list) (plan: Plan) (cell: Planned) : Job[] =
    let observed, _ = source.Layout plan cell
    let shares, last = probe plan.Seed observed, observed |> Seq.map _.Step |> Seq.max

    Array.init (cell.Runs * DrawsPerRun) (fun draw ->
        let varied =
            Variation.cellAt variations cell (Design.point variations plan.Seed draw)

        if varied.Steps < last then
            refuse
                $"{source.Name} reaches step {last}, past the scenario's {varied.Steps} steps; raise `steps`, or count the times from 0."

        Job(varied, shares, plan.Seed, 1, plan.Engine, draw + 1))

let private sharesOf (plan: Plan) (observed: Observation[]) (run: Run) (index: int) (cell: Cell) : float[] =
    run.Perform(cell, plan.Seed, index, plan.Engine, Detail.History, false)
    |> sharesIn observed plan.Seed

let private fit
    (source: Source)
    (variations: Variation list)
    (plan: Plan)
    (cell: Planned)
    (ensembles: Ensemble[])
    : Calibrated =
    let layout, notes = source.Layout plan cell
    let observed = source.Observe plan cell layout
    let target = stretches observed |> Array.map (Array.averageBy _.Share)

    let features =
        ensembles
        |> Array.map (fun ensemble -> Array.init target.Length (fun column -> ensemble.Value(0, column)))

    let drawn = Array.init ensembles.Length (Design.point variations plan.Seed)

    let kept =
        Abc.posterior drawn features target
        |> Array.map (Array.map2 Variation.nearest (Array.ofList variations))

    let gap, isTooWide = Abc.gap features target
    let run = Run()

    let posterior (index: int) (variation: Variation) =
        let truth =
            source.Truth
            |> List.tryFindBack (fun setting -> setting.Naming.Column = variation.Naming.Column)

        let draws = kept |> Array.map (fun values -> values[index])

        Posterior(
            Design.pointOf cell,
            variation,
            draws,
            truth |> Option.map _.Number |> Option.defaultValue nan,
            not isTooWide
        )

    let posteriors = List.mapi posterior variations

    let warnings =
        [ if isTooWide then
              Note.Of
                  $"No simulation comes near {source.Name}: the nearest misses its shares by {Numbers.brief gap}. \
                    The scenario or the ranges do not suit the data, so do not rely on the estimates."
          yield! Variation.ignored plan variations
          yield! List.choose Posterior.warning posteriors |> List.map Note
          if kept.Length < FewKept then
              Note.Of $"Only {kept.Length} draws were kept, so the intervals are rough; take more runs." ]

    { Cell = cell
      Observed = observed
      // The kept runs were chosen for lying near the data, so they would flatter the fit.
      Predicted =
        kept
        |> Array.mapi (fun index values ->
            sharesOf plan observed run (ensembles.Length + 1 + index) (Variation.cellAt variations cell values))
        |> Array.transpose
        |> Array.map Interval.ofDraws
      Posteriors = posteriors
      Notes = notes @ List.map (Design.noteAbout cell.Label) warnings }

let private output (source: Source) (variations: Variation list) (stem: string) : Output<Posterior> =
    let data = Charts.titled [ source.Name; Setting.describe source.Truth ]

    Output.create OutputKind.Calibration (source.Keyword :: data :: List.map string variations) (fun plan ->
        refuseAny
            [ yield! mistakesOf (attempt (fun () -> Variation.check source.Keyword plan variations))
              if
                  variations
                  |> List.exists (fun each -> each.Naming = Parameters.Narratives.Naming)
              then
                  $"`{source.Keyword}` cannot vary the number of narratives, which its data decide; set it."
              for cell in plan.Cells do
                  yield! mistakesOf (attempt (fun () -> source.Layout plan cell)) ]

        Design.prepare source.Keyword DrawsPerRun plan (jobs source variations plan) (fun found ->
            [ for cell, ensembles in found -> fit source variations plan cell ensembles ]
            |> Calibrated.product stem source.Name source.Truth plan))

let ofFile (path: string) (variations: Variation list) (stem: string) : Output<Posterior> =
    let known = ConcurrentDictionary<string * int option, Observation[] * Note list>()

    // Counts are out of the network's size only if all cells and draws agree on it.
    let agents (plan: Plan) =
        match plan.Cells |> Array.distinctBy _.Cell.Agents with
        | [| only |] when
            variations
            |> List.forall (fun each -> each.Naming.Column <> Agents.Naming.Column)
            ->
            Some only.Cell.Agents
        | _ -> None

    output
        { Keyword = "calibrate"
          Name = Path.GetFileName path
          Truth = []
          Layout =
            fun plan cell ->
                let narratives = cell.Cell.Narratives
                known.GetOrAdd((string narratives, agents plan), Func<_, _>(snd >> Observations.read narratives path))
          Observe = fun _ _ observed -> observed }
        variations
        stem

/// The observations are the shares at each narrative at every step of run 0, with the true values.
let simulated (truth: Setting list) (variations: Variation list) (stem: string) : Output<Posterior> =
    let layout (_: Plan) (cell: Planned) =
        let simulated = Plan.varied truth cell

        for variation in variations do
            if
                truth
                |> List.forall (fun setting -> setting.Naming.Column <> variation.Naming.Column)
            then
                refuse $"`recover` has no true value of {variation.Naming.Word}; add one to its first list, with `=>`."

        [| for stance in simulated.Narratives.Stances do
               for step in 0 .. simulated.Steps ->
                   { Stance = stance
                     Step = step
                     Share = nan
                     Respondents = 0 } |],
        []

    let observe (plan: Plan) (cell: Planned) (observed: Observation[]) =
        sharesOf plan observed (Run()) 0 (Plan.varied truth cell)
        |> Array.map2 (fun (each: Observation) share -> { each with Share = share }) observed

    output
        { Keyword = "recover"
          Name = "simulated data"
          Truth = truth
          Layout = layout
          Observe = observe }
        variations
        stem
