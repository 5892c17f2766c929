"""The studentized moving-block bootstrap of a mean in vectorised NumPy.

Usage: block_sums.py FILE BLOCK_LENGTH REPLICATES. Prints replicates a second.
"""
import sys
from time import perf_counter

import numpy

path, block_length, wanted = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
series = numpy.genfromtxt(path, skip_header=1)
table = numpy.lib.stride_tricks.sliding_window_view(series, block_length).mean(axis=1)
table = table - table.mean()
per_resample = series.size // block_length
rows = 500  # A batch this small stays in the second-level cache.
rng = numpy.random.Generator(numpy.random.SFC64(1))
studentized = numpy.empty(wanted // rows * rows)

began = perf_counter()
for out in studentized.reshape(-1, rows):
    drawn = table.take(rng.integers(table.size, size=(rows, per_resample), dtype=numpy.uint32))
    first = drawn.sum(axis=1)
    second = numpy.einsum("ij,ij->i", drawn, drawn)
    out[:] = first / numpy.sqrt(second - first * first / per_resample)
numpy.quantile(studentized, (0.025, 0.975))
print(studentized.size / (perf_counter() - began))
