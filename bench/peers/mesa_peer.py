"""The model in Mesa: an object for each agent, on a network space, with simultaneous activation.

python mesa_peer.py network=rr agents=100 tau=8 plus=0.3 minus=0.3 runs=4
"""

from collections import Counter
from functools import cached_property

import mesa
import numpy as np
from mesa.discrete_space import Cell, FixedAgent, Network
from numpy.typing import NDArray
from peer import Settings, draw_graph, draw_sources, entropy, main


class Person(FixedAgent):
    model: "Spread"

    def __init__(self, model: "Spread", cell: Cell, forced: int) -> None:
        super().__init__(model)
        self.cell = cell
        self.forced = self.stance = forced
        self.confidence = model.settings.beta
        self.heard = 0
        self.time_at = {-1: 0, 0: 0, 1: 0}

    @cached_property
    def neighbours(self) -> list["Person"]:
        """Nobody moves, so the space is asked only once."""
        return list(self.cell.neighborhood.agents)

    def listen(self) -> None:
        self.heard = sum([neighbour.stance for neighbour in self.neighbours])

    def decide(self) -> None:
        settings = self.model.settings
        drift = self.heard - settings.delta * (self.confidence - settings.beta)
        self.confidence += self.random.gauss(drift, settings.sigma)
        if not (self.forced and self.model.steps <= settings.tau):
            self.stance = (self.confidence > settings.rho) - (self.confidence < -settings.rho)
        self.time_at[self.stance] += 1


class Spread(mesa.Model):
    def __init__(self, settings: Settings, rng: int) -> None:
        super().__init__(rng=rng)
        self.settings = settings
        graph = draw_graph(settings.network, settings.agents, settings.degree, self.rng)
        self.edges = graph.number_of_edges()
        self.grid = Network(graph, capacity=1, random=self.random)
        forced = draw_sources(settings, len(graph), self.rng).tolist()
        Person.create_agents(self, len(graph), list(self.grid.all_cells), forced)
        self.agents.do("listen")
        self.stances: Counter[int] = Counter()
        self.datacollector = mesa.DataCollector(
            model_reporters={
                "plus": lambda model: model.stances[1],
                "minus": lambda model: model.stances[-1],
                "disagreement": self.disagreement,
            }
        )

    def disagreement(self) -> float:
        return 0.5 - sum([person.stance * person.heard for person in self.agents]) / (4 * self.edges)

    def step(self) -> None:
        self.agents.do("decide")
        self.agents.do("listen")
        self.stances = Counter(self.agents.get("stance"))
        self.datacollector.collect(self)


def simulate(settings: Settings, seed: int) -> list[float]:
    model = Spread(settings, seed)
    for _ in range(settings.steps):
        model.step()

    series, agents = model.datacollector.get_model_vars_dataframe(), len(model.agents)
    times = np.array([(person.time_at[1], person.time_at[-1]) for person in model.agents])
    return [
        entropy(times[:, 0], times[:, 1], settings.steps).mean(),
        entropy(series["plus"].to_numpy(), series["minus"].to_numpy(), agents).mean(),
        series["disagreement"].mean(),
        series["disagreement"].iloc[-1],
        agents in (model.stances[1], model.stances[-1]),
    ]


def ensemble(settings: Settings) -> NDArray[np.float64]:
    seeds = np.random.default_rng(settings.seed).integers(2**63, size=settings.runs).tolist()
    return np.array([simulate(settings, seed) for seed in seeds])


if __name__ == "__main__":
    main(ensemble)
