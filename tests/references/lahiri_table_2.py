"""Lahiri (2005), Table 2, model II: the mean textbook JAB variance of the cdf at 0, simulation noise included."""

import numpy as np

from common import jab_variance, kept_blocks, mean_and_error, moving_blocks, show
from lahiri_models import simulate

SEED = 1
DATA_SETS = 2000
REPLICATES = 1000
ROWS = 125
LENGTH = 5
DELETE_CONSTANTS = [0.1, 0.5, 1]


def raw_jab_variance(means, picks, delete):
    """Each window reuses the replicates that drew none of its deleted blocks, centred at the mean of the blocks left."""
    kept = kept_blocks(len(means), delete)
    drawn = np.zeros((REPLICATES, len(means)), dtype=bool)
    np.put_along_axis(drawn, picks, True, axis=1)

    # Studentizing does not change a sign, so the cdf at 0 needs only the replicates' means.
    replicates = means[picks].mean(axis=1)
    by_window = []
    for first_deleted, blocks_left in enumerate(kept):
        usable = ~drawn[:, first_deleted:first_deleted + delete].any(axis=1)
        by_window.append(np.mean(replicates[usable] <= means[blocks_left].mean()))
    return jab_variance(np.mean(replicates <= means.mean()), by_window, len(means), delete)


def main():
    random = np.random.default_rng(SEED)
    deletes = [int(constant * np.cbrt(ROWS * LENGTH ** 2)) for constant in DELETE_CONSTANTS]  # Lahiri (4.2)
    variances = []
    for x in simulate("II", ROWS, DATA_SETS, random):
        means = moving_blocks(x, LENGTH).mean(axis=1)
        picks = random.integers(len(means), size=(REPLICATES, ROWS // LENGTH))
        variances.append([raw_jab_variance(means, picks, delete) for delete in deletes])

    print("StudyTests.Lahiri_table_2_has_the_independent_raw_jab_variances")
    for constant, delete, values in zip(DELETE_CONSTANTS, deletes, np.transpose(variances)):
        show(f"II, n = {ROWS}, C = {constant} (delete {delete})", *mean_and_error(values))


if __name__ == "__main__":
    main()
