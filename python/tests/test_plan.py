import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fliess
from fliess import FliessWarning, Series

T = np.linspace(0, 1, 41)
TWO = "1 + x1 x2 - 2 x2 x0 x1; x2 x2 x1 + x0"


def noise(*shape):
    return np.random.default_rng(1).uniform(-1, 1, shape)


def naive(c, t, u):
    """Chen's identity, step by step, for inputs that are constant over each step."""
    words = [tuple(int(x[1:]) for x in w.split() if x != "1") for w in fliess.words(c.letters, 3)]
    weights = np.array([[float(c.coefficient(w, i)) for i in range(c.outputs)] for w in words])
    state = {w: float(not w) for w in words}
    states = [list(state.values())]
    for dt, values in zip(np.diff(t), u[:-1], strict=True):
        step = dt * np.r_[1, values]
        state = {
            w: sum(
                math.prod(step[i] for i in w[:k]) / math.factorial(k) * state[w[k:]]
                for k in range(len(w) + 1)
            )
            for w in words
        }
        states.append(list(state.values()))
    return np.array(states) @ weights


@pytest.fixture(scope="module")
def plan():
    return Series(TWO).plan()


def test_the_first_letter_is_the_outermost_integral():
    y = Series("x0 x1; x1 x0").plan(tolerance=1e-12)(T, T)
    assert_allclose(y, np.c_[T**3 / 6, T**3 / 3], atol=1e-12)


@pytest.mark.parametrize("method", ["auto", "words", "lyndon", "pbw", "compact"])
@pytest.mark.parametrize("kernel", ["auto", "scalar"])
def test_every_method_on_an_uneven_grid(method, kernel):
    c, t, u = Series(TWO), T**2, noise(41, 2)
    plan = c.plan(method=method, kernel=kernel, threads=1)
    assert_allclose(plan(t, u, hold="zero"), naive(c, t, u), atol=1e-14)
    assert (plan.inputs, plan.outputs) == (2, 2)
    assert method in ("auto", plan.method)


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        lambda a: tuple(a.tolist()),
        lambda a: a.astype(np.int16),
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">f8"),
        lambda a: a.astype(object),
        np.asfortranarray,
        lambda a: np.repeat(a, 2, axis=0)[::2],
        lambda a: a[::-1].copy()[::-1],
        lambda a: np.frombuffer(a.tobytes()).reshape(a.shape),
        lambda a: np.frombuffer(bytearray(b"?" + a.tobytes()), offset=1).reshape(a.shape),
        np.ma.array,
    ],
    ids=[
        "list",
        "tuple",
        "int",
        "float32",
        "swapped",
        "object",
        "fortran",
        "strided",
        "reversed",
        "frozen",
        "odd",
        "masked",
    ],
)
def test_any_kind_of_array(plan, convert):
    t, u = np.arange(7.0), np.round(9 * noise(3, 7, 2))
    expected = np.array([naive(Series(TWO), t, one) for one in u])
    assert_allclose(plan(convert(t), convert(u[0]), "zero"), expected[0], atol=1e-10)
    assert_allclose(plan(convert(t), convert(u), "zero"), expected, atol=1e-10)


@pytest.mark.parametrize(
    ("given", "returned"),
    [
        ((41,), (41, 1)),
        ((41, 1), (41, 1)),
        ((5, 41), (5, 41, 1)),
        ((41, 41), (41, 41, 1)),
        ((1, 41, 1), (1, 41, 1)),
        ((0, 41), (0, 41, 1)),
    ],
)
def test_shapes(given, returned):
    y = Series("x1").plan()(T, np.ones(given))
    assert (y.shape, y.dtype, y.flags.writeable) == (returned, np.float64, True)
    assert_allclose(y[..., 0], np.broadcast_to(T, returned[:-1]))


def test_a_stream_gives_each_warning_once_whatever_came_before():
    growth = fliess.Model("input u; state z = 1; z' = z*u + t; output z")
    stream = growth.plan(depth=6, error_estimate=True).stream()
    with pytest.warns(FliessWarning) as caught:
        _ = [stream.push(time, 1 + math.sin(9 * time)) for time in np.arange(0, 4, 0.25)]
    kinds = [str(warning.message)[:12] for warning in caught]
    assert kinds == ["the time ste", "do not trust"]


def test_a_batch_that_threads_copy_keeps_its_order():
    t = np.linspace(0, 1, 2001)
    levels = np.arange(202.0).reshape(101, 1, 2)
    u = levels + np.zeros((1, len(t), 1))
    areas = fliess.Series("x1; x2").plan(threads=3)
    assert_allclose(areas(t, u, at=1), levels[:, 0], atol=1e-9)
    u[90, 5, 1] = np.nan
    with pytest.raises(ValueError, match="trajectory 90: input 2 is NaN at index 5"):
        areas(t, u)


def test_a_batch_is_its_trajectories_whatever_the_threads():
    u = noise(37, 41, 2)
    one, many = (Series(TWO).plan(threads=n) for n in (1, 4))
    assert_array_equal(one(T, u), many(T, u))
    assert_allclose(one(T, u), [one(T, each) for each in u], atol=1e-14)


def test_long_signals_keep_their_inputs_apart():
    u = noise(18, 700, 3)
    plan, t, sums = Series("x1; x2; x3").plan(), np.arange(700), np.cumsum(u, axis=1) - u
    assert_allclose(plan(t, u, "zero"), sums, atol=1e-12)
    assert_allclose(plan(t, u[0], "zero"), sums[0], atol=1e-12)


def test_chosen_times(plan):
    u = noise(20, 41, 2)
    y = plan(T, u)
    assert_allclose(plan(T, u, at=[T[3], 1]), y[:, [3, 40]], atol=1e-14)
    assert_allclose(plan(T, u, at=1), y[:, -1], atol=1e-14)
    assert_allclose(Series("x1 x1").plan()([0, 1], [2, 2], at=0.3), [0.18])


def test_formulas_and_functions_to_a_tolerance():
    plan, t = Series("x1 x2").plan(tolerance=1e-12), np.array([0, 0.1, 2])
    for u in ["cos(t)", 1], [math.cos, lambda _: 1], [np.cos, "1"]:
        assert_allclose(plan(t, u)[:, 0], t * np.sin(t) + np.cos(t) - 1, atol=1e-11)


def test_an_error_in_a_function_comes_through():
    with pytest.raises(KeyError):
        Series("x1").plan()(T, lambda t: {}[t])


def test_no_input_and_iterated_integrals():
    assert_allclose(Series("x0 x0", letters=1).plan()(T)[:, 0], T**2 / 2)
    plan = fliess.Plan.of_integrals(["1", "x1 x1", (0, 1)])
    assert plan.output_names == ("1", "x1 x1", "x0 x1")
    assert_allclose(plan([0, 1], [2, 2], at=1), [1, 2, 1])


@pytest.mark.parametrize("hold", ["linear", "zero"])
def test_a_stream_agrees_with_one_call(plan, hold):
    u, stream = noise(41, 2), plan.stream(hold)
    first = [stream.push(T[k], u[k]) for k in range(3)]
    with pytest.raises(ValueError, match="backwards"):
        stream.push(0, u[0])
    with pytest.raises(ValueError, match="2 value"):
        stream.push(1, 5)
    rest = [stream.push([], []), stream.push(T[3:40], u[3:40]), stream.push(1, u[40])]
    assert_allclose(np.vstack(first + rest), plan(T, u, hold), atol=1e-14)


@pytest.mark.parametrize("hold", ["linear", "zero"])
def test_gradients_against_finite_differences(plan, hold):
    t, u, weights = T[:6], noise(6, 2), noise(6, 2)[::-1]
    nudges = 1e-5 * np.eye(12).reshape(12, 6, 2)
    slopes = (plan(t, u + nudges, hold) - plan(t, u - nudges, hold)).reshape(6, 2, 6, 2) / 2e-5
    assert_allclose(plan.gradient(t, u, hold, output="y2"), slopes[..., -1, 1], atol=1e-10)
    weighted = (slopes * weights).sum(axis=(2, 3))
    assert_allclose(plan.gradient(t, u, hold, weights=weights), weighted, atol=1e-9)
    batch = plan.gradient(t, [u, u], hold, weights=[weights, 2 * weights])
    assert_allclose(batch, [weighted, 2 * weighted], atol=1e-9)


def test_simulate_warns_where_the_truncation_fails(reactor):
    attack = "-(1 + exp(-2*t))/2"
    with pytest.warns(FliessWarning) as caught:
        response = reactor.simulate(T, attack, depth=9, tolerance=1e-11)
    assert caught[0].filename == __file__
    assert response.y[-1, 0] == pytest.approx(0.108170135, abs=1e-9)
    assert 0.3 < response.trusted_until < 1
    # The true output is 0.
    assert 0.1 < response.truncation_error[30, 0] / response.y[30, 0] < 10


def test_estimates_of_a_batch_stay_with_their_trajectories(plan):
    u = np.array([np.c_[np.sin(T), T], np.zeros((41, 2))])
    batch, first = plan.simulate(T, u), plan.simulate(T, u[0])
    assert_allclose(batch.integration_error, [first.integration_error, 0 * first.y], atol=1e-14)
    assert first.integration_error[-1, 0] > 0


def test_one_plan_from_many_threads_and_through_a_pickle(plan):
    u = noise(8, 41, 2)
    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(lambda one: plan(T, one), u)), plan(T, u), atol=1e-14)
    assert_array_equal(pickle.loads(pickle.dumps(plan))(T, u), plan(T, u))


def spoiled(shape, index):
    u = np.ones(shape)
    u[index] = np.nan
    return u


@pytest.mark.parametrize(
    ("t", "u", "more", "message"),
    [
        (T, np.ones((40, 2)), {}, r"must be \(41, 2\)"),
        (T, np.ones((2, 41)), {}, "Swap"),
        (T, None, {}, "missing"),
        (T, 3, {}, 'formula "3"'),
        (T, ["t"], {}, "input"),
        (T, ["t", "sin("], {}, "column"),
        (T, np.ones((41, 2)) * 1j, {}, "complex"),
        (T, np.full((41, 2), "1"), {}, "real numbers"),
        (T, np.ma.masked_invalid(spoiled((41, 2), 3)), {}, "masked"),
        (T, spoiled((41, 2), (7, 1)), {}, "input 2 is NaN at index 7"),
        (T, spoiled((40, 41, 2), (35, 7, 0)), {}, "trajectory 35: input 1 is NaN at index 7"),
        (T[::-1], np.ones((41, 2)), {}, "backwards"),
        (T[::-1], np.ones((3, 41, 2)), {}, "backwards"),
        (spoiled(41, 40), np.ones((41, 2)), {}, "index 40 is NaN"),
        (T[:, None], np.ones((41, 2)), {}, "flat"),
        ([], np.ones((0, 2)), {}, "no samples"),
        ([0, 1], [[1, 2], [3]], {}, "differ in length"),
        (np.arange(2).astype("m8[s]"), np.ones((2, 2)), {}, "seconds"),
        (T, np.ones((41, 2)), {"hold": "cubic"}, "'zero'"),
        (T, ["t", "1"], {"hold": "zero"}, "hold is for samples"),
        (T, np.ones((41, 2)), {"at": [2]}, "outside"),
        (T, np.full((41, 2), 1e200), {}, "overflow"),
    ],
)
def test_mistakes_in_a_call(plan, t, u, more, message):
    with pytest.raises(ValueError, match=message):
        plan(t, u, **more)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "'lyndon'"),
        ({"method": "jets"}, "model"),
        ({"threads": 0}, "threads"),
        ({"threads": 1.5}, "whole number"),
        ({"tolerance": -1}, "positive"),
        ({"thread": 1}, "no option thread"),
    ],
)
def test_mistakes_in_the_options(options, message):
    with pytest.raises(ValueError, match=message):
        Series("x0").plan(**options)
