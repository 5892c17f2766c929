"""From a function's arguments to a job for the engine, and from its answer to a result."""

import os
import tempfile
import warnings
from collections.abc import Sequence
from typing import Any

from . import _data, _engine
from ._errors import JabInputError, JabWarning
from ._result import Result

Names = str | Sequence[str]
Place = str | os.PathLike[str]

# These say where and how a job runs, and are no part of its request.
RUNNING = ("plugins", "threads", "cluster", "label", "report")

COUNTS = ("replicates", "max_replicates", "block_length", "burn_in", "resample_size", "horizon", "seed")
FOR_ONE_SERIES = ("precision", "max_replicates", "pseudo_values")


def analyse(kind: str, data: Any, chain: Any, progress: bool | None, each: Any = None, by: Any = None, **options: Any) -> Result:
    job = {name: options.pop(name) for name in RUNNING}
    request = {name: value for name, value in options.items() if value is not None}
    request["kind"] = "each" if each or by is not None else kind
    if request["kind"] == "each" and (unfit := [name for name in FOR_ONE_SERIES if name in request]):
        raise JabInputError(f"{unfit[0]} is for one series, so it cannot go with each or by.", "conflicting-options", unfit[0])
    for name in ("column", "interval", *(["target"] if kind == "run" else [])):
        if name in request:
            request[name] = [str(item) for item in ([request[name]] if isinstance(request[name], (str, int)) else request[name])]
    for name in COUNTS:
        if isinstance(request.get(name), float) and request[name].is_integer():
            request[name] = int(request[name])

    with tempfile.TemporaryDirectory(prefix="jab-") as folder:
        path = os.path.join(folder, "columns")
        with open(path, "wb") as file:
            layout = _data.write(data, file, request.get("column", []), chain, by)
        answer = _engine.call({**job, "request": request, "data": {"file": path, **layout}}, progress)
    return result_of(answer, depth=4)


def result_of(answer: _engine.Message, depth: int) -> Result:
    """Raises the answer's warnings at the user's own line, which is `depth` calls up."""
    for caution in answer["cautions"]:
        warnings.warn(JabWarning(caution["message"], caution["code"]), stacklevel=depth)
    return Result(answer)
