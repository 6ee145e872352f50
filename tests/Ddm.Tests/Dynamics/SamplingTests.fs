module Ddm.Tests.Dynamics.SamplingTests

open Ddm
open Ddm.Tests
open Expecto
open MathNet.Numerics.Distributions

/// How far the share of draws up to each quartile is from the distribution's own.
let private scores (distribution: IUnivariateDistribution) (draws: float[]) =
    let sorted = Array.sort draws

    [ for quarter in 1..3 do
          let point = sorted[quarter * sorted.Length / 4]
          let below = draws |> Array.filter (fun draw -> draw <= point)

          $"{distribution} at {point}",
          Evidence.ofCount (distribution.CumulativeDistribution point) draws.Length below.Length ]

let private biased distribution =
    (Cells.on (Cells.path 4000) 1).WithBias(drawn distribution)

let private all: IUnivariateDistribution list =
    [ Beta(0.3, 2.5)
      BetaBinomial(10, 2.0, 3.0)
      BetaScaled(2.0, 3.0, 1.0, 4.0)
      Binomial(0.3, 17)
      Burr(2.0, 3.0, 4.0)
      Categorical [| 1.0; 0.0; 3.0; 2.0; 1.0 |]
      Cauchy(1.0, 2.0)
      Chi 0.5
      Chi 2.5
      Chi 3.0
      ChiSquared 2.5
      ConwayMaxwellPoisson(3.0, 0.7)
      DiscreteUniform(-2, 5)
      Erlang(3, 2.0)
      Exponential 2.0
      FisherSnedecor(4.5, 9.0)
      Gamma(0.4, 3.0)
      Geometric 0.3
      Hypergeometric(30, 12, 7)
      InverseGamma(3.0, 2.0)
      InverseGaussian(2.0, 5.0)
      Laplace(1.0, 2.0)
      Logistic(1.0, 2.0)
      LogNormal(0.3, 0.7)
      NegativeBinomial(3.0, 0.8)
      NegativeBinomial(2.5, 0.3)
      Pareto(2.0, 3.0)
      Poisson 3.0
      Poisson 200.0
      Rayleigh 2.0
      Stable(0.5, 1.0, 2.0, 1.0)
      StudentT(1.0, 2.0, 3.5)
      StudentT(1.0, 2.0, infinity)
      Triangular(1.0, 5.0, 2.0)
      TruncatedPareto(1.0, 2.0, 5.0)
      Weibull(1.7, 2.0)
      Zipf(1.3, 20) ]

[<Tests>]
let tests =
    testList
        "Sampling"
        [ test "agents' draws follow each distribution" {
              for distribution in all do
                  let setup = Cells.setups 1 (biased distribution) |> Seq.head
                  scores distribution (setup.Bias.All.ToArray()) |> Evidence.allAgree
          }

          test "MathNet's own draws do not" {
              let counts, chi =
                  NegativeBinomial(3.0, 0.8, System.Random 1), Chi(2.5, System.Random 1)

              scores counts (Array.init 4000 (fun _ -> float (counts.Sample())))
              |> Evidence.someDiffer

              scores chi (Array.init 4000 (fun _ -> chi.Sample())) |> Evidence.someDiffer
          }

          test "a skewed stable law of stability 1 is refused" {
              biased (Stable(1.0, 0.5, 2.0, 1.0))
              |> Cells.refusedWith [ "draws wrongly"; "stability" ]
          } ]
