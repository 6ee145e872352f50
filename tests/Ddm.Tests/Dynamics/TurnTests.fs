/// Turns, meetings and attention, in cases whose outcome is known. The answer key has the built-in rules' cells.
module Ddm.Tests.Dynamics.TurnTests

open Ddm
open Ddm.Core
open Ddm.Tests
open Ddm.Tests.Cells
open Expecto

let private runsOn (engine: IEngine) (count: int) (scenario: Scenario) : Run seq =
    let cell, run = Cell.Check scenario, Core.Run()

    Seq.init count (fun index ->
        run.Perform(cell, 5L, index, engine, Detail.Flips) |> ignore
        run)

let private runs count scenario =
    runsOn (Matching.fast ()) count scenario

let private history (run: Run) =
    [ for step in 0 .. run.Scenario.Steps -> stancesAt run step ]

let private histories count scenario =
    runs count scenario |> Seq.map history |> List.ofSeq

let private having (settings: Setting list) (scenario: Scenario) = Setting.applyAll settings scenario

let private often (chance: float) (what: string) (holds: Run -> bool) (scenario: Scenario) =
    runs 2000 scenario
    |> Seq.filter holds
    |> Seq.length
    |> Evidence.ofCount chance 2000
    |> Evidence.agrees what

let private failsWith (words: string) (action: unit -> unit) =
    Expect.throwsC action (fun failure -> Expect.stringContains failure.Message words "the message")

let private hasNote (words: string) (scenario: Scenario) =
    let plan = Planner.plan (experiment "notes" { start scenario })

    RuleCautions.unreachable plan @ Unheeded.notes false plan
    |> List.exists _.Contains(words)

let private contagion = complexContagion 0.1

/// Agent 0 is a source for good, at the end of a path of three.
let private chain steps =
    on (path 3) steps
    |> campaigns 0 [ (at 1 [ 0 ]).WithoutEnd() ]
    |> having [ Parameters.Dynamics => contagion; Parameters.Schedule => inTurns ]

let private turns =
    [ test "a step is N turns with replacement, and each hears those before it" {
          chain 1
          |> often (19.0 / 27.0) "agent 1 moves" (fun run -> run.StanceAt(1, 1) = 1)
          // 7 of the 27 orders have a turn of agent 2 after one of agent 1.
          chain 1
          |> often (7.0 / 27.0) "agent 2 follows" (fun run -> run.StanceAt(1, 2) = 1)
      }

      test "activity is drawn at each turn" {
          chain 1
          |> having [ Activity => 0.5 ]
          |> often (1.0 - (5.0 / 6.0) ** 3.0) "agent 1 moves" (fun run -> run.StanceAt(1, 1) = 1)
      }

      test "a freed source keeps its stance until its next turn" {
          let quitting =
              chain 3
              |> campaigns 2 [ at 1 [ 0 ] ]
              |> having [ Parameters.Dynamics => sis 0.0 1.0 ]

          Expect.all (runs 50 quitting) (fun run -> run.StanceAt(2, 0) = 1) "forced up to tau"

          quitting
          |> often (8.0 / 27.0) "it has had no turn" (fun run -> run.StanceAt(3, 0) = 1)
      }

      test "a later campaign is first heard in the move from its first step" {
          let later = chain 3 |> campaigns 1 [ (at 1 [ 0 ]).WithStart 2 ]
          Expect.all (runs 50 later) (fun run -> stancesAt run 2 = [ 1; 0; 0 ]) "only the source"
          later |> often (19.0 / 27.0) "agent 1 moves" (fun run -> run.StanceAt(3, 1) = 1)
      }

      for event in [ mute (ids [ 0 ]); remove (ids [ 0 ]); cutTies [ 0, 1 ] ] do
          test $"{event.Action} holds from the first turn" {
              Expect.all
                  (runs 50 (chain 4 |> having [ Events => [ event ] ]))
                  (fun run -> run.StanceAt(4, 1) = 0)
                  "unheard"
          }

      for name, network in [ "directed", Paths.Worlds.directed 30; "weighted", Paths.Worlds.weighted 30 ] do
          for rule in [ voter; sis 0.3 0.3; majority 0.2 ] do
              test $"{rule} on {name} ties, with events: the engines agree bit for bit, and keep disagreement right" {
                  let scenario =
                      on network 12
                      |> sources 4 0.2 0.2
                      |> having
                          [ Parameters.Dynamics => rule
                            Parameters.Schedule => inTurns
                            Attention => 2.0
                            Events
                            => [ mute (top 5 anywhere) |> fromStep 2 |> forSteps 3
                                 broadcast 0.5 everyone |> fromStep 4 |> forSteps 2
                                 changeFeed agreeingFeed everyone |> fromStep 6 ] ]

                  let oracle = runsOn (Matching.reference ()) 4 scenario |> Seq.map history
                  Expect.equal (histories 4 scenario) (List.ofSeq oracle) "the stances"

                  for run in runs 4 scenario do
                      let ties = TieDisagreement(run.Graph, false)
                      let last = [| for stance in stancesAt run 12 -> sbyte stance |]
                      Expect.equal run.FinalDisagreement (ties.Of(ties.Agreement last)) "added up anew"
              } ]

/// Agent 0 hears sources for good: 1 and 2 at +1, and 3 at −1, who alone has another listener.
let private listener (rule: Dynamics) (settings: Setting list) =
    on (given 6 [ 0, 1; 0, 2; 0, 3; 0, 4; 3, 5 ]) 3
    |> campaigns 0 [ (at 1 [ 1; 2 ]).WithoutEnd(); (at -1 [ 3 ]).WithoutEnd() ]
    |> having ([ Parameters.Dynamics => rule; Attention => 1.0 ] @ settings)

let private echo = rule "echo" [] (fun _ heard -> sign (heard.Plus - heard.Minus))

let private attention =
    [ for schedule in [ allAtOnce; inTurns ] do
          test $"{schedule}: without a limit that binds, nothing changes" {
              let usual =
                  on (regular 30 4) 10
                  |> sources 3 0.2 0.2
                  |> having [ Parameters.Dynamics => voter; Parameters.Schedule => schedule ]

              Expect.equal (histories 4 (having [ Attention => 4.0 ] usual)) (histories 4 usual) "the stances"
              Expect.notEqual (histories 4 (having [ Attention => 2.0 ] usual)) (histories 4 usual) "one that binds"
          }

      test "the random feed draws among those who share, anew at each move, and W stays" {
          listener echo []
          |> often (1.0 / 9.0) "twice the one at -1" (fun run -> run.StanceAt(1, 0) + run.StanceAt(2, 0) = -2)

          listener voter []
          |> often 0.75 "a voter is silent" (fun run -> run.StanceAt(1, 0) = 0)

          listener (sis 0.5 0.0 |> weightsAsChances) []
          |> often 0.5 "one tie transmits" (fun run -> run.StanceAt(1, 0) <> 0)
      }

      test "a wide attention hears the first so many too" {
          let lowFirst = feedBy "low" (fun _ speaker -> -float speaker.Agent.Index)

          let lead =
              rule "lead" [] (fun me heard ->
                  me.State <- heard.Plus - heard.Minus
                  0)

          for limit, expected in [ 3.0, 3.0; 4.5, 4.0; 5.0, 3.0; 7.0, 1.0 ] do
              let scenario =
                  on (star 10) 1
                  |> campaigns 0 [ (at 1 [ 1..4 ]).WithoutEnd(); (at -1 [ 5..9 ]).WithoutEnd() ]
                  |> having [ Parameters.Dynamics => lead; Attention => limit; Parameters.Feed => lowFirst ]

              Expect.equal ((Seq.head (runs 1 scenario)).ConfidenceAt(1, 0)) expected $"at {limit}"
      }

      test "attention keeps a hub from jumping between signs, and so from a note" {
          let noteAt (limit: float) =
              Cautions.signJumps 1L (Cell.Check(on (star 30) 5 |> threshold 9.0 |> having [ Attention => limit ]))

          Expect.isNone (noteAt 2.0) "narrow"
          Expect.isSome (noteAt 20.0) "wide"
      }

      test "to a rule that reads its neighbours, the unheard seem muted" {
          let counting =
              rule "counting" [] (fun _ heard ->
                  let count holds = heard |> Seq.filter holds |> Seq.length

                  if (count (fun other -> other.Stance <> 0), count _.IsMuted, heard.Count) = (1, 2, 4) then
                      1
                  else
                      0)

          Expect.all (runs 20 (listener counting [])) (fun run -> run.StanceAt(1, 0) = 1) "one of three is heard"
      }

      test "feeds put their own first, and an event changes the feed for a time" {
          let plusFirst = feedBy "plus first" (fun _ speaker -> float speaker.Stance)
          let change = changeFeed plusFirst (ids [ 0 ]) |> fromStep 1 |> forSteps 1

          for settings, stances in
              [ [ Parameters.Feed => popularFeed ], [ -1; -1; -1 ]
                [ Parameters.Feed => plusFirst ], [ 1; 1; 1 ]
                [ Parameters.Feed => agreeingFeed; InitialStances => [ at -1 [ 0 ] ] ], [ -1; -1; -1 ]
                [ Parameters.Feed => popularFeed; Events => [ change ] ], [ -1; 1; -1 ]
                [ Parameters.Feed => popularFeed
                  Events => [ EventWords.change Attention 0.0 everyone |> fromStep 2 ] ],
                [ -1; -1; 0 ] ] do
              for run in runs 20 (listener echo settings) do
                  Expect.equal [ for step in 1..3 -> run.StanceAt(step, 0) ] stances (Setting.describe settings)
      }

      test "keys tell schedules and feeds apart, and leave out what plays no part" {
          let key settings =
              (Cell.Check(having settings (Core.Scenario()))).Key

          let scoring (weight: float) =
              feedBy "own" (fun _ speaker -> weight * speaker.Weight)

          let keys =
              [ key []
                key [ Parameters.Schedule => inTurns ]
                for feed in [ randomFeed; agreeingFeed; popularFeed; scoring 1.0; scoring -1.0 ] do
                    key [ Attention => 2.0; Parameters.Feed => feed ]
                    key [ Attention => 2.0; Events => [ changeFeed feed everyone ] ] ]

          Expect.equal (List.distinct keys) keys "all differ"

          let idle =
              [ Parameters.Schedule => allAtOnce
                Attention => infinity
                Parameters.Feed => popularFeed ]

          Expect.equal (key idle) keys.Head "idle settings"
          Expect.isTrue (hasNote "set the attention" (having idle (Core.Scenario()))) "an idle feed gets a note"
      }

      test "a rule's own setting may still be named attention" {
          let own = setting "attention" 1.0

          let scenario =
              chain 1
              |> having [ Parameters.Dynamics => rule "own" [ own ] (fun me _ -> int me[own]) ]

          Cell.Check scenario |> ignore
          scenario |> having [ Attention => 1.0 ] |> refusedWith [ "rename" ]
      }

      test "a bad limit or score is named" {
          listener voter [ Attention => -1.0 ] |> refusedWith [ "attention is -1" ]

          failsWith "the feed \"lost\" gave the score NaN for agent 0" (fun () ->
              histories 1 (listener voter [ Parameters.Feed => feedBy "lost" (fun _ _ -> nan) ])
              |> ignore)
      } ]

/// Only agent 0 acts: it gives +1 to those whom it reaches.
let private telling (reach: Party<unit> -> Party<unit>[]) (network: Network) =
    let tell (me: Party<unit>) =
        if me.Agent.Index = 0 && me.Stance = 0 then
            me.Stance <- -1

            for other in reach me do
                other.Stance <- 1

    (on network 30).WithDynamics(meeting "telling" [] ignore tell)

let private meetings =
    let arcs =
        customWeighted "arcs" 5 (fun _ -> [ 1, 0, 3.0; 2, 0, 1.0; 0, 3, 1.0 ])
        |> directed

    [ test "an agent reaches those whom it hears by weight, its listeners, or anyone else" {
          let told agent (run: Run) = run.FinalStanceOf agent = 1
          telling _.Neighbours(1) arcs |> often 0.75 "the heavy tie" (told 1)
          telling _.Anyone(2) arcs |> often 0.5 "a stranger" (told 4)

          for scenario, stances in
              [ telling _.Neighbours(9) arcs, [ -1; 1; 1; 0; 0 ]
                telling _.Listeners arcs, [ -1; 0; 0; 1; 0 ]
                telling _.Neighbours(1) (given 3 [ 1, 2 ]), [ -1; 0; 0 ]
                telling _.Anyone(9) arcs |> campaigns 0 [ (at -1 [ 2 ]).WithoutEnd() ], [ -1; 1; -1; 1; 1 ] ] do
              Expect.all (runs 5 scenario) (fun run -> stancesAt run 30 = stances) $"{stances}"

          telling _.Anyone(1) arcs
          |> having [ Events => [ remove (ids [ 1; 2 ]) ] ]
          |> often 0.5 "the removed are not met" (told 4)
      }

      test "both parties move at once, so a compromise keeps the mean" {
          let halfway (me: Party<float>) =
              for other in me.Neighbours 1 do
                  me.State <- (me.State + other.State) / 2.0
                  other.State <- me.State

          let scenario =
              (on (star 5) 200).WithDynamics(meeting "halfway" [] (fun me -> float me.Agent.Index) halfway)

          for run in runs 3 scenario do
              for agent in 0..4 do
                  near 1e-9 (run.ConfidenceAt(200, agent)) 2.0 "the last state"
      }

      test "what has no meaning in a meeting is refused, and what it may miss gets a note" {
          let scenario = telling _.Anyone(1) arcs

          for setting in
              [ Parameters.Schedule => allAtOnce
                Attention => 1.0
                Events => [ broadcast 1.0 everyone ]
                Events => [ change Attention 1.0 everyone ] ] do
              having [ setting ] scenario |> refusedWith [ "telling"; "a meeting" ]

          Expect.isTrue (hasNote "IsMuted" (having [ Events => [ mute everyone ] ] scenario)) "muting"

          failsWith "gave the stance 2" (fun () ->
              histories 1 (scenario.WithDynamics(meeting "two" [] ignore (fun me -> me.Stance <- 2)))
              |> ignore)
      } ]

[<Tests>]
let tests =
    testList
        "Turns, attention and meetings"
        [ yield! turns
          yield! attention
          yield! meetings

          test "a fit refuses them by name" {
              let study =
                  answersOf
                      "two"
                      [ for step in 0..1 do
                            for who in [ "a"; "b" ] -> "one", who, step, Some 1, AnswerKind.Person ]
                  |> allHearAll
                  |> SimulatedPeople.load

              for words, scenario in
                  [ "turns", chain 1
                    "attention", listener voter []
                    "a meeting", telling _.Listeners (path 2) ] do
                  failsWith words (fun () -> Fitting.PersonModel(scenario, study) |> ignore)
          }

          test "tables name them, with the same bytes on any threads" {
              let study =
                  experiment "threads" {
                      start (
                          scenario {
                              set Parameters.Schedule inTurns
                              set Parameters.Feed popularFeed
                              sources (opposing 0.2)
                              commitment 4
                              steps 10
                          }
                      )

                      sweep Attention [ 1.0; 2.0 ]
                      runs 130
                  }

              let talk =
                  meeting "talk" [] ignore (fun me ->
                      for other in me.Neighbours 2 do
                          other.Stance <- me.Stance)

              let meetings =
                  experiment "threads" {
                      start (
                          scenario {
                              set Parameters.Dynamics talk
                              set InitialPlus 0.5
                              steps 5
                          }
                      )

                      runs 130
                  }

              let summary threads declared =
                  Computation.perform (Evaluator(Threads = threads)) (Computation.check declared)
                  |> Lab.text "summary.csv"

              for declared in [ study; meetings ] do
                  Expect.equal (summary 3 declared) (summary 1 declared) "the summary"

                  Expect.equal
                      (Tool.rows (summary 1 declared) |> List.head |> Map.find "schedule")
                      "turns"
                      "the schedule"

              let last = List.last (Tool.rows (summary 1 study))
              Expect.equal (last["attention"], last["feed"]) ("2", "popular") "the attention and the feed"
          } ]
