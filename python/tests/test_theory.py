import pytest

import ddmnet as ddm


def test_theory_stands_beside_the_runs_and_predicts_without_them():
    settings = {"threshold": 10, "commitment": 5, "sources": ddm.plus(0.04), "steps": 400}
    with pytest.warns(ddm.Note, match="No final shares"):
        beside = ddm.run(theory=True, runs=8, **settings).summary
        alone = ddm.study(sweep={"agents": [100, 10**9]}, **settings).predict()
    assert 0.3 < beside.theory_plus_first[0] == alone.plus_first[0] < 0.9
    assert alone.plus_first[1] == 1
