"""A quantile of the studentized mean under the moving-block bootstrap, and its JAB variance, without simulation.

Usage: exact_quantile.py FILE COLUMN BLOCK_LENGTH DELETE LEVEL. Needs NumPy.
Prints the quantile, the JAB variance, and the seconds that the arithmetic took.
"""
import sys
from time import perf_counter

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.float64]
FREQUENCIES = 24
CELLS = 64


class Inversion:
    """The joint law of the sum and the sum of squares of the drawn blocks, from its characteristic function."""

    def __init__(self, series: Array, block_length: int) -> None:
        blocks = numpy.lib.stride_tricks.sliding_window_view(series, block_length).mean(axis=1)
        self.values = (blocks - blocks.mean()) / blocks.std()
        self.draws = series.size // block_length
        # The guard is the whole collection's, whichever window is deleted.
        self.guard = 1 / (series.size * numpy.sqrt(self.draws))

        squares = self.values**2
        spread = numpy.sqrt(self.draws) * squares.std()
        least = max(0, self.draws - 8 * spread)
        period = self.draws + 12 * spread + 3 * squares.max() - least
        self.odd = numpy.arange(FREQUENCIES) + 0.5
        self.frequencies = 2 * numpy.pi * self.odd / (18 * numpy.sqrt(self.draws))
        harmonics = 2 * numpy.pi * numpy.fft.fftfreq(CELLS, period / CELLS)
        self.mean_squares = (least + period * numpy.arange(CELLS) / CELLS) / self.draws
        self.to_first_cell = numpy.exp(-1j * harmonics * least)
        self.sum_waves = numpy.exp(1j * self.frequencies[:, None] * self.values)
        self.square_waves = numpy.exp(1j * squares[:, None] * harmonics)
        self.all_waves = self.sum_waves @ self.square_waves

    def quantile(self, level: float, deleted: slice, guess: float) -> float:
        kept = self.values.size - self.values[deleted].size
        centre = -self.values[deleted].sum() / kept
        one_block = (self.all_waves - self.sum_waves[:, deleted] @ self.square_waves[deleted]) / kept
        terms = numpy.fft.fft(one_block**self.draws * self.to_first_cell) / (CELLS * numpy.pi * self.odd[:, None])

        def miss(point: float) -> float:
            shift, steepness = centre + point * self.guard, point**2 / self.draws
            room = numpy.clip((1 + steepness) * self.mean_squares - shift**2, 0, None)
            limits = self.draws * (shift + point * numpy.sqrt(room / self.draws)) / (1 + steepness)
            return float(0.5 - (terms * numpy.exp(-1j * self.frequencies[:, None] * limits)).imag.sum() - level)

        points, misses = [guess + 0.01, guess], [miss(guess + 0.01), miss(guess)]
        while abs(misses[-1]) > 1e-11:
            points.append(points[-1] - misses[-1] * (points[-1] - points[-2]) / (misses[-1] - misses[-2]))
            misses.append(miss(points[-1]))
        return points[-1]


def main(path: str, column: str, block_length: int, delete: int, level: float) -> None:
    series = numpy.genfromtxt(path, delimiter=",", names=True)[column]
    began = perf_counter()
    inversion = Inversion(series, block_length)
    blocks = inversion.values.size
    whole = inversion.quantile(level, slice(0, 0), 2 if level > 0.5 else -2)
    without = [inversion.quantile(level, slice(first, first + delete), whole) for first in range(blocks - delete + 1)]
    variance = (blocks - delete) / delete * numpy.mean((numpy.array(without) - whole) ** 2)
    print(whole, variance, perf_counter() - began)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]), float(sys.argv[5]))
