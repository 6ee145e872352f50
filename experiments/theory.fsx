#load "ddm.fsx"
open Ddm

// How well does theory predict, with nothing fitted? First passage, ignition, the race, the star equation, the steady state.
// Each error is a run's value less the prediction for its cell.
let error name (simulated: Run -> float) (predicted: Theory -> float) =
    metric name (fun run -> simulated run - predicted (Theory.Of run)) |> bounded -1.0 1.0

let within limit errors = [ for each in errors -> mean each |> near 0.0 limit ]
let one holds = if holds then 1.0 else 0.0
let winError = error "win_error" (fun run -> one (Classifier().Winner run > 0)) _.PlusFirst

// The last three lie at the edge of a stair, where noise decides.
let ignition = experiment "theory" {
    title "One campaign's chance to win, and ignition"
    start (
        scenario {
            network (regular 200 4)
            steps 200
        }
    )
    sweep Plus [ 0.005; 0.01; 0.02; 0.03; 0.045; 0.06; 0.09; 0.12 ]
    sweep Degree [ 3; 4; 5; 6 ]
    together Threshold [ 7; 10; 4; 8 ]
    together Commitment [ 3; 4; 1; 7 ]
    runs 2000
    lines [ PlusWins ]
    expect "ignition" "Ignition gives the chance that +1 wins within 0.06" (within 0.06 [ winError ])
}

run (ignition |> theory |> logX)

let bothHold (run: Run) =
    List.contains (Classifier().Classify run) [ Behaviour.Polarisation; Behaviour.PerturbedConsensus ]
let raceError = error "race_error" (bothHold >> one) _.BothIgnite

let race = experiment "theory-race" {
    title "Where two equal campaigns both take hold, and the race"
    start (scenario { steps 600 })
    sweep Commitment [ 1..5 ]
    sweep Sources [ 0.02..0.04..0.3 ]
    runs 4000
    phases
    expect "race" "The race gives the chance that both take hold within 0.1" (within 0.1 [ raceError ])
}

run (race |> theory)

// Two agents: a source and its listener.
let pair = scenario {
    network (complete 2)
    threshold 5
    sources (plus 0.5)
    commitment 4
    steps 200
}
let law = Theory.Of(pair).FirstSharing 1
let heard = metricOverTime "has_shared" (fun run step -> 2.0 * run.ReachAt step - 1.0)

let passage = experiment "theory-passage" {
    title "The chance that one source's neighbour has shared, and first passage"
    start pair
    runs 20000
    series [ heard ]
    expect
        "passage"
        "First passage gives the law of the first sharing within 0.015"
        [ for step in [ 5; 10; 50; 200 ] -> mean (heard |> atStep step) |> near law[step] 0.015 ]
}

run (passage |> addLine "theory" [ for step in 0..200 -> float step, law[step] ])

let courseErrors =
    [ for step in 10..10..60 do
          error $"plus_error_{step}" (fun run -> run.PlusAt step) (fun predicted -> predicted.PlusAt step)
          error $"disagreement_error_{step}" (fun run -> run.DisagreementAt step) (fun predicted ->
              predicted.DisagreementAt step) ]

let star = experiment "theory-star" {
    title "The course of 10,000 agents, and the star equation"
    start (
        scenario {
            network (regular 10000 4)
            steps 60
        }
    )
    cells
        [ for degree, rho, tau, plus, minus in
              [ 3, 6.0, 3, 0.1, 0.0
                4, 5.0, 4, 0.02, 0.0
                5, 9.0, 5, 0.02, 0.0
                4, 5.0, 8, 0.3, 0.3
                3, 8.0, 5, 0.12, 0.08 ] ->
              [ Degree => degree; Threshold => rho; Commitment => tau; Plus => plus; Minus => minus ] ]
    runs 400
    series [ PlusShare; Disagreement ]
    expect "star" "The star equation gives the share at +1 and D(t) within 0.02" (within 0.02 courseErrors)
}

run (star |> theory)

// Each of these graphs has 30 known sources a side.
let graphs =
    [ for index in 0..5 -> Core.Network.FromGraph($"graph {index}", Core.Simulation.One(Scenario(), 1L, index).Graph) ]
let agreement =
    metric "agents_right" (fun run ->
        match Theory.Of(run).SteadyState with
        | null -> nan
        | state -> List.averageBy (fun agent -> one (run.FinalStanceOf agent = state.StanceOf agent)) [ 0..99 ])
let stable = metric "agents_stable" (fun run -> List.averageBy (SteadyState.Of(run).IsStableAt >> one) [ 0..99 ])

let steady = experiment "theory-steady" {
    title "The final stances on given graphs with known sources, and the steady state"
    start (
        scenario {
            sources [ plusAt (ids [ 0..29 ]); minusAt (ids [ 30..59 ]) ]
            commitment 8
        }
    )
    sweep Network graphs
    runs 200
    lines [ FinalDisagreement; agreement ]
    expect "stances" "The run without noise gets over 80% of the final stances right" [ mean agreement |> above 0.8 ]
    expect "stable" "Over 95% of the agents end at the stance that their neighbours give" [ mean stable |> above 0.95 ]
}

run (steady |> theory)

// An agent needs m = 4, 3 and 2 sources at these commitments, and the boundary falls as N^(−1/m).
let sized count tau = scenario {
    network (regular count 4)
    threshold 10
    commitment tau
    steps 400
}

let withLine target tau =
    let line = [ for power in 2..9 -> 10.0 ** power, Theory.Of(sized (pown 10 power) tau).Boundary() ]
    let shares = String.concat ", " [ for _, share in line -> share.ToString "G3" ]
    printfn $"The boundary at τ = {tau}, from N = 100 to 10⁹: {shares}"
    target |> inPanel "b" (addLine $"theory, τ = {tau}" line)

let size = experiment "theory-size" {
    title "The boundary from 100 to 1,000,000,000 agents"
    start (sized 100 2)
    sweep Agents [ 100; 400; 1600 ]
    sweep Commitment [ 2; 3; 6 ]
    runs 128
    tipping Plus (0.0, 0.48) PlusWins 0.5
}

run (List.fold withLine size [ 2; 3; 6 ] |> inPanel "b" (logX >> logY))
