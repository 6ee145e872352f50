module Ddm.Tests.TraitTests

open System
open Expecto
open Ddm.Core
open Ddm.Tests.Cells
open MathNet.Numerics.Distributions

let private plain = on (Network.Regular(100, 4)) 10

let private biases runs (scenario: Scenario) =
    [| for setup in setups runs scenario do
           yield! setup.Bias.All.ToArray() |]

let private thresholds runs (scenario: Scenario) =
    [| for setup in setups runs scenario do
           yield! setup.Threshold.All.ToArray() |]

let private keyWith (bias: Trait) = Cell.Check(plain.WithBias bias).Key

/// A user's distribution, which does not say what its parameter is.
type private RareOne(chance: float) =
    inherit Bernoulli(chance)
    override _.ToString() = "rare one"

[<Tests>]
let tests =
    testList
        "Traits"
        [ test "a drawn trait follows its distribution, independently for each agent, run and trait" {
              let law = Trait.Drawn(Gamma(4.0, 2.0))
              let scenario = plain.WithBias(law).WithThreshold law
              let values = biases 100 scenario

              Evidence.allAgree
                  [ "the mean", Evidence.ofMean 2.0 values
                    "the variance", Evidence.ofMean 1.0 (values |> Array.map (fun value -> (value - 2.0) ** 2.0))
                    "agents", Evidence.ofCorrelation values[1..] values[..9998]
                    "runs", Evidence.ofCorrelation values[100..] values[..9899]
                    "traits", Evidence.ofCorrelation values (thresholds 100 scenario) ]

              Expect.equal (biases 100 (plain.WithBias law)) values "the same draws, whatever the other traits"
          }

          test "a function sees the agent's index, degree and block" {
              let code =
                  Trait.Computed(fun agent -> float (100 * agent.Index + 10 * agent.Degree + agent.Block))

              let scenario = (on (Network.Blocks([ path 2; path 3 ], 0.0)) 1).WithBias code
              Expect.equal (biases 1 scenario) [| 10; 110; 211; 321; 411 |] "the biases"
          }

          test "degree + 1 follows each run's own graph" {
              for setup in setups 5 ((on (Network.ScaleFree(30, 4)) 1).WithThreshold Trait.DegreePlusOne) do
                  let expected = Array.init 30 (fun agent -> float (setup.Graph.Degree agent + 1))
                  Expect.equal (setup.Threshold.All.ToArray()) expected "the thresholds"
          }

          test "an attribute gives each node its number, and text is refused" {
              use scratch = new Checkout.Scratch()
              let table = scratch.Write("nodes.csv", "id,lean,club\nann,-1.5,red\nbo,2e-1,blue\n")
              let edges = scratch.Write("edges.csv", "source,target\nann,bo\n")
              let scenario = on (Ddm.NetworkWords.attributes table (Network.FromFile edges)) 1
              Expect.equal (biases 1 (scenario.WithBias(Trait.Attribute "lean"))) [| -1.5; 0.2 |] "the biases"
              refusedWith [ "node ann"; "\"red\"" ] (scenario.WithBias(Trait.Attribute "club"))
              refusedWith [ "no attribute \"age\""; "lean" ] (scenario.WithBias(Trait.Attribute "age"))
          }

          test "a distribution that can give an invalid value is refused" {
              for scenario in
                  [ plain.WithThreshold(Trait.Drawn(Normal(50.0, 1.0)))
                    plain.WithThreshold(Trait.Drawn(Poisson 20.0))
                    plain.WithDecay(Trait.Drawn(Exponential 100.0))
                    plain.WithNoise(Trait.Drawn(ContinuousUniform(-0.1, 1.0))) ] do
                  refusedWith [ "is drawn from"; "truncated" ] scenario
          }

          test "a function that gives an invalid value is refused, naming the node" {
              refusedWith [ "is -1 for node 3" ] (plain.WithNoise(Trait.Computed(fun agent -> 2.0 - float agent.Index)))
          }

          test "truncation draws again, and does not clamp" {
              let halfNormal =
                  thresholds 100 (plain.WithThreshold(Trait.Drawn(Normal(0.0, 1.0)).Truncated()))

              Expect.isGreaterThan (Array.min halfNormal) 0.0 "the least threshold"
              Evidence.agrees "the mean" (Evidence.ofMean (sqrt (2.0 / Math.PI)) halfNormal)

              let dice =
                  biases 10 (plain.WithBias(Trait.Drawn(DiscreteUniform(1, 6)).Truncated(2.0, 4.0)))

              Expect.equal (set dice) (set [ 2.0; 3.0; 4.0 ]) "both limits are kept"
          }

          test "a distribution without a closed form for its shares can be truncated" {
              let values =
                  biases 2 (plain.WithBias(Trait.Drawn(Stable(1.5, 0.0, 1.0, 0.0)).Truncated(-1.0, 1.0)))

              Expect.all values (fun value -> abs value <= 1.0) "within the limits"
          }

          test "a distribution that almost never gives a usable value is refused, and does not hang" {
              for law in
                  [ Trait.Drawn(Normal(-9.0, 1.0)).Truncated()
                    Trait.Drawn(Normal(5.0, 1.0)).Truncated(6.0, 4.0)
                    Trait.Drawn(Normal(5.0, 1.0)).Truncated(nan, 4.0)
                    Trait.Drawn(Poisson 2.0).Truncated(1.2, 1.8)
                    Trait.Drawn(LogNormal(1000.0, 1.0)) ] do
                  refusedWith [ "threshold"; "almost never" ] (plain.WithThreshold law)
          }

          test "cells whose traits differ never share a key, even where their first runs are equal" {
              let rare chance =
                  Trait.Drawn(Categorical [| 1.0 - chance; chance |])

              let hubs lean =
                  Trait.Computed(fun agent -> if agent.Degree > 50 then lean else 0.0)

              for make in [ rare; hubs; (fun chance -> Trait.Drawn(RareOne chance)) ] do
                  Expect.notEqual (keyWith (make 1e-4)) (keyWith (make 2e-4)) $"the keys of {make 1e-4}"
                  Expect.equal (keyWith (make 1e-4)) (keyWith (make 1e-4)) $"the key of {make 1e-4}, made twice"

              Expect.equal (string (rare 0.25)) "Categorical(0.75, 0.25)" "the name in tables"
          }

          test "a user's own distribution ties saved runs to the script, and a library's does not" {
              let own (law: Bernoulli) =
                  Cell.Check(plain.WithBias(Trait.Drawn law)).HasOwnCode

              Expect.equal (own (RareOne 0.1), own (Bernoulli 0.1)) (true, false) "own code"
          } ]
