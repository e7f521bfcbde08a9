"""What a system's inputs can steer and its outputs tell, and the smallest model of a series."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import Any

from fliess._convert import from_names, integer, to_names
from fliess._jvm import guarded, java_class, patiently, warn
from fliess._linear import Modelled, to_model
from fliess._model import Model, _listed
from fliess._series import Series
from fliess._wrapper import unwrap


@dataclasses.dataclass(frozen=True, repr=False)
class Structure:
    """The rows of ``fliess structure``. ``s["identifiable k"]`` is one, and ``s.accessible`` too.

    A number that the system does not have is None.
    """

    values: dict[str, int]
    status: dict[str, str]
    """For each row "exact", "random", "digits", "numeric" or "bound"."""
    meaning: dict[str, str]
    trade_offs: tuple[tuple[str, ...], ...]
    """The groups of free values that can change together and leave the outputs as they are."""
    warnings: tuple[str, ...]
    accessible: int | None
    bracket_length: int | None
    observable: int | None
    identifiable: int | None
    minimal_order: int | None
    hankel_rank: int | None

    def __getitem__(self, name: str) -> int:
        return self.values[name]

    def __repr__(self) -> str:
        width = max(map(len, self.values))
        return "\n".join(
            f"{name:{width}} {value:3}  {self.status[name]:7} {self.meaning[name]}"
            for name, value in self.values.items()
        )


_RANKS = (
    "accessible",
    "bracket_length",
    "observable",
    "identifiable",
    "minimal_order",
    "hankel_rank",
)


@guarded
def structure(system: Modelled, free: Any | Iterable[Any] | None = None) -> Structure:
    """Accessibility, observability, identifiability and the least order; for a series, its ranks.

    ``free`` names the params and initial values that are to be found; by default all params.
    """
    if isinstance(system, Series):
        if free is not None:
            raise ValueError("free names the params of a model. Leave it out for a series.")
        arguments = [system._java]
    else:
        model = system if isinstance(system, Model) else Model._wrap(to_model(system))
        names = [] if free is None else [to_names([model._name(key) for key in _listed(free)])]
        arguments = [model._java, *names]
    found = patiently(java_class("analysis.Structure").of, *arguments)
    warn(found.warnings())
    rows = {str(row.name()): row for row in found.findings()}
    values = {name: int(row.value()) for name, row in rows.items()}
    return Structure(
        values,
        {name: str(row.status()) for name, row in rows.items()},
        {name: str(row.meaning()) for name, row in rows.items()},
        tuple(from_names(group) for group in found.tradeOffs()),
        from_names(found.warnings()),
        **{name: values.get(name) for name in _RANKS},
    )


@guarded
def realize(series: Series, order: int | None = None) -> Model:
    """The smallest bilinear model with this series, which is exact if the coefficients are.

    ``order`` is by default the Hankel rank. For floating-point coefficients that comes from a
    clear gap in the `hankel_singular_values`.
    """
    given = [] if order is None else [integer(order, "order")]
    found = patiently(java_class("analysis.Realization").of, unwrap(series, Series), *given)
    warn(found.warnings())
    return Model._wrap(found.model())


@guarded
def hankel_singular_values(series: Series) -> tuple[float, ...]:
    """Those of the scaled Hankel matrix, from the greatest, by which to choose an order."""
    of_series = java_class("analysis.Realization").singularValues
    return tuple(map(float, patiently(of_series, unwrap(series, Series))))
