"""The ideal tapered block bootstrap's standard error of the Nile's mean flow (Paparoditis and Politis 2001)."""

import numpy as np

from common import column, moving_blocks, show

LENGTH = 6
RAMP = 0.43


def main():
    flow = column("nile.csv", "flow")
    position = (np.arange(LENGTH) + 0.5) / LENGTH
    trapezoid = np.minimum(1, np.minimum(position, 1 - position) / RAMP)

    # Scaled so that a tapered block of independent rows has the variance of a plain one.
    weights = trapezoid * np.sqrt(LENGTH) / np.linalg.norm(trapezoid)
    means = (moving_blocks(flow - flow.mean(), LENGTH) * weights).mean(axis=1)

    # The mean of b blocks has the variance Var(means) / b, and the target multiplies that by b * LENGTH / n.
    print("VarianceTests.Each_scheme_gives_a_mean_its_closed_form_variance")
    show("tapered", np.sqrt(LENGTH * means.var() / len(flow)))


if __name__ == "__main__":
    main()
