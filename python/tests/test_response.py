"""Cases, and what is done with a response."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fliess
from fliess import Comparison

T = np.linspace(0, 1, 5)
CASES = pd.DataFrame({"k": [1, 2, 2], "z": [3, 3, 0.5]})
Z = CASES.z.to_numpy()[:, None] * np.exp(-CASES.k.to_numpy()[:, None] * T)


@pytest.fixture(scope="module")
def decay():
    return fliess.Model("param k = 1; state z = 1; z' = -k*z; output y = 2*z; output rate = -k*z")


def test_each_row_of_the_cases_is_a_run(decay, tmp_path):
    CASES.to_csv(tmp_path / "cases.csv")
    fliess.write_table(tmp_path / "cases.xlsx", CASES)
    fliess.write_table(tmp_path / "cases.mat", CASES)
    for cases in CASES, CASES.to_dict("list"), CASES.to_dict("records"), *tmp_path.iterdir():
        response = decay.simulate(T, cases=cases)
        assert_allclose(response["y"], 2 * Z)
        assert_allclose(response["z"], Z)
        assert_allclose(response["k"], CASES.k)
    assert_allclose(decay.simulate(T, cases=CASES, at=1)["z"], Z[:, -1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cases": {"k": [1, 2], "z": [1]}}, "same length"),
        ({"cases": {"kk": [1]}}, "no param or state 'kk'"),
        ({"cases": [{"k": 1}, {"z": 1}]}, "the same names"),
        ({"cases": CASES[:0]}, "Give a list of values"),
        ({"cases": CASES, "sweep": {"k": [1]}}, "only one"),
    ],
)
def test_bad_cases_are_refused(decay, arguments, message):
    with pytest.raises(ValueError, match=message):
        decay.simulate(T, **arguments)


def test_a_response_is_a_frame(decay):
    one = decay.simulate(T)
    assert_allclose(one.to_frame().loc[1.0], np.array([2, -1]) / np.e)
    frame = decay.simulate(T, cases=CASES).to_frame(with_states=True)
    assert (frame.index.names, list(frame)) == (["k", "z_initial", "t"], ["y", "rate", "z"])
    assert_allclose(frame.z, Z.ravel())
    batch = fliess.Series("x1").simulate(T, [T, 2 * T], at=1).to_frame()
    assert batch.y.to_dict() == {(0, 1): 0.5, (1, 1): 1}
    with pytest.raises(KeyError, match="y, rate, z, t"):
        one["Y"]


def test_a_response_shows_in_a_few_lines(decay):
    assert repr(decay.simulate(T, cases=CASES)) == (
        "<Response: 3 runs of 5 sample(s), t from 0 to 1\n"
        "  outputs: y, rate\n  states: z\n  swept: k, z>"
    )


def test_a_comparison_finds_the_difference_and_when_it_began(decay):
    response, off = decay.simulate(T), np.array([0, 0, 0, 0.3, -0.4])
    y = 2 * np.exp(-T) + off
    for reference in y, np.c_[y, T], pd.DataFrame({"rate": T, "y": y}), {"y": y}:
        found = Comparison(response, reference, "y")
        assert_allclose([found.greatest, found.root_mean_square], [0.4, 0.5 / np.sqrt(5)])
        assert found.departure == 0.75
    assert Comparison(response, {"y": y, "rate": -np.exp(-T)}, 1).departure is None
    both = found & Comparison(response, y, 0, skip=4)
    assert_allclose([both.samples, both.root_mean_square], [6, np.sqrt(0.41 / 6)])
    assert pickle.loads(pickle.dumps(both)) == both
    assert Comparison(decay.simulate(T, error_estimate=False), y, 0).departure is None
    with pytest.raises(ValueError, match="each of 5 times"):
        Comparison(response, y[1:], 0)
    with pytest.raises(ValueError, match="one run"):
        Comparison(decay.simulate(T, cases=CASES), y, 0)
