"""The drawdowns of moving-block paths in vectorised NumPy, in three ways.

Usage: drawdown.py FILE BLOCK_LENGTH PATHS accumulate|rows|blocks
Prints paths a second of processor time, and the median drawdown.
The first column holds the log returns, and a path is as long as they are.
"""
import sys
from time import process_time

import numpy

path, block_length, wanted, way = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4]
returns = numpy.genfromtxt(path, delimiter=",", skip_header=1, usecols=0)
windows = numpy.lib.stride_tricks.sliding_window_view(returns, block_length)
lengths = [min(block_length, returns.size - start) for start in range(0, returns.size, block_length)]
rng = numpy.random.Generator(numpy.random.SFC64(1))


def draw(size):
    return rng.integers(len(windows), size=size, dtype=numpy.uint32)


def accumulate(paths):
    """Whole paths, with their running sums and peaks: the usual way."""
    level = windows[draw((paths, len(lengths)))].reshape(paths, -1)[:, : returns.size].cumsum(axis=1)
    below = numpy.maximum.accumulate(level, axis=1)
    below -= level
    return numpy.maximum(below.max(axis=1), -level.min(axis=1))


def rows(paths):
    """All paths abreast, a row at a time, so that every operation is a vector one."""
    level, peak, fall, spare = numpy.zeros((4, paths))
    for length in lengths:
        starts = draw(paths).astype(numpy.intp)
        for offset in range(length):
            level += returns[offset:].take(starts, out=spare, mode="wrap")
            numpy.maximum(peak, level, out=peak)
            numpy.maximum(fall, numpy.subtract(peak, level, out=spare), out=fall)
    return fall


def pieces(length):
    level = numpy.hstack([numpy.zeros((len(windows), 1)), windows[:, :length].cumsum(axis=1)])
    below = numpy.maximum.accumulate(level, axis=1) - level
    return numpy.column_stack([level[:, -1], level.min(axis=1), below[:, -1], below.max(axis=1)])


tables = {length: pieces(length) for length in set(lengths)}


def blocks(paths):
    """All paths abreast, with JabCluster's own method of four numbers a block."""
    below, fall, spare = numpy.zeros((3, paths))
    for length in lengths:
        total, lowest, end, inner = tables[length].take(draw(paths), axis=0).T
        numpy.maximum(fall, numpy.subtract(below, lowest, out=spare), out=fall)
        numpy.maximum(fall, inner, out=fall)
        numpy.maximum(numpy.subtract(below, total, out=below), end, out=below)
    return fall


# Batches this small stay in the second-level cache.
simulate, batch = {"accumulate": (accumulate, 20), "rows": (rows, 5000), "blocks": (blocks, 5000)}[way]
began = process_time()
falls = numpy.concatenate([simulate(batch) for _ in range(wanted // batch)])
median = numpy.quantile(-numpy.expm1(-falls), (0.025, 0.5, 0.975))[1]
print(falls.size / (process_time() - began), median)
