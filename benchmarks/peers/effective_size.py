"""The effective size of a mean, by pyerrors and by ArviZ.

Usage: effective_size.py FILE CHAINS ROWS. FILE holds doubles, run after run. Prints a line of sizes for each package.
"""
import sys

import arviz
import numpy
import pyerrors


def by_gamma_method(chains: numpy.ndarray) -> float:
    observable = pyerrors.Obs(list(chains), [f"run|r{number}" for number in range(len(chains))])
    observable.gamma_method()
    return float(chains.var() / observable.dvalue ** 2)


def by_arviz(chains: numpy.ndarray) -> float:
    return float(arviz.ess(chains, method="mean"))


runs = numpy.fromfile(sys.argv[1]).reshape(-1, int(sys.argv[2]), int(sys.argv[3]))
for method in (by_gamma_method, by_arviz):
    print(*(method(chains) for chains in runs))
