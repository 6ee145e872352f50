"""Reference values of five classics, by programs that share nothing with Ddm. Takes about two minutes."""

import functools
import itertools
import math

import numpy as np

random = np.random.default_rng(1)


def report(name, values):
    print(f"{name}: {values.mean():.4f} ± {values.std() / math.sqrt(len(values)):.4f}")


def tump(social, runs=40_000):
    evidence, choice = np.zeros((runs, 10)), np.zeros((runs, 10))
    for _ in range(1000):
        going = np.flatnonzero((choice == 0).any(axis=1))
        majority = choice[going].sum(axis=1, keepdims=True)
        drift = 0.6 + social * np.sign(majority) * np.abs(majority) ** 0.7
        evidence[going] += 0.01 * drift + 0.1 * random.standard_normal((len(going), 10))
        passes = (choice[going] == 0) & (np.abs(evidence[going]) >= 1)
        choice[going] += passes * np.sign(evidence[going])
    return (choice == 1).mean(axis=1)


def karamched(agents=100, bound=0.7, dt=1e-4):
    """The share who are right after two waves. A wave's worth comes from the normal law, not from its expansion."""
    paths = np.cumsum(dt + math.sqrt(2 * dt) * random.standard_normal((800, agents)), axis=0)
    step = np.argmax((np.abs(paths) >= bound).any(axis=1))
    first = np.argmax(np.abs(paths[step]))
    side = np.sign(paths[step, first])
    others = side * np.delete(paths[step], first) + bound
    follows = others >= bound
    leaning = math.erf(math.sqrt((step + 1) * dt) / 2)
    rest = others[~follows] + (2 * follows.sum() - agents + 2) * math.log((1 + leaning) / (1 - leaning))
    return (1 + follows.sum() + (rest >= bound).sum() if side > 0 else (rest <= -bound).sum()) / agents


@functools.cache
def reed_frost(susceptible, infectious, p):
    """The mean number who will yet be reached in a clique."""
    hit = 1 - (1 - p) ** infectious
    return sum(
        math.comb(susceptible, k) * hit**k * (1 - hit) ** (susceptible - k) * (k + reed_frost(susceptible - k, k, p))
        for k in range(1, susceptible + 1)
    )


def kempe(sizes=(10, 12, 14, 16), seeds=4, p=0.1):
    def spread(chosen):
        return sum(chosen.count(n) + reed_frost(n - chosen.count(n), chosen.count(n), p) for n in sizes)

    best = max(itertools.combinations_with_replacement(sizes, seeds), key=spread)
    print(f"kempe: seeds in the cliques {best} reach {spread(best):.4f}, and hubs {spread((max(sizes),) * seeds):.4f}")


def tambuscio(verification, runs, agents=1000):
    """Believers after 1000 steps. Each of 50 random rings gives every agent two ties."""
    ties = np.zeros((agents, agents), np.float32)
    for ring in (random.permutation(agents) for _ in range(50)):
        ties[ring, np.roll(ring, 1)] = ties[np.roll(ring, 1), ring] = 1
    believes, checks = np.zeros((2, agents, runs), bool)
    believes[: agents // 10] = True
    for _ in range(1000):
        belief, doubt = 1.3 * (ties @ believes.astype(np.float32)), 0.7 * (ties @ checks.astype(np.float32))
        spreads, side, forgets, verifies = random.random((4, agents, runs))
        caught = ~believes & ~checks & (belief + doubt > 0) & (spreads < 0.5)
        fooled, turns = side * (belief + doubt) < belief, believes & (verifies < verification)
        believes, checks = (
            believes & ~turns & (forgets >= 0.1) | caught & fooled,
            (checks | turns) & (forgets >= 0.1) | caught & ~fooled,
        )
    return believes.mean(axis=0)


def seiz(dt=1e-4):
    """Euler's method on the model's equations."""
    s, e, i, z = 0.96, 0.0, 0.02, 0.02
    for step in range(1, round(40 / dt) + 1):
        told, warned, won = 0.8 * s * i * dt, 0.6 * s * z * dt, (0.4 * i + 0.05) * e * dt
        s, e, i, z = s - told - warned, e + 0.7 * told + 0.5 * warned - won, i + 0.3 * told + won, z + 0.5 * warned
        if step in (round(5 / dt), round(40 / dt)):
            print(f"seiz at {step * dt:.0f}: exposed {e:.4f}, infected {i:.4f}")


kempe()
seiz()
report("tump", tump(0.4))
report("karamched", np.array([karamched() for _ in range(20_000)]))
random = np.random.default_rng(1)
for verification in (0.05, 0.08):
    report(f"tambuscio at {verification}", tambuscio(verification, 300))
