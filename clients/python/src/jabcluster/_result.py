"""The answer to any job."""

import copy
from typing import Any


class Result:
    """It prints as the command does. The members of its JSON are attributes, in snake case: `result.block_length`."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self._answer = answer

    def to_dict(self) -> dict[str, Any]:
        """The JSON that `jab --json` prints."""
        whole: dict[str, Any] = copy.deepcopy(self._answer["result"])
        return whole

    def to_frame(self) -> Any:
        """A pandas data frame with a row for each estimate, series, candidate or measure."""
        import pandas

        frame = self._answer["frame"]
        return pandas.DataFrame(frame["rows"], columns=frame["columns"])

    def explain(self) -> None:
        """Prints it with what each figure means."""
        print(self._answer["explained"], end="")

    def __getattr__(self, name: str) -> Any:
        first, *rest = name.split("_")
        member = first + "".join(word.capitalize() for word in rest)
        if name.startswith("_") or member not in self._answer["result"]:
            raise AttributeError(f"This result has no '{name}'.")
        return copy.deepcopy(self._answer["result"][member])

    def __repr__(self) -> str:
        return str(self._answer["text"]).rstrip()

    def _repr_html_(self) -> str:
        return str(self._answer["html"])
