"""Results that are named columns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_ROWS_SHOWN = 12


class Table(dict[str, NDArray[Any]]):
    """Columns by name, as the command line writes them. ``table.gain`` is ``table["gain"]``."""

    warnings: tuple[str, ...]

    def __init__(self, columns: Mapping[str, ArrayLike], warnings: tuple[str, ...] = ()) -> None:
        super().__init__({name: np.asarray(column) for name, column in columns.items()})
        self.warnings = warnings

    def __missing__(self, name: str) -> NDArray[Any]:
        raise KeyError(f"there is no column {name!r}. Use one of {', '.join(self)}.")

    def __getattr__(self, name: str) -> NDArray[Any]:
        try:
            return self[name]
        except KeyError as missing:
            raise AttributeError(*missing.args) from None

    def to_frame(self) -> Any:
        """A pandas DataFrame."""
        import pandas

        return pandas.DataFrame(dict(self))

    def __repr__(self) -> str:
        columns = [
            [name, *(c if isinstance(c, str) else f"{c:.6g}" for c in column[:_ROWS_SHOWN])]
            for name, column in self.items()
        ]
        padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
        lines = ["  ".join(row) for row in zip(*padded, strict=True)]
        more = max(map(len, self.values()), default=0) - _ROWS_SHOWN
        return "\n".join(lines + [f"and {more} more row(s)"] * (more > 0))
