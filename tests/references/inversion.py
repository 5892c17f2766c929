"""P*(T* <= 0) for a mean without simulation. T* has the sign of the centred sum of the drawn blocks, whatever studentizes it."""

import numpy as np

# In units of one over the sum's standard deviation. The midpoint rule errs only by the mass beyond 2 pi / STEP
# standard deviations, and at the last frequency a normal characteristic function is exp(-200).
STEP = 0.2
FREQUENCIES = STEP * (np.arange(100) + 0.5)


def cdf_at_zero(block_values, draws):
    """Gil-Pelaez's formula. Cutting off the integral smooths over the atoms of the sum, so they must be small."""
    scaled = (block_values - block_values.mean()) / (block_values.std() * np.sqrt(draws))
    characteristic = np.exp(1j * np.outer(FREQUENCIES, scaled)).mean(axis=1) ** draws
    return 0.5 - STEP / np.pi * np.sum(characteristic.imag / FREQUENCIES)


def lattice_cdf_at_zero(block_sums, draws):
    """For whole-number block sums: the sum's law with every atom, as a convolution power."""
    shifted = block_sums - block_sums.min()
    one_draw = np.bincount(shifted) / len(shifted)
    size = 1 << int(draws * shifted.max()).bit_length()  # above the largest sum, so that nothing wraps around
    law = np.fft.irfft(np.fft.rfft(one_draw, size) ** draws, size)
    last_at_or_below_centre = draws * shifted.sum() // len(shifted)
    return law[:last_at_or_below_centre + 1].sum()
