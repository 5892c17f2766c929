"""ArviZ's rank-normalised split R-hat of stretches of the DAX's returns, and a plain version for unequal lengths."""

import arviz
import numpy as np
from scipy import stats

from common import column


def of_halves(halves):
    """Vehtari et al. (2021), equations 1 to 4 and 14, with each half weighed by its rows."""
    sizes = np.array([len(half) for half in halves])
    total, count = sizes.sum(), len(halves)
    scores = stats.norm.ppf((stats.rankdata(np.concatenate(halves)) - 3 / 8) / (total + 1 / 4))
    parts = np.split(scores, np.cumsum(sizes)[:-1])
    within = sum(len(part) * part.var() for part in parts)
    between = (scores.var() - within / total) * count / (count - 1)
    return np.sqrt((within / total + between) / (within / (total - count)))


def plain(chains):
    halves = [half for chain in chains for half in (chain[: len(chain) // 2], chain[-(len(chain) // 2):])]
    median = np.median(np.concatenate(halves))
    return max(of_halves(halves), of_halves([abs(half - median) for half in halves]))


def main():
    dax = column("returns.csv", "dax")
    last = np.array([[0], [0], [0], [1]])
    cases = {
        "plain": dax[:400].reshape(4, 100),
        "odd": dax[:153].reshape(3, 51),
        "shifted": dax[:400].reshape(4, 100) + last * dax.std(),
        "wide": dax[:400].reshape(4, 100) * (1 + 3 * last),
        "tied": np.sign(dax[:400]).reshape(4, 100),
    }
    print("RHatTests.It_is_that_of_ArviZ")
    for name, chains in cases.items():
        value = float(arviz.rhat(chains, method="rank"))
        assert abs(plain(chains) - value) < 1e-12
        print(f"  {name}: {value:.12f}")
    print("RHatTests.Unequal_chains_count_by_their_rows")
    print(f"  {plain([dax[:200], dax[200:251], 3 * dax[251:281]]):.12f}")


if __name__ == "__main__":
    main()
