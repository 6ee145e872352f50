/// The numbers, labels and counts that a rule names, and draws by a weight.
module Ddm.Tests.Dynamics.ReadingTests

open Ddm
open Ddm.Tests
open Expecto

/// Agent i gains i at each step, and is "even" or "odd" by that sum. It shares while odd.
let private adding =
    ruleFrom "adding" [] (fun _ -> 0, "even") (fun me _ ->
        let sum = fst me.State + me.Agent.Index
        me.State <- sum, (if sum % 2 = 0 then "even" else "odd")
        me.Count("moves", me.Agent.Index / 3)
        sum % 2)
    |> withReading "sum" fst
    |> withLabel "parity" [ "even"; "odd" ] snd
    |> withCount "moves"

let private four (rule: Dynamics) (events: Intervention list) =
    scenario {
        network (complete 4)
        set Dynamics rule
        set Events events
        steps 3
    }

let private study (start: Scenario) =
    { Experiment.named "e" with
        Start = start
        Runs = 2 }

let private cellOf (start: Scenario) = (Lab.results (study start)).Cells.Head

let private series (start: Scenario) (metric: Metric) =
    [ for estimate in (cellOf start).Series metric -> estimate.Mean ]

let private refuses (words: string) (act: unit -> 'T) =
    Expect.stringContains (String.concat " " (mistakesOf (attempt act))) words "the refusal"

let private epidemic =
    scenario {
        network (regular 60 4)
        set Dynamics (sir 0.3 0.4)
        sources [ plus 0.05 |> lasting 2; minus 0.05 |> startingAt 30 |> lasting 2 ]
        steps 60
    }

[<Tests>]
let readings =
    testList
        "readings"
        [ test "a whole-number state is a confidence, as a float is" {
              for rule in
                  [ ruleFrom "label" [] (fun _ -> 7) (fun _ _ -> 0)
                    meeting "long" [] (fun _ -> 7L) ignore ] do
                  Expect.equal ((cellOf (four rule [])).Run(0).ConfidenceAt(1, 0)) 7.0 rule.Name
          }

          test "a metric reads any agent at any step, in any order" {
              let run = (cellOf (four adding [])).Run 0

              for step, agent in List.allPairs [ 3; 1; 2; 0; 3 ] [ 3; 0; 1 ] do
                  Expect.equal (run.ReadingAt("sum", step, agent)) (float (step * agent)) "sum"
                  Expect.equal (run.LabelAt("parity", step, agent) = "odd") (step * agent % 2 = 1) "label"
                  Expect.equal (run.ReadingAt("moves", step, agent)) (float step) "count"

              Expect.equal [ for pair in run.CountsOf<int> "moves" -> pair.Key, pair.Value ] [ 0, 9; 1, 3 ] "keys"
          }

          test "averages and groups follow the labels, and leave out the removed" {
              let over = series (four adding [ remove (ids [ "3" ]) |> fromStep 1 ])
              let sum = average (reading "sum")
              Expect.equal (over sum) [ 0.0; 1.5; 2.0; 3.0 ] "all"
              Expect.equal (over (sum |> inGroup "parity" "even")) [ 0.0; 1.0; 2.0; 3.0 ] "even"
              Expect.equal (over (GroupShare |> inGroup "parity" "odd")) [ 0.0; 0.5; 0.0; 1.0 / 3.0 ] "share"
              Expect.equal (over (SilentShare |> inGroup "parity" "even")) [ 1.0; 1.0; 1.0; 1.0 ] "silent"
              Expect.equal (over (Reach |> inGroup "parity" "even")) [ 0.0; 0.0; 0.5; 0.0 ] "reach"
              Expect.equal ((cellOf (four adding [])).Mean(average (perKey "moves"))) 6.0 "keys"
          }

          test "histograms and survival curves are of each group's own agents" {
              let computed =
                  study (four adding [])
                  |> histogram (reading "sum" |> by "parity" |> atStep 1) [ 0.0; 1.0; 3.0 ]
                  |> survival (FirstSharing |> inGroup "parity" "odd")
                  |> Lab.compute

              let means (file: string) =
                  Lab.rows file computed |> Lab.column "mean" |> String.concat " "

              Expect.equal (means "histogram.csv") "0 0.5 0.5 0 0 0 0 1 0 0" "even, then odd"
              Expect.equal (means "survival.csv") "1 0 0 0" "the odd share at once"
          }

          test "a policy acts on readings, so a key holds their functions" {
              let ban =
                  policy "ban" 1 (fun now ->
                      [ for agent in now.Agents do
                            if now.ReadingOf("sum", agent) = 3.0 && now.LabelOf("parity", agent) = "odd" then
                                remove (ids [ agent.Id ]) ])

              let run = (cellOf (four adding [ ban ])).Run 0
              Expect.equal (List.filter (fun agent -> run.RemovedAt agent = 1) [ 0..3 ]) [ 3 ] "removed"

              let key (factor: float) =
                  (Core.Cell.Check(four (adding |> withReading "x" (fun (sum, _) -> factor * sum)) [])).Key

              Expect.equal (key 2.0) (key 2.0) "the same"
              Expect.notEqual (key 2.0) (key 3.0) "another"
          }

          test "SIR's recovered are those who have shared and are silent, on every path, and asking changes no run" {
              let variants =
                  [ epidemic
                    scenario {
                        start epidemic
                        set Activity 0.5
                    }
                    scenario {
                        start epidemic
                        set Schedule inTurns
                    }
                    scenario {
                        start epidemic
                        set Narratives 3
                    }
                    scenario {
                        start epidemic
                        set Events [ change Recovery 0.2 everyone |> fromStep 3 ]
                    } ]

              for start, engine in List.allPairs variants [ Engine.Fast; Engine.Reference ] do
                  let run = Core.Simulation.One(start, 1L, 0, engine)
                  let before = run.Disagreement, List.ofSeq run.Flips
                  let last = List.init 60 (fun agent -> run.ReadingAt("recovered", 60, agent))

                  for step, agent in List.allPairs [ 0..60 ] [ 0..59 ] do
                      let shown, hasShared =
                          run.StanceAt(step, agent), run.FirstSharingOf agent <= float step

                      let label = run.LabelAt("compartment", step, agent)

                      // In turns, an agent may share and stop within one step, unseen.
                      if
                          (label = "infected") <> (shown <> 0)
                          || hasShared && label = "susceptible"
                          || start.Schedule = allAtOnce && not hasShared && label <> "susceptible"
                          || step = 60 && (label = "recovered") <> (last[agent] = 1.0)
                      then
                          failtest $"agent {agent} is {label} at step {step}"

                  Expect.isGreaterThan (List.sum last) 10.0 "it spread"
                  Expect.equal (run.Disagreement, List.ofSeq run.Flips) before "the same run"
          }

          test "a rule of plain arithmetic keeps its run when it is read at every step" {
              let noisy =
                  rule "noisy" [] (fun me heard ->
                      me.State <- 0.5 * me.State + heard.Plus + me.Normal()
                      sign me.State)

              let runOf (own: Dynamics) =
                  Core.Simulation.One(four own [ mute (ids [ "1" ]) |> fromStep 1 ])

              let plain, named = runOf noisy, runOf (noisy |> withReading "state" id)

              for step, agent in List.allPairs [ 0..3 ] [ 0..3 ] do
                  Expect.equal (named.ReadingAt("state", step, agent)) (plain.ConfidenceAt(step, agent)) "the state"
          }

          test "in a sweep, a rule without the reading has no value, and old tables gain no column unasked" {
              let rules =
                  experiment "e" {
                      start epidemic
                      sweep Dynamics [ sir 0.3 0.4; voter ]
                      runs 2
                      trajectory 0
                  }

              let last (declared: Experiment) =
                  (Lab.text "trajectory.csv" (Lab.compute declared)).Split('\r', '\n')[0]

              let asked =
                  [ average (reading "recovered")
                    GroupShare |> inGroup "compartment" "recovered" ]

              Expect.stringEnds (last rules) ",confidence" "unasked"
              Expect.stringEnds (last { rules with Metrics = asked }) ",confidence,recovered,compartment" "asked"

              for metric in asked do
                  let means = [ for cell in (Lab.results rules).Cells -> cell.Mean metric ]
                  Expect.isTrue (means[0] > 0.0 && System.Double.IsNaN means[1]) $"{means}"
          }

          test "mistakes name what exists" {
              let plan (metric: Metric) () =
                  Planner.plan
                      { study (four adding []) with
                          Metrics = [ metric ] }

              refuses "no reading \"sun\"; it has \"sum\" (a number), \"parity\"" (plan (average (reading "sun")))
              refuses "a label of the rule: \"parity\"" (plan (GroupShare |> by "party"))
              refuses "the values are even, odd" (plan (GroupShare |> inGroup "parity" "od"))
              refuses "pipe it to `average`" (plan (reading "sum" |> by "parity"))
              refuses "(state: (int * string))" (fun () -> adding |> withReading "x" snd)
              refuses "built-in" (fun () -> voter |> withReading "x" id)
              let few = four (adding |> withLabel "few" [ 0; 1 ] fst) []
              refuses "\"3\" is not among" (fun () -> (Core.Simulation.One few).LabelAt("few", 3, 0))
          }

          test "anyone is drawn by weight, without repeats, and never at weight 0" {
              let draw (me: Party<unit>) =
                  if me.Agent.Index = 0 then
                      let drawn =
                          me.Anyone(5, fun other -> [| 9.0; 1.0; 0.0; 3.0; 1e200 |][other.Agent.Index])

                      me.Count("orders", String.concat "" [ for other in drawn -> other.Agent.Id ])

              let start =
                  scenario {
                      network (complete 5)
                      set Dynamics (meeting "draw" [] ignore draw |> withCount "orders")
                      steps 4000
                  }

              let orders = (Core.Simulation.One start).CountsOf<string> "orders"
              Expect.equal (set orders.Keys) (set [ "413"; "431" ]) "orders"
              let all = float (Seq.sum orders.Values)
              // An even draw gives 0.5, which is 36 standard errors away.
              Expect.isLessThan (abs (float orders["431"] / all - 0.75)) (4.0 * sqrt (0.75 * 0.25 / all)) "3 to 1"
          } ]
