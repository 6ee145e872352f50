/// What a follow-up paper would run, against the same logic in numba. Ours runs in this process, with every metric.
module internal Ddm.Bench.AgainstNumba

open System
open System.IO
open Ddm

type private Mind = { Confidence: float; Memory: float }

let private twoNumbers: Dynamics =
    let first (_: Self) = { Confidence = 0.0; Memory = 0.0 }

    ruleFrom "two numbers" [ Threshold; Decay; Noise; Bias ] first (fun me heard ->
        let memory = 0.5 * (me.State.Memory + heard.Plus - heard.Minus)
        let pull = me[Decay] * (me.State.Confidence - me[Bias])
        let next = me.State.Confidence + memory - pull + me[Noise] * me.Normal()
        me.State <- { Confidence = next; Memory = memory }
        if abs next > me[Threshold] then sign next else 0)

let private boundedConfidence: Dynamics =
    let tolerance = setting "tolerance" 0.5

    ruleFrom "bounded" [ tolerance; Noise ] (fun me -> me.Random.NextDouble() * 2.0 - 1.0) (fun me heard ->
        let mutable total = me.State
        let mutable count = 1

        for other in heard do
            if abs (other.State - me.State) <= me[tolerance] then
                total <- total + other.State
                count <- count + 1

        me.State <- total / float count + me[Noise] * me.Normal()
        if abs me.State > 1.0 then sign me.State else 0)

type private Ties =
    | Regular of degree: int
    /// The edges of degree 4, with weights from 0.5 to 1.5.
    | Weighted
    /// Each of those edges, at a quarter of the steps.
    | Passing

let private steps: int = 300

/// A file that both sides read, and our reading of it.
let private written (bench: Bench) (ties: Ties) : string * Network =
    let random = Random 1

    let extended (name: string) (rows: string[] -> string list) =
        let path = Path.Combine(bench.Scratch, name)
        File.WriteAllLines(path, rows (File.ReadAllLines(Rules.regularGraph bench 1000 4)))
        path

    match ties with
    | Regular degree ->
        let path = Rules.regularGraph bench 1000 degree
        path, file path
    | Weighted ->
        let path =
            extended "weighted.edges" (fun edges -> [ for edge in edges -> $"{edge} {random.Next(500, 1501)}e-3" ])

        path, file path |> weighted "3"
    | Passing ->
        let path =
            extended "contacts.edges" (fun edges ->
                [ for step in 0 .. steps - 1 do
                      for edge in edges do
                          if random.Next 4 = 0 then
                              $"{edge} {step}" ])

        path, file path |> timeColumn "3" |> windows 1.0

/// `Peer` has the peer's settings for `Ours`.
[<NoEquality; NoComparison>]
type private Work =
    { Title: string
      Ties: Ties
      Ours: Scenario
      Peer: string
      Target: float }

/// The campaigns differ, so that the means tell the stances apart.
let private duel: Scenario =
    scenario {
        sources [ plus 0.3; minus 0.25 ]
        commitment 8
    }

let private duelOfPeer: string = "plus=0.3 minus=0.25 tau=8"

let private voters: Scenario =
    scenario {
        set Dynamics voter
        set InitialPlus 0.3
        set InitialMinus 0.25
    }

let private muting: Intervention =
    policy "muting" 1 (fun _ -> [ mute (top 5 anywhere) |> forSteps 10 ])

let private works: (string * Work) list =
    let work (title: string) (ours: Scenario) (peer: string) (target: float) =
        { Title = title
          Ties = Regular 4
          Ours = ours
          Peer = peer
          Target = target }

    [ "equation",
      work
          "the paper's equation as a user's rule"
          (duel.WithDynamics Variants.papersEquation)
          $"rule=paper {duelOfPeer}"
          10.0
      "two-numbers",
      work "the same with a state of two numbers" (duel.WithDynamics twoNumbers) $"rule=two_numbers {duelOfPeer}" 2.0
      "bounded",
      work
          "bounded confidence with noise, by `for other in heard`"
          (Scenario(Dynamics = boundedConfidence))
          "rule=bounded"
          1.2
      "three-narratives",
      work
          "three narratives under the paper's rule"
          (Setting.applyAll [ Narratives => 3; sourcesOf "3" => 0.2 ] duel)
          $"rule=narratives third=0.2 {duelOfPeer}"
          8.0
      "turns", work "the voter model in turns" (voters.WithSchedule inTurns) "rule=turns plus=0.3 minus=0.25" 1.5
      "attention",
      { work
            "the paper's rule with attention 3 and a random feed, at degree 20"
            // At this degree, a larger lead always wins.
            (Setting.applyAll [ Attention => 3.0; sourcesOf "minus" => 0.29 ] duel)
            "rule=attention plus=0.3 minus=0.29 tau=8"
            4.0 with
          Ties = Regular 20 }
      "weights-and-flips",
      { work
            "the paper's rule with weights, at δ = 1, σ = 2 and ρ = 2"
            (Setting.applyAll [ Decay => 1.0; Noise => 2.0; Threshold => 2.0 ] duel)
            $"rule=weighted {duelOfPeer}"
            1.0 with
          Ties = Weighted }
      "weighted-voter",
      { work "the voter model with weights" voters "rule=weighted_voter plus=0.3 minus=0.25" 1.0 with
          Ties = Weighted }
      "contacts",
      { work "the paper's rule on a list of 500 contacts a step" duel $"rule=contacts {duelOfPeer}" 1.0 with
          Ties = Passing }
      "busy-policy",
      work "a policy that mutes 5 agents at every step" (duel.WithEvents [ muting ]) $"rule=muting {duelOfPeer}" 1.0 ]

/// Ours are more, so that both sides take as long at the target.
let private peerRuns: int = 256

let private measure (work: Work) (bench: Bench) : Line list =
    let path, ties = written bench work.Ties

    let ours, theirs =
        Bench.pair
            bench
            (Contenders.inProcess bench (work.Ours.WithNetwork(ties).WithSteps steps) (peerRuns * int work.Target))
            (Contenders.python bench "numba_peer.py" $"{work.Peer} network={path} steps={steps}" peerRuns)

    [ Peers.compared work.Title "numba" [ AtLeast work.Target ] ours theirs
      Agreement.inMetrics [ "final_plus"; "final_minus" ] "numba" ours theirs ]

let rows: (string * (Bench -> Line list)) list =
    [ for name, work in works -> name, measure work ]
