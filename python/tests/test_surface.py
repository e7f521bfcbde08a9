"""Holds the public names to api/python.txt, whose lines are promised for good.

Run this file to print the list as it now is.
"""

import inspect
from pathlib import Path

import fliess

LIST = Path(__file__).parents[2] / "api" / "python.txt"

# Only the package makes these, so their constructors are not promised.
RESULTS = {
    "Efficiency",
    "Feedforward",
    "Fit",
    "Linearisation",
    "Margins",
    "ModelFit",
    "Plan",
    "Reach",
    "Response",
    "Stability",
    "Stream",
    "Structure",
    "Table",
    "Tracking",
}


def arguments(name, function):
    """One line for each argument, so that adding one changes no other line."""
    yield name
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, argument in enumerate(given):
        where = place if argument.kind is argument.POSITIONAL_OR_KEYWORD else "by name"
        yield f"{name}({where}: {argument.replace(annotation=argument.empty)})"


def members(name, kind):
    yield name
    for base in kind.__mro__:
        if not base.__module__.startswith("fliess"):
            continue
        for member in {*vars(base), *inspect.get_annotations(base)}:
            if member == "__init__" and name in RESULTS:
                continue
            value = getattr(kind, member, None)
            ours = inspect.isfunction(value) and value.__module__.startswith("fliess")
            if ours and (member[0] != "_" or member in ("__init__", "__call__")):
                yield from arguments(f"{name}.{member}", value)
            elif member[0] != "_":
                yield f"{name}.{member}"


def surface():
    lines = set()
    for name in fliess.__all__:
        value = getattr(fliess, name)
        if inspect.isclass(value):
            lines.update(members(name, value))
        else:
            lines.update(arguments(name, value) if callable(value) else [name])
    return lines


def test_the_package_is_as_listed():
    promised, present = set(LIST.read_text().splitlines()), surface()
    # An argument that had to be given may get a default.
    optional = {line.partition("=")[0] + ")" for line in present}
    assert not promised - present - optional, "promised, and gone"
    assert not present - promised, f"newly public: hide these, or add them to {LIST}"


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
