"""The four models of Lahiri (2005), as campaigns/lahiri-table-1.json sets them."""

import numpy as np

# Autoregressive coefficients, moving-average coefficients (with a plus sign), and the innovations' standard deviation.
MODELS = {
    "I": ([], [1.0], np.sqrt(0.5)),
    "II": ([0.3], [], 1.0),
    "III": ([-0.1], [], 1.0),
    "IV": ([0.6, -0.3, 0.1], [0.2, 0.3, 0.1], 1.0),
}

# The slowest model forgets its start like 0.5^t, which after this many rows is below rounding.
BURN_IN = 100


def simulate(model, n, data_sets, random):
    """One row for each data set."""
    ar, ma, scale = MODELS[model]
    innovations = scale * random.standard_normal((BURN_IN + n, data_sets))
    x = innovations.copy()
    for t in range(max(len(ar), len(ma)), BURN_IN + n):
        for lag, coefficient in enumerate(ar, start=1):
            x[t] += coefficient * x[t - lag]
        for lag, coefficient in enumerate(ma, start=1):
            x[t] += coefficient * innovations[t - lag]
    if model == "IV":
        x = x ** 2 + x * (x < 0)
    return np.ascontiguousarray(x[BURN_IN:].T)
