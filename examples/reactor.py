"""The reactor's series under the zero-dynamics attack, from Python."""

from pathlib import Path

import numpy as np

import fliess

c = fliess.load(Path(__file__).with_name("cstr.model"), depth=9)
plan = c.plan()

t = np.linspace(0, 1, 501)
y = plan(t, -(1 + np.exp(-2 * t)) / 2)
print(f"y(1) = {y[-1, 0]:.9f}")
