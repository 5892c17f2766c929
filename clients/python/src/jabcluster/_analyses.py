"""The analyses of one data set. Each passes its arguments on unchanged."""

from collections.abc import Sequence
from typing import Any

from ._jobs import Names, Place, analyse
from ._result import Result


def run(
    data: Any,
    statistic: str | None = None,
    *,
    column: Names | None = None,
    level: float | None = None,
    null: float | None = None,
    side: str | None = None,
    calibrate: bool | None = None,
    each: bool | None = None,
    by: Any = None,
    block_length: int | str | None = None,
    interval: Names | None = None,
    window: str | None = None,
    guard: str | None = None,
    target: Names | None = None,
    jab: str | None = None,
    delete: int | None = None,
    delete_constant: float | None = None,
    precision: float | None = None,
    max_replicates: float | None = None,
    pseudo_values: bool | None = None,
    horizon: int | None = None,
    chain: Any = None,
    burn_in: int | str | None = None,
    period: int | None = None,
    annualize: float | None = None,
    scheme: str | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    plugins: Sequence[Place] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
    label: str | None = None,
    report: Place | None = None,
    progress: bool | None = None,
) -> Result:
    """An estimate with its calibrated interval, and with `null` a test.

    The arguments are the options of `jab run`, and None is an option's default. With `each`, every column is analysed by
    itself. `by` and `chain` take a column's name, or a label for each row.
    """
    return analyse("run", **locals())


def compare(
    data: Any,
    statistic: str | None = None,
    *,
    column: Names | None = None,
    benchmark: str | None = None,
    better: str | None = None,
    actual: str | None = None,
    loss: str | None = None,
    confidence_set: bool | None = None,
    level: float | None = None,
    calibrate: bool | None = None,
    block_length: int | str | None = None,
    window: str | None = None,
    guard: str | None = None,
    chain: Any = None,
    burn_in: int | str | None = None,
    period: int | None = None,
    annualize: float | None = None,
    scheme: str | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    plugins: Sequence[Place] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
    label: str | None = None,
    report: Place | None = None,
    progress: bool | None = None,
) -> Result:
    """Which columns differ from a benchmark, whether any beats it, and which may be the best, as by `jab compare`."""
    return analyse("compare", **locals())


def variance(
    data: Any,
    statistic: str | None = None,
    *,
    column: Names | None = None,
    method: str | None = None,
    block_length: int | str | None = None,
    taper: str | None = None,
    weights: Sequence[float] | None = None,
    window: str | None = None,
    lag_weights: Sequence[float] | None = None,
    overlap: bool | None = None,
    resample_size: int | None = None,
    truncate: float | None = None,
    chain: Any = None,
    burn_in: int | str | None = None,
    period: int | None = None,
    annualize: float | None = None,
    scheme: str | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    plugins: Sequence[Place] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
    label: str | None = None,
    report: Place | None = None,
    progress: bool | None = None,
) -> Result:
    """A standard error by the block jackknife or another method, as by `jab variance`."""
    return analyse("variance", **locals())


def block_length(
    data: Any,
    statistic: str | None = None,
    *,
    column: Names | None = None,
    method: str | None = None,
    target: str | None = None,
    chain: Any = None,
    burn_in: int | str | None = None,
    period: int | None = None,
    annualize: float | None = None,
    scheme: str | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    plugins: Sequence[Place] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
    label: str | None = None,
    report: Place | None = None,
    progress: bool | None = None,
) -> Result:
    """A block length chosen from the data, as by `jab block-length`."""
    return analyse("block-length", **locals())
