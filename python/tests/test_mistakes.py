import functools
import math

import networkx as nx
import numpy as np
import pytest

import ddmnet as ddm


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"steps": 1.5}, "^steps: this must be a whole number, not 1.5"),
        ({"decay": 2}, "^decay: "),
        ({"decay": math.nan}, "^decay: "),
        ({"sweep": {"treshold": [1]}}, '^sweep: .*did you mean `"threshold"`'),
        ({"sweep": {"noise": [0.1, -1]}}, "^sweep: "),
        ({"sweep": [1]}, "^sweep: this must be a dict"),
        ({"lines": ["plus_wins"]}, "^lines: .*did you mean `ddm.plus_wins`"),
        ({"sources": [ddm.plus]}, "^sources: plus is a function"),
        ({"sources": ddm.plus_at(ddm.hubs)}, r"^sources: .*`ddm.top\(10, ddm.hubs\)`"),
        ({"network": "missing.csv"}, "^network: .*missing.csv"),
        ({"network": ddm.weighted("w", nx.path_graph(3))}, "^network: "),
        ({"tipping": ("plus", 1)}, "^tipping: give its 4 arguments"),
        ({"name": "a/b"}, "^name: "),
        ({"events": ddm.cut_ties([(1, 2, 3)])}, "^events: this must be a list of 2"),
        ({"threads": 0}, "^threads: "),
        ({"engine": "slow"}, '`"slow"` .* `"fast"`'),
        ({"threshold": ddm.normal(0, 1)}, r"add `.truncated\(\)`"),
        ({"threshold": np.arange(100)}, "ddm.attribute"),
        ({"sweep": {"noise": {"low": 0.1}}}, "only arms have names"),
        (
            {"network": ddm.weighted("w", nx.Graph([("a", "b", {"w": 1}), ("b", "c")]))},
            "^network: the graph, in the row 'b,c,'",
        ),
        ({"sources": functools.reduce(lambda c, _: c.lasting(2), range(3000), ddm.plus(0.1))}, "^sources: .* nested"),
    ],
)
def test_a_mistake_names_its_argument(settings, message):
    with pytest.raises(ddm.Mistake, match=message):
        ddm.run(**settings)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda me, heard: 1 if heard.plus > 0 else 0, "ddm.where"),
        (lambda me, heard: max(heard.plus, 0), "ddm.maximum"),
        (lambda me, heard: math.exp(me.state), "ddm.exp"),
        (lambda me, heard: sum(heard), "heard.sum"),
        (lambda me, heard: heard.sum(lambda one: heard.sum(lambda other: one.state)), "within another"),
        (lambda me, heard: heard.sum(lambda other: me.normal()), "draw before"),
        (lambda me, heard: ((1, 2), 0), "needs a `start`"),
        (lambda me, heard: None, "return its next state and stance"),
        (lambda me, heard: heard.plus / 2, "^dynamics: a stance must be"),
        (lambda me, heard: me.stance + 2, "mine"),
        (lambda me, heard: [0, 1][me.stance], "ddm.where"),
        (lambda me, heard: {0: 1}[me.stance], "ddm.where"),
        (lambda me, heard: round(me.state), "ddm.floor"),
        (lambda me, heard: np.arctan(me.state), "numpy.arctan"),
        (lambda me, heard: np.sum(me.state), "numpy.sum"),
        (lambda me, heard: me.state * ddm.setting("a", 1), r"me\[ddm.setting"),
    ],
)
def test_a_mistake_in_a_rule_says_what_to_write(step, message):
    with pytest.raises(ddm.Mistake, match=message):
        ddm.run(dynamics=ddm.rule("mine", step), steps=2, runs=1)


def test_a_misspelt_name_is_corrected():
    with pytest.raises(TypeError, match="did you mean threshold"):
        ddm.run(treshold=1)
    with pytest.raises(AttributeError, match=r'me\["threshold"\]'):
        ddm.rule("mine", lambda me, heard: me.threshold)


@pytest.mark.parametrize(
    "formula",
    [
        lambda x: x % 3 + 10 * (x // 2) + 100 * (x % -3) + np.float64(7) % (x + 9),
        lambda x: np.where(x > 0, np.square(x), np.clip(x, -2, None)),
        lambda x: ((x > -2) ^ (x > 1)) + 2 * (np.True_ & (x < 0)),
    ],
)
def test_a_rule_computes_as_numpy_does(formula):
    results = ddm.run(dynamics=ddm.rule("mine", lambda me, heard: (formula(me.step - 4), 0)), steps=9, runs=1)
    assert results.confidences()[1:, 0].tolist() == formula(np.arange(9) - 4).tolist()


def test_sums_over_neighbours_and_two_numbers_are_those_of_a_matrix():
    weights = np.array([[0, 2, 0.5], [2, 0, 0], [0.5, 0, 0]])

    def step(me, heard):
        own, _ = me.state

        def pull(other):
            gap = other.state[0] - own
            return ddm.where(abs(gap) < 1, other.weight * gap**2, 0)

        moved = ddm.where(me.step == 0, heard.weight, own + heard.sum(pull))
        return (moved, heard.sum(lambda other: other.state[1])), 0

    readings = {"own": lambda state: state[0], "walks": lambda state: state[1]}
    dynamics = ddm.rule("pulled", step, lambda me: (0, 1), readings)
    measure = [ddm.reading(name).average() for name in readings]
    network = ddm.weighted("weight", weights)
    summary = ddm.run(dynamics=dynamics, network=network, steps=2, runs=1, measure=measure).summary
    first = weights.sum(axis=1)
    gaps = first - first[:, None]
    own = first + (weights * gaps**2 * (abs(gaps) < 1)).sum(axis=1)
    walks = np.linalg.matrix_power(np.sign(weights), 2).sum(axis=1)
    means = [summary.filter(regex=f"{name}.*_mean$").iloc[0, 0] for name in readings]
    assert means == pytest.approx([own.mean(), walks.mean()], abs=1e-5)


def test_a_long_rule_stays_within_a_documents_depth():
    def step(me, heard):
        return sum([1] * 300, me.state), 0

    assert ddm.run(dynamics=ddm.rule("long", step), steps=2, runs=1).confidences()[2, 0] == 600


def test_notes_are_values_and_warnings():
    for _ in range(2):
        with pytest.warns(ddm.Note, match="commitment"):
            results = ddm.run(sources=ddm.plus(0.1), steps=2, runs=1)
        assert any("commitment" in note for note in results.notes)


def test_what_a_study_lacks_is_named():
    results = ddm.run(steps=2, runs=1)
    with pytest.raises(AttributeError, match="it has summary"):
        _ = results.tipping
    with pytest.raises(ddm.Mistake, match="no cell 1"):
        results.stances(cell=1)
