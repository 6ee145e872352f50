namespace Ddm

open System
open Ddm.Core

/// What a table of a result is made from, as the script gives it now.
[<NoEquality; NoComparison>]
type internal TableSource =
    {
        File: string
        Output: Output
        Product: Product
        /// Those of the summary.
        Metrics: Metric list
        /// Whether several lines of the script write to it.
        IsShared: bool
    }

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

/// A wrong result of an earlier release that has been put right.
[<NoEquality; NoComparison>]
type internal Correction =
    {
        /// Manifests list the corrections that they were made with.
        Name: string
        Reason: string
        Explains: Discrepancy -> bool
    }

/// Each is as narrow as it can be, since whatever it covers, `verify` can no longer check. docs/upgrading.md lists them.
module internal Corrections =
    [<Literal>]
    let Precision = "precision"

    [<Literal>]
    let Labels = "labels"

    [<Literal>]
    let private RunsFile = "runs.csv"

    let private labels: string list =
        PlusWins :: MinusWins :: behaviourMetrics |> List.map _.Column

    /// The metric and the statistic of a summary's column.
    let private statistic (place: Discrepancy) : (string * string) option =
        match place.Column.LastIndexOf '_' with
        | at when at > 0 && place.File = Summary.File -> Some(place.Column.Remove at, place.Column.Substring(at + 1))
        | _ -> None

    let private isChance (place: Discrepancy) (column: string) : bool =
        place.Source.Metrics
        |> List.exists (fun metric -> metric.Column = column && metric.IsChance)

    let private isOf (keywords: string list) (place: Discrepancy) : bool =
        List.contains place.Source.Output.Keyword keywords

    let private arguments (place: Discrepancy) : string[] =
        place.Source.Output.Description.Split ' '

    let private followsLabels (place: Discrepancy) : bool =
        statistic place
        |> Option.exists (fun (metric, _) -> List.contains metric labels)
        || place.File = RunsFile && List.contains place.Column ("behaviour" :: labels)
        || isOf [ "examples" ] place
        || isOf [ "tipping"; "fitBoundary"; "sensitivity" ] place
           && arguments place |> Array.exists (fun word -> List.contains word labels)

    let private isEnd (name: string) : bool = name = "low" || name = "high"

    let private followsIntervals (place: Discrepancy) : bool =
        statistic place
        |> Option.exists (fun (metric, name) -> isEnd name && not (isChance place metric))
        || isOf [ "series"; "trace" ] place && isEnd place.Column
        || isOf [ "tipping"; "fitBoundary" ] place
           && not (Array.exists (isChance place) (arguments place))

    /// An infinite value left the stored mean infinite or empty, although some runs were counted.
    let private followsInfinity (place: Discrepancy) : bool =
        let spoiled (metric: string, _) =
            let mean = place.Stored(metric + "_mean")

            mean.EndsWith("Inf", StringComparison.Ordinal)
            || mean = ""
               && not (List.contains (place.Stored(metric + "_missing")) [ ""; place.Stored "runs" ])

        Option.exists spoiled (statistic place)
        || place.File = RunsFile && place.Stored place.Column = "'-Inf"

    let private isShareOutOfRange (place: Discrepancy) : bool =
        isOf [ "sensitivity" ] place
        && [ "first"; "total"; "noise_share" ]
           |> List.exists (fun share -> place.Column.StartsWith(share, StringComparison.Ordinal))
        && Numbers.tryParse (place.Stored place.Column)
           |> Option.exists (fun share -> share < 0.0 || share > 1.0)

    let private filesOf (place: Discrepancy) : NetworkFile seq =
        place.Cells
        |> Seq.collect _.Network.WithParts
        |> Seq.choose (fun network -> Option.ofObj network.File)

    /// Whatever is now read otherwise in a table of observations has a note.
    let private followsObservations (place: Discrepancy) : bool =
        let isNoted (reading: string) =
            place.Source.Product.Notes |> List.exists (fun note -> note.Contains reading)

        isOf [ "calibrate" ] place
        && List.exists isNoted [ "grouping thousands"; "numbers the rows"; "each poll's size" ]
        || isOf [ "calibrate"; "recover" ] place
           && place.Column = "pinned_down"
           && place.Stored place.Column = "1"

    /// Another way to judge can leave a claim open or settle it. Only other values can turn it round.
    let private followsJudging (place: Discrepancy) : bool =
        let hasOtherValues (metric: Metric) =
            metric.MayBeMissing || List.contains metric.Column labels

        isOf [ "expect" ] place
        && (place.Column = "measured"
            || place.Column = "verdict"
               && (List.contains Verdicts.Inconclusive [ place.Stored "verdict"; place.Now ]
                   || List.exists hasOtherValues place.Source.Output.Metrics))

    let private followsFixedValue (place: Discrepancy) : bool =
        let isFixed (metrics: Metric list) (column: string option) =
            metrics
            |> List.exists (fun metric ->
                Option.forall ((=) metric.Column) column
                && Seq.exists metric.IsFixed place.Cells)

        match statistic place with
        | Some(metric, name) -> isEnd name && isFixed place.Source.Metrics (Some metric)
        | None when isOf [ "series"; "trace" ] place ->
            isEnd place.Column && place.Stored "step" = "0" && place.Stored "sd" = "0"
        | None when isOf [ "expect" ] place ->
            List.contains place.Column [ "measured"; "verdict" ]
            && isFixed place.Source.Output.Metrics None
        | None -> isEnd place.Column && isFixed place.Source.Metrics None

    let private gives (isSo: 'T -> bool) (place: Discrepancy) : bool =
        place.Source.Product.Values
        |> List.exists (function
            | :? 'T as value -> isSo value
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
            Explains =
              fun place ->
                  gives (fun (best: BestAgents) -> best.IsFromPairs) place
                  && (place.Stored "choice"
                      |> fun choice ->
                          choice = ""
                          || choice = "best"
                          || place.Column.StartsWith("best_less", StringComparison.Ordinal)) }
          { Name = "trials of fits"
            Reason = "a fit passed over a column of groups or times, or heard contacts at other steps than theirs"
            Explains = gives (fun (misfit: Misfit) -> misfit.MisreadTables) }
          { Name = "people of fits"
            Reason = "a fitted rule was told a position, or another person's id and attributes"
            Explains = gives (fun (misfit: Misfit) -> misfit.MistookPeople.Value) } ]

    let all: Correction list = ofFirstRelease @ ofSecondRelease

    /// Those that came after a result was made.
    let since (manifest: Manifest) : Correction list =
        all
        |> List.filter (fun correction -> not (List.contains correction.Name manifest.Corrections))
