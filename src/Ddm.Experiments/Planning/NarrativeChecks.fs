/// What more than two narratives add to a plan, and what they rule out.
module internal Ddm.NarrativeChecks

open Ddm.Core

let areMany (cells: Planned seq) : bool =
    cells |> Seq.exists _.Cell.Narratives.AreMany

/// The stances beyond ±1 in any of the cells, each with its name if all cells agree on that, and else its number.
let further (cells: Planned seq) : (int * string) list =
    let all = cells |> Seq.map _.Cell.Narratives |> Seq.distinct |> Array.ofSeq

    [ for stance in 3 .. Array.fold (fun most (each: Narratives) -> max most each.Count) 2 all do
          match all |> Array.map _.NameOf(stance) |> Array.distinct with
          | [| name |] -> stance, name
          | _ -> stance, string stance ]

/// The summary's columns for further narratives.
let metrics (cells: Planned seq) : Metric list =
    [ for _, name in further cells do
          shareOf name
          wins name ]

let isBehaviour (metric: Metric) : bool =
    behaviourMetrics |> List.exists (fun known -> known.Column = metric.Column)

/// A summary has the behaviours' columns whatever its cells, and leaves them empty where they mean nothing.
let forSummary (metric: Metric) : Metric =
    if isBehaviour metric then
        { metric with
            Measure =
                fun classifier run ->
                    if run.Scenario.Narratives.AreMany then
                        nan
                    else
                        metric.Measure classifier run }
    else
        metric

let refuseBehaviours (word: string) (cells: Planned seq) : unit =
    if areMany cells then
        refuse $"{word} needs the paper's behaviours, which are those of two narratives; use `wins` or `shareOf`."

/// Raises the mistakes of a metric that the script names.
let check (cells: Planned[]) (metric: Metric) : unit =
    if isBehaviour metric then
        refuseBehaviours metric.Column cells

    for name in Option.toList metric.Narrative do
        let all = cells |> Array.map _.Cell.Narratives |> Array.distinct
        let held = all |> Array.map (fun each -> each.Has(each.StanceOf name))

        if all.Length > 0 && not (Array.contains true held) then
            refuse (all[0].Lacks name)

let private twoSidedRules (plan: Plan) : string list =
    [ for rule in
          plan.Cells
          |> Seq.filter _.Cell.Narratives.AreMany
          |> Seq.map _.Cell.Dynamics
          |> Seq.filter (_.Code >> isNull >> not)
          |> Seq.distinctBy _.Code do
          let code = CodeSurvey rule.Code

          if
              code.IsComplete
              && code.Reads(typeof<Heard<float>>, "Plus", "Minus")
              && not (
                  code.Reads(typeof<Heard<float>>, "For")
                  || code.Reads(typeof<Neighbour<float>>, "Stance")
              )
          then
              $"The rule {rule.Name} hears only the first two narratives. To hear the others, it must read `heard.For`." ]

let notes (plan: Plan) : string list =
    let asksForOthers =
        (List.contains Others.Naming plan.Swept
         || plan.Start.Lines.Has $"`{Others.Naming.Word}`")
        && plan.Cells |> Array.exists (fun cell -> cell.Cell.Narratives.Others <> 0.0)

    [ if areMany plan.Cells then
          "The paper's behaviours are those of two narratives, so with more their columns are empty."
      elif asksForOthers then
          "The share of the others applies to narratives beyond the second, and there are none; raise their number."
      yield! twoSidedRules plan ]
