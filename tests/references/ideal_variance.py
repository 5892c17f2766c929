"""The variance over data sets of the ideal bootstrap's cdf at 0, in Lahiri's model II."""

import numpy as np

from common import moving_blocks, show, variance_and_error
from inversion import cdf_at_zero
from lahiri_models import simulate

SEED = 1
DATA_SETS = 30_000
ROWS = 125
LENGTH = 5


def main():
    data_sets = simulate("II", ROWS, DATA_SETS, np.random.default_rng(SEED))
    answers = np.array([cdf_at_zero(moving_blocks(x, LENGTH).mean(axis=1), ROWS // LENGTH) for x in data_sets])
    print("StudyTests.The_corrected_jab_estimates_the_variance_of_the_ideal_bootstrap")
    show(f"II, n = {ROWS}, cdf:0", *variance_and_error(answers))


if __name__ == "__main__":
    main()
