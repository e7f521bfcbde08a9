"""Recordings and tables in files: delimited text, Excel, MATLAB and NumPy."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _signal
from fliess._convert import File, check_keys, double, from_names, text, to_names, to_path
from fliess._experiment import Experiment
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._signal import Hold, Signal

_WORDS = "comma|point|skip|dmy|mdy|ymd|ns|us|ms|s|min|h|d"
_VALUES = rf'(?:{_WORDS})\b|\d+:\d*|"[^"]*"|(?<=--where )\S+=\S*[^\s.]'


class DataOptions(TypedDict, total=False):
    """How to read a recording: the command line's options of the same names.

    Most files need none. A column is given by its name, or by its number from 1. An int is always
    a place, while "1" is the column named 1 if there is one.
    """

    time_column: str | int | None
    dt: float | None
    """The step between rows, in place of a time column."""
    input_columns: str | int | Sequence[str | int] | None
    output_columns: str | int | Sequence[str | int] | None
    rows: str | None
    """Such as "1:500" or "501:". They count from 1, with both ends included."""
    where: Mapping[Any, object] | str | Sequence[str] | None
    """Keeps only some rows: ``{"sensor": 2}``, ``{"run": ["a", "b"]}`` or ``"sensor=2"``."""
    gaps: Literal["refuse", "skip"] | None
    """What to do with a row in which a column that is read is empty or NaN."""
    sparse_outputs: bool | None
    """Keeps a row in which an output is empty or NaN, for the fit of your own model."""
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    date_order: Literal["dmy", "mdy", "ymd"] | None
    sheet: str | int | None
    variable: str | None
    time_unit: Literal["ns", "us", "ms", "s", "min", "h", "d"] | None


def read_signal(
    file: File, input_names: Iterable[str] = ("u",), **options: Unpack[DataOptions]
) -> Signal:
    """The times and the inputs with these names, such as a plan's ``input_names``.

    Whatever had to be assumed is a warning. `DataOptions` lists the keyword arguments.
    """
    with _keyword_messages():
        return _read(file, input_names, options)[0]


def read_experiment(
    file: File, hold: Hold = "linear", *, skip: int = 0, **options: Unpack[DataOptions]
) -> Experiment:
    """The inputs and outputs of an unknown system: by default the columns u, u1, … and y, y1, ….

    Whatever had to be assumed is a warning. `DataOptions` lists the keyword arguments.
    """
    with _keyword_messages():
        signal, data = _read(file, None, options)
    y = _arrays.from_columns(data.outputs(), len(signal.t))
    inputs, outputs = from_names(data.inputNames()), from_names(data.outputNames())
    return Experiment(*signal, y, hold, skip=skip, input_names=inputs, output_names=outputs)


@guarded
def write_table(file: File, columns: Mapping[str, ArrayLike]) -> None:
    """Writes named columns as .xlsx, .mat, .npy, .tsv or else CSV, by the file's name.

    A DataFrame's index is written too if it has a name or several levels.
    Every number reads back to the same float. The file appears whole or not at all.
    """
    if not (named := _frames.columns(columns)):
        raise ValueError('columns is a DataFrame, or a dict such as {"t": t, "y": y}.')
    arrays = {name: _arrays.floats(values, name) for name, values in named.items()}
    length = np.atleast_1d(next(iter(arrays.values()))).shape[0]
    for name, array in arrays.items():
        if array.shape not in ((length,), (length, 1)):
            raise ValueError(f"{name} has shape {array.shape}. Give one column of {length} values.")
    table = _arrays.to_matrix(np.stack([array.reshape(-1) for array in arrays.values()]))
    kind, path, names = java_class("io.TableWriter"), to_path(file), to_names(arrays)

    def write() -> None:
        with kind.open(path, names) as writer:
            writer.write(table)
            writer.commit()

    patiently(write)


@guarded
def _read(file: File, names: Iterable[str] | None, options: DataOptions) -> tuple[Signal, Java]:
    kind, path, java = java_class("io.DataFile"), to_path(file), _to_options(options)

    def read() -> Java:
        data = (
            kind.openExperiment(path, java)
            if names is None
            else kind.open(path, to_names(names), java)
        )
        with data:
            return data.read(), data

    signal, data = patiently(read)
    warn(_in_keywords(str(note)) for note in data.notes())
    return _signal.from_signal(signal), data


def _to_options(options: DataOptions) -> Java:
    check_keys(options, DataOptions)
    java = java_class("io.DataOptions").defaults()
    for name, value in options.items():
        if value is not None:
            setter = getattr(java, "with" + name.title().replace("_", ""))
            java = setter(_to_option(name, value))
    return java


def _to_option(name: str, value: Any) -> Java:
    if name == "dt":
        return double(value, name)
    if name == "sparse_outputs":
        return bool(value)
    if name.endswith("columns"):
        return to_names(map(_to_column, _several(value)))
    if name == "where" and isinstance(value, Mapping):
        if any(not _several(wanted) for wanted in value.values()):
            raise ValueError("where has a column with no value. Give one or more for each.")
        pairs = ((column, one) for column, wanted in value.items() for one in _several(wanted))
        return to_names(f"{_to_column(column)}={one}" for column, one in pairs)
    if name == "where":
        return to_names(text(condition, name) for condition in _several(value))
    if name == "time_column":
        return _to_column(value)
    return str(value) if name == "sheet" else text(value, name)


def _to_column(column: object) -> str:
    return f"#{column}" if isinstance(column, int | np.integer) else str(column)


def _several(value: object) -> list[object]:
    return list(np.atleast_1d(np.asarray(value, dtype=object)))


def _in_keywords(message: str) -> str:
    """The library says --decimal comma, which here is decimal="comma"."""
    options = "|".join(name.replace("_", "-") for name in DataOptions.__annotations__)

    def keyword(flag: re.Match[str]) -> str:
        value = '"' + flag[2].strip('"') + '"' if flag[2] else ""
        return flag[1].replace("-", "_") + "=" + value

    return re.sub(rf"--({options})\b(?: ({_VALUES}))?", keyword, message)


@contextlib.contextmanager
def _keyword_messages() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        error.args = (_in_keywords(str(error)),)
        raise
