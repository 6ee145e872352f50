/// Judges claims by where their 95% intervals lie.
module internal Ddm.Verdicts

open Ddm.Core

[<Literal>]
let File = "claims.csv"

[<Literal>]
let Reproduced = "reproduced"

[<Literal>]
let NotReproduced = "not reproduced"

[<Literal>]
let Inconclusive = "inconclusive"

/// An expectation in one cell.
[<NoEquality; NoComparison>]
type private Reading =
    { Expectation: Expectation
      Cell: Planned
      Value: float
      Low: float
      High: float }

    /// How far the interval is inside the expected range. Below 0, it reaches outside.
    member this.Clearance: float =
        min (this.Low - this.Expectation.Least) (this.Expectation.Most - this.High)

    member this.Verdict: string =
        if this.Clearance >= 0.0 then
            Reproduced
        elif this.High < this.Expectation.Least || this.Low > this.Expectation.Most then
            NotReproduced
        else
            Inconclusive

/// Cells share their runs' random numbers, so their errors are not independent. Adding the intervals' ends is safe
/// whatever their correlation.
let private read (expectation: Expectation) (cell: Planned) (estimates: Estimate list) : Reading =
    let sum (pick: float -> Estimate -> float) =
        List.fold2
            (fun total term estimate -> total + term.Weight * pick term.Weight estimate)
            0.0
            expectation.Quantity.Terms
            estimates

    { Expectation = expectation
      Cell = cell
      Value = sum (fun _ estimate -> estimate.Mean)
      Low = sum (fun weight estimate -> if weight > 0.0 then estimate.Low else estimate.High)
      High = sum (fun weight estimate -> if weight > 0.0 then estimate.High else estimate.Low) }

let private worst (verdicts: string list) : string =
    [ NotReproduced; Inconclusive ]
    |> List.tryFind (fun verdict -> List.contains verdict verdicts)
    |> Option.defaultValue Reproduced

let private describe (reading: Reading) : string =
    let terms = reading.Expectation.Quantity.Terms

    let same (setting: Setting) (other: Setting) =
        setting.Naming.Column = other.Naming.Column && setting.Text = other.Text

    let everywhere setting =
        terms |> List.forall (fun term -> List.exists (same setting) term.Given)

    let term (index: int) (term: Term) =
        let own = term.Given |> List.filter (everywhere >> not) |> Setting.describe

        (if term.Weight < 0.0 then (if index = 0 then "−" else " − ")
         elif index = 0 then ""
         else " + ")
        + (if abs term.Weight = 1.0 then
               ""
           else
               Numbers.brief (abs term.Weight) + " ")
        + term.Metric.Symbol
        + (if own = "" then "" else $"[{own}]")

    let place =
        Setting.describe (reading.Cell.Settings @ List.filter everywhere terms.Head.Given)

    let least, most =
        Numbers.brief reading.Expectation.Least, Numbers.brief reading.Expectation.Most

    let expected =
        if reading.Expectation.Most = infinity then
            "above " + least
        elif reading.Expectation.Least = -infinity then
            "below " + most
        else
            $"{least} to {most}"

    String.concat "" (List.mapi term terms)
    + (if place = "" then "" else " at " + place)
    + $": {Numbers.brief reading.Value} ({Numbers.brief reading.Low} to {Numbers.brief reading.High}), expected {expected}"

/// Of an expectation's cells, the one that decides its verdict.
let private decisive (readings: Reading list) : Reading =
    let verdict = worst (readings |> List.map _.Verdict)

    readings
    |> List.filter (fun reading -> reading.Verdict = verdict)
    |> List.minBy _.Clearance

let table (rows: ClaimRow list) : Artifact =
    rows
    |> List.map (fun row -> [ row.Claim; row.Paper; row.Measured; row.Verdict; row.Remark ])
    |> Table.named File [ "claim"; "paper"; "measured"; "verdict"; "remark" ]

let private prepare (claims: Claim list) (plan: Plan) : Prepared =
    refuseAny
        [ for claim in claims do
              if claim.Expectations.IsEmpty then
                  $"the claim \"{claim.Name}\" expects nothing; give it a list such as [ mean Consensus |> above 0.9 ]."

              if not (claim.Expectations |> List.forall (fun range -> range.Least <= range.Most)) then
                  $"the claim \"{claim.Name}\" expects an empty range; its limits must be numbers, and a tolerance 0 or more." ]

    // The summary's own probe, so that a claim on a cell of a sweep costs no runs.
    let probe = Probes.ofMetrics plan.Classifier plan.KeepsRuns plan.Metrics

    let jobs =
        [| for claim in claims do
               for expectation in claim.Expectations do
                   for cell in plan.Cells do
                       for term in expectation.Quantity.Terms do
                           Probes.job
                               plan
                               probe
                               { cell with
                                   Cell = Plan.varied term.Given cell } |]

    Output.fromJobs jobs (fun context ->
        let samples = System.Collections.Generic.Queue context.Samples

        let next (term: Term) =
            Probes.estimate term.Metric (Output.columnOf plan term.Metric) (samples.Dequeue())

        let judge (claim: Claim) =
            let readings =
                [ for expectation in claim.Expectations ->
                      decisive
                          [ for cell in plan.Cells -> read expectation cell (List.map next expectation.Quantity.Terms) ] ]

            { Claim = claim.Name
              Paper = claim.Statement
              Measured = readings |> List.map describe |> String.concat "; "
              Verdict = worst (readings |> List.map _.Verdict)
              Remark = claim.Remark }

        let rows = List.map judge claims

        { Output.nothing with
            Files = [ table rows ]
            Values = List.map box rows })

let output (claims: Claim list) : Output =
    { Output.create "expect" [ for claim in claims -> claim.Name ] (prepare claims) with
        Metrics =
            [ for claim in claims do
                  for expectation in claim.Expectations do
                      for term in expectation.Quantity.Terms -> term.Metric ] }
