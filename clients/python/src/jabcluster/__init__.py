"""Confidence intervals, tests and comparisons for time series. The jab program does all the statistics."""

from ._analyses import block_length, compare, run, variance
from ._campaigns import campaign
from ._errors import JabError, JabInputError, JabWarning
from ._result import Result

__all__ = ["JabError", "JabInputError", "JabWarning", "Result", "block_length", "campaign", "compare", "run", "variance"]
