"""Simulation studies, in which a Python function may be a generator or a procedure."""

import importlib.util
import inspect
import json
import math
import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _data, _engine
from ._errors import JabInputError
from ._jobs import Place, result_of
from ._result import Result

# What these keys hold is the user's own, and keeps its spelling.
OWN_KEYS = ("parameters", "at")


def campaign(
    study: Mapping[str, Any] | Place | None = None,
    *,
    programs: Mapping[str, str] | None = None,
    plugins: Sequence[Place] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
    label: str | None = None,
    report: Place | None = None,
    progress: bool | None = None,
    **keys: Any,
) -> Result:
    """Runs a study: the path of a campaign's file, or its keys as a dict or as arguments, in snake or camel case.

    A model's "generator" may be a function `(n, seed, **parameters)` that returns data. An analysis's "procedure" may be a
    function `(columns, seed, **parameters)` that returns a dict of estimate, standard_error, lower, upper and p_value.
    """
    functions: dict[str, Callable[..., Any]] = {}
    if study is None or isinstance(study, Mapping):
        request: Any = _spelt({**(study or {}), **keys}, functions)
    elif keys:
        raise JabInputError(f"{next(iter(keys))} cannot go with a campaign's file. Change the file.", "conflicting-options")
    else:
        request = Path(study).read_text(encoding="utf-8-sig")

    job = {
        "request": request,
        "functions": {name: _source_of(function) for name, function in functions.items()},
        "programs": programs,
        "plugins": plugins,
        "threads": threads,
        "cluster": cluster,
        "label": label,
        "report": report,
    }
    return result_of(_engine.call(job, progress, lambda call: _answer(functions[call["name"]], call["input"])), depth=3)


def _camel(name: str) -> str:
    return re.sub("_([a-z])", lambda match: match[1].upper(), name)


def _spelt(part: Any, functions: dict[str, Callable[..., Any]]) -> Any:
    """The campaign with its keys in camel case, and with names in place of its functions."""
    if callable(part):
        return _name_of(part, functions)
    if isinstance(part, (list, tuple)):
        return [_spelt(item, functions) for item in part]
    if not isinstance(part, Mapping):
        return part

    # The grid of a generator or a procedure runs over its own parameters.
    own = (*OWN_KEYS, "grid") if "generator" in part or "procedure" in part else OWN_KEYS
    spelt = {_camel(key): value if key in own else _spelt(value, functions) for key, value in part.items()}
    return {"kind": "procedure", **spelt} if "procedure" in part else spelt


def _name_of(function: Callable[..., Any], functions: dict[str, Callable[..., Any]]) -> str:
    stem = re.sub(r"\W", "", getattr(function, "__name__", "function")).lower()
    name = stem
    while functions.setdefault(name, function) is not function:
        name = f"{stem}-{len(functions)}" if name == stem else f"{name}-again"
    return name


def _source_of(function: Callable[..., Any]) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return str(getattr(function, "__qualname__", type(function).__qualname__))


def _answer(function: Callable[..., Any], given: _engine.Message) -> str:
    """An exception fails that run only. KeyboardInterrupt is none, and stops the campaign."""
    try:
        if "n" in given:
            made = _data.columns_of(function(given["n"], given["seed"], **given["parameters"]))
            return json.dumps({"columns": {name: [*map(_number, _data.doubles(name, made[name]))] for name in made}})
        found = function(_arrays(given["columns"]), given["seed"], **given["parameters"])
        names = {"standard_error": "standardError", "p_value": "pValue"}
        return json.dumps({names.get(name, name): _number(value) for name, value in found.items()})
    except Exception as problem:
        place = traceback.extract_tb(problem.__traceback__)[-1]
        return json.dumps({"error": f"{type(problem).__name__}: {problem} ({Path(place.filename).name}, line {place.lineno})"})


def _number(value: Any) -> float | str | None:
    if value is None or math.isnan(value):
        return None
    return float(value) if math.isfinite(value) else "Inf" if value > 0 else "-Inf"


def _arrays(columns: dict[str, list[float]]) -> dict[str, Any]:
    if importlib.util.find_spec("numpy") is None:
        return columns
    import numpy

    return {name: numpy.array(values, dtype=float) for name, values in columns.items()}
