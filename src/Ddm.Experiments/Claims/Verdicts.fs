/// The output of `expect`: the runs that claims need, and their table.
module internal Ddm.Verdicts

open System.Collections.Generic
open Ddm.Core

[<Literal>]
let File = "claims.csv"

let table (rows: ClaimRow list) : Artifact =
    [ for row in rows ->
          [ row.Claim
            row.Paper
            row.Measured
            string row.Verdict
            row.Remark
            match row.Control with
            | Some control -> yield! [ string control.Outcome; String.concat "; " control.Evidence ]
            | None -> yield! [ ""; "" ] ] ]
    |> Table.named
        File
        [ "claim"
          "paper"
          "measured"
          "verdict"
          "remark"
          "verdict_without_sources"
          "measured_without_sources" ]

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private hasEmptyList (expectation: Expectation) : bool =
    match expectation with
    | Expectation.Within _ -> false
    | Expectation.All parts
    | Expectation.Any parts -> parts.IsEmpty || List.exists hasEmptyList parts

let private mistakes (claim: Claim) : string list =
    let whole = Expectation.All claim.Expectations

    [ if hasEmptyList whole then
          $"the claim \"{claim.Name}\" expects nothing; give it a list such as [ mean Consensus |> above 0.9 ]."
      if not (Comparisons.ranges whole |> List.forall (fun (_, least, most) -> least <= most)) then
          $"the claim \"{claim.Name}\" expects an empty range; its limits must be numbers, and a tolerance 0 or more." ]

let private expectationRow (judgement: Judgements.Judgement) : ExpectationRow =
    let sharedPlace (case: Condition) =
        Comparisons.summands [ case ]
        |> List.map (_.Source >> Comparisons.place)
        |> List.reduce (fun shared other -> shared |> List.filter (fun setting -> List.contains setting other))

    { Outcome = judgement.Outcome
      Evidence = judgement.Evidence.Value
      Reason =
        if judgement.Outcome = Verdict.NotReproduced then
            judgement.Reason.Value
        else
            ""
      Cases = judgement.Cases.Length
      FailsAt =
        [ for case, outcome in judgement.Cases do
              if outcome = Verdict.NotReproduced then
                  sharedPlace case ] }

let private controlRow (found: Result<Condition list * Evidence, string>) : ControlRow =
    match found with
    | Ok(conditions, evidence) ->
        let judgements = Judgements.ofEach evidence.Reading conditions

        { Outcome = (Judgements.worst judgements).Outcome
          Evidence = judgements |> List.map _.Evidence.Value }
    | Error cause ->
        { Outcome = Verdict.NotRun
          Evidence = [ cause ] }

let private judged
    (claim: Claim)
    (conditions: Condition list, evidence: Evidence)
    (control: Result<Condition list * Evidence, string> option)
    : ClaimRow * ClaimMean list =
    let judgements = Judgements.ofEach evidence.Reading conditions

    let means =
        ClaimTables.means (conditions, evidence) (Option.bind Result.toOption control)

    { Claim = claim.Name
      Paper = claim.Statement
      Expectations = List.map expectationRow judgements
      Verdict = (Judgements.worst judgements).Outcome
      Remark = claim.Remark
      Control = Option.map controlRow control
      Means = Seq.map ClaimTables.rounded means },
    means

let private prepare (claims: Claim list) (plan: Plan) : Prepared<ClaimRow * Cell list> =
    refuseAny (List.collect mistakes claims)

    let conditions =
        [ for claim in claims -> claim.Expectations |> List.map (Comparisons.condition plan) ]

    let inquiry =
        List.map2 (fun (claim: Claim) -> List.zip claim.Expectations) claims conditions
        |> Inquiry.create plan (fun _ -> false)

    let controls = List.map2 (Control.ofClaim plan) claims conditions
    let controlled = List.choose id controls

    let make (context: Context) =
        let ensembles = Queue context.Ensembles

        let take (jobs: Job[]) =
            jobs |> Array.map (fun _ -> ensembles.Dequeue())

        let evidence = inquiry.Gather (take inquiry.Jobs) context.Evaluate

        let found =
            [ for claim, parts, control in List.zip3 claims conditions controls ->
                  control
                  |> Option.map (fun bare -> bare.Gather (take bare.Jobs) context.Evaluate)
                  |> judged claim (parts, evidence) ]

        { Output.nothing with
            Files =
                [ table (List.map fst found)
                  ClaimTables.cells plan [ for row, means in found -> row.Claim, means ] ]
            Values =
                [ for (row, _), control in List.zip found controls -> row, Option.toList control |> List.collect _.Cells ] }

    { Output.fromJobs (Array.concat (inquiry.Jobs :: [ for control in controlled -> control.Jobs ])) make with
        SearchRuns = inquiry.FurtherRuns }

let output (claims: Claim list) : Output<ClaimRow * Cell list> =
    { Output.create OutputKind.Claims ("expect" :: [ for claim in claims -> claim.Name ]) (prepare claims) with
        Metrics =
            claims
            |> List.collect _.Expectations
            |> List.collect Comparisons.termsOf
            |> List.map _.Metric
            |> List.distinctBy (fun metric -> metric.Column, Option.toObj metric.Code) }
