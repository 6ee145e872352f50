/// Pages of made-up results.
module internal Ddm.Tests.SamplePages

open System
open Ddm
open Ddm.Figures
open Ddm.Reports

let ring count =
    [| for node in 0 .. count - 1 do
           for reach in 1..2 -> (node, (node + reach) % count) |]

/// A ring with a share of its edges led elsewhere.
let rewired share count =
    let random = Random 3

    ring count
    |> Array.map (fun (a, b) ->
        if random.NextDouble() < share then
            (a, random.Next count)
        else
            (a, b))

/// Two sources speak at step 0. Nothing happens until step 1500, and then the two cascades meet within 50 steps.
let replay title count edges =
    let flips =
        [| for agent in 0 .. count - 1 do
               let source, stance = if agent < count / 2 then (0, 1) else (count - 1, -1)

               ((if agent = source then
                     0
                 else
                     1500 + 100 * abs (agent - source) / count),
                agent,
                stance) |]

    { Title = title
      Steps = 3000
      Names = Array.init count (fun agent -> $"agent {agent}")
      Attributes = []
      IsDirected = false
      Ties =
        [| for a, b in edges ->
               { From = a
                 To = b
                 Weight = 1.0
                 First = 0
                 Last = 3000 } |]
      Narratives = Ddm.Core.Narratives.Two
      Removals = [||]
      Readings = []
      Events = [||]
      Sources = [| (0, 1); (count - 1, -1) |]
      Changes = Array.sort flips }

let private claim text paper measured verdict remark : ClaimRow =
    { Claim = text
      Paper = paper
      Expectations =
        [ { Outcome = verdict
            Evidence = measured
            Reason = measured
            Cases = 1
            FailsAt =
              [ if verdict <> Verdict.Reproduced then
                    [] ] } ]
      Verdict = verdict
      Remark = remark
      Control =
        Some
            { Outcome = verdict
              Evidence = [ measured ] }
      Means =
        [ ({ Cell = text
             Metric = text
             Mean = measured
             WithoutSources = measured }
          : MeanRow) ] }

let claims =
    [ claim "One source leads to consensus" "nearly always" "0.995 (0.991 to 0.999)" Verdict.Reproduced ""
      claim "Two strong sources settle at D* ≈ 0.33" "0.33" "0.16" Verdict.NotReproduced "Dividing by 2E doubles it."
      claim "τ matters more than ζ" "" "0.02 (−0.01 to 0.05)" Verdict.Inconclusive "" ]

let section name figures replays =
    { Name = name
      Title = "Two opposing sources"
      Source =
        { Folder = name + "/"
          Command = $"ddm run {name}"
          Script = "run study"
          ScriptCopy = "script.fsx" }
      Settings =
        [ ("network", "rr")
          ("agents", "100")
          ("commitment", "0 to 10")
          ("runs", "1024") ]
      Notes = [ Core.Note "A share of 0.004 rounds to no sources at all." ]
      Findings = [ "Disagreement first falls with τ, then rises." ]
      Claims = claims
      Figures = figures
      Summary = None
      Replays = replays
      Tables = [] }

let page sections =
    { Title = "Competing information on networks"
      Command = "ddm paper --runs 1024"
      Version = "0.1.0"
      IsWatched = false
      Sections = sections }

let pageOf figures replays =
    page [ section "sample" figures replays ]

let duel () = replay "Two cascades" 100 (ring 100)

/// Markup in every place that takes a user's words.
let hostile =
    let text = SampleFigures.script

    let grid =
        { SampleFigures.grid 1 1 with
            XLabel = text
            Columns = [| text |] }

    let map =
        Ddm.Figures.Chart.Categories(grid, [| text |], array2D [ [ (0, SampleFigures.shade 0.5) ] ])

    { Title = text
      Command = text
      Version = text
      IsWatched = false
      Sections =
        List.replicate
            2
            { Name = text
              Title = text + "!"
              Settings = [ (text, text) ]
              Notes = [ Core.Note text ]
              Findings = [ text ]
              Source =
                { Folder = "javascript:alert(1)/"
                  Command = text
                  Script = text
                  ScriptCopy = text }
              Claims = [ claim text text text Verdict.NotReproduced text ]
              Summary =
                Some
                    { Headings = [ text ]
                      Rows = [ [ text ] ]
                      Caption = text
                      File = text }
              Tables = [ text ]
              Figures =
                [ { SampleFigures.figure text 1 [ (text, map) ] with
                      Caption = text } ]
              Replays =
                [ { replay text 1 [||] with
                      Names = [| text |]
                      Attributes = [ (text, [| text |]) ]
                      Events = [| (5, text) |] } ] } }
