"""Fits the JVM into this process's limits, and tries a doubtful start in another process first.

A JVM that cannot start does not report it: it ends the process that it is in.
"""

import contextlib
import os
import sys
from pathlib import Path

_MEGABYTE = 1 << 20

# The JVM takes options from these, whoever starts it.
_OPTION_VARIABLES = ("FLIESS_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")

# Each of glibc's arenas reserves 64 MB, and it makes one for each thread, up to eight a core.
_ARENAS = 2
_M_ARENA_MAX = -8

# What a JVM goes on to need after a trial's short life: threads, and their arenas.
_MARGIN = 256 * _MEGABYTE

# A trial that takes longer has started, and waits for something such as a debugger.
_TRIAL_SECONDS = 10


def make() -> list[str]:
    """Saves address space under ulimit -v, and gives the options with which the JVM does too."""
    room = _address_space_left()
    if room is None:
        return []
    import ctypes

    if "MALLOC_ARENA_MAX" not in os.environ:
        os.environ["MALLOC_ARENA_MAX"] = str(_ARENAS)  # For the programs that this one starts.
        with contextlib.suppress(AttributeError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, _ARENAS)
    # The rest is for Java's code and threads, and for the program's own arrays.
    heap = max(room // 3, 16 * _MEGABYTE)
    return [
        f"-XX:ErgoHeapSizeLimit={heap}",
        "-XX:CompressedClassSpaceSize=128m",
        "-XX:ReservedCodeCacheSize=96m",
    ]


def refusal(home: Path, chosen: list[str]) -> str | None:
    """What Java says if it cannot start with these options. None if nothing stands against it."""
    room = _address_space_left()
    if room is None and not any(map(os.environ.get, _OPTION_VARIABLES)):
        return None
    import subprocess

    command = [str(home / "bin" / "java"), *chosen, "-XX:-CreateCoredumpOnCrash"]
    command += [f"-XX:ErrorFile={os.devnull}", "-version"]
    if room is not None:
        kilobytes = max(room - _MARGIN, room // 2) // 1024
        command = ["/bin/sh", "-c", f'ulimit -v {kilobytes}; exec "$@"', "sh", *command]
    try:
        trial = subprocess.run(
            command,
            env={name: value for name, value in os.environ.items() if name != "JDK_JAVA_OPTIONS"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=_TRIAL_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    if trial.returncode == 0:
        return None
    lines = (line.strip("#. ") for line in trial.stdout.decode(errors="replace").splitlines())
    said = "; ".join([line for line in lines if line and not line.startswith("Picked up")][:2])
    said = said or "it crashed"
    return said if room is None else f"{said}; ulimit -v leaves it {room // _MEGABYTE} MB"


def _address_space_left() -> int | None:
    """In bytes; None if there is no limit."""
    if sys.platform == "linux":
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if limit != resource.RLIM_INFINITY:
            with contextlib.suppress(OSError):
                pages = int(Path("/proc/self/statm").read_text().split()[0])
                limit -= pages * resource.getpagesize()
            return max(limit, 0)
    return None
