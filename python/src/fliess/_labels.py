"""Which of a table's labels stands for which of a system's names."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from fliess._jvm import warn

# python-control's own labels, which count from 0.
_NUMBERED = re.compile(r"([uy])\[(\d+)]")

_UNIT = re.compile(r"\s*(\([^()]*\)|\[(?!\d+])[^\[\]]*])\s*$")


def chosen(
    labels: list[Any], names: Sequence[str], what: str, *, by_position: bool = True
) -> list[Any]:
    """The label for each name. They go by position only if that contradicts none of them."""
    if labels == list(names) and len(set(names)) == len(names):
        return labels
    places = [_places(labels, name, what) for name in names]
    sure = [found[0] for found in places if len(found) == 1]
    if len(set(sure)) == len(names):
        return [labels[place] for place in sure]
    agrees = all(not found or i in found for i, found in enumerate(places))
    # One channel of a larger system, such as u2, also answers to u.
    alone = len(names) == 1 and labels == [names[0].rstrip("0123456789")]
    if alone or (by_position and agrees and len(labels) == len(names)):
        if any(len(found) > 1 for found in places):
            warn([f"the names of {what}'s columns differ only in signs, so they go in order."])
        return labels
    raise ValueError(
        f"{what} has the columns {', '.join(map(str, labels))}, and {', '.join(names)} are needed."
        " Rename the columns, or give a plain array in that order."
    )


def has_any(labels: list[Any], names: Sequence[str]) -> bool:
    return any(_places(labels, name, "a row") for name in names)


def named_by(labels: Sequence[str], names: Sequence[str]) -> tuple[str, ...] | None:
    """The name that each label stands for, if each stands for one of its own."""
    places = {name: _places(list(labels), name, "an experiment") for name in names}
    found = [
        [label] if label in names else [name for name in names if places[name] == [place]]
        for place, label in enumerate(labels)
    ]
    return tuple(one for (one,) in found) if all(len(some) == 1 for some in found) else None


def as_names(labels: Sequence[Any]) -> tuple[str, ...] | None:
    """The names that a table gives its channels. Of several levels, the first that tells all."""
    if labels and all(isinstance(label, tuple) for label in labels):
        levels = [*zip(*labels, strict=False), tuple(map(joined, labels))]
        return next(filter(None, (as_names(n) for n in levels if len(set(n)) == len(n))), None)
    return tuple(labels) if labels and all(isinstance(label, str) for label in labels) else None


def joined(label: Any) -> str:
    """A label as one text, with all its levels."""
    return "_".join(filter(None, map(str, label))) if isinstance(label, tuple) else str(label)


def from_control(labels: Sequence[str], stem: str, count: int) -> list[str]:
    """python-control's u[0], u[1], … become u1, u2, …, in whatever order a slice has left them."""
    if not labels or list(labels) == [f"{stem}[0]"]:
        return [stem + str(i + 1) * (count > 1) for i in range(count)]
    if all(label[:1] == stem and _NUMBERED.fullmatch(label) for label in labels):
        return [_from_one(label) for label in labels]
    return list(labels)


def _places(labels: list[Any], name: str, what: str) -> list[int]:
    """Where a name stands, by the strictest rule that finds it."""
    texts = [{joined(x), *map(str, x)} if isinstance(x, tuple) else {str(x)} for x in labels]
    for rule in _RULES:
        places = [i for i, levels in enumerate(texts) if any(rule(x, name) for x in levels)]
        if len(places) > 1 and rule in _RULES[:2]:
            raise ValueError(f"{what} has {len(places)} columns named {name}. Keep one of them.")
        if places:
            return places
    return []


def _from_one(label: str) -> str:
    found = _NUMBERED.fullmatch(label)
    return f"{found[1]}{int(found[2]) + 1}" if found else label


def _spelt(label: str) -> str:
    """What is left of a heading in a model's name for it: Fan_rpm of "Fan (rpm)"."""
    plain = unicodedata.normalize("NFKC", _from_one(label))
    name = re.sub("^π", "pi", "_".join(re.findall(r"[^\W_]+", plain)))
    return name if name[:1].isalpha() else f"column{name}"


_RULES: list[Callable[[str, str], bool]] = [
    lambda label, name: label == name,
    lambda label, name: label.strip().casefold() == name.casefold(),
    lambda label, name: label == f"{name}[0]" or _spelt(label) == _spelt(name),
    lambda label, name: _spelt(label).casefold() == _spelt(name).casefold(),
    lambda label, name: _spelt(_UNIT.sub("", label)).casefold() == _spelt(name).casefold(),
]
