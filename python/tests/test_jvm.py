"""Starting, joining and doing without Java. Each case needs a process of its own."""

import os
import sys
import time

import jpype
import pytest

import fliess
from fliess import _locate

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and fork")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and signals")


def test_java_starts_late_and_silently_with_the_vector_module(python):
    done = python("""
        import jpype, fliess
        assert not jpype.isJVMStarted()
        print(fliess.Series("x0 x1").plan()([0, 2], [1, 1])[-1, 0])
        vector = jpype.JClass("java.lang.Class").forName("jdk.incubator.vector.DoubleVector",
            False, jpype.JClass("java.lang.ClassLoader").getSystemClassLoader())
        print(vector.getSimpleName())
    """)
    assert (done.stdout, done.stderr, done.returncode) == ("2.0\nDoubleVector\n", "", 0)


def test_the_vector_kernel_is_on_where_the_processor_has_fused_multiply_add():
    plan = fliess.Series("x0 x1").plan()
    bean = jpype.JClass("com.sun.management.HotSpotDiagnosticMXBean")
    options = jpype.JClass("java.lang.management.ManagementFactory").getPlatformMXBean(bean)
    fused = options.getVMOption("UseFMA").getValue() == "true"
    assert plan.kernel == ("vector" if fused else "scalar")


@posix_only
def test_the_first_start_leaves_an_archive_that_the_next_one_uses(python, tmp_path):
    code, cache = "import fliess; print(fliess.Series('x1'))", tmp_path / "cache"
    assert python(code, FLIESS_CACHE=str(cache)).stdout == "x1\n"
    (archive,) = cache.glob("*.jsa")
    for _ in range(1200):
        time.sleep(0.1 * (archive.stat().st_size == 0))
    log = python(code, FLIESS_CACHE=str(cache), FLIESS_JAVA_OPTS="-Xlog:class+load").stdout
    assert "org.fliess.algebra.Series source: shared objects file" in log


def test_a_running_jvm_is_joined(python):
    done = python("""
        import jpype
        jpype.startJVM("-Downer=caller", "--enable-native-access=ALL-UNNAMED", convertStrings=True)
        import fliess
        c = fliess.Series("x0 x1")
        plan = c.plan()
        print(plan([0, 2], [1, 1])[-1, 0], plan.kernel, (c * c).terms()["x0 x0 x1 x1"])
        print(jpype.JClass("java.lang.System").getProperty("owner"))
    """)
    kernel = fliess.Series("x0 x1").plan().kernel
    assert (done.stdout, done.stderr) == (f"2.0 {kernel} 4\ncaller\n", "")


def test_no_java_is_an_error_that_says_how_to_get_one(python, tmp_path):
    done = python(
        """
        import fliess
        fliess._locate._USUAL_PLACES = ()
        try:
            fliess.Series("x0")
        except RuntimeError as error:
            print(error)
        """,
        JAVA_HOME="",
        PATH=str(tmp_path),
    )
    assert "no suitable Java was found. Install Java 17" in done.stdout


def test_an_old_java_is_passed_over_and_named(tmp_path, monkeypatch):
    (tmp_path / "lib/server").mkdir(parents=True)
    (tmp_path / "lib/server/libjvm.so").touch()
    (tmp_path / "release").write_text('JAVA_VERSION="1.8.0_402"\n')
    usable = _locate.java_home()
    monkeypatch.setattr(_locate, "_candidates", lambda: [tmp_path, usable])
    assert _locate.java_home() == usable
    monkeypatch.setattr(_locate, "_candidates", lambda: [tmp_path])
    with pytest.raises(RuntimeError, match="is version 8"):
        _locate.java_home()


@pytest.mark.parametrize(
    ("option", "cause"), [("-XX:+NoSuchOption", "NoSuchOption"), ("-Xmx16", "small maximum heap")]
)
def test_a_jvm_that_cannot_start_is_an_error_with_the_cause(python, option, cause):
    done = python(
        """
        import os, fliess
        try:
            fliess.Series("x0")
        except RuntimeError as error:
            print(error)
        del os.environ["FLIESS_JAVA_OPTS"]
        print(fliess.Series("x1"))
        """,
        FLIESS_JAVA_OPTS=option,
    )
    assert cause in done.stdout
    assert "Check FLIESS_JAVA_OPTS" in done.stdout
    assert done.stdout.endswith("\nx1\n")


@linux_only
def test_java_fits_under_a_limit_on_memory_or_says_that_it_does_not(python):
    done = python("""
        import resource, fliess
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 300_000_000, 4_096_000_000))
        try:
            fliess.tf("1/s")
        except RuntimeError as error:
            print(error)
        resource.setrlimit(resource.RLIMIT_AS, (4_096_000_000, 4_096_000_000))
        print(fliess.tf("1/s").simulate([0, 2], "3").y[-1, 0])
    """)
    assert "ulimit -v leaves it" in done.stdout
    assert (done.stdout.splitlines()[-1], done.returncode) == ("6.0", 0)


@linux_only
def test_the_main_thread_keeps_its_stack_and_its_signals(python):
    done = python(
        """
        import contextlib, os, signal, sys
        import numpy as np
        import fliess

        def down(n):
            return n and sum(map(down, [n - 1]))

        signal.signal(signal.SIGUSR2, lambda *_: print("caught"))
        fliess.tf("1/s")
        print(np.linalg.solve(np.eye(100), np.ones(100)).sum())
        # Only some builds of OpenBLAS touch the stack 1 MB down. This always does.
        sys.setrecursionlimit(10_000)
        with contextlib.suppress(RecursionError):
            down(4000)
        os.kill(os.getpid(), signal.SIGUSR2)
        print("_JAVA_SR_SIGNUM" in os.environ)
        """,
        OPENBLAS_NUM_THREADS="2",
    )
    assert (done.stdout, done.stderr, done.returncode) == ("100.0\ncaught\nFalse\n", "", 0)


def test_the_module_is_the_command_line_of_the_same_version(python):
    done = python(["-m", "fliess", "--version"])
    assert (done.stdout, done.stderr) == (f"fliess {fliess.__version__}\n", "")


@posix_only
def test_ctrl_c_ends_a_long_call_and_a_fork_is_refused(python):
    done = python("""
        import itertools, os, signal, time, warnings
        import numpy as np
        import fliess

        signal.signal(signal.SIGINT, signal.default_int_handler)
        calls = itertools.count()

        def u(t):
            if next(calls) == 100:
                os.kill(os.getpid(), signal.SIGINT)
            return t

        plan = fliess.Series("x1").plan()
        try:
            plan(np.linspace(0, 1, 5_000_001), u)
        except KeyboardInterrupt:
            made = next(calls)
            y = plan([0, 1], [3, 3])
            time.sleep(0.1)
            print("interrupted", made + 1 == next(calls) < 5_000_000, y[-1, 0], flush=True)

        warnings.simplefilter("ignore", DeprecationWarning)
        if os.fork() == 0:
            try:
                plan([0, 1], [3, 3])
            except RuntimeError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """)
    assert done.stdout.startswith("interrupted True 3.0\nJava does not survive a fork")
    assert (done.stderr, done.returncode) == ("", 0)
