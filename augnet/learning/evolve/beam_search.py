"""Our extension: a beam search for the choices a forecast rates best. Importing it loads Numba."""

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
    """Decides the doubtful items one by one, keeping only the least surprising choices so far.

    It packs nothing and knows no packing's value. It only nominates weights for epochs to try.
    """

    def __init__(self, forecast: Forecast, epochs: int) -> None:
        """Size the search for a round of so many `epochs`, half of which go to its nominees."""
        self.forecast, self.epochs = forecast, min(epochs, _MOST_EPOCHS)
        self.items, self.decided = len(forecast.doubtful), 0
        self.choices = np.zeros((1, self.items // 64 + 1), np.uint64)  # a bit for each item
        self.surprises = np.zeros(1, np.float32)

    def advance(self, age: int) -> None:
        """Keep pace to finish a quarter into the round. Small steps let a time limit end it."""
        while self.decided < min(4 * age / self.epochs, 1) * self.items:
            self._decide(self.decided)
            self.decided += 1
            if self.decided == self.items:
                self.choices = self.choices[np.argsort(self.surprises, kind="stable")]

    def nominate(self, count: int) -> Flags:
        """Hand out the next finished choices, as choices × the core's items. There may be none."""
        count = count if self.decided == self.items else 0
        chosen, self.choices = self.choices[:count], self.choices[count:]
        flags = np.repeat(self.forecast.likely[:, None], len(chosen), axis=1)
        bits = np.unpackbits(chosen.view(np.uint8), axis=1, count=self.items, bitorder="little")
        flags[self.forecast.doubtful] = bits.T
        return flags.T

    def _decide(self, turn: int) -> None:
        slopes, toll = self.forecast.slopes[turn], np.float32(self.forecast.tolls[turn])
        earlier = np.zeros((turn // 8 + 1, 8))
        earlier.flat[:turn] = slopes[:turn]
        sums = (earlier @ _BITS_OF_OCTETS).astype(np.float32)  # exact, for the slopes are coarse
        sums[0] -= self.forecast.usual[turn]
        octets = self.choices.view(np.uint8)
        branches = _branch(octets, self.surprises, sums, np.float32(slopes[turn]), toll)
        width = self._width(self.items - turn)
        cutoff = _cutoff(branches, width)
        branches[np.flatnonzero(branches == cutoff)[width:]] = np.inf  # or ties would multiply
        self.choices, self.surprises = _keep(self.choices, branches, cutoff, turn)

    def _width(self, left: int) -> int:
        """Good choices are lost late, when few items are left to make up for them.

        So the last three stretches of items have the full width, and each before them half as much.
        """
        if left == 1:
            return self.epochs // 2 + 1
        stretch = max(8, self.items // 10)
        halvings = min(max(0, left // stretch - 2), 6)
        return max(_LEAST_WIDTH, _EFFORT * self.epochs // (4 * stretch) >> halvings)


def _cutoff(surprises: Ratings, count: int) -> np.float32:
    """A surprise that about `count` of them stay within, judged from a sample."""
    if count >= len(surprises):
        return np.float32(np.inf)
    stride = count // 2000 * 2 + 1  # odd, to meet branches of both kinds
    return np.float32(np.partition(surprises[::stride], count // stride)[count // stride])


@kernel
def _branch(
    octets: NDArray[np.uint8], so_far: Ratings, sums: Ratings, slope: np.float32, toll: np.float32
) -> Ratings:
    """Each choice's surprise without the next item, and with it. `sums` takes 8 items at a time."""
    branches = np.empty(2 * len(so_far), np.float32)
    for choice in range(len(so_far)):
        miss = np.float32(0)
        for octet in range(len(sums)):
            miss += sums[octet, octets[choice, octet]]
        branches[2 * choice] = so_far[choice] + miss * miss
        branches[2 * choice + 1] = so_far[choice] + (miss + slope) * (miss + slope) + toll
    return branches


@kernel
def _keep(
    choices: Words, branches: Ratings, cutoff: np.float32, turn: int
) -> tuple[Words, Ratings]:
    """The branches within `cutoff`, as choices and their surprises."""
    kept, count = np.empty(len(branches), np.uint32), 0
    for branch in range(len(branches)):
        kept[np.uint64(count)] = branch
        count += int(branches[branch] <= cutoff)
    grown, surprises = np.empty((count, choices.shape[1]), np.uint64), np.empty(count, np.float32)
    for word in range(choices.shape[1]):
        bit = np.uint64(word == turn // 64) << np.uint64(turn % 64)
        for row in range(count):
            source, takes = np.uint64(kept[row] >> 1), np.uint64(kept[row] & 1)
            grown[row, word] = choices[source, word] | bit * takes
            surprises[row] = branches[kept[row]]
    return grown, surprises
