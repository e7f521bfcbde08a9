"""Numbers, words, names and files, between Python and Java."""

import math
import numbers
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypeGuard

import jpype
import numpy as np

from fliess._jvm import Java, java_class

Coefficient: TypeAlias = Fraction | float
"""Exact, or a float once anything inexact has entered."""

Number: TypeAlias = int | Fraction | Decimal | float | str
"""A float is inexact. All the others are exact, text such as "0.1" or "3/2" included."""

Word: TypeAlias = str | Sequence[int]
"""Spelt out, as "x0 x0 x1", or as the letters' numbers, (0, 0, 1)."""

File: TypeAlias = str | os.PathLike[str]


def integer(value: Any, name: str, bits: int = 32) -> int:
    """A whole number that fits Java's int or long."""
    try:
        whole = operator.index(_plain(value))
    except TypeError:
        raise ValueError(f"{name} cannot be {value!r}. Give a whole number.") from None
    if abs(whole) >= 1 << (bits - 1):
        raise ValueError(f"{name} is far too large. Give a smaller number.")
    return whole


def double(value: object, name: str) -> float:
    if not is_number(number := _plain(value)):
        raise ValueError(f"{name} cannot be {value!r}. Give a real number.")
    return float(number)


def text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text, not {type(value).__name__}.")
    return value


def choice(enum: str, value: object, name: str) -> Java:
    """The constant of a Java enum that has this name in lower case."""
    kind = java_class(enum)
    if isinstance(value, str) and isinstance(found := getattr(kind, value.upper(), None), kind):
        return found
    known = ", ".join(repr(str(constant).lower()) for constant in kind.values())
    raise ValueError(f"{name} cannot be {value!r}. Use one of {known}.")


def check_keys(given: Mapping[str, object], options: type) -> None:
    """Refuses a keyword argument that a TypedDict does not list."""
    if unknown := sorted(given.keys() - options.__annotations__.keys()):
        known = ", ".join(options.__annotations__)
        raise ValueError(f"there is no option {unknown[0]}. The options are {known}.")


def output_index(output: int | str | None, names: Sequence[str]) -> int:
    """An output's number, from its name or number. None will do if there is only one."""
    if output is None and len(names) > 1:
        raise ValueError(f"there are {len(names)} outputs. Say which one is meant, with output=.")
    if not isinstance(output, str):
        return integer(0 if output is None else output, "output")
    if output not in names:
        raise ValueError(f"there is no output {output!r}. Use one of {', '.join(names)}.")
    return names.index(output)


def is_number(value: object) -> TypeGuard[Coefficient]:
    return isinstance(value, numbers.Real | Decimal | np.bool_)


def to_real(value: object) -> Java:
    real, value = java_class("algebra.Real"), _plain(value)
    if isinstance(value, str | Decimal):
        return real.parse(str(value))
    if isinstance(value, numbers.Rational):
        big = java_class("java.math.BigInteger")
        # Hexadecimal, because Python limits the length of decimal text.
        return real.of(big(f"{int(value.numerator):x}", 16), big(f"{int(value.denominator):x}", 16))
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return real.inexact(float(value))
    raise ValueError(f"{value!r} is not a finite real number.")


def from_integer(big: Java) -> int:
    return int(str(big.toString(16)), 16)


def from_fraction(real: Java) -> Fraction:
    return Fraction(from_integer(real.numerator()), from_integer(real.denominator()))


def from_real(real: Java) -> Coefficient:
    return from_fraction(real) if real.isExact() else float(real.doubleValue())


def to_word(word: object) -> Java:
    kind = java_class("algebra.Word")
    if isinstance(word, str):
        return kind.parse(word or "1")
    if not isinstance(word, Iterable):
        raise ValueError(f'{word!r} is not a word. Write "x0 x1", or (0, 1).')
    return kind.of(jpype.JInt[:]([integer(letter, "a letter") for letter in word]))


def from_word(word: Java) -> tuple[int, ...]:
    return tuple(int(word.letter(i)) for i in range(word.length()))


def to_terms(terms: object) -> Java:
    if not isinstance(terms, Mapping):
        raise ValueError(f'terms are a dict such as {{"x0 x1": 2}}, not {type(terms).__name__}.')
    result = java_class("java.util.HashMap")()
    for word, coefficient in terms.items():
        if result.put(to_word(word), to_real(coefficient)) is not None:
            raise ValueError(f"the word {to_word(word)} is given twice. Give it once.")
    return result


def from_terms(terms: Java) -> dict[str, Coefficient]:
    return {str(term.getKey()): from_real(term.getValue()) for term in terms.entrySet()}


def to_list(items: Iterable[object]) -> Java:
    result = java_class("java.util.ArrayList")()
    for item in items:
        result.add(item)
    return result


def to_names(names: str | Iterable[str]) -> Java:
    return to_list(text(name, "a name") for name in ([names] if isinstance(names, str) else names))


def from_names(names: Java) -> tuple[str, ...]:
    return tuple(str(name) for name in names)


def from_numbers(numbers: Java) -> dict[str, float]:
    return {str(entry.getKey()): float(entry.getValue()) for entry in numbers.entrySet()}


def to_path(file: File) -> Java:
    if not isinstance(file, str | os.PathLike) or "\0" in os.fspath(file):
        raise ValueError(f"{file!r} is not a file's name.")
    # Absolute, because Java keeps the working directory that it started in.
    name = os.path.join(os.getcwd(), os.path.expanduser(file))
    try:
        return java_class("java.io.File")(name).toPath()
    except java_class("java.nio.file.InvalidPathException"):
        raise ValueError(
            f"Java cannot spell the file name {name!r}. Rename it, or use a UTF-8 locale."
        ) from None


def optional(value: Java) -> Any:
    """The content of an OptionalInt or OptionalDouble, or None."""
    if not value.isPresent():
        return None
    content = value.orElseThrow()
    return float(content) if isinstance(content, float) else int(content)


def _plain(value: Any) -> Any:
    """NumPy's truth values and its arrays with no axes, which are not numbers to Python."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    return bool(value) if isinstance(value, np.bool_) else value
