"""Tables with named columns, and NumPy's own kinds of number."""

import control
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fliess
from fliess import Experiment, RecursiveFit, Series, WindowedSeries

T = np.linspace(0, 1, 11)
FRAME = pd.DataFrame({"cool": np.full(11, 3.0), "t": T, "heat": np.ones(11)})
SWAPPED = FRAME[["cool", "heat"]]
# The integral of heat + 10 cool.
Y = 31 * T[:, None]


@pytest.fixture(scope="module")
def series():
    return Series("x1 + 10 x2").with_names(["heat", "cool"])


@pytest.mark.parametrize(
    "u",
    [
        SWAPPED,
        FRAME,
        FRAME.rename(columns=str.upper),
        FRAME.to_records(index=False),
        {"cool": FRAME.cool, "heat": [1] * 11},
        {"cool": "3", "heat": lambda t: 1},
        pd.DataFrame(FRAME[["heat", "cool"]].to_numpy()),
        FRAME[["heat", "cool"]].rename(columns={"cool": "other"}),
    ],
)
def test_columns_are_matched_by_name(series, u):
    assert_allclose(series.plan()(T, u), Y)


def test_every_call_matches_by_name(series):
    plan = series.plan()
    model = fliess.Model("input heat\ninput cool\nstate z = 0\nz' = heat + 10*cool\noutput y = z")
    assert_allclose(plan(T, [SWAPPED, FRAME]), [Y, Y])
    assert_allclose(series.simulate(T, SWAPPED).y, Y)
    assert_allclose(model.simulate(T, SWAPPED).y, Y)
    assert_allclose(model.solve(T, SWAPPED), Y)
    assert_allclose(WindowedSeries(series, 0.5)(T, SWAPPED)[-1], 31)
    assert WindowedSeries(series, 1, offsets=SWAPPED.iloc[0]).offsets == (1, 3)
    stream = plan.stream()
    assert_allclose(stream.push(T[:-1], SWAPPED[:-1]), Y[:-1])
    assert_allclose(stream.push(1, FRAME.iloc[-1]), Y[-1])
    assert_allclose(plan.gradient(T, FRAME).sum(axis=0), [10, 0, 1])


@pytest.mark.parametrize(
    ("u", "message"),
    [
        (SWAPPED.rename(columns={"cool": "other"}), "columns other, heat, and heat, cool are"),
        ({"a": T, "b": T}, "heat, cool are needed"),
        (FRAME[["heat", "heat", "cool"]], "2 columns named heat"),
        ({"heat": T, "cool": T[1:]}, "differ in length"),
    ],
)
def test_names_that_do_not_fit_are_refused(series, u, message):
    with pytest.raises(ValueError, match=message):
        series.plan()(T, u)


def test_fits_keep_the_names_of_frames(series):
    rng = np.random.default_rng(0)
    orders = ["heat", "cool"], ["cool", "heat"]
    frames = [pd.DataFrame(rng.normal(size=(11, 2)), columns=order) for order in orders]
    runs = [Experiment(T, u, series.plan()(T, u)) for u in frames]
    live = RecursiveFit(2, 1, depth=1, regularisation=0)
    for run, u in zip(runs, frames, strict=True):
        live.restart()
        live.push(T, u, run.y)
    for fit in (live.fit(), fliess.identify(runs, depth=1, window="none", regularisation=0)):
        assert fit.series.input_names == ("heat", "cool")
        assert_allclose(fit(T, SWAPPED), Y, atol=1e-9)
        assert fit.error(runs) < 1e-9


def test_a_frame_is_written_with_its_named_index(tmp_path):
    file = tmp_path / "run.csv"
    fliess.write_table(file, FRAME)
    assert_allclose(pd.read_csv(file), FRAME, rtol=1e-15)
    fliess.write_table(file, FRAME.set_index("t"))
    assert file.read_text().startswith("t,cool,heat\n")


def test_numpy_truth_values_are_as_pythons():
    c = Series("x1")
    assert c * np.True_ == c
    assert c.simulate(T, T, error_estimate=np.True_, threads=np.True_).trusted_until is None
    assert_allclose(c.plan()(T, lambda t: np.float64(t) > -1)[-1], 1)
    assert fliess.feedback(c, c, np.array(3), negative=np.True_) == Series("x1 - x0^2 x1 + O(4)")


def test_a_time_is_found_among_times_of_less_precision():
    c, coarse = Series("x0"), np.linspace(0.1, 0.7, 7, dtype=np.float32)
    assert coarse[0].item() > 0.1
    assert coarse[-1].item() < 0.7
    assert_allclose(c.plan()(coarse, coarse, at=[0.1, 0.25, 0.7])[:, 0], [0, 0.15, 0.6], atol=1e-7)
    assert_allclose(c.simulate(coarse, "t", at=0.7).y, 0.6, atol=1e-7)
    assert_allclose(c.plan()([0, 0.1], [0, 0], at=np.float32(0.1)), 0.1)
    assert_allclose(WindowedSeries(Series("x1"), 0.2)(coarse, "1")[-1], 1)
    with pytest.raises(ValueError, match="outside the signal"):
        c.plan()(coarse, coarse, at=0.70001)


UNITS = SWAPPED.rename(columns={"cool": "Cool (rpm)", "heat": "Heat [W]"})


@pytest.mark.parametrize(
    "u",
    [
        UNITS,
        pd.concat({"inputs": SWAPPED}, axis=1),
        SWAPPED.set_axis(pd.MultiIndex.from_tuples([("cool", "rpm"), ("heat", "W")]), axis=1),
        list(SWAPPED.itertuples()),
        list(SWAPPED.itertuples(index=False)),
        [row for _, row in SWAPPED.iterrows()],
        SWAPPED.to_dict("records"),
    ],
)
def test_units_levels_and_rows_are_matched_by_name(series, u):
    assert_allclose(series.plan()(T, u), Y)
    assert_allclose(series.plan().gradient(T, u).sum(axis=0)[-2:], [10, 1])


def test_a_row_of_itertuples_is_matched_by_name(series):
    stream, live = series.plan().stream(), RecursiveFit(2, 1, depth=1)
    for row, y in zip(FRAME.itertuples(), Y, strict=True):
        assert_allclose(stream.push(row.t, row), y)
    for time, row, y in zip(T, SWAPPED.itertuples(), Y, strict=True):
        live.push(time, row, y)
    with pytest.warns(fliess.FliessWarning):
        assert live.fit().series.input_names == ("cool", "heat")
    assert Experiment(T, pd.concat({"in": SWAPPED}, axis=1), Y).input_names == ("cool", "heat")


def test_headings_that_differ_only_in_signs_go_in_order_with_a_warning(series):
    u = pd.DataFrame({"V+": FRAME.heat, "V-": FRAME.cool})
    with pytest.warns(fliess.FliessWarning, match="go in order"):
        assert_allclose(series.with_names(["V_", "V__"]).plan()(T, u), Y)


@pytest.mark.filterwarnings("ignore::fliess.FliessWarning")
def test_a_model_found_from_a_frame_takes_that_frame_in_any_order():
    t = np.linspace(0, 30, 301)
    u = pd.DataFrame({"Fan (rpm)": np.sin(t), "Heat [W]": np.sign(np.sin(0.7 * t))})
    truth = fliess.Model("input a, b; state z = 0; z' = 3*b - a - z; output z")
    y = pd.DataFrame({"Temp (°C)": truth.simulate(t, u.to_numpy()).y[:, 0]})
    found = fliess.identify(Experiment(t, u, y), states=1, degree=1).model
    swapped = u[u.columns[::-1]]
    assert_allclose(found.simulate(t, swapped).y, y, atol=0.02)
    assert (found.simulate(t, swapped).y == found.simulate(t, u).y).all()
    again = fliess.identify(Experiment(t, swapped, y), model=found, free=found.state_names)
    assert again.training_error < 0.02


def test_python_controls_labels_are_matched_by_name():
    system = control.ss(0, [[1, 10, 100]], 1, 0)
    u = pd.DataFrame({"u[2]": 0 * T + 3, "u[1]": 0 * T + 2, "u[0]": 0 * T + 1})
    for columns, y in ([0, 1, 2], 321), ([1, 0], 21), ([2, 1], 320), ([1], 20), ([0], 1):
        model = fliess.Model(system[:, columns])
        assert_allclose(model.simulate(T, u).y[-1], y)
    assert fliess.Model(system[:, [2, 0]]).input_names == ("u3", "u1")
    assert_allclose(fliess.Model(system[:, 1]).simulate(T, {"u": "2"}).y[-1], 20)
    named = fliess.Model(control.ss(0, [[1, 10]], 1, 0, inputs=["f[0]", "f[1]"]))
    assert_allclose(named.simulate(T, pd.DataFrame({"f[1]": 0 * T, "f[0]": T})).y[-1], 0.5)


def test_values_come_from_a_row_of_a_frame():
    model = fliess.Model("param k = 1; state z = 1; z' = k; output z")
    cases = pd.DataFrame({"z": [3], "k": [2]})
    for row in cases.iloc[0], next(cases.itertuples()):
        assert_allclose(model.with_values(row).simulate([0, 1]).y[-1], 5)
    with pytest.raises(ValueError, match="dict by name"):
        model.with_values([1, 2])


def test_every_level_of_a_frame_is_written(tmp_path):
    file = tmp_path / "run.csv"
    fliess.write_table(file, FRAME.set_index(["cool", "t"]))
    assert_allclose(pd.read_csv(file)[["cool", "t", "heat"]], FRAME, rtol=1e-15)
    fliess.write_table(file, pd.concat({7: FRAME.set_index("t")}))
    assert file.read_text().startswith("level_0,t,cool,heat\n7,0,3,1\n")
    fliess.write_table(file, pd.concat({"in": SWAPPED}, axis=1))
    assert file.read_text().startswith("in_cool,in_heat\n")


def test_no_result_depends_on_an_array_after_the_call():
    model = fliess.Model("input u; param k = 1; state z = 0; z' = k*u; output y = 2*z")
    t, u, at, k = T.copy(), np.ones(11), np.array([0.5, 1]), np.array([1.0, 3])
    response = model.simulate(t, u, at=at, sweep={"k": k})
    word, tolerance = np.array([0, 1]), np.array(1e-10)
    plan = fliess.Plan.of_integrals([word], tolerance=tolerance)
    for array in t, u, at, k, word, tolerance:
        array[...] = 0
    assert_allclose(response.states[..., 0], [[0.5, 1], [1.5, 3]])
    assert_allclose(response.t, [0.5, 1])
    assert_allclose(plan.simulate([0, 1], "t").y[-1], 1 / 6)
