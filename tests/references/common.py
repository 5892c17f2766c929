"""What several generators share. Equation numbers refer to the papers listed in docs/methods.md."""

from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[2] / "data"


def column(file, name):
    return np.genfromtxt(DATA / file, delimiter=",", names=True)[name]


def moving_blocks(values, length):
    """One row for each of the n - length + 1 stretches of consecutive values."""
    return np.lib.stride_tricks.sliding_window_view(values, length)


def kept_blocks(blocks, delete):
    """One row for each JAB window: true for the blocks that it does not delete."""
    first_deleted = np.arange(blocks - delete + 1)[:, None]
    block = np.arange(blocks)
    return (block < first_deleted) | (block >= first_deleted + delete)


def jab_variance(whole, by_window, blocks, delete):
    """Lahiri (2.7), with the pseudo-values written out."""
    return (blocks - delete) / delete * np.mean((np.asarray(by_window) - whole) ** 2)


def studentized(resampled_means, centre, length, guard):
    """Lahiri (2.2) for a mean. Each row holds the block means of one resample."""
    rows = resampled_means.shape[1] * length
    tau = np.sqrt(length * resampled_means.var(axis=1))
    return np.sqrt(rows) * (resampled_means.mean(axis=1) - centre) / (tau + guard)


def quantile(values, level):
    """The least value at which the distribution function reaches the level."""
    return np.quantile(values, level, method="inverted_cdf")


def long_run_variance(influence, lag_weights):
    """Künsch (2.14), for influence values with mean zero. The weights start at lag 0."""
    n = len(influence)
    terms = [weight * (influence[lag:] @ influence[:n - lag]) / n for lag, weight in enumerate(lag_weights)]
    return terms[0] + 2 * sum(terms[1:])


def regression_influence(design, response):
    """The influence of each row (down) on each least-squares coefficient (across)."""
    coefficients = np.linalg.lstsq(design, response, rcond=None)[0]
    residuals = response - design @ coefficients
    return residuals[:, None] * design @ np.linalg.inv(design.T @ design / len(response))


def mean_and_error(values):
    """The mean of independent values, and its Monte Carlo standard error."""
    return np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values))


def variance_and_error(values):
    """The error comes from the squared deviations, so it holds for heavy tails too."""
    n = len(values)
    return mean_and_error((values - np.mean(values)) ** 2 * n / (n - 1))


def show(label, value, error=None):
    figure = repr(float(value)) if error is None else f"{value:.6g} +/- {error:.2g}"
    print(f"  {label:<48} {figure}")
