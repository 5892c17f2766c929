"""Turns lists, arrays and pandas objects into a file of raw doubles, without importing NumPy or pandas."""

import math
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from typing import IO, Any

from ._errors import JabInputError

NANOSECONDS_IN_DAY = 86_400e9


@dataclass
class Times:
    name: str
    values: Any
    is_date: bool


def columns_of(data: Any) -> dict[str, Any]:
    """Each column by its name. One without a name is x, and those of a matrix are x1, x2 and so on."""
    if isinstance(data, (str, bytes)) or not hasattr(data, "__len__") or getattr(data, "ndim", 1) not in (1, 2):
        raise TypeError("data must be numbers: a list, an array, a pandas object, or a dict of those.")
    if isinstance(data, Mapping) or hasattr(data, "columns"):
        named = list(data.items())
    elif getattr(data, "ndim", 1) == 2:
        named = [(f"x{place + 1}", data[:, place]) for place in range(data.shape[1])]
    else:
        name = getattr(data, "name", None)
        named = [("x" if name is None else name, data)]

    columns = {str(name): values for name, values in named}
    if len(columns) < len(named):
        raise JabInputError("Two columns of data have the same name. Rename one.", "unsuitable-data")
    return columns


def doubles(name: str, values: Any) -> "array[float]":
    """A missing value becomes NaN, which the engine refuses or works around."""
    if _kind(values) in ("b", "i", "u", "f") and getattr(values, "ndim", 1) == 1:
        if hasattr(values, "to_numpy"):
            values = values.to_numpy(dtype="float64", na_value=math.nan)
        floats = values.astype("float64")
        return array("d", (floats.filled(math.nan) if hasattr(floats, "mask") else floats).tobytes())
    try:
        return array("d", (math.nan if value is None else value for value in values))
    except TypeError as problem:
        raise JabInputError(
            f"Column '{name}' of data holds something other than numbers. For several columns, pass a dict or a matrix.",
            "unsuitable-data",
        ) from problem


def write(data: Any, file: IO[bytes], wanted: list[str], chain: Any, by: Any) -> dict[str, Any]:
    """Writes the columns, and returns what the engine must know of them."""
    if chain is not None and by is not None:
        raise JabInputError("chain and by cannot go together.", "conflicting-options", "by")
    columns = columns_of(data)
    times = _times_of(data, columns)
    labels = chain if by is None else by
    if isinstance(labels, str):
        if labels not in columns:
            raise JabInputError(f"data has no column '{labels}'.", "unknown-name", "chain" if by is None else "by")
        labels = columns.pop(labels)

    # A table's words and dates are no series, unless they are asked for by name.
    is_table = hasattr(data, "columns")
    series = {
        name: doubles(name, values)
        for name, values in columns.items()
        if not is_table or name in wanted or _kind(values) in ("b", "i", "u", "f")
    }
    if not series:
        raise JabInputError("data has no column of numbers.", "unsuitable-data")

    written = [*series.values(), *([doubles(times.name, times.values)] if times else [])]
    groups = {} if labels is None else _groups(labels, {len(values) for values in written})
    order = [row for rows in groups.values() for row in rows]
    for values in written:
        (array("d", map(values.__getitem__, order)) if groups else values).tofile(file)
    return {
        "columns": [{"name": name, "rows": len(values)} for name, values in series.items()],
        "time": times.name if times else None,
        "isDate": bool(times and times.is_date),
        "groups": [{"name": name, "rows": len(rows)} for name, rows in groups.items()],
        "areSeries": by is not None,
    }


def _kind(values: Any) -> str | None:
    return getattr(getattr(values, "dtype", None), "kind", None)


def _groups(labels: Any, lengths: set[int]) -> dict[str, list[int]]:
    if lengths != {len(labels)}:
        raise JabInputError("chain or by needs one label for each row of data.", "unsuitable-data")
    groups: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        if label is None or str(label) in ("nan", "<NA>"):
            raise JabInputError(f"Row {row + 1} has no label in chain or by. Fill it in.", "unsuitable-data")
        groups.setdefault(str(label), []).append(row)
    return groups


def _times_of(data: Any, columns: dict[str, Any]) -> Times | None:
    """A pandas index of dates or numbers. Where the index only counts the rows, a table's one column of dates."""
    index: Any = getattr(data, "index", None)
    if not hasattr(index, "dtype"):
        return None
    if _kind(index) == "i" and index.name is None and index.is_monotonic_increasing:
        dated = [name for name, values in columns.items() if _kind(values) == "M"]
        if len(dated) == 1:
            return _dates(dated[0], columns[dated[0]].dt.tz_localize(None))
        if len(index) == 0 or (index[0] == 0 and index[-1] == len(index) - 1):
            return None

    name = "time" if index.name is None else str(index.name)
    if hasattr(index, "to_timestamp"):
        return _dates(name, index.to_timestamp())
    if _kind(index) == "M":
        # Clocks that go back in autumn would seem to put hourly rows out of order.
        is_daily = bool((index == index.normalize()).all())
        return _dates(name, index.tz_localize(None) if is_daily or index.tz is None else index.tz_convert(None))
    return Times(name, index, is_date=False) if _kind(index) in ("i", "u", "f") else None


def _dates(name: str, moments: Any) -> Times:
    if moments.hasnans:
        raise JabInputError(f"A date in '{name}' is missing. Fill it in, or drop the row.", "unsuitable-data")
    return Times(name, moments.to_numpy().astype("datetime64[ns]").astype("int64") / NANOSECONDS_IN_DAY, is_date=True)
