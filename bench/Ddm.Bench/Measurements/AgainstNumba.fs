/// What a follow-up paper would run, against the same logic in numba. Ours runs in this process, with every metric.
module internal Ddm.Bench.AgainstNumba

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

/// `Peer` has the peer's settings for `Ours`.
[<NoEquality; NoComparison>]
type private Work =
    { Title: string
      Degree: int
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

let private works: (string * Work) list =
    let work (title: string) (ours: Scenario) (peer: string) (target: float) =
        { Title = title
          Degree = 4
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
      "turns",
      work
          "the voter model in turns"
          (scenario {
              set Dynamics voter
              set Schedule inTurns
              set InitialPlus 0.3
              set InitialMinus 0.25
          })
          "rule=turns plus=0.3 minus=0.25"
          1.5
      "attention",
      { work
            "the paper's rule with attention 3 and a random feed, at degree 20"
            // At this degree, a larger lead always wins.
            (Setting.applyAll [ Attention => 3.0; sourcesOf "minus" => 0.29 ] duel)
            "rule=attention plus=0.3 minus=0.29 tau=8"
            4.0 with
          Degree = 20 } ]

/// Ours are more, so that both sides take as long at the target.
let private peerRuns: int = 256

let private measure (work: Work) (bench: Bench) : Line list =
    let path = Rules.regularGraph bench 1000 work.Degree

    let ours, theirs =
        Bench.pair
            bench
            (Contenders.inProcess bench (work.Ours.WithNetwork(file path).WithSteps 300) (peerRuns * int work.Target))
            (Contenders.python bench "numba_peer.py" $"{work.Peer} network={path} steps=300" peerRuns)

    [ Peers.compared work.Title "numba" [ AtLeast work.Target ] ours theirs
      Agreement.inMetrics [ "final_plus"; "final_minus" ] "numba" ours theirs ]

let rows: (string * (Bench -> Line list)) list =
    [ for name, work in works -> name, measure work ]
