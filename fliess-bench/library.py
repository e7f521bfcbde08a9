"""fliess against itself and the machine, by the JMH benchmarks in src/."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import brief, duration, table

JAVA = str(Path(os.environ["JAVA_HOME"], "bin", "java")) if os.environ.get("JAVA_HOME") else "java"
CLASS_PATH = os.pathsep.join(["fliess-bench/target/classes", "fliess-bench/target/dependency/*"])


def jmh(*runs: str, rounds: int = 5) -> dict[str, float]:
    """The least figures of JMH's runs. They take turns, so that a slow spell hits them all."""
    least: dict[str, float] = {}
    for _ in range(rounds):
        for run in runs:
            for key, value in _jmh(*run.split()):
                least[key] = min(value, least.get(key, value))
    return least


def _jmh(pattern: str, *options: str) -> Iterator[tuple[str, float]]:
    """Seconds by benchmark and varied parameters, and with "-prof gc" bytes by that and "bytes"."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command = [JAVA, "-cp", CLASS_PATH, "org.openjdk.jmh.Main", pattern, "-foe", "true"]
        _output([*command, *options, "-rf", "json", "-rff", str(report)])
        runs = json.loads(report.read_text())
    varied = [option.split("=")[0] for option in options if "=" in option]
    for run in runs:
        key = " ".join([run["benchmark"].split(".")[-1], *(run["params"][name] for name in varied)])
        yield key, run["primaryMetric"]["scorePercentiles"]["0.0"]
        if allocated := run["secondaryMetrics"].get("gc.alloc.rate.norm"):
            yield f"{key} bytes", allocated["score"]


def _output(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(done.stdout + done.stderr)
    return done.stdout


def _pair(work: str, a: float, b: float, memory: bool = False) -> list[str]:
    cells = [f"{brief(x / 1000)} kB" if memory else duration(x) for x in (a, b)]
    return [work, *cells, brief(a / b)]


def methods() -> None:
    """Methods, kernels, lengths, threads and gradients, and the share of the machine's peak."""
    found = jmh(
        # Each method gets the better of generated and interpreted code, as it does in a plan.
        "(Dense|Interpreted).(everySample|finalValue) -p method=WORDS,LYNDON,COMPACT -prof gc",
        "(Dense|Interpreted).(everySample|finalValue) -p samples=1000000 -prof gc",
        "Dense.(gradient|lossGradient|sampleBySample)",
        "Dense.everySample -p kernel=SCALAR",
        "Dense.everySample -p threads=2",
        rounds=3,
    )
    every, final = "everySample LYNDON", "finalValue LYNDON"
    pairs = {
        "`words` against `lyndon`": ("everySample WORDS", every),
        "the same for the final value alone": ("finalValue WORDS", final),
        "the same, in working memory": ("finalValue WORDS bytes", f"{final} bytes"),
        "`words` against `compact`": ("everySample WORDS", "everySample COMPACT"),
        "ten times the samples": ("everySample 1000000", every),
        "ten times the samples, in working memory": ("finalValue 1000000 bytes", f"{final} bytes"),
        "plain loops against the vector kernel": ("everySample SCALAR", every),
        "one thread against two, on one signal": (every, "everySample 2"),
        "one sample at a time against all at once": ("sampleBySample", every),
        "gradient of a loss on all outputs against those": ("lossGradient", every),
        "gradient of the final value against it": ("gradient", final),
    }
    rows = [_pair(work, found[a], found[b], "bytes" in a) for work, (a, b) in pairs.items()]
    table("Dense (2, 9), 100000 samples", ["Comparison", "First", "Second", "Ratio"], rows)

    vectors = "--add-modules=jdk.incubator.vector"
    peak = float(_output([JAVA, vectors, "-cp", CLASS_PATH, "org.fliess.bench.FmaPeak"]))
    # For each sample: 222 running sums, 392 partial sums and 1022 terms.
    reached = (222 + 392 + 1022) * 100_000 / found[every]
    row = [brief(peak / 1e9), brief(reached / 1e9), f"{reached / peak:.0%}"]
    table("Billions of fused multiply-adds a second", ["Peak", "`lyndon`", "Share"], [row])


def reactor() -> None:
    """A tolerance against more steps, and the series against solving the state equations."""
    times = jmh("Reactor")
    adaptive, series = times["toTolerance"], times["seriesOnSamples"]
    rows = [
        _pair(
            "to 1e-10: doubling the steps against a tolerance", times["byDoublingSteps"], adaptive
        ),
        _pair("to 1e-10: the fewest steps against a tolerance", times["byFewestSteps"], adaptive),
        _pair("one formula: ODE solver against a tolerance", times["equationsOnFormula"], adaptive),
        _pair("10000 samples: ODE solver against the series", times["equationsOnSamples"], series),
        _pair(
            "10000 samples: midpoint rule against the series", times["midpointOnSamples"], series
        ),
    ]
    table("The reactor at depth 9", ["Comparison", "First", "Second", "Ratio"], rows)


def planning() -> None:
    """Work that is done once, as the first call in a new JVM with a 1 GB heap."""
    runs = ("Cold.(planning|automatic) -p shape=2x9,2x12,3x6,4x5,2x14", "Cold.*Series")
    times = jmh(*runs, "Cold.changeOfBasis -p shape=2x12", rounds=1)
    rows = [[name, duration(time)] for name, time in times.items()]
    table("First call in a new JVM", ["Work", "Time"], rows)


def trust() -> None:
    """How often "trusted until" is wrong, on seeded random models. The tables of docs/trust.md."""
    print("\n### Trust\n")
    for study in "TrustStudy", "HardRunStudy":
        print(_output([JAVA, "-cp", CLASS_PATH, f"org.fliess.bench.trust.{study}"]))


def equations() -> None:
    """How the equations found for 100 seeded plants do beyond their recordings."""
    print("\n### Equations beyond the recording\n")
    print(_output([JAVA, "-cp", CLASS_PATH, "org.fliess.bench.equations.EquationStudy"]))


def coverage() -> None:
    """How often the error bars of a fitted model cover the truth, over 200 seeds."""
    print("\n### Coverage of error bars\n")
    print(_output([JAVA, "-cp", CLASS_PATH, "org.fliess.bench.coverage.CoverageStudy"]))
