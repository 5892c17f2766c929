"""Politis-White block lengths, from the package arch."""

import arch
from arch.bootstrap import optimal_block_length

from common import column, show

SERIES = [("sunspots.csv", "sunspots"), ("ar1-800.csv", "x"), ("nile.csv", "flow")]


def main():
    print(f"SelectorTests.Politis_White_matches_arch (arch {arch.__version__})")
    for file, name in SERIES:
        lengths = optimal_block_length(column(file, name)).iloc[0]
        for scheme in ["stationary", "circular"]:
            show(f"{file}, {scheme}", lengths[scheme])


if __name__ == "__main__":
    main()
