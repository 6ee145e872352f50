/// Searches a grid for the cell in which we lead the Julia baseline by least.
module internal Ddm.Bench.SlowestCell

open Ddm

type private Place =
    { Delta: float
      Sigma: float
      Rho: float
      Degree: int }

let private grid (bench: Bench) : Place list =
    [ for delta in [ 0.01; 0.1; 0.5; 1.0 ] do
          for sigma in [ 0.0; 0.2; 0.5; 2.0; 5.0 ] do
              for rho in [ 0.5; 2.0; 5.0 ] do
                  for degree in (if bench.Quick then [ 4 ] else [ 2; 4; 16 ]) ->
                      { Delta = delta
                        Sigma = sigma
                        Rho = rho
                        Degree = degree } ]

/// Small worlds, since the baseline's regular generator takes too long above degree 5.
let private settingsOf (place: Place) : string =
    $"network=ws degree={place.Degree} delta={place.Delta} sigma={place.Sigma} rho={place.Rho} "
    + Peers.twoSources.Settings

let private scenarioOf (place: Place) : Scenario =
    scenario {
        network (smallWorld 100 place.Degree)
        decay place.Delta
        noise place.Sigma
        threshold place.Rho
        sources (opposing 0.3)
        commitment 8
    }

/// The search is short and so it is noisy. Its slowest few cells are timed again, in full and with other seeds.
let private finalists: int = 3

let private passes: int = 4

let search (bench: Bench) : Line list =
    let places = grid bench

    let pass () =
        let julia = Contenders.juliaCells bench (List.map settingsOf places) 8 0

        [ for place, row in List.zip places julia.Rows ->
              (Contenders.ofPeerRows [ row ] 0.0).PerRun, (Contenders.inProcess bench (scenarioOf place) 32 0).PerRun ]

    // Each side's best time counts, or a busy moment would pass for a slow cell and hide the true ones.
    let leads =
        List.init passes (fun _ -> pass ())
        |> List.transpose
        |> List.map (fun times -> List.min (List.map fst times) / List.min (List.map snd times))
        |> List.zip places

    let timed =
        [ for place, _ in leads |> List.sortBy snd |> List.take finalists ->
              place,
              Bench.pair
                  bench
                  (Contenders.ours bench 1 (settingsOf place) 4096)
                  (Contenders.julia bench 1 (settingsOf place) 384) ]

    let place, (ours, theirs) =
        timed
        |> List.minBy (fun (_, (ours, theirs)) ->
            Tables.median (Bench.ratios (Contenders.perRun theirs) (Contenders.perRun ours)))

    let name =
        $"δ = {place.Delta}, σ = {place.Sigma}, ρ = {place.Rho}, K = {place.Degree}"

    [ Peers.compared $"the slowest of {places.Length} cells: {name}" "Julia" [ AtLeast 3.0 ] ours theirs
      Measured($"the lead over Julia in those {places.Length} cells, as searched", "×", List.map snd leads, [])
      Agreement.check "Julia" ours theirs ]
