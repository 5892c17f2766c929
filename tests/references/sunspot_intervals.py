"""Five 95% moving block bootstrap intervals for the mean of the sunspots."""

from statistics import NormalDist

import numpy as np

from common import column, long_run_variance, mean_and_error, moving_blocks, quantile, show, studentized

SEED = 1
BATCHES = 20
REPLICATES_PER_BATCH = 500_000
LENGTH = 7
ENDS = {"lower": 0.025, "upper": 0.975}
NORMAL = NormalDist()


def parzen(u):
    return np.where(u <= 0.5, 1 - 6 * u ** 2 + 6 * u ** 3, 2 * (1 - u) ** 3)


def simulated_ends(x, random):
    """The ends of the four intervals that need replicates, from one batch."""
    n = len(x)
    draws = n // LENGTH
    resampled_rows = draws * LENGTH
    means = moving_blocks(x, LENGTH).mean(axis=1)
    estimate, centre = x.mean(), means.mean()
    tau_hat = np.sqrt(long_run_variance(x - estimate, parzen(np.arange(2 * LENGTH) / (2 * LENGTH))))
    tau_tilde = np.sqrt(LENGTH * means.var())
    guard = tau_tilde / n

    resampled = means[random.integers(len(means), size=(REPLICATES_PER_BATCH, draws))]
    replicates = resampled.mean(axis=1)
    pivots = studentized(resampled, centre, LENGTH, guard)

    # The constants of Götze and Künsch (12).
    skewness = np.mean((means - centre) ** 3) / means.std() ** 3
    a = skewness / (6 * np.sqrt(draws))
    b = (tau_hat / np.sqrt(n)) / (tau_tilde / np.sqrt(resampled_rows)) - 1
    c = 2 * NORMAL.inv_cdf(np.mean(replicates <= centre))
    d = np.sqrt(resampled_rows) * (estimate - centre) / tau_tilde

    ends = {}
    for end, p in ENDS.items():
        z = NORMAL.inv_cdf(p)
        ends[f"studentized, {end}"] = estimate - (tau_hat + guard) / np.sqrt(n) * quantile(pivots, 1 - p)
        ends[f"percentile, {end}"] = quantile(replicates, p)
        ends[f"basic, {end}"] = estimate - np.sqrt(resampled_rows / n) * (quantile(replicates, 1 - p) - centre)
        ends[f"bca, {end}"] = quantile(replicates, NORMAL.cdf(z + a * z ** 2 + b * z + c + d))
    return ends


def main():
    random = np.random.default_rng(SEED)
    x = column("sunspots.csv", "sunspots")
    print("IntervalTests.One_run_gives_every_reference_interval_of_the_sunspot_mean")

    # Blocks are drawn independently, so the standard error of a mean needs no replicates.
    standard_error = np.sqrt(LENGTH * moving_blocks(x, LENGTH).mean(axis=1).var() / len(x))
    show("standard error", standard_error)
    for end, p in ENDS.items():
        show(f"normal, {end}", x.mean() + NORMAL.inv_cdf(p) * standard_error)

    batches = [simulated_ends(x, random) for _ in range(BATCHES)]
    for label in sorted(batches[0]):
        show(label, *mean_and_error([batch[label] for batch in batches]))


if __name__ == "__main__":
    main()
