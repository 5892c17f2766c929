"""Künsch (1989), Table 2: standard errors of the AR(1) slope and both AR(2) slopes of the sunspots."""

import numpy as np

from common import column, long_run_variance, mean_and_error, moving_blocks, regression_influence, show

SEED = 1
BATCHES = 20
REPLICATES_PER_BATCH = 10_000


class Autoregression:
    """Least squares with an intercept on tuples of consecutive rows. Every method returns one value for each slope."""

    def __init__(self, x, order):
        tuples = moving_blocks(x, order + 1)
        lags = tuples[:, -2::-1]
        self.n = len(tuples)
        self.response = tuples[:, -1]
        self.design = np.column_stack([lags, np.ones(self.n)])

    def slopes(self, weights):
        """One fit for each row of weights on the tuples."""
        gram = np.tensordot(weights, self.design[:, :, None] * self.design[:, None, :], axes=1)
        moments = weights @ (self.design * self.response[:, None])
        return np.linalg.solve(gram, moments[:, :, None])[:, :-1, 0]

    def jackknife(self, taper):
        """Künsch (2.3)-(2.6)."""
        taper = np.array(taper)
        weights = np.ones((self.n - len(taper) + 1, self.n))
        for start, row in enumerate(weights):
            row[start:start + len(taper)] -= taper
        factor = (self.n - taper.sum()) ** 2 / (self.n * (taper @ taper))
        return np.sqrt(factor * self.slopes(weights).var(axis=0))

    def influence(self, lag_weights):
        of_slopes = regression_influence(self.design, self.response).T[:-1]
        return np.sqrt([long_run_variance(values, lag_weights) / self.n for values in of_slopes])

    def bootstrap(self, length, random):
        """Künsch (2.11). A resample of whole blocks has fewer than n tuples, so its variance is scaled to n."""
        blocks = moving_blocks(np.arange(self.n), length)
        draws = self.n // length
        resamples = blocks[random.integers(len(blocks), size=(REPLICATES_PER_BATCH, draws))]
        counts = np.array([np.bincount(resample.ravel(), minlength=self.n) for resample in resamples])
        return np.sqrt(draws * length / self.n * self.slopes(counts).var(axis=0, ddof=1))


def main():
    random = np.random.default_rng(SEED)
    sunspots = column("sunspots.csv", "sunspots")
    print("KunschTests.Table_2_is_reproduced")
    for order in [1, 2]:
        fit = Autoregression(sunspots, order)
        names = [f"AR({order}) slope {lag}" for lag in range(1, order + 1)]
        exact = {
            "estimate": fit.slopes(np.ones((1, fit.n)))[0],
            "jackknife, 1": fit.jackknife([1]),
            "jackknife, tapered": fit.jackknife([0.25, 0.75, 1, 0.75, 0.25]),
            "influence, 1": fit.influence([1]),
            "influence, tapered": fit.influence([1, 0.83, 0.47, 0.17, 0.03]),
        }
        for row, values in exact.items():
            for name, value in zip(names, values):
                show(f"{row}: {name}", value)
        for length in [1, 4]:
            batches = [fit.bootstrap(length, random) for _ in range(BATCHES)]
            for name, values in zip(names, np.transpose(batches)):
                show(f"bootstrap, {length}: {name}", *mean_and_error(values))


if __name__ == "__main__":
    main()
