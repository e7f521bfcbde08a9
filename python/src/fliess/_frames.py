"""Tables whose columns have names, matched to a system's inputs or outputs by those names.

They are data frames, dicts of columns, structured arrays and named tuples, and the rows of those.
No frame library is imported.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fliess._arrays import Array, floats
from fliess._labels import as_names, chosen, has_any, joined


def in_order(values: Any, names: Sequence[str], what: str, *, one_row: bool = False) -> Any:
    """A table, or a list of tables, as an array with a column for each name. Others stay as given.

    With ``one_row``, the values are those of one sample, such as a row of a frame.
    """
    if (labels := _labels(values, one_row)) is not None:
        keys = _keys(values, labels, names, what)
        if keys == labels and hasattr(values, "to_numpy"):
            return values
        return _stacked([_column(values, key) for key in keys], what)
    if _holds_rows(values, names):
        first = _labels(values[0], True) or []
        if all(_labels(row, True) == first for row in values):
            keys = _keys(values[0], first, names, what)
            return _stacked([[_column(row, key) for row in values] for key in keys], what)
        return [in_order(row, names, what, one_row=True) for row in values]
    return [in_order(table, names, what) for table in values] if _holds_tables(values) else values


def picked(values: Any, names: Sequence[str], what: str) -> Any:
    """A dict or a named tuple, of formulas say, as a list in the names' order. Others stay."""
    if not isinstance(values, Mapping) and not hasattr(values, "_fields"):
        return values
    keys = _keys(values, _labels(values, False) or [], names, what)
    return [_column(values, key) for key in keys]


def by_name(values: Any) -> dict[Any, Any] | None:
    """The columns of a table or the cells of a row, by their labels. None if it is neither."""
    labels = _labels(values, True)
    if labels is not None and len(set(labels)) < len(labels):
        raise ValueError("two columns have the same name. Give each a name of its own.")
    return None if labels is None else {label: _column(values, label) for label in labels}


def named(
    values: Any, names: tuple[str, ...] | None, what: str, *, one_row: bool = False
) -> tuple[Any, tuple[str, ...] | None]:
    """The values in order, and their names: those given, or else the table's own if it has any."""
    table = values[0] if _holds_tables(values) else values
    labels = _labels(table, one_row) or []
    # The rows of itertuples have the index too, and _1, _2, … for headings that are no names.
    if names is None:
        if isinstance(table, tuple):
            labels = [label for label in labels if label != "Index"]
        names = None if isinstance(table, tuple) and "_1" in labels else as_names(labels)
    return values if names is None else in_order(values, names, what, one_row=one_row), names


def rearranged(
    table: Array, labels: Sequence[str] | None, names: Sequence[str] | None, what: str
) -> Array:
    """An array whose columns have these labels, with those in the order of the names."""
    if not labels or not names or len(labels) != table.shape[1]:
        return table
    return table[:, [labels.index(key) for key in chosen(list(labels), names, what)]]


def laid_out_as(values: Any, batch: Array, names: Sequence[str], *, one_row: bool = False) -> Array:
    """A result by trajectory, sample and name in the shape of the values: `in_order` undone.

    A column that no name chose is zero.
    """
    if (labels := _labels(values, one_row)) is not None:
        table = np.zeros((*batch.shape[:2], len(labels)))
        table[..., [labels.index(key) for key in chosen(labels, names, "u")]] = batch
        return np.asarray(table[(0,) * (2 - np.ndim(_column(values, labels[0])))])
    if (rows := _holds_rows(values, names)) or _holds_tables(values):
        pairs = zip(values, batch.reshape(len(values), 1, -1, len(names)), strict=True)
        return np.stack([laid_out_as(table, one, names, one_row=rows) for table, one in pairs])
    return batch.reshape(np.shape(values))


def columns(table: Any) -> dict[str, Any]:
    """A table's columns by name, after an index with a name or levels. Empty if it is no table."""
    pairs = [(joined(label), _column(table, label)) for label in _labels(table, False) or ()]
    levels = getattr(getattr(table, "index", None), "names", ()) if pairs else ()
    taken = dict(pairs)
    pairs[:0] = [
        (f"level_{i}" if name is None else joined(name), table.index.get_level_values(i))
        for i, name in enumerate(levels)
        if (len(levels) > 1 if name is None else joined(name) not in taken)
    ]
    if len(dict(pairs)) < len(pairs):
        raise ValueError("two columns have the same name. Give each a name of its own.")
    return dict(pairs)


def _keys(values: Any, labels: list[Any], names: Sequence[str], what: str) -> list[Any]:
    # A dict's order is an accident, but a frame's was chosen.
    return chosen(labels, names, what, by_position=not isinstance(values, Mapping))


def _labels(values: Any, one_row: bool) -> list[Any] | None:
    if isinstance(values, np.ndarray | np.void):
        return list(values.dtype.names) if values.dtype.names else None
    if isinstance(values, list | tuple | float):
        return list(getattr(values, "_fields", ())) or None
    if isinstance(values, Mapping):
        return list(values)
    if hasattr(values, "columns"):
        return list(values.columns)
    return list(values.keys()) if one_row and hasattr(values, "keys") else None


def _holds_rows(values: Any, names: Sequence[str]) -> bool:
    """Whether it is a list of rows. A pandas Series is one only if a name is among its labels."""
    if not isinstance(values, list | tuple) or hasattr(values, "_fields") or not values:
        return False
    if labels := _labels(values[0], False):
        return np.ndim(_column(values[0], labels[0])) == 0
    first = next(iter(values[0].keys()), None) if hasattr(values[0], "keys") else None
    return isinstance(first, str | tuple) and has_any(list(values[0].keys()), names)


def _holds_tables(values: Any) -> bool:
    if not isinstance(values, list | tuple) or hasattr(values, "_fields"):
        return False
    return bool(values) and _labels(values[0], False) is not None


def _column(values: Any, label: Any) -> Any:
    return getattr(values, label) if isinstance(values, tuple) else values[label]


def _stacked(columns: list[Any], what: str) -> Array:
    arrays = [floats(column, what) for column in columns]
    if len({array.shape for array in arrays}) != 1:
        raise ValueError(f"the columns of {what} differ in length. Give a full table.")
    return np.stack(arrays, axis=-1)
