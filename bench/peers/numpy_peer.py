"""The model in NumPy, with SciPy's sparse matrices.

    python numpy_peer.py network=rr agents=100 tau=8 plus=0.3 minus=0.3 runs=256

A call to NumPy costs more than 100 agents do, so runs advance in batches, on one block-diagonal matrix.
"""

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from peer import Settings, draw_graph, draw_sources, entropy, main
from scipy import sparse

# Enough to spread the cost of a call, and few enough to stay in the cache.
AGENTS_IN_BATCH = 12_800


def simulate(settings: Settings, runs: int, rng: np.random.Generator) -> NDArray[np.float64]:
    graphs = [draw_graph(settings.network, settings.agents, settings.degree, rng) for _ in range(runs)]
    agents, steps = len(graphs[0]), settings.steps
    blocks = [nx.to_scipy_sparse_array(graph, range(agents), dtype=np.int32) for graph in graphs]
    adjacency = sparse.block_diag(blocks, format="csr")
    ends = np.array([block.nnz for block in blocks])
    forced = np.stack([draw_sources(settings, agents, rng) for _ in range(runs)])

    confidence = np.full(forced.shape, settings.beta)
    noise = np.empty(forced.shape)
    heard = (adjacency @ forced.ravel()).reshape(forced.shape)
    time_plus, time_minus = np.zeros((2, runs, agents), np.int32)
    count_plus, count_minus, agreement = np.zeros((3, steps, runs), np.int64)

    for step in range(steps):
        rng.standard_normal(out=noise)
        noise *= settings.sigma
        noise += settings.delta * settings.beta
        confidence *= 1 - settings.delta
        confidence += noise
        confidence += heard
        plus, minus = confidence > settings.rho, confidence < -settings.rho
        if step < settings.tau:
            plus, minus = np.where(forced, forced > 0, plus), np.where(forced, forced < 0, minus)
        stance = np.subtract(plus, minus, dtype=np.int32)
        heard = (adjacency @ stance.ravel()).reshape(forced.shape)
        time_plus += plus
        time_minus += minus
        count_plus[step] = plus.sum(axis=1, dtype=np.int32)
        count_minus[step] = minus.sum(axis=1, dtype=np.int32)
        agreement[step] = np.einsum("ra,ra->r", stance, heard)

    disagreement = 0.5 - agreement / (2 * ends)
    return np.column_stack(
        [
            entropy(time_plus, time_minus, steps).mean(axis=1),
            entropy(count_plus, count_minus, agents).mean(axis=0),
            disagreement.mean(axis=0),
            disagreement[-1],
            (count_plus[-1] == agents) | (count_minus[-1] == agents),
        ]
    )


def ensemble(settings: Settings) -> NDArray[np.float64]:
    rng = np.random.default_rng(settings.seed)
    batch = max(1, AGENTS_IN_BATCH // settings.agents)
    firsts = range(0, settings.runs, batch)
    return np.vstack([simulate(settings, min(batch, settings.runs - first), rng) for first in firsts])


if __name__ == "__main__":
    main(ensemble)
