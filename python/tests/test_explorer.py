import json
import urllib.request

import networkx as nx
import pytest

import ddmnet as ddm
from ddmnet import _explorer


def ask(explorer, view, field, **wish):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(explorer.url.replace("/?", f"/{view}?"), json.dumps(wish).encode()) as frames:
        return [frame for frame in map(json.loads, frames) if field in frame][-1]


def test_the_kept_python_gives_the_numbers_on_screen(monkeypatch):
    opened = []
    monkeypatch.setattr(_explorer.Explorer, "show", lambda explorer: opened.append(explorer.url))
    monkeypatch.setattr("sys.ps1", ">>>", raising=False)
    leak = ddm.setting("leak", 0.9)

    def step(me, heard):
        c = me[leak] * me.state + heard.plus - heard.minus + me.normal()
        return c, ddm.where(abs(c) > 4, ddm.sign(c), 0)

    with ddm.explore(
        network=nx.karate_club_graph(),
        dynamics=ddm.rule("leaky", step),
        sources=[ddm.minus(0.1).at(ddm.hubs)],
        commitment=8,
        steps=30,
        activity=ddm.uniform(0.5, 1),
        arms={"nothing": [], "mute": [ddm.remove(ddm.top(3, ddm.hubs)).from_step(2)]},
        runs=8,
    ) as explorer:
        assert opened == [explorer.url]
        now = {"set": {"leak": 0.7, "swept_arm": "1", "sources": 0.2}, "acts": [{"do": "mute", "id": "5", "step": 1}]}
        for wish in now, now | {"pinned": {}}:
            shown = {row["name"]: row["now"] for row in ask(explorer, "ensemble", "runs", **wish)["measures"]}
            kept = {}
            exec(ask(explorer, "keep", "py", of="ensemble", **wish)["py"]["text"], kept)
            assert shown["reach"] == list(kept["r"].summary.loc[0, ["reach_mean", "reach_low", "reach_high"]])
    with pytest.raises(OSError):
        ask(explorer, "ensemble", "runs")


def test_a_mistake_names_its_keyword():
    with pytest.raises(ddm.Mistake, match=r"^decay: decay \(delta\) is 2"):
        ddm.explore(decay=2)
