"""Newey-West standard errors of the regression of the DAX's returns on the FTSE's, with no small-sample factor."""

import numpy as np

from common import column, long_run_variance, regression_influence, show

LENGTH = 6


def main():
    dax = column("returns.csv", "dax")
    design = np.column_stack([column("returns.csv", "ftse"), np.ones(len(dax))])
    bartlett = 1 - np.arange(LENGTH) / LENGTH
    print("VarianceTests.Bartlett_influence_errors_of_a_regression_are_Newey_West")
    for name, influence in zip(["slope", "intercept"], regression_influence(design, dax).T):
        show(name, np.sqrt(long_run_variance(influence, bartlett) / len(dax)))


if __name__ == "__main__":
    main()
