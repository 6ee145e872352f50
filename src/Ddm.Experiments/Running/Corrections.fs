namespace Ddm

open System
open Ddm.Core

/// A part of a stored table that comes out differently now.
[<NoEquality; NoComparison>]
type internal Discrepancy =
    {
        File: string
        /// Empty where the rows themselves differ, or the file is no table.
        Column: string
        /// The stored row's field under a column.
        Stored: string -> string
        /// The keyword and arguments of the output that wrote the file.
        Output: string list
        /// The notes that the output gives now.
        Notes: string list
        /// The cells whose runs it is made from.
        Cells: Cell seq
        Metrics: Metric list
    }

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
    let private RunsFile = "runs.csv"

    let private labels: string list =
        PlusWins :: MinusWins :: behaviourMetrics |> List.map _.Column

    /// The metric and the statistic of a summary's column.
    let private statistic (place: Discrepancy) : (string * string) option =
        match place.Column.LastIndexOf '_' with
        | at when at > 0 && place.File = Summary.File -> Some(place.Column.Remove at, place.Column.Substring(at + 1))
        | _ -> None

    let private isChance (place: Discrepancy) (column: string) : bool =
        place.Metrics
        |> List.exists (fun metric -> metric.Column = column && metric.IsChance)

    let private isOf (keywords: string list) (place: Discrepancy) : bool =
        List.contains place.Output.Head keywords

    let private followsLabels (place: Discrepancy) : bool =
        statistic place
        |> Option.exists (fun (metric, _) -> List.contains metric labels)
        || place.File = RunsFile && List.contains place.Column ("behaviour" :: labels)
        || isOf [ "examples" ] place
        || isOf [ "tipping"; "fitBoundary"; "sensitivity" ] place
           && place.Output |> List.exists (fun word -> List.contains word labels)

    let private followsIntervals (place: Discrepancy) : bool =
        let isEnd (name: string) = name = "low" || name = "high"

        statistic place
        |> Option.exists (fun (metric, name) -> isEnd name && not (isChance place metric))
        || isOf [ "series"; "trace" ] place && isEnd place.Column
        || isOf [ "tipping"; "fitBoundary" ] place
           && not (List.exists (isChance place) place.Output)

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
            place.Notes |> List.exists (fun note -> note.Contains reading)

        isOf [ "calibrate" ] place
        && List.exists isNoted [ "grouping thousands"; "numbers the rows"; "each poll's size" ]
        || isOf [ "calibrate"; "recover" ] place
           && place.Column = "pinned_down"
           && place.Stored place.Column = "1"

    let all: Correction list =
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
                  && filesOf place |> Seq.exists (fun file -> file.AttributeNames.Count > 0) }
          { Name = "calibration"
            Reason =
              "it misread some tables of counts, left out a poll's sampling error, and called poor fits pinned down"
            Explains = followsObservations }
          { Name = "labels"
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
            Explains = fun place -> isOf [ "expect" ] place && List.contains place.Column [ "measured"; "verdict" ] }
          { Name = Precision
            Reason = "it could stop too early, so the script would now take other numbers of runs than the stored ones"
            // The check takes the stored numbers of runs.
            Explains = fun _ -> false } ]

    /// Those that came after a result was made.
    let since (manifest: Manifest) : Correction list =
        all
        |> List.filter (fun correction -> not (List.contains correction.Name manifest.Corrections))
