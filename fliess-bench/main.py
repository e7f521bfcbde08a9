"""Prints the tables of docs/performance.md. Start it with ./run, on an idle machine."""

import argparse
import ast
import importlib
from pathlib import Path

# A module is imported only if one of its sections is run, so that only its peers are needed.
MODULES = {
    "long_runs": ("trajectory", "recording", "sweep", "solvers", "cold", "precision"),
    "other_models": ("loops",),
    "large_models": ("large",),
    "optimal": ("optimal",),
    "structure": ("structure",),
    "ratios": ("samples", "batch", "layer"),
    "library": ("methods", "reactor", "planning", "trust", "coverage", "equations"),
    "commands": ("whole", "auto"),
    "identification": ("measured", "fitting"),
}
SECTIONS = {name: module for module, names in MODULES.items() for name in names}


def summary(name: str) -> str | None:
    source = Path(__file__).with_name(f"{SECTIONS[name]}.py").read_text(encoding="utf-8")
    functions = (node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))
    return next(ast.get_docstring(function) for function in functions if function.name == name)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="fliess-bench/run",
        epilog="\n".join(f"{name:12}{summary(name)}" for name in SECTIONS),
        formatter_class=argparse.RawTextHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", help="the sections to run; all by default")
    parser.add_argument("--data", type=Path, help="the folder of records that measured needs")
    arguments = parser.parse_args()
    names = arguments.sections or [n for n in SECTIONS if n != "measured" or arguments.data]
    if "measured" in names and not arguments.data:
        parser.error("measured needs --data FOLDER. docs/identifying.md says what it must hold.")
    if unknown := [name for name in names if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}. Choose from {', '.join(SECTIONS)}.")
    for name in names:
        section = getattr(importlib.import_module(SECTIONS[name]), name)
        section(*([arguments.data] if name == "measured" else []))


if __name__ == "__main__":
    main()
