"""SciPy's percentile bootstrap of a mean.

Usage: scipy_bootstrap.py FILE REPLICATES. Prints replicates a second.
"""
import sys
from time import perf_counter

import numpy
from scipy.stats import bootstrap

series, wanted = numpy.genfromtxt(sys.argv[1], skip_header=1), int(sys.argv[2])
began = perf_counter()
bootstrap((series,), numpy.mean, n_resamples=wanted, batch=200, method="percentile", random_state=numpy.random.default_rng(1))
print(wanted / (perf_counter() - began))
