"""Starts or joins the JVM, and keeps Java's ways from showing: exceptions, signals and threads."""

import contextlib
import functools
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeAlias, TypeVar

import jpype

from fliess import _locate

Java: TypeAlias = Any
"""An object or a class of the Java library."""

_P = ParamSpec("_P")
_R = TypeVar("_R")

_starting = threading.Lock()
_ready = False
_forked = False


class NumericOverflowError(OverflowError, ValueError):
    """A result is too large for floating point."""

    __module__ = "fliess"


class FliessWarning(UserWarning):
    """A result that should not be trusted, or something that had to be assumed."""

    __module__ = "fliess"


@functools.cache
def java_class(name: str) -> Java:
    """A class by its full name, or by its name within org.fliess."""
    _start()
    return jpype.JClass(name if name.startswith("java.") else f"org.fliess.{name}")


def guarded(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Turns the library's exceptions into Python's. Every public entry to Java has this."""

    @functools.wraps(function)
    def call(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        if _forked:
            raise RuntimeError(
                "Java does not survive a fork. Use threads, a batch, or"
                ' multiprocessing.get_context("spawn").'
            )
        try:
            return function(*args, **kwargs)
        except jpype.JException as error:
            translated = _translate(error)
            if translated is None:
                raise
        # Raised out here, it has no Java exception chained to it.
        raise translated

    return call


def patiently(
    work: Callable[..., Java], *args: object, stop: threading.Event | None = None
) -> Java:
    """Makes a call that may be long, so that Ctrl-C ends the wait at once.

    Python handles signals only between its own instructions on the main thread, so the call goes
    to another. An evaluation stops when it next reports progress; other work runs on unseen.

    Work that calls back into Python must not run on, or it crashes the interpreter's exit. Its
    callbacks raise once ``stop`` is set, and it is waited for.
    """
    if threading.current_thread() is not threading.main_thread():
        return work(*args)
    thread_class = java_class("java.lang.Thread")
    running: list[Java] = []
    results: list[Java] = []
    errors: list[BaseException] = []
    finished = threading.Event()

    def run() -> None:
        try:
            running.append(thread_class.currentThread())
            results.append(work(*args))
        except BaseException as error:
            errors.append(error)
        finally:
            thread_class.detach()
            finished.set()

    try:
        threading.Thread(target=run, name="fliess", daemon=True).start()
        while not finished.wait(0.2):  # Windows cannot interrupt an endless wait.
            pass
    except BaseException:
        for thread in running:
            thread.interrupt()
        if stop is not None:
            stop.set()
            if running:
                finished.wait()
        raise
    if errors:
        raise errors.pop()
    return results[0]


def warn(messages: Iterable[object]) -> None:
    """Issues each message as a warning at the line that called into this package."""
    for message in messages:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(str(message), FliessWarning, stacklevel=level)


def _translate(error: Java) -> Exception | None:
    if isinstance(error, java_class("InputException")):
        return ValueError(str(error.getMessage()))
    if isinstance(error, java_class("java.lang.ArithmeticException")):
        return NumericOverflowError(str(error.getMessage()))
    if isinstance(error, java_class("java.lang.OutOfMemoryError")):
        return MemoryError(
            "Java ran out of memory. Ask for less, or allow more by starting Python with a setting"
            " such as FLIESS_JAVA_OPTS=-Xmx16g."
        )
    return None


def _start() -> None:
    global _ready
    with _starting:
        if _ready:
            return
        if jpype.isJVMStarted():
            _join()
        else:
            _launch()
        # Native callers are not bound by module exports, so this needs no flag and, unlike
        # --add-modules, prints no warning. Without it plans use the scalar kernel.
        with contextlib.suppress(Exception):
            jpype.JClass("jdk.internal.module.Modules").loadModule("jdk.incubator.vector")
        _ready = True


def _launch() -> None:
    jpype.addClassPath(_locate.jar())
    home = _locate.java_home()
    try:
        jpype.startJVM(
            "-Xrs",  # Signals stay with Python.
            "--enable-native-access=ALL-UNNAMED",
            *_locate.options(),
            jvmpath=_locate.library(home),
            interrupt=False,
        )
    except (OSError, RuntimeError) as error:
        raise RuntimeError(
            f"the Java in {home} did not start ({error}). Check FLIESS_JAVA_OPTS, and that Java and"
            f" Python are for the same processor. {_locate.HOW_TO_GET_JAVA}"
        ) from None


def _join() -> None:
    version = jpype.getJVMVersion()[0]
    if version < _locate.OLDEST_JAVA:
        raise RuntimeError(
            f"Java {version} is already running in this process. {_locate.HOW_TO_GET_JAVA}"
        )
    jpype.addClassPath(_locate.jar())


def _note_fork() -> None:
    global _forked
    _forked = jpype.isJVMStarted()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)
