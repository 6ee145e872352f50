// The core's types under this namespace, so that `open Ddm` is all that a script needs.
namespace Ddm

/// All settings of the model. Make one with `scenario { }`.
type Scenario = Ddm.Core.Scenario

/// Where a run's graph comes from: `regular 100 4`, `file "friends.csv"` and so on.
type Network = Ddm.Core.Network

/// How a network file is read, for `readAs`.
type NetworkFormat = Ddm.Core.NetworkFormat

/// The rule by which agents change their stance: `driftDiffusion`, `voter`, `sir 0.1 0.3`, or your own `rule`.
type Dynamics = Ddm.Core.Dynamics

/// The agent whose turn it is, as a rule sees it.
type Self = Ddm.Core.Self

/// The agent whose turn it is, with its state.
type Self<'State> = Ddm.Core.Self<'State>

/// What an agent hears at one step: the sums `Plus`, `Minus` and `Weight`, and the list of its neighbours.
type Heard<'State> = Ddm.Core.Heard<'State>

/// An agent in a `meeting`, whose stance and state can be set.
type Party<'State> = Ddm.Core.Party<'State>

/// The order in which agents move: `allAtOnce` or `inTurns`.
type Schedule = Ddm.Core.Schedule

/// Whom an agent with limited attention hears first: `randomFeed`, `agreeingFeed`, `popularFeed` or `feedBy`.
type Feed = Ddm.Core.Feed

/// A neighbour who is sharing, as a feed sees it.
type Speaker = Ddm.Core.Speaker

/// A setting of the agents, such as their threshold: a number, or `normal 0.0 1.0`, `byAgent f` and so on.
type Trait = Ddm.Core.Trait

/// An agent's index, id, degree, block and attributes.
type Agent = Ddm.Core.Agent

/// A set of sources: `plus 0.1`, `minus 0.1 |> at hubs` and so on.
type Campaign = Ddm.Core.Campaign

/// A way to choose agents: `hubs`, `block 0` and so on.
type Placement = Ddm.Core.Placement

/// An event or a policy: `remove (top 20 hubs) |> fromStep 10` and so on.
type Intervention = Ddm.Core.Intervention

/// A run at one step, as a policy sees it.
type Situation = Ddm.Core.Situation

/// One finished run.
type Run = Ddm.Core.Run

/// The kinds of run that the classifier tells apart.
type Behaviour = Ddm.Core.Behaviour

/// The thresholds of the rule that names a run's behaviour.
type Classifier = Ddm.Core.Classifier

/// `Engine.Fast` or `Engine.Reference`.
type Engine = Ddm.Core.Engine

/// The closed forms of the paper's appendix.
type Appendix = Ddm.Core.Appendix

[<AutoOpen>]
module internal Mistakes =
    open Ddm.Core

    let refuse (message: string) : 'T = raise (BadInputException message)

    /// The value, or the mistakes that making it raised.
    let attempt (make: unit -> 'T) : Result<'T, string list> =
        try
            Ok(make ())
        with :? BadInputException as bad ->
            Error(List.ofSeq bad.Mistakes)

    let mistakesOf (result: Result<'T, string list>) : string list =
        match result with
        | Ok _ -> []
        | Error mistakes -> mistakes

    /// Reports all mistakes at once. A sweep can repeat one mistake with hundreds of values, so the list is cut.
    let refuseAny (mistakes: string seq) : unit =
        let most = 20

        match mistakes |> Seq.distinct |> List.ofSeq with
        | [] -> ()
        | few when few.Length <= most -> raise (BadInputException few)
        | many -> raise (BadInputException(List.take most many @ [ $"and {many.Length - most} more." ]))
