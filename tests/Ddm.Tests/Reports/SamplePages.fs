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
      Edges = edges
      Sources = [| (0, 1); (count - 1, -1) |]
      Flips = Array.sort flips }

let section name figures replays =
    { Name = name
      Title = "Two opposing sources"
      Settings =
        [ ("network", "rr")
          ("agents", "100")
          ("commitment", "0 to 10")
          ("runs", "1024") ]
      Notes = [ "A share of 0.004 rounds to no sources at all." ]
      Findings = [ "Disagreement first falls with τ, then rises." ]
      Figures = figures
      Replays = replays }

let private claim text paper measured verdict remark =
    { Claim = text
      Paper = paper
      Measured = measured
      Verdict = verdict
      Remark = remark }

let page sections =
    { Title = "Competing information on networks"
      Command = "ddm paper --runs 1024"
      Version = "0.1.0"
      Claims =
        [ claim "One source leads to consensus" "nearly always" "0.995 (0.991 to 0.999)" "reproduced" ""
          claim "Two strong sources settle at D* ≈ 0.33" "0.33" "0.16" "not reproduced" "Dividing by 2E doubles it."
          claim "τ matters more than ζ" "" "0.02 (−0.01 to 0.05)" "inconclusive" "" ]
      Sections = sections }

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
      Claims = [ claim text text text text text ]
      Sections =
        List.replicate
            2
            { Name = text
              Title = text + "!"
              Settings = [ (text, text) ]
              Notes = [ text ]
              Findings = [ text ]
              Figures =
                [ { SampleFigures.figure text 1 [ (text, map) ] with
                      Caption = text } ]
              Replays =
                [ { replay text 1 [||] with
                      Names = [| text |] } ] } }
