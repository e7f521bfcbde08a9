import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fliess

MASS = "input u; state x = 0, v = 0; x' = v; v' = u; output x, v"


def test_goals_limits_and_an_earlier_result_as_the_guess():
    options = {"until": 3, "steps": 3, "final": {"x": 1.5, "v": 0}, "keep": "v <= 1"}
    found = fliess.track(fliess.Model(MASS), **options)
    assert_allclose(found.u[:3, 0], [0.75, 0, -0.75], atol=1e-8)
    assert found.converged
    assert found.violation < 1e-9
    assert_allclose(found.x, found.y)
    assert_allclose(fliess.track(fliess.Model(MASS), guess=found, **options).u, found.u, atol=1e-8)
    with pytest.raises(ValueError, match=r"x = 1\.5 is missed"):
        fliess.track(fliess.Model(MASS), bounds=(-0.5, 0.5), **options)


def test_samples_as_the_target_and_weights_by_name():
    route = pd.DataFrame({"v": [0, 2], "x": [9, 9]}, index=pd.Index([0, 2], name="t"))
    found = fliess.track(fliess.Model(MASS), until=2, steps=4, data=route, weights={"v": 1, "x": 0})
    assert_allclose(found.u, 1, atol=1e-7)


def test_single_moves_are_those_of_a_whole_run():
    model = fliess.Model(MASS)
    plant = fliess.Model(MASS.replace("v' = u", "v' = u/1.3"))
    options = {"effort": 0.1, "keep": ["v <= 0.6"], "horizon": 5}
    run = fliess.track(model, [2, 0], (-1, 1), 2, 8, plant=plant, **options)
    controller = fliess.RecedingHorizon(model, 0, (-1, 1), dt=0.25, **options)
    x = np.zeros(2)
    for k in range(8):
        u = controller.move(0.25 * k, x, set_point={"x": 2, "v": 0})
        assert_allclose(u, run.u[k], atol=1e-6)
        x = plant.step(x, u, 0.25)
    assert controller.converged
    assert controller.violation == 0
    assert run.move_times.shape == (8,)
