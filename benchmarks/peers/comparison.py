"""Seconds for a comparison of many columns' means in NumPy, and in arch.

Usage: comparison.py numpy|arch benchmark|set FILE COLUMNS LENGTH REPLICATES

FILE holds the columns one after another as doubles, the benchmark first. It prints the processor seconds and a p-value.
The NumPy version turns each chunk of replicates into counts of circular blocks, so that BLAS does the heavy work.
"""

import sys
import time
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]
CHUNK = 1000


def block_means(losses: Table, length: int) -> Table:
    centred = losses - losses.mean(axis=0)
    wrapped = np.concatenate([np.zeros((1, centred.shape[1])), centred, centred[: length - 1]])
    totals = wrapped.cumsum(axis=0)
    return (totals[length:] - totals[:-length]) / length


def block_weights(rows: int, length: int, replicates: int) -> Iterator[Table]:
    random = np.random.default_rng(1)
    draws = rows // length
    for start in range(0, replicates, CHUNK):
        count = min(CHUNK, replicates - start)
        cells = random.integers(rows, size=(count, draws)) + rows * np.arange(count)[:, None]
        yield np.bincount(cells.ravel(), minlength=count * rows).reshape(count, rows) / draws


def parzen_sd(gains: Table, length: int) -> Table:
    centred = gains - gains.mean(axis=0)
    variance = np.einsum("ij,ij->j", centred, centred)
    for lag in range(1, 2 * length):
        share = lag / (2 * length)
        weight = 1 - 6 * share**2 * (1 - share) if share <= 0.5 else 2 * (1 - share) ** 3
        variance += 2 * weight * np.einsum("ij,ij->j", centred[lag:], centred[:-lag])
    return np.sqrt(variance / len(gains))


def numpy_benchmark(losses: Table, length: int, replicates: int) -> float:
    """The smallest step-down p-value. The counts for the other columns and for superiority are made too."""
    gains = losses[:, :1] - losses[:, 1:]
    rows = len(gains)
    means = block_means(gains, length)
    guard = np.sqrt(length * (means**2).mean(axis=0)) / rows
    ratios = np.sqrt(rows) * gains.mean(axis=0) / (parzen_sd(gains, length) + guard)
    order = np.argsort(np.abs(ratios))
    means, guard, ratios = means[:, order], guard[order], ratios[order]
    squares = means**2
    handicaps = np.where(ratios < -np.sqrt(2 * np.log(np.log(rows))), ratios, 0)
    reached = np.zeros(len(ratios))
    superior = 0
    for weights in block_weights(rows, length, replicates):
        drawn = weights @ means
        spread = np.sqrt(length * np.maximum(weights @ squares - drawn**2, 0))
        pivots = np.sqrt(rows // length * length) * drawn / (spread + guard)
        reached += (np.maximum.accumulate(np.abs(pivots), axis=1) >= np.abs(ratios)).sum(axis=0)
        superior += int(((pivots + handicaps).max(axis=1) >= ratios.max()).sum())
    return float(reached[-1] + 1) / (replicates + 1)


def numpy_set(losses: Table, length: int, replicates: int) -> float:
    """The smallest p-value of the model confidence set. The counts for the others are made too."""
    rows, columns = losses.shape
    means = block_means(losses, length)
    products = means.T @ means / rows / (rows // length)
    own = products.diagonal()
    errors = np.sqrt(own[:, None] + own - 2 * products + np.eye(columns))
    averages = losses.mean(axis=0)
    deficits = (averages[:, None] - averages) / errors
    left = list(range(columns))
    dropped: list[int] = []
    hurdles: list[float] = []
    while left:
        worst = deficits[np.ix_(left, left)].max(axis=1)
        hurdles.append(worst.max())
        dropped.append(left.pop(int(worst.argmax())))
    means, errors = means[:, dropped], errors[np.ix_(dropped, dropped)]
    reached = np.zeros(columns)
    for weights in block_weights(rows, length, replicates):
        drawn = weights @ means
        largest = np.zeros(len(drawn))
        for place in reversed(range(columns - 1)):
            later = slice(place + 1, None)
            ranges = np.abs(drawn[:, [place]] - drawn[:, later]) / errors[place, later]
            largest = np.maximum(largest, ranges.max(axis=1))
            reached[place] += (largest >= hurdles[place]).sum()
    return float(reached[0] + 1) / (replicates + 1)


def in_arch(task: str, losses: Table, length: int, replicates: int) -> float:
    from arch.bootstrap import MCS, SPA

    options = {"block_size": length, "reps": replicates, "bootstrap": "circular", "seed": 1}
    test = MCS(losses, 0.05, method="R", **options) if task == "set" else SPA(losses[:, 0], losses[:, 1:], **options)
    test.compute()
    return float(test.pvalues.to_numpy().min())


def main() -> None:
    tool, task, path = sys.argv[1:4]
    columns, length, replicates = (int(number) for number in sys.argv[4:])
    losses = np.fromfile(path).reshape(columns, -1).T.copy()
    if tool == "arch":
        # The first call pays for the imports.
        in_arch(task, losses[:, :3], length, 10)
    start = time.process_time()
    if tool == "arch":
        p_value = in_arch(task, losses, length, replicates)
    else:
        p_value = (numpy_set if task == "set" else numpy_benchmark)(losses, length, replicates)
    print(time.process_time() - start, p_value)


if __name__ == "__main__":
    main()
