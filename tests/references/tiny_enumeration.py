"""Bootstrap answers for the tiny series, and their JAB variances, from every ordered resample of its blocks."""

import numpy as np

from common import column, jab_variance, kept_blocks, moving_blocks, show

LENGTH = 4
DELETE = 3
TIE = 1e-9  # values this close count as equal in a cdf


def mean_with_tau(first, second):
    """The statistic and Lahiri's tau (2.2), from the block means of x and of its square. Blocks run down the first axis."""
    return first.mean(axis=0), np.sqrt(LENGTH * first.var(axis=0))


def variance_with_tau(first, second):
    mean = first.mean(axis=0)
    linearized = second - 2 * mean * first  # the gradient of m2 - m1^2 is (-2 m1, 1)
    return second.mean(axis=0) - mean ** 2, np.sqrt(LENGTH * linearized.var(axis=0))


def answers(statistic, first, second, n, guard):
    """Every target, when the draws come from these blocks."""
    draws = n // LENGTH
    resampled_rows = draws * LENGTH
    picks = np.indices([len(first)] * draws).reshape(draws, -1)
    replicates, taus = statistic(first[picks], second[picks])
    centre, _ = statistic(first, second)
    pivots = np.sqrt(resampled_rows) * (replicates - centre) / (taus + guard)
    rank = -(-4 * len(pivots) // 5)  # the ceiling of 0.8 times their number, in integers so that rounding cannot move it
    return {
        "cdf:0": np.mean(pivots <= TIE),
        "cdf:1": np.mean(pivots <= 1 + TIE),
        "quantile:0.8": np.partition(pivots, rank - 1)[rank - 1],
        "variance": resampled_rows / n * replicates.var(),
        "bias": resampled_rows / n * (replicates.mean() - centre),
    }


def report(name, statistic, targets):
    x = column("tiny.csv", "x")
    first = moving_blocks(x, LENGTH).mean(axis=1)
    second = moving_blocks(x ** 2, LENGTH).mean(axis=1)

    # The relative guard comes from all blocks, and is the same in every window.
    _, tau = statistic(first, second)
    guard = tau / len(x)
    whole = answers(statistic, first, second, len(x), guard)
    windows = [answers(statistic, first[kept], second[kept], len(x), guard) for kept in kept_blocks(len(first), DELETE)]
    for target in targets:
        by_window = [window[target] for window in windows]
        show(f"{name}, {target}: value", whole[target])
        show(f"{name}, {target}: JAB variance", jab_variance(whole[target], by_window, len(first), DELETE))


def main():
    print("ExactJabTests.The_enumerator_gives_the_reference_values, and for the mean Answers.AssertExactForTiny")
    report("mean", mean_with_tau, ["cdf:0", "quantile:0.8", "variance"])
    report("variance", variance_with_tau, ["bias", "cdf:1"])


if __name__ == "__main__":
    main()
