/// What the symbols on a page stand for.
module internal Ddm.Reports.Symbols

open System.Text.RegularExpressions
open Ddm
open Ddm.Figures

let meanings: (string * string)[] =
    [| TemporalEntropy.Symbol, "temporal entropy: how evenly an agent's time is split between the stances, from 0 to 1"
       SpatialEntropy.Symbol,
       "spatial entropy: how evenly the agents are split between the stances, averaged over time, from 0 to 1"
       "Y(t)", "spatial entropy at step t"
       Disagreement.Symbol,
       "disagreement between neighbours, averaged over time: 0 at consensus, 0.5 when all are silent"
       FinalDisagreement.Symbol, "disagreement at the last step"
       "D(t)", "disagreement at step t"
       "P(…)", "the share of runs in which this happens"
       "Δ", "a difference between two cells, taken run by run"
       Commitment.Naming.Symbol, "commitment: the last step at which sources are forced"
       Plus.Naming.Symbol, "the share of agents who are sources of +1"
       Minus.Naming.Symbol, "the share of agents who are sources of −1"
       Sources.Naming.Symbol, "the share of agents who are sources, of each stance"
       "ζ", "the share of agents who are sources"
       Threshold.Naming.Symbol, "threshold: the confidence that an agent needs to share a stance"
       Decay.Naming.Symbol, "decay: how fast confidence returns to the bias"
       Noise.Naming.Symbol, "noise: the standard deviation of a step's random change in confidence"
       Bias.Naming.Symbol, "bias: the confidence at which an agent rests"
       Discount.Naming.Symbol, "discount: the part of opposing evidence that an agent ignores"
       Quorum.Naming.Symbol, "quorum: the share of its neighbours that an agent needs"
       Rewiring.Naming.Symbol, "rewiring: the chance that a tie of the ring is led elsewhere"
       Crossing.Naming.Symbol, "crossing: the chance that two agents of different blocks are tied"
       Agents.Naming.Symbol, "the number of agents"
       Degree.Naming.Symbol, "degree: an agent's mean number of neighbours"
       Steps.Naming.Symbol, "the number of steps in a run"
       "ddm", "the paper's rule, in which agents gather evidence (drift-diffusion)"
       "sis", "an epidemic rule in which an agent can share again after falling silent"
       "sir", "an epidemic rule in which an agent who falls silent stays so"
       "rr", "a random regular network"
       "ws", "a small-world network (Watts and Strogatz)"
       "ba", "a scale-free network (Barabási and Albert)"
       "sbm", "a network of two blocks, one random regular and one scale-free" |]

let textsOf (panel: Panel) : string list =
    let ofGrid (grid: Grid) =
        [ grid.XLabel; grid.YLabel; yield! grid.Columns; yield! grid.Rows ]

    panel.Title
    :: match panel.Chart with
       | Chart.Heatmap(grid, quantity, _, _) -> quantity :: ofGrid grid
       | Chart.Categories(grid, _, _) -> ofGrid grid
       | Chart.Curves(x, y, curves, guides) ->
           [ x.Label; y.Label; yield! x.Names ]
           @ (curves |> List.map _.Name)
           @ List.map fst guides

/// A group for each symbol, in order. Statements and labels are a script's own words, so only their text shows its symbols.
let private anySymbol: Regex =
    let pattern (symbol: string) =
        if symbol.EndsWith "(…)" then
            $@"({symbol[0]})(?=\()"
        elif symbol.EndsWith "(t)" then
            $@"({symbol[0]}\((?:t|\d+)\))"
        else
            $@"({Regex.Escape symbol})(?![\w⁺⁻±])"

    Regex($"""(?<!\w)(?:{meanings |> Seq.map (fst >> pattern) |> String.concat "|"})""")

/// The pieces of a text. One that is a symbol comes with its index in `meanings`.
let split (content: string) : (string * int option) list =
    let piece (from: int) (found: Match) =
        let index =
            (found.Groups |> Seq.cast<Group> |> Seq.skip 1 |> Seq.findIndex _.Success)

        [ content[from .. found.Index - 1], None; found.Value, Some index ], found.Index + found.Length

    let pieces, last = anySymbol.Matches content |> List.ofSeq |> List.mapFold piece 0
    List.concat pieces @ [ content[last..], None ]
