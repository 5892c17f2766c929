"""Lahiri (2005), Table 1, by the procedure in its text: the variance over data sets of three bootstrap answers."""

import numpy as np

from common import moving_blocks, quantile, show, studentized, variance_and_error
from lahiri_models import MODELS, simulate

SEED = 1
DATA_SETS = 20_000
REPLICATES = 1000
LENGTH_BY_ROWS = {125: 5, 800: 8}
TARGETS = ["cdf:0", "quantile:0.35", "quantile:0.8"]


def bootstrap_answers(x, length, random):
    means = moving_blocks(x, length).mean(axis=1)
    picks = random.integers(len(means), size=(REPLICATES, len(x) // length))
    pivots = studentized(means[picks], means.mean(), length, guard=1 / len(x))
    return np.mean(pivots <= 0), *quantile(pivots, [0.35, 0.8])


def main():
    random = np.random.default_rng(SEED)
    print("StudyTests.Lahiri_table_1_has_the_independent_variances")
    for n, length in LENGTH_BY_ROWS.items():
        for model in MODELS:
            answers = np.array([bootstrap_answers(x, length, random) for x in simulate(model, n, DATA_SETS, random)])
            for target, values in zip(TARGETS, answers.T):
                show(f"{model}, n = {n}, {target}", *variance_and_error(values))


if __name__ == "__main__":
    main()
