"""A beam search for the packings that a forecast rates best. Importing it loads Numba."""

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags
from augnet.base.jit import kernel
from augnet.learning.evolve.forecast import Forecast
from augnet.learning.evolve.population import Words

Ratings = NDArray[np.float32]

_EFFORT = 80  # choices rated for each epoch of the round, which takes about as long
_MOST_EPOCHS = 320_000  # a longer round gets no wider beam, which caps the memory
_LEAST_WIDTH = 16
_BITS_OF_OCTETS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)


class BeamSearch:
    """A search that decides the doubtful items one by one, and keeps the likeliest choices.

    It packs nothing and knows no packing's value. It only proposes weights for epochs to try.
    """

    def __init__(self, forecast: Forecast, epochs: int) -> None:
        """Size the search for a round of so many `epochs`, half of which go to its candidates."""
        self.forecast, self.epochs = forecast, min(epochs, _MOST_EPOCHS)
        self.items, self.decided = len(forecast.doubtful), 0
        self.choices = np.zeros((1, self.items // 64 + 1), np.uint64)  # a bit for each item
        self.surprisals = np.zeros(1, np.float32)

    def advance(self, age: int) -> None:
        """Decide enough items to finish a quarter into the round, which is `age` epochs old.

        The steps are small, so that a time limit can end the search between them.
        """
        while self.decided < min(4 * age / self.epochs, 1) * self.items:
            self._decide(self.decided)
            self.decided += 1
            if self.decided == self.items:
                self.choices = self.choices[np.argsort(self.surprisals, kind="stable")]

    def next_candidates(self, count: int) -> Flags:
        """Hand out the next finished choices, as choices × the core's items. There may be none."""
        count = count if self.decided == self.items else 0
        chosen, self.choices = self.choices[:count], self.choices[count:]
        flags = np.repeat(self.forecast.likely[:, None], len(chosen), axis=1)
        bits = np.unpackbits(chosen.view(np.uint8), axis=1, count=self.items, bitorder="little")
        flags[self.forecast.doubtful] = bits.T
        return flags.T

    def _decide(self, turn: int) -> None:
        slopes, linear = self.forecast.slopes[turn], np.float32(self.forecast.linear[turn])
        earlier = np.zeros((turn // 8 + 1, 8))
        earlier.flat[:turn] = slopes[:turn]
        sums = (earlier @ _BITS_OF_OCTETS).astype(np.float32)  # exact, for the slopes are coarse
        sums[0] -= self.forecast.usual[turn]
        octets = self.choices.view(np.uint8)
        branches = _branch(octets, self.surprisals, sums, np.float32(slopes[turn]), linear)
        width = self._width(self.items - turn)
        cutoff = _cutoff(branches, width)
        branches[np.flatnonzero(branches == cutoff)[width:]] = np.inf  # or ties would multiply
        self.choices, self.surprisals = _keep(self.choices, branches, cutoff, turn)

    def _width(self, left: int) -> int:
        """Return how many choices to keep when `left` items are still to be decided.

        Good choices are lost late, when few items are left to make up for them. So the last three
        stretches of items have the full width, and each before them half as much.
        """
        if left == 1:
            return self.epochs // 2 + 1
        stretch = max(8, self.items // 10)
        halvings = min(max(0, left // stretch - 2), 6)
        return max(_LEAST_WIDTH, _EFFORT * self.epochs // (4 * stretch) >> halvings)


def _cutoff(surprisals: Ratings, count: int) -> np.float32:
    """Estimate from a sample the surprisal that `count` of the choices stay within."""
    if count >= len(surprisals):
        return np.float32(np.inf)
    stride = count // 2000 * 2 + 1  # odd, to meet branches of both kinds
    return np.float32(np.partition(surprisals[::stride], count // stride)[count // stride])


@kernel
def _branch(
    octets: NDArray[np.uint8], so_far: Ratings, sums: Ratings, slope: np.float32, linear: np.float32
) -> Ratings:
    """Return each choice's surprisal without the next item, and with it.

    `sums` holds the sum of the slopes for each pattern of eight items.
    """
    branches = np.empty(2 * len(so_far), np.float32)
    for choice in range(len(so_far)):
        miss = np.float32(0)
        for octet in range(len(sums)):
            miss += sums[octet, octets[choice, octet]]
        branches[2 * choice] = so_far[choice] + miss * miss
        branches[2 * choice + 1] = so_far[choice] + (miss + slope) * (miss + slope) + linear
    return branches


@kernel
def _keep(
    choices: Words, branches: Ratings, cutoff: np.float32, turn: int
) -> tuple[Words, Ratings]:
    """Return the branches within `cutoff`, as choices and their surprisals."""
    kept, count = np.empty(len(branches), np.uint32), 0
    for branch in range(len(branches)):
        kept[np.uint64(count)] = branch
        count += int(branches[branch] <= cutoff)
    grown, surprisals = np.empty((count, choices.shape[1]), np.uint64), np.empty(count, np.float32)
    for word in range(choices.shape[1]):
        bit = np.uint64(word == turn // 64) << np.uint64(turn % 64)
        for row in range(count):
            source, takes = np.uint64(kept[row] >> 1), np.uint64(kept[row] & 1)
            grown[row, word] = choices[source, word] | bit * takes
            surprisals[row] = branches[kept[row]]
    return grown, surprisals
