"""The build backend of the project's root: Hatchling's, run in python/."""

import contextlib
import functools
import os
from collections.abc import Callable
from pathlib import Path

from hatchling import build

_PACKAGE = Path(__file__).resolve().parents[1]


def _in_package(hook: Callable[..., str]) -> Callable[..., str]:
    @functools.wraps(hook)
    def run(directory: str, *args: object, **kwargs: object) -> str:
        target = os.path.abspath(directory)
        with contextlib.chdir(_PACKAGE):
            return hook(target, *args, **kwargs)

    return run


build_wheel = _in_package(build.build_wheel)
build_sdist = _in_package(build.build_sdist)
build_editable = _in_package(build.build_editable)
get_requires_for_build_editable = build.get_requires_for_build_editable
