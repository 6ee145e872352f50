/// Compares fits by their predictions of what was held out.
module internal Ddm.Scores

open Ddm.Figures

[<Literal>]
let private File = "scores.csv"

[<Literal>]
let private DifferencesFile = "differences.csv"

/// The best first. Equal ones stay in the script's order.
let ranked (fits: Fit list) : Fit list = fits |> List.sortBy _.LogLoss.Value

let private verdict (difference: Interval) : string =
    if difference.High < 0.0 then "better"
    elif difference.Low > 0.0 then "worse"
    else "unresolved"

let private findings (unit: string) (fits: Fit list) : string list =
    let best = fits.Head

    [ $"""On {Numbers.counted (int64 (Array.sum best.Answers)) "answer"} of {best.Answers.Length} held-out {unit}, """
      + $"\"{best}\" predicts best, with a log loss of {best.LogLoss}."
      for fit in fits.Tail do
          let behind = fit.Against best

          if behind.Low > 0.0 then
              $"\"{fit}\" is behind by {behind}."
          elif behind.High > 1e-12 then
              $"\"{fit}\" is behind by {behind}, which may be chance."
          else
              $"\"{fit}\" predicts the same." ]

let private chart (fits: Fit list) : Chart =
    let behind =
        [| for place, fit in List.indexed fits -> float place, fit.Against fits.Head |]

    Chart.Curves(
        { Charts.scale "model" with
            Names = fits |> List.map _.Name |> Array.ofList },
        Charts.scale "log loss, less the best model's",
        [ Interval.curve "" (Ink.Nth 0) Stroke.Whiskers behind ],
        []
    )

/// `unit` says what was held out: "trials" or "people".
let product (unit: string) (all: Fit list) : Product =
    let fits = ranked all

    let named (name: string) =
        fits |> List.find (fun fit -> fit.Name = name)

    let rivals =
        [ "versus_best", fits.Head
          "versus_overall_rate", named Candidates.OverallRate
          "versus_as_last_time", named Candidates.AsLastTime ]

    let row (place: int) (fit: Fit) =
        [ fit.Name
          Numbers.whole (int64 place + 1L)
          Numbers.whole (int64 (Array.sum fit.Answers))
          Numbers.whole fit.Answers.LongLength ]
        @ List.collect Interval.fields (fit.LogLoss :: List.map (snd >> fit.Against) rivals)

    { Output.nothing with
        Files =
            [ Table.named
                  File
                  ([ "model"; "rank"; "answers"; "held_out" ]
                   @ List.collect Interval.columns ("log_loss" :: List.map fst rivals))
                  (List.mapi row fits)
              Table.named
                  DifferencesFile
                  ([ "model"; "against" ] @ Interval.columns "difference" @ [ "verdict" ])
                  [ for fit, other in List.allPairs fits fits do
                        if fit.Name <> other.Name then
                            let difference = fit.Against other
                            [ fit.Name; other.Name ] @ Interval.fields difference @ [ verdict difference ] ] ]
        Panels = [ Output.panel File $"{unit} held out" (chart fits) ]
        Findings = findings unit fits }
