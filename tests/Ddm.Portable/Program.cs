// Prints a digest of a few runs on each path of the fast engine. .ci/arm compares it between processors.
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ddm.Core;

Console.Error.WriteLine(RuntimeInformation.ProcessArchitecture);

var duel = new Scenario
{
    Commitment = 8,
    Campaigns = [new(1, 0.2), new(-1, 0.2)],
    Steps = 200,
};
var busy = duel with { Decay = 1, Noise = 2, Threshold = 2 };
var weighted = Network.Normalised(Network.ScaleFree(60, 4));

// No distribution, since MathNet seeds those from OpenSSL, which the emulated system lacks.
var anyShare = Trait.Computed(agent => agent.Index % 17 / 17.0);
Intervention[] events =
[
    Intervention.Mute(Placement.Random.Top(10)) with
    {
        Step = 5,
        Duration = 20,
    },
    Intervention.Remove(Placement.PageRank.Top(3)) with
    {
        Step = 12,
    },
    Intervention.Broadcast(0.3, Placement.Random.Top(30)) with
    {
        Step = 30,
        Duration = 5,
    },
];
(string Name, Dynamics Rule)[] rules =
[
    ("ddm", Dynamics.DriftDiffusion),
    ("confirmation bias", Dynamics.DriftDiffusion.With(AgentSetting.Discount, 0.3)),
    ("voter", Dynamics.Voter),
    ("sis", Dynamics.Sis(0.15, 0.3)),
    ("sir", Dynamics.Sir(0.2, 0.2)),
    ("majority", Dynamics.Majority(0.3)),
    ("threshold", Dynamics.Threshold(anyShare)),
    (
        "a user's rule",
        Dynamics.Custom("walk", (me, heard) => Math.Sign(me.State += heard.Plus - heard.Minus + me.Normal()))
    ),
    ("a user's rule with choices", Dynamics.Custom("choose", (me, heard) =>
        {
            me.State = Math.Max(-2, Math.Min(2, me.State + me.Normal())) / Math.Sqrt(1 + heard.Weight);
            return me.Random.NextDouble() < Math.Abs(me.State) || me.IsForced
                ? Math.Sign(heard.Plus - heard.Minus)
                : -me.Stance;
        })),
    (
        "a user's rule with a loop",
        Dynamics.Custom("listen", (me, heard) => Math.Sign(heard.Sum(other => other.Stance) + me.Normal()))
    ),
    (
        "a user's formula with a loop and two numbers",
        Dynamics.Custom<(double Opinion, int Met)>(
            "meet",
            me => (me.Normal(), 0),
            (me, heard) =>
            {
                var (opinion, met) = me.State;
                foreach (var other in heard)
                {
                    if (!other.IsMuted && Math.Abs(other.State.Opinion - opinion) < 1)
                    {
                        opinion += 0.3 * other.Weight * (other.State.Opinion + other.Stance - opinion);
                        met += other.Index;
                    }
                }

                me.State = (opinion + me.Normal(), 3 * met);
                return Math.Sign(opinion) * Math.Sign(met);
            }
        )
    ),
];

foreach (var (name, rule) in rules)
{
    var brief = duel with { Dynamics = rule, Steps = 50 };
    Print(name, duel with { Dynamics = rule });
    Print($"{name}, 700 agents", brief with { Network = Network.SmallWorld(700, 10) });
    Print($"{name}, 1500 agents", brief with { Network = Network.ErdosRenyi(1500, 4) });
    Print($"{name}, weights", brief with { Network = weighted });
    Print($"{name}, events", brief with { Events = events });
    Print($"{name}, activity", brief.With(AgentSetting.Activity, 0.5));
}

Print("many flips", busy);
Print("many flips beside sleepers", busy with { Noise = 0.2, Threshold = 0.5 });
Print("many flips, weights", busy with { Network = weighted, Threshold = 1 });
Print("five narratives", busy with { Narratives = new(5), Network = Network.Regular(101, 4), Threshold = 1 });
Print("attention", busy.With(AgentSetting.Attention, 2));
Print("voters in turns", duel with { Dynamics = Dynamics.Voter, Schedule = Schedule.Turns });
Print("no noise", duel with { Noise = 0, Steps = 1000 });
Print(
    "a cascade of one stance",
    duel with
    {
        Dynamics = Dynamics.Sir(0.4, 1),
        Network = Network.Regular(700, 4),
        Campaigns = [new(1, 0.02)],
    }
);
Print("little noise", busy with { Noise = 1e-5 });

static void Print(string name, Scenario scenario)
{
    var digest = new XxHash64();
    for (var index = 0; index < 2; index++)
    {
        var run = Simulation.One(scenario, seed: 1, index);
        digest.Append(
            MemoryMarshal.AsBytes([
                run.TemporalEntropy,
                run.SpatialEntropy,
                run.Disagreement,
                run.FinalPlus,
                run.Reach,
                run.SignJumps,
            ])
        );
    }

    Console.WriteLine($"{name}: {digest.GetCurrentHashAsUInt64():x16}");
}
