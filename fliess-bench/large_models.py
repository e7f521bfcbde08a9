"""Large stiff models as whole commands, with the default tolerance and estimate of the error."""

import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import difference, duration, table

UNTIL = 0.5
ROWS = 10

ROD = """param n = {n}, k = (n + 1)^2
state T[i] = sin(pi*i/(n + 1)) for i in 1:n
let T[0] = 0, T[n+1] = 0
T[i]' = k*(T[i-1] - 2*T[i] + T[i+1]) for i in 1:n
output y = T[n/2]
"""

PLATE = """param n = {n}, k = (n + 1)^2/2
state T[i, j] = sin(pi*i/(n + 1))*sin(pi*j/(n + 1)) for i in 1:n, j in 1:n
let T[0, i] = 0, T[n+1, i] = 0, T[i, 0] = 0, T[i, n+1] = 0 for i in 1:n
T[i, j]' = k*(T[i-1, j] + T[i+1, j] + T[i, j-1] + T[i, j+1] - 4*T[i, j]) for i in 1:n, j in 1:n
output y = T[n/2, n/2]
"""


def _row(name: str, text: str, n: int, dimensions: int, megabytes: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        model, log = Path(folder, "large.model"), Path(folder, "gc.log")
        model.write_text(text.format(n=n), encoding="utf-8")
        # A small young generation makes for many collections, each of which shows what is held.
        options = f"-Xmx{megabytes}m -Xmn{megabytes // 16}m -Xlog:gc:file={log}"
        command = ["./fliess", "simulate", str(model), f"--until={UNTIL}", f"--steps={ROWS}"]
        start = time.perf_counter()
        done = subprocess.run(
            command,
            env={**os.environ, "FLIESS_JAVA_OPTS": options},
            capture_output=True,
            text=True,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"{name}: {done.stderr}")
        held = max(map(int, re.findall(r"->(\d+)M", log.read_text(encoding="utf-8"))))
    t, y = np.loadtxt(done.stdout.splitlines()[1:], delimiter=",", usecols=(0, 1), unpack=True)
    decay = (2 * (n + 1) * np.sin(np.pi / (2 * n + 2))) ** 2
    exact = np.sin(np.pi * n / (2 * n + 2)) ** dimensions * np.exp(-decay * t)
    error = difference(y, exact, 1e-6, "the exact solution")
    states = f"{n**dimensions:,}"
    return [name, states, duration(seconds), f"{megabytes} MB", f"{held} MB", f"{error:.0e}"]


def large() -> None:
    """Time and memory of a rod of 500, 5,000 and 50,000 cells, and of a plate."""
    subprocess.run(["./fliess", "--version"], stdout=subprocess.DEVNULL, check=True)
    jobs = (
        ("rod", ROD, 500, 1, 64),
        ("rod", ROD, 5_000, 1, 256),
        ("rod", ROD, 50_000, 1, 1024),
        ("plate", PLATE, 100, 2, 512),
    )
    header = ["Model", "States", "Time", "Heap", "Most in use", "Error"]
    table("Large stiff models", header, (_row(*job) for job in jobs))
