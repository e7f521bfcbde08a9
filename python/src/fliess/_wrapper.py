"""Python objects that stand for immutable Java ones, and how they are pickled.

A pickle holds a wrapper's own attributes and its recipe: a function and the arguments from which
that makes an equal wrapper. Unpickling needs no Java, for the recipe is followed at the first use.
So a scheduler that only passes objects on never starts Java, and a forked worker fails inside its
task, where the error reaches the caller.
"""

import copy
import functools
from collections.abc import Callable
from typing import Any, ParamSpec, Self, TypeAlias, TypeVar

from fliess._convert import from_names
from fliess._jvm import Java, check_process, guarded, quiet

Recipe: TypeAlias = tuple[Callable[..., "Wrapper"], tuple[Any, ...]]

_P = ParamSpec("_P")
_W = TypeVar("_W", bound="Wrapper")


class Wrapper:
    """An immutable object of the Java library."""

    _handle: Java = None
    _made_by: Recipe | None = None

    def __init__(self, *args: object) -> None:
        raise TypeError(f"a {type(self).__name__} is only ever a result. See its help.")

    @classmethod
    def _wrap(cls, java: Java) -> Self:
        wrapper = cls.__new__(cls)
        wrapper._java = java
        return wrapper

    @property
    def _java(self) -> Java:
        check_process()
        if self._handle is None and self._made_by is not None:
            make, arguments = self._made_by
            token = quiet.set(True)
            try:
                self._handle = make(*arguments)._java
            finally:
                quiet.reset(token)
        return self._handle

    @_java.setter
    def _java(self, java: Java) -> None:
        self._handle = java

    def _recipe(self) -> Recipe:
        """How to make this again. A class that does not say so sets ``_made_by`` instead."""
        raise TypeError(f"a {type(self).__name__} cannot be pickled. Pickle what it was made from.")

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_handle": None, "_made_by": self._made_by or self._recipe()}


class Value(Wrapper):
    """A wrapper that is compared by content."""

    @guarded
    def __eq__(self, other: object) -> bool:
        return bool(self._java.equals(other._java)) if isinstance(other, Value) else NotImplemented

    @guarded
    def __hash__(self) -> int:
        return int(self._java.hashCode())


class System(Wrapper):
    """A wrapper that maps named inputs to named outputs."""

    @property
    def inputs(self) -> int:
        """The number of inputs."""
        return int(self._java.inputNames().size())

    @property
    def outputs(self) -> int:
        """The number of outputs."""
        return int(self._java.outputs())

    @property
    def input_names(self) -> tuple[str, ...]:
        """The names of the inputs, in the order of x1, x2, … and of the last axis of ``u``."""
        return from_names(self._java.inputNames())

    @property
    def output_names(self) -> tuple[str, ...]:
        """The names of the outputs, in the order of the last axis of ``y``."""
        return from_names(self._java.outputNames())


def unwrap(value: object, kind: type[Wrapper]) -> Java:
    if not isinstance(value, kind):
        wanted, given = kind.__name__, type(value).__name__
        remedy = " Give its series(depth)." * ((wanted, given) == ("Series", "Model"))
        raise ValueError(f"a {wanted} is needed here, not {given}.{remedy}")
    return value._java


def repeatable(function: Callable[_P, _W]) -> Callable[_P, _W]:
    """Makes the call itself the recipe of its result: for one that is quick to work out again."""

    @functools.wraps(function)
    def call(*args: _P.args, **kwargs: _P.kwargs) -> _W:
        result = function(*args, **kwargs)
        kept: Any = copy.deepcopy(kwargs)
        result._made_by = functools.partial(call, **kept), copy.deepcopy(args)
        return result

    return call
