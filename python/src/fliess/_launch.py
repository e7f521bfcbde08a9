"""Starts the JVM in this process, or joins one that runs."""

import contextlib
import locale
import os
import signal
import sys
from collections.abc import Iterator

import jpype

from fliess import _archive, _locate, _room

begun = False
"""Whether this process has begun to load a JVM."""


def start() -> None:
    if jpype.isJVMStarted():
        _join()
    else:
        _launch()
    # Native callers are not bound by module exports, so this needs no flag and, unlike
    # --add-modules, prints no warning. Without it plans use the scalar kernel.
    with contextlib.suppress(Exception):
        jpype.JClass("jdk.internal.module.Modules").loadModule("jdk.incubator.vector")


def _launch() -> None:
    global begun
    jar, home = _locate.jar(), _locate.java_home()
    options = [*_room.make(), *_locate.options()]
    if (cause := _room.refusal(home, options)) is not None:
        raise RuntimeError(
            f"the Java in {home} cannot start ({cause}). Check FLIESS_JAVA_OPTS and"
            " JAVA_TOOL_OPTIONS, and any limit on this process's memory."
        )
    jpype.addClassPath(jar)
    sharing = _archive.options(jar, _locate.library(home) or home)
    begun = True
    try:
        with _environment({**_locate.locale_variables(), **_own_signal()}):
            jpype.startJVM(
                "-Xrs",  # Signals stay with Python.
                # Unless a launcher is named, HotSpot puts guard pages 1 MB down the main thread's
                # stack, and OpenBLAS, which needs more, crashes on them.
                "-Dsun.java.launcher=fliess",
                "--enable-native-access=ALL-UNNAMED",
                *sharing,
                *options,
                jvmpath=_locate.library(home),
                interrupt=False,
            )
    except (OSError, RuntimeError) as error:
        raise RuntimeError(
            f"the Java in {home} did not start ({error}). Check FLIESS_JAVA_OPTS, and that Java and"
            f" Python are for the same processor. {_locate.HOW_TO_GET_JAVA}"
        ) from None


def _own_signal() -> dict[str, str]:
    """Java suspends its threads by SIGUSR2, even under -Xrs, unless it is given another signal."""
    if sys.platform != "linux" or "_JAVA_SR_SIGNUM" in os.environ:
        return {}
    # Programs count real-time signals up from the first, and Java's library has one of the last.
    return {"_JAVA_SR_SIGNUM": str(signal.SIGRTMAX - 4)}


def _join() -> None:
    version = jpype.getJVMVersion()[0]
    if version < _locate.OLDEST_JAVA:
        raise RuntimeError(
            f"Java {version} is already running in this process. {_locate.HOW_TO_GET_JAVA}"
        )
    jpype.addClassPath(_locate.jar())


@contextlib.contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    """Sets variables that Java reads as it starts, and undoes what it does to the locale."""
    current = locale.setlocale(locale.LC_ALL)
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
        locale.setlocale(locale.LC_ALL, current)
