namespace Ddm.Tests

open Ddm.Core
open MathNet.Numerics.Distributions

/// A plausible but wrong reading of the model, which statistical tests must reject:
/// a source's confidence stands still while it is forced.
type internal FrozenSources() =
    interface IEngine with
        member _.Run(setup, ledger) =
            let random = Rng().Start(setup.Seed, setup.Run, Purpose.Dynamics)
            let neighbours = Array.init setup.Graph.Nodes setup.Graph.Neighbours
            let confidences = Array.init neighbours.Length (fun agent -> setup.Bias[agent])
            let stances = Array.zeroCreate<int> neighbours.Length
            let heard = Array.zeroCreate<int> neighbours.Length
            let forced = Array.zeroCreate<sbyte> neighbours.Length

            let freeStance agent =
                let pull = setup.Decay[agent] * (confidences[agent] - setup.Bias[agent])
                let noise = Normal.Sample(random, 0.0, setup.Noise[agent])
                let confidence = confidences[agent] + float heard[agent] - pull + noise
                confidences[agent] <- confidence

                if abs confidence > setup.Threshold[agent] then
                    sign confidence
                else
                    0

            for step in 0 .. setup.Cell.Steps do
                setup.Sources.Force(step, forced)

                let next =
                    Array.init neighbours.Length (fun agent ->
                        match int forced[agent] with
                        | 0 when step > 0 -> freeStance agent
                        | stance -> stance)

                for agent in 0 .. next.Length - 1 do
                    let change = next[agent] - stances[agent]

                    if not (isNull ledger.Confidences) then
                        ledger.Confidences.Set(step, agent, confidences[agent])

                    if change <> 0 then
                        stances[agent] <- next[agent]

                        ledger.FlipEach(
                            step,
                            System.ReadOnlySpan [| agent |],
                            System.ReadOnlySpan [| sbyte next[agent] |]
                        )

                        for neighbour in neighbours[agent] do
                            heard[neighbour] <- heard[neighbour] + change

                ledger.Close step
