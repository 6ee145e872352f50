"""Reference values of two classics, by programs that share nothing with Ddm. Takes about a minute.

Goel's cascades need the script's own network: add `eachNode` to it, run it with --runs 1, and give its nodes.graphml.
"""

import re
import sys
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import shortest_path


def cascade(seed, first_wave, followers, chance, random):
    """Each sharer's parent. Of several offers in one step, any one counts."""
    parents, front = {seed: None}, [seed]
    while front:
        offers = {}
        for sharer in front:
            count = first_wave if sharer == seed else random.binomial(len(followers[sharer]), chance)
            for won in random.choice(followers[sharer], count, replace=False).tolist() if count else []:
                if won not in parents:
                    offers.setdefault(won, []).append(sharer)
        parents |= {won: sharers[random.integers(len(sharers))] for won, sharers in offers.items()}
        front = list(offers)
    return parents


def mean_distance(parents):
    size, place = len(parents), {agent: index for index, agent in enumerate(parents)}
    links = np.array([(place[agent], place[parent]) for agent, parent in parents.items() if parent is not None])
    tree = csr_matrix((np.ones(size - 1), links.T), shape=(size, size))
    return shortest_path(tree, directed=False, unweighted=True).sum() / size / (size - 1)


def goel(graphml, agents=20_000, runs=2_000_000):
    random = np.random.default_rng(3)
    arcs = np.array(re.findall(r'source="(\d+)" target="(\d+)"', Path(graphml).read_text()), dtype=int)
    degrees = np.bincount(arcs[:, 0], minlength=agents)
    followers = np.split(arcs[np.argsort(arcs[:, 0], kind="stable"), 1], np.cumsum(degrees)[:-1])
    chance, seeds = 0.5 / degrees.mean(), random.integers(agents, size=runs)
    starts = zip(seeds.tolist(), random.binomial(degrees[seeds], chance).tolist(), strict=True)
    cascades = (cascade(seed, wave, followers, chance, random) for seed, wave in starts if wave)
    large = [mean_distance(parents) for parents in cascades if len(parents) >= 100]
    error = np.median(random.choice(large, (500, len(large))), axis=1).std()
    print(f"goel: {len(large) / runs:.5f} are large, with a median virality of {np.median(large):.3f} ± {error:.3f}")


def granell(agents=1000, runs=1000):
    random, tellings, shares = np.random.default_rng(7), np.array([0, 0.15, 0.5]), []
    stubs = np.repeat(np.arange(agents), (2 * (agents / np.arange(1, agents + 1)) ** (1 / 1.5)).astype(int))

    def tied(ends):
        one, other = ends[:, ends[0] != ends[1]]
        return csr_matrix((np.ones(2 * len(one)), (np.r_[one, other], np.r_[other, one])), shape=(agents, agents)) > 0

    for _ in range(runs):
        contacts = tied(random.permutation(stubs).reshape(-1, 2).T).astype(float)
        all_ties = (contacts + tied(random.integers(agents, size=(2, random.poisson(400)))) > 0).astype(float)
        infected = np.zeros((agents, 3), bool)
        infected[random.choice(agents, 200, replace=False)] = True
        aware = infected
        for _ in range(50):
            told, caught = random.random((2, agents, 3))
            aware = np.where(aware, told >= 0.6, told >= (1 - tellings) ** (all_ties @ aware))
            infected = np.where(infected, caught >= 0.4, ~aware & (caught >= 0.5 ** (contacts @ infected)))
            aware = aware | infected
        shares.append(infected.mean(axis=0))
    print("granell:", np.mean(shares, axis=0).round(4), "±", (np.std(shares, axis=0) / runs**0.5).round(4))


granell()
goel(sys.argv[1])
