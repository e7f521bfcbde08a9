"""The two Taylor methods, fliess and heyoka, made ready for a job and a tolerance."""

import copy
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import heyoka
import numpy as np
from long_jobs import Job, Run
from measure import Array

import fliess


def ours(job: Job, tolerance: float, threads: int = 1, **options: Any) -> Run:
    model = fliess.Model.load(job.file).with_values(job.values)
    options = {"tolerance": tolerance, "threads": threads, "error_estimate": False, **options}
    if isinstance(job.u, np.ndarray):
        options["hold"] = "zero"
    return lambda: model.simulate(job.t, job.u, **options).y[..., : job.outputs]


def heyoka_run(job: Job, tolerance: float, **options: Any) -> Run:
    solver = heyoka.taylor_adaptive(
        _system(job), np.array(job.start, float), tol=tolerance, **options
    )

    def whole() -> Array:
        solver.time, solver.state[:], solver.pars[:] = 0.0, job.start, job.parameter
        return np.asarray(solver.propagate_grid(job.t)[-1][:, : job.outputs])

    def in_pieces() -> Array:
        solver.time, solver.state[:] = 0.0, job.start
        state, parameters, advance = solver.state, solver.pars, solver.propagate_until
        states = np.tile(state, (len(job.t), 1))
        for k, (end, level) in enumerate(zip(job.t[1:].tolist(), job.levels, strict=False), 1):
            parameters[0] = level
            advance(end)
            states[k] = state
        return states[:, : job.outputs]

    return in_pieces if np.ndim(job.parameter) else whole


def heyoka_sweep(
    job: Job, tolerance: float, values: Array, lanes: int, threads: int, **options: Any
) -> Run:
    """heyoka's batch mode. It releases Python's lock, so each thread has a solver of its own."""
    start, grid = (
        np.tile(np.array(job.start, float)[:, None], lanes),
        np.tile(job.t[:, None], lanes),
    )
    first = heyoka.taylor_adaptive_batch(_system(job), start, tol=tolerance, **options)
    solvers, pool = [copy.deepcopy(first) for _ in range(threads)], ThreadPoolExecutor(threads)

    def share(solver: Any, groups: Array) -> Array:
        parts = []
        for group in groups:
            solver.set_time(0.0)
            solver.state[:], solver.pars[0] = start, group
            parts.append(solver.propagate_grid(grid)[-1][:, : job.outputs].transpose(2, 0, 1))
        return np.concatenate(parts)

    return lambda: np.concatenate(
        list(pool.map(share, solvers, values.reshape(threads, -1, lanes)))
    )


def _system(job: Job) -> list[tuple[Any, Any]]:
    z = heyoka.make_vars(*(f"z{i}" for i in range(len(job.start))))
    rates = job.equations(heyoka.sin, heyoka.cos)(heyoka.time, z, heyoka.par[0])
    return list(zip(z, rates, strict=True))
