namespace Ddm

open System
open Ddm.Core

/// What a table of a result is made from, as the script gives it now.
[<NoEquality; NoComparison>]
type internal TableSource =
    {
        File: string
        Output: Output<Conclusion>
        Product: Product<Conclusion>
        /// Those of the summary.
        Metrics: Metric list
        /// What each column of the summary holds. Empty for any other table.
        Statistics: Map<string, Metric * Summary.Statistic>
        /// Whether several lines of the script write to it. Up to 0.2, it had the first one's rows alone.
        IsShared: bool
    }

module internal TableSource =
    let create
        (work: Checked)
        (output: Output<Conclusion>)
        (product: Product<Conclusion>)
        (file: string)
        : TableSource =
        { File = file
          Output = output
          Product = product
          Metrics = work.Plan.Metrics
          Statistics =
            Map
                [ for _, metric, statistic in
                      (if file = Summary.File then
                           Summary.statistics work.Plan
                       else
                           []) -> Summary.columnOf metric statistic, (metric, statistic) ]
          IsShared = (work.Experiment.Sharers |> List.filter (fun (table, _, _) -> table = file)).Length > 1 }

/// One value of a stored table that comes out differently now, or one row that only one of the two tables has.
[<NoEquality; NoComparison>]
type internal Discrepancy =
    {
        Source: TableSource
        Column: string
        /// The stored row's field under a column.
        Stored: string -> string
        Now: string
        /// The cells whose runs it is made from.
        Cells: Cell seq
    }

    /// In place of a column, for a row that is gone.
    static member LostRows: string = "rows that are gone"

    static member NewRows: string = "new rows"

    member this.File: string = this.Source.File

    member this.Kind: OutputKind = this.Source.Output.Kind

    member this.Statistic: (Metric * Summary.Statistic) option =
        this.Source.Statistics.TryFind this.Column

/// A wrong result of an earlier release that has been put right.
[<NoEquality; NoComparison>]
type internal Correction =
    {
        /// Manifests list the corrections that they were made with.
        Name: string
        Reason: string
        Explains: Discrepancy -> bool
    }

/// Each is as narrow as it can be, since whatever it covers, `verify` can no longer check. docs/reference/upgrading.md lists them.
module internal Corrections =
    [<Literal>]
    let Precision = "precision"

    [<Literal>]
    let Labels = "labels"

    let private labels: string list =
        PlusWins :: MinusWins :: behaviourMetrics |> List.map _.Column

    let private isLabel (metric: Metric) : bool = List.contains metric.Column labels

    let private followsLabels (place: Discrepancy) : bool =
        match place.Kind, place.Statistic with
        | OutputKind.Examples, _ -> true
        | OutputKind.Crossings metric, _
        | OutputKind.Sensitivity metric, _
        | _, Some(metric, _) -> isLabel metric
        | _ ->
            place.File = Summary.RunsFile
            && List.contains place.Column ("behaviour" :: labels)

    let private isEnd (name: string) : bool = name = "low" || name = "high"

    let private followsIntervals (place: Discrepancy) : bool =
        match place.Kind, place.Statistic with
        | OutputKind.Crossings metric, _
        | _, Some(metric, (Summary.Low | Summary.High)) -> not metric.IsChance
        | kind, _ -> kind.IsSeries && isEnd place.Column

    /// An infinite value left the stored mean infinite or empty, although some runs were counted.
    let private followsInfinity (place: Discrepancy) : bool =
        match place.Statistic with
        | Some(metric, _) ->
            let stored = Summary.columnOf metric >> place.Stored

            (stored Summary.Mean).EndsWith("Inf", StringComparison.Ordinal)
            || stored Summary.Mean = ""
               && not (List.contains (stored Summary.Missing) [ ""; place.Stored "runs" ])
        | None -> place.File = Summary.RunsFile && place.Stored place.Column = "'-Inf"

    let private isShareOutOfRange (place: Discrepancy) : bool =
        place.Kind.IsSensitivity
        && List.contains place.Column Sensitivity.shareColumns
        && Numbers.tryParse (place.Stored place.Column)
           |> Option.exists (fun share -> share < 0.0 || share > 1.0)

    let private filesOf (place: Discrepancy) : NetworkFile seq =
        place.Cells
        |> Seq.collect _.Network.WithParts
        |> Seq.choose (fun network -> Option.ofObj network.File)

    /// Whatever is now read otherwise in a table of observations has a note.
    let private followsObservations (place: Discrepancy) : bool =
        let readings =
            [ NoteKind.ThousandsMark; NoteKind.RowNumberColumn; NoteKind.PollSize ]

        place.Kind.IsCalibration
        && (place.Source.Product.Notes
            |> List.exists (fun note -> List.contains note.Kind readings)
            || place.Column = "pinned_down" && place.Stored place.Column = "1")

    /// Another way to judge can leave a claim open or settle it. Only other values can turn it round.
    let private followsJudging (place: Discrepancy) : bool =
        let hasOtherValues (metric: Metric) = metric.MayBeMissing || isLabel metric

        place.Kind.IsClaims
        && (place.Column = "measured"
            || place.Column = "verdict"
               && (List.contains (string Verdict.Inconclusive) [ place.Stored "verdict"; place.Now ]
                   || List.exists hasOtherValues place.Source.Output.Metrics))

    let private followsFixedValue (place: Discrepancy) : bool =
        let isFixed (metric: Metric) = Seq.exists metric.IsFixed place.Cells

        match place.Kind, place.Statistic with
        | _, Some(metric, statistic) -> (statistic.IsLow || statistic.IsHigh) && isFixed metric
        | OutputKind.Series, _ -> isEnd place.Column && place.Stored "step" = "0" && place.Stored "sd" = "0"
        | OutputKind.Claims, _ ->
            List.contains place.Column [ "measured"; "verdict" ]
            && List.exists isFixed place.Source.Output.Metrics
        | _ -> isEnd place.Column && List.exists isFixed place.Source.Metrics

    let private followsPairs (place: Discrepancy) : bool =
        place.Source.Product.Values
        |> List.exists (function
            | Conclusion.Best best -> best.IsFromPairs
            | _ -> false)
        && (List.contains (place.Stored "choice") [ ""; "best" ]
            || List.contains place.Column (Interval.columns "best_less"))

    let private misfits (isSo: Misfit -> bool) (place: Discrepancy) : bool =
        place.Source.Product.Values
        |> List.exists (function
            | Conclusion.Fitted(_, misfit) -> isSo misfit
            | _ -> false)

    let ofFirstRelease: Correction list =
        [ { Name = "future campaigns"
            Reason = "a campaign that started later moved the sources of an earlier one"
            Explains = _.Cells >> Seq.exists _.WasMisplaced }
          { Name = "distributions"
            Reason = "NegativeBinomial, a fractional Chi and an infinite StudentT were drawn wrongly"
            Explains = _.Cells >> Seq.exists _.WasMisdrawn }
          { Name = "network files"
            Reason = "its network's file, or its table of attributes, was misread"
            Explains = filesOf >> Seq.exists _.WasMisread }
          { Name = "attribute types"
            Reason = "nodes.graphml gave every attribute as text"
            Explains =
              fun place ->
                  place.File.EndsWith(".graphml", StringComparison.Ordinal)
                  && filesOf place |> Seq.exists (_.AttributeNames >> Seq.contains place.Column) }
          { Name = "calibration"
            Reason =
              "it misread some tables of counts, left out a poll's sampling error, and called poor fits pinned down"
            Explains = followsObservations }
          { Name = Labels
            Reason =
              "a run's behaviour and winner counted forced sources and unreachable agents, and hung on the horizon"
            Explains = followsLabels }
          { Name = "infinite values"
            Reason = "they spoiled a metric's mean, and are now counted as missing"
            Explains = followsInfinity }
          { Name = "intervals"
            Reason = "the interval of a skewed mean held the truth far less often than 95 times in 100"
            Explains = followsIntervals }
          { Name = "shares of variance"
            Reason = "those of `sensitivity` and their intervals could lie outside 0 to 1"
            Explains = isShareOutOfRange }
          { Name = "claims"
            Reason = "verdicts now pair runs, allow for the number of cells, and count runs without a value"
            Explains = followsJudging }
          { Name = Precision
            Reason = "it could stop too early, so the script would now take other numbers of runs than the stored ones"
            // The check takes the stored numbers of runs.
            Explains = fun _ -> false } ]

    let ofSecondRelease: Correction list =
        [ { Name = "readings of files"
            Reason = "the directions, weights, times, sheet or table of attributes of its network's file were misread"
            Explains = filesOf >> Seq.exists (fun file -> file.Misreadings <> Misreadings.None) }
          { Name = "cuts in contacts"
            Reason = "`cutBetween` on a contact list drew only from the ties of its own step's window"
            Explains = _.Cells >> Seq.exists _.WasCutInOneWindow }
          { Name = "ties added again"
            Reason = "a tie that was cut and added again got its old weight back, in place of 1"
            Explains = _.Cells >> Seq.exists _.KeptCutWeight }
          { Name = "idle changes"
            Reason = "a `change` to the value that its agents had moved the run to other noise"
            Explains = _.Cells >> Seq.exists _.HadRedundantChanges }
          { Name = "repeated outputs"
            Reason = "a second `series`, `trace`, `trajectory` or `follow` lost its rows"
            Explains = fun place -> place.Source.IsShared && place.Column = Discrepancy.NewRows }
          { Name = "fixed values"
            Reason = "a value that cannot vary, such as a share at step 0, had an interval"
            Explains = followsFixedValue }
          { Name = "best pairs"
            Reason = "the search for the best agents missed a better set, whose members work in pairs"
            Explains = followsPairs }
          { Name = "trials of fits"
            Reason = "a fit passed over a column of groups or times, or heard contacts at other steps than theirs"
            Explains = misfits _.MisreadTables }
          { Name = "people of fits"
            Reason = "a fitted rule was told a position, or another person's id and attributes"
            Explains = misfits _.MistookPeople.Value } ]

    let wholeNumberStates: Correction =
        { Name = "whole-number states"
          Reason = "a rule's state had no confidence unless it was a float"
          Explains =
            fun place ->
                place.Column = "confidence"
                && place.Stored place.Column = ""
                && place.Cells |> Seq.exists _.Dynamics.GainedConfidence }

    let all: Correction list = ofFirstRelease @ ofSecondRelease @ [ wholeNumberStates ]

    /// Those that came after a result was made.
    let since (manifest: Manifest) : Correction list =
        all
        |> List.filter (fun correction -> not (List.contains correction.Name manifest.Corrections))
