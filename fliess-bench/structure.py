"""Ranks and symbolic coefficients, as whole commands."""

import subprocess
import tempfile
import time
from pathlib import Path

from measure import duration, table

CHAIN = """input u; param n = 20
param k[i] = 1 + i/7 for i in 1:n
state x[i] = {start} for i in 1:n
let x[0] = u, x[n+1] = 1
x[i]' = x[i-1] + {rate} for i in 1:n
output y = x[n]
"""

MODELS = {
    "cubic": CHAIN.format(start="0", rate="x[i+1]/3 - k[i]*x[i] - x[i]^3"),
    "sin, exp and roots": CHAIN.format(
        start="1 + i/10", rate="sin(x[i+1] - x[i])*exp(-k[i]/x[i]) - k[i]*sqrt(x[i])"
    ),
}


def _time(*arguments: str) -> str:
    start = time.perf_counter()
    subprocess.run(["./fliess", *arguments], stdout=subprocess.DEVNULL, check=True)
    return duration(time.perf_counter() - start)


def structure() -> None:
    """Ranks of chains of 20 states and 20 params, and the pendulum's symbolic series."""
    _time("--version")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, text in MODELS.items():
            model = Path(folder, "chain.model")
            model.write_text(text, encoding="utf-8")
            rows.append([f"structure, {name}", _time("structure", str(model))])
    symbolic = ("examples/pendulum.model", "--depth=8", "--symbolic=damping,angle,rate")
    rows.append(["symbolic series to depth 8", _time("series", *symbolic)])
    table("What the series tells", ["Command", "Time"], rows)
