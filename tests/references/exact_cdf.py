"""The ideal bootstrap's cdf at 0 for the mean of three series, and its JAB variance."""

import numpy as np

from common import column, jab_variance, kept_blocks, moving_blocks, show
from inversion import cdf_at_zero, lattice_cdf_at_zero


def report(label, cdf, values, length, delete):
    sums = moving_blocks(values, length).sum(axis=1)
    draws = len(values) // length
    whole = cdf(sums, draws)
    by_window = [cdf(sums[kept], draws) for kept in kept_blocks(len(sums), delete)]
    label = f"{label}, length {length}, delete {delete}"
    show(f"{label}: value", whole)
    show(f"{label}: JAB variance", jab_variance(whole, by_window, len(sums), delete))


def main():
    sunspots = column("sunspots.csv", "sunspots")
    nile = column("nile.csv", "flow")

    print("ExactJabTests.Real_series_match_exact_inversion")
    print("ExactJabTests.An_unresolved_variance_gives_a_bound_and_the_replicates_that_resolve_it (the first JAB variance)")
    report("sunspots", cdf_at_zero, sunspots, length=4, delete=6)
    report("sunspots", cdf_at_zero, sunspots, length=4, delete=2)
    report("nile", cdf_at_zero, nile, length=5, delete=13)

    print("EdgeworthTests.It_is_within_five_percent_of_the_exact_JAB_variance_of_a_cdf")
    report("ar1-800", cdf_at_zero, column("ar1-800.csv", "x"), length=8, delete=18)

    # The real series are rounded, to tenths and to units. This shows how much smoothing over their atoms changes.
    print("For comparison, with the atoms of the rounded series")
    sunspot_tenths = np.rint(10 * sunspots).astype(int)
    report("sunspots", lattice_cdf_at_zero, sunspot_tenths, length=4, delete=6)
    report("sunspots", lattice_cdf_at_zero, sunspot_tenths, length=4, delete=2)
    report("nile", lattice_cdf_at_zero, nile.astype(int), length=5, delete=13)


if __name__ == "__main__":
    main()
