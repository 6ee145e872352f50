namespace Ddm

open System.Collections.Concurrent
open Ddm.Core

module internal LayerWeights =
    /// One parameter for each name, since a column must stand for one thing.
    let private known = ConcurrentDictionary<string, Parameter<float>>()

    let private declare (layer: string) : Parameter<float> =
        let word = "weight of " + layer

        Parameter<float>(
            Parameter.naming (word, "weight_" + layer, word, ""),
            (fun s -> LayeredNetwork.With(s.Network, layer).WeightOf layer),
            fun value s -> s.WithNetwork(s.Network.WithLayerWeight(layer, value))
        )

    let named (layer: string) : Parameter<float> = known.GetOrAdd(layer, declare)

    /// Those of a network's layers, if it has any.
    let all (network: Network) : Parameter list =
        match network with
        | :? LayeredNetwork as layered -> [ for layer in layered.Set.Names -> named layer ]
        | _ -> []

/// Several kinds of tie over the same agents. A built-in rule hears their weighted sum.
[<AutoOpen>]
module LayerWords =
    /// Named networks over the same agents: `layers [ "work", file "work.csv"; "home", smallWorld 100 4 ]`.
    /// Files are matched by id.
    let layers (named: (string * Network) list) : Network =
        Core.Network.Layered [ for name, ties in named -> struct (name, ties) ]

    /// Makes a layer of each relation in a file. Put it after the words that say how to read the file.
    let relationsAsLayers (network: Network) : Network = Core.Network.RelationsAsLayers network

    /// What the weights of a layer's ties are multiplied by: `sweep (LayerWeight "work") [ 0.0; 0.5; 1.0 ]`. Default 1.
    let LayerWeight (layer: string) : Parameter<float> = LayerWeights.named layer

    /// Gives a layer another weight, for good or for a time: `changeLayer "work" 0.0 |> fromStep 10 |> forSteps 20`.
    let changeLayer (layer: string) (weight: float) : Intervention = Intervention.ChangeLayer(layer, weight)

    /// Confines a removal, a cut or an addition of ties to one layer: `remove (top 5 hubs) |> inLayer "online"`.
    let inLayer (layer: string) (event: Intervention) : Intervention = event.InLayer layer
