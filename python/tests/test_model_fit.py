"""identify with a model of one's own, or with states."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fliess
from fliess import Experiment, Model

LAG = "input u\nparam a = 1  # rate\nstate z = 1\nz' = u - a*z\noutput y = z\noutput twice = 2*z\n"
T = np.linspace(0, 10, 201)


def response(start):
    """Of z' = sin(t) − z/2."""
    return (start + 0.8) * np.exp(-T / 2) + 0.4 * np.sin(T) - 0.8 * np.cos(T)


def run(start):
    return Experiment(T, np.sin(T), {"twice": 2 * response(start)})


def test_free_values_are_fitted_to_the_outputs_that_were_measured(tmp_path):
    fit = fliess.identify(run(3), run(-1), model=Model(LAG), free={"a": (0, None), "z": None})
    assert fit.values == pytest.approx({"a": 0.5, "z": 3}, abs=1e-3)
    assert 0 < fit.standard_errors["a"] < 1e-3
    assert fit.output_names == ("twice",)
    assert fit.held_out_error < 1e-3
    assert_allclose(fit.simulated(1)[:, 0], 2 * response(-1), atol=2e-3)
    fit.save(tmp_path / "lag.model")
    assert "  # rate\n" in (tmp_path / "lag.model").read_text()
    assert_allclose(
        Model.load(tmp_path / "lag.model").solve(T, "sin(t)")[:, 0], response(3), atol=1e-3
    )


def test_a_bound_that_holds_is_a_warning():
    with pytest.warns(fliess.FliessWarning, match="a is at its bound"):
        fit = fliess.identify(run(1), model=Model(LAG), free={"a": (0.55, 2)})
    assert fit.values == {"a": 0.55}


def test_equations_are_found_under_the_names_of_the_columns():
    fit = fliess.identify(run(3), states=1, degree=1, input_names=["heat"])
    assert (fit.model.input_names, fit.model.output_names) == (("heat",), ("twice",))
    assert_allclose(fit.model.solve(T, "sin(t)")[:, 0], 2 * response(3), atol=2e-3)
    assert fit.values == {}
    assert_allclose(fit.linear_held_out_error, fit.held_out_error)


def test_the_plot_has_data_fit_prediction_and_error(tmp_path):
    fit = fliess.identify(run(3), run(-1), model=Model(LAG), free=["a", "z"])
    fit.plot(tmp_path / "fit.svg")
    drawn = (tmp_path / "fit.svg").read_text()
    assert all(
        word in drawn for word in ("output twice", "measured", "fitted", "predicted", "error")
    )
    with pytest.raises(ValueError, match="svg"):
        fit.plot(tmp_path / "fit.pdf")
    with pytest.raises(ValueError, match="no experiment 2"):
        fit.simulated(2)


def test_progress_is_told_and_may_end_the_fit():
    counts = []
    fliess.identify(run(3), states=1, progress=counts.append)
    assert counts[0] > 0
    assert counts == sorted(set(counts))
    with pytest.raises(ZeroDivisionError):
        fliess.identify(run(3), model=Model(LAG), free="a", progress=lambda samples: samples / 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"free": "a"}, "Give that too"),
        ({"model": LAG, "free": "a"}, "a Model is needed"),
        ({"states": 1, "progress": True}, "Give a function"),
        ({"depth": 1, "progress": print}, "progress is for state equations"),
        ({"degree": 2}, "Add states"),
        ({"smooth": True}, "Add states"),
        ({"states": "many"}, "a whole number"),
        ({"states": 1, "depth": 2}, "depth is for a series"),
    ],
)
def test_refusals(settings, message):
    with pytest.raises(ValueError, match=message):
        fliess.identify(run(1), **settings)


def test_the_covariance_is_that_of_linear_least_squares():
    t = np.linspace(0, 2, 200)
    columns = np.c_[t, t**2 / 2]
    y = columns @ [1, 3] + np.random.default_rng(1).normal(0, 0.01, len(t))
    model = fliess.Model("input u; param a = 2, b = 2; state z = 0; z' = a + b*u; output y = z")
    fit = fliess.identify(fliess.Experiment(t, t, y), model=model, free=["a", "b"])
    variance = np.linalg.lstsq(columns, y)[1] / (len(t) - 2)
    assert_allclose(fit.covariance, variance * np.linalg.inv(columns.T @ columns), rtol=1e-4)


def test_an_output_may_lack_samples_and_the_residuals_are_judged(tmp_path):
    y = response(1) + np.random.default_rng(1).normal(0, 0.01, len(T))
    twice = np.where(np.arange(len(T)) % 50 == 7, 2 * y, np.nan)
    fliess.write_table(tmp_path / "run.csv", {"t": T, "u": np.sin(T), "y": y, "twice": twice})
    with pytest.warns(fliess.FliessWarning, match="not measured"):
        data = fliess.read_experiment(
            tmp_path / "run.csv", output_columns=["y", "twice"], sparse_outputs=True
        )
    fit = fliess.identify(data, model=Model(LAG), free="a")
    assert fit.values["a"] == pytest.approx(0.5, abs=0.005)
    assert fit.residuals_white == fit.residuals_free_of_input == (True, True)
    assert fit.held_out_error[0] < 0.02
    assert np.isnan(fit.held_out_error[1])
