"""A study is the same from Python, from its document and from its script."""

import inspect
import json
import shutil
from pathlib import Path

import jsonschema
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ddmnet as ddm
from generate.__main__ import CHECKOUT, files, vocabulary
from generate.words import OPERATORS, SPELT_OTHERWISE, identifier

LEAK = ddm.setting("leak", 0.9)


def leaky(me, heard):
    c = me[LEAK] * me.state + heard.plus - heard.minus + me["noise"] * me.normal()
    return c, ddm.where(abs(c) > 2, ddm.sign(c), 0)


def counting(me, heard):
    c, stance = leaky(me, heard)
    me.count("flips", when=stance != me.stance)
    return c, stance


READINGS = {"square": lambda c: (c + 1) ** 2 - 2 * c, "mind": lambda c: {"sure": abs(c) > 2, 'not "sure"': True}}


def every_operation(me, heard):
    u, c = me.uniform(), me.state
    c = ddm.tanh(c) - ddm.sqrt(abs(-c)) / 3 + np.exp(-u) * ddm.log(1 + heard.weight) + ddm.sin(c) * ddm.cos(me.step)
    c += ddm.floor(2 * u) - ddm.ceil(c) + u**2 + ddm.minimum(heard.count, 2) - ddm.maximum(c, -1.5) - me.is_forced
    goes = ((u <= 0.6) & ~(c >= 2)) | (me.stance == 1) & (heard.plus != heard.minus) & (u < 0.9)
    return c, ddm.where(goes, ddm.maximum(-me.stance, 0) - (c > 1) * abs(me.stance), ddm.sign(c))


def studies():
    few = {"steps": 30, "commitment": 4, "runs": 6}
    rules = [ddm.rule("leaky", leaky), ddm.rule("all", every_operation, start=lambda me: me.normal())]
    rules += [ddm.rule("counting", counting, readings=READINGS), ddm.sir(0.5, 0.2)]
    answers = pd.DataFrame(
        [
            (trial, person, step, 1 if (step + person + trial) % 3 else -1)
            for trial, person, step in np.ndindex(2, 3, 4)
        ],
        columns=["trial", "person", "step", "stance"],
    )
    follower = ddm.rule(
        "follower", lambda me, heard: ddm.where(me.uniform() < me[LEAK], ddm.sign(heard.plus - heard.minus), me.stance)
    )
    aged = nx.karate_club_graph()
    nx.set_node_attributes(aged, {node: 1 + node % 3 / 2 for node in aged}, "age")
    return [
        ddm.study(
            ddm.expect("less", 'A "ban"\nhelps', [(ddm.reach.mean().in_arm("ban") - 2 * ddm.mean(ddm.reach)).below(0)]),
            name="graph", network=ddm.weighted("weight", nx.karate_club_graph()), sources=[ddm.minus(0.1).at(ddm.hubs)],
            bias=ddm.drawn({"beta": [2, 5]}).between(-1, np.inf), activity=ddm.uniform(0.5, 1), engine="reference",
            sweep={"threshold": [5, ddm.degree_plus_one]}, classifier={"victory": 0.9}, each_node=True, seed=-3,
            arms={"nothing": [], "ban": [ddm.remove(ddm.ids([0, 33])).from_step(5), ddm.cut_ties([(1, 2)])]},
            measure=[ddm.reach.by("club"), ddm.minus_share.against("nothing")], **few,
        ),
        ddm.study(
            name="rules", sources=ddm.opposing(0.1), each_run=True, agents=30, **few,
            sweep={"dynamics": rules, "network": [ddm.regular(30, 4), ddm.normalised(ddm.torus(5, 6))], LEAK: [0.5, 1]},
            arms={"nothing": [], "mute": ddm.mute(ddm.top(3, ddm.hubs)).from_step(5).for_steps(5)},
            measure=[ddm.reading(name).average().by("mind") for name in ("flips", "square")],
            series=[ddm.group_share.by("compartment"), ddm.reading("recovered").average()],
        ),
        ddm.study(
            ddm.tipping("plus", (0, 0.5), ddm.reach, 0.5), ddm.sensitivity(ddm.reach, [ddm.vary("commitment", 1, 9)]),
            ddm.best_sources(ddm.plus_at(ddm.top(1, ddm.anywhere)), ddm.highest(ddm.reach)),
            name="methods", agents=12, cells=[{"noise": 0.1, "minus": 0.1}], **few,
        ),
        ddm.study(
            name="narratives", narrative_names=["a", "b", "c"], sources=[ddm.backing("c", 0.1), ddm.plus(0.1)], **few,
            dynamics=ddm.rule("third", lambda me, heard: ddm.where(heard[3] > heard[1], 3, me.stance)),
            sweep={ddm.sources_of("b"): [0, 0.1]}, events=ddm.broadcast_for("c", 1, ddm.top(2, ddm.hubs)),
            series=[ddm.share_of("a"), ddm.share_of("c")], measure=[ddm.wins("a")],
        ),
        ddm.study(
            name="charts", sweep={"sources": ddm.exact_range(0, 0.1, 0.2)}, together={"commitment": range(1, 4)},
            trace=(ddm.disagreement, [(0.1, 2)]), width=120, steps=20, runs=4,
        ),
        ddm.study(
            name="groups", network=aged, events=ddm.mute(ddm.top(2, ddm.hubs.among("age", 1.5))).from_step(2), **few,
            sources=[ddm.plus(0.1).among("age", 2), ddm.minus(0.1).at(ddm.hubs).inside(ddm.having("age", np.int8(1)))],
            initial_plus=0.1, arms={"nothing": [], "more": ddm.launch(ddm.plus(0.1).among("club", "Officer"))},
        ),
        ddm.study(
            name="fit", runs=4,
            fit_to=(
                ddm.answers(answers).all_hear_all().forced_choice(),
                [ddm.candidate("follower", follower).estimating([ddm.vary(LEAK, 0, 1)]).fixing({"lapse": 0.1})],
            ),
        ),
    ]  # fmt: skip


def tables(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.csv")}


def test_three_fronts_give_the_same_bytes(tool):
    schema = json.loads((CHECKOUT / "docs/reference/study.schema.json").read_text(encoding="utf-8"))
    for index, study in enumerate(studies()):
        jsonschema.validate(json.loads(study.document), schema)
        ddm.Results(study).save(f"python{index}")
        study.write(f"{index}.json")
        tool("run", f"{index}.json", "--out", f"document{index}")
        Path(f"Study{index}.fsx").write_text(study.script, encoding="utf-8")
    # One script, since starting the compiler is most of the cost.
    Path("all.fsx").write_text("".join(f'#load "Study{index}.fsx"\n' for index in range(7)))
    tool("run", "all.fsx")
    for index, name in enumerate(["graph", "rules", "methods", "narratives", "charts", "groups", "fit"]):
        assert tables(f"python{index}") == tables(f"document{index}") == tables(f"results/{name}") != {}, name
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format": 1, "name": "a", "scenario": [{"network": "hubs"}]}, schema)


def test_a_saved_result_verifies_wherever_it_is_moved(tool):
    results = ddm.run(
        network=nx.path_graph(9), dynamics=ddm.rule("leaky", leaky), plus=0.2, commitment=3, steps=20, runs=4
    )
    assert not list(Path().iterdir())
    shutil.move(results.save("saved"), "moved")
    assert "verified" in tool("verify", "moved")
    assert "leaky" in tool("script", "moved/study.json")
    summary = Path("moved/summary.csv")
    pd.testing.assert_frame_equal(results.summary, pd.read_csv(summary, float_precision="round_trip"))
    Path("moved/study.json").write_text("{}")
    assert "study.json has changed" in tool("verify", "moved", status=1)


def test_a_document_shards_merges_and_resumes(tool):
    settings = {
        "dynamics": ddm.rule("leaky", leaky),
        "sweep": {"plus": [0.1, 0.2]},
        "commitment": 3,
        "steps": 20,
        "runs": 64,
    }
    ddm.study(**settings).write("study.json")
    for part in ("1/2", "2/2"):
        tool("run", "study.json", "--shard", part)
    assert "0 runs computed" in tool("merge", "results/study")
    ddm.run(**settings, out="kept")
    assert tables("kept") == tables("results/study")
    assert "0 runs computed" in tool("run", "study.json", "--out", "kept")
    assert "--watch needs a script" in tool("run", "study.json", "--watch", status=2)
    ddm.study(steps=10, decay=3).write("bad.json")
    assert "bad.json: $.scenario[0]: " in tool("run", "bad.json", status=2)


def test_the_generated_files_are_current():
    for path, text in files().items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name} is stale; run `python -m generate` in python/"


def test_every_word_is_in_python_with_its_sentence():
    keywords = inspect.signature(ddm.run).parameters
    words = [word for word in vocabulary()["words"] if word["name"] not in {*SPELT_OTHERWISE, *OPERATORS}]
    assert len(words) > 200
    for word in words:
        name = identifier(word["name"])
        if word["stands"] != "AsValue" or (word["gives"].get("kind") == "Parameter" and not word["arguments"]):
            assert name in keywords and f"\n{name}\n" in inspect.getdoc(ddm.run), name
        elif word["arguments"]:
            assert getattr(ddm, name).__doc__ and "return" in getattr(ddm, name).__annotations__, name
        else:
            assert type(getattr(ddm, name)).__name__ == word["gives"]["kind"], name
    assert "`ddm.top(20, ddm.hubs)`" in ddm.top.__doc__
