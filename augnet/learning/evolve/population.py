"""The members of a population and how they breed. Importing this module loads Numba.

A member is a two-level weight vector, kept as one bit for each item of the core: set for the
favoured items. Arrays of many children are items × children, so the loops over children vectorise.
"""

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.jit import helper, kernel

Words = NDArray[np.uint64]
_VACANT = -1  # the score of a niche that no packing has taken yet
_BREEDING_SHARE = 4  # one niche in four, the best, may breed


class Population:
    """The members of one round, with at most one in each niche.

    Each way of packing a few key items is a niche, held by the best packing that shows it. A single
    ranking would soon fill with variations of one packing; niches keep the members apart.
    """

    def __init__(
        self, items: int, keys: Integers, favoured: float, rng: np.random.Generator
    ) -> None:
        self.items, self.keys, self.favoured, self.rng = items, keys, favoured, rng
        self.size = 2 ** len(keys)
        self.genes = np.zeros((self.size, -(-items // 64)), np.uint64)
        self.scores = np.full(self.size, _VACANT, np.int64)
        self.parents, self.members = self.genes[:1], 0
        self._seed = rng.integers(2**63, size=1, dtype=np.uint64)

    def admit(self, packed: Flags, scores: Integers) -> int:
        """Offer a batch's packings, and return how many took a niche."""
        return _admit(np.ascontiguousarray(packed.T), scores, self.keys, self.genes, self.scores)

    def choose_parents(self) -> None:
        """Rank the members, and keep the best of them for breeding."""
        held = np.flatnonzero(self.scores != _VACANT)
        ranking = held[np.argsort(-self.scores[held], kind="stable")]
        self.members = len(held)
        if self.members:
            self.parents = self.genes[ranking[: max(4, self.size // _BREEDING_SHARE)]]

    def parent_packings(self) -> Flags:
        """Return the parents' packings, with a row for each member."""
        words, places = np.divmod(np.arange(self.items), 64)
        return np.asarray(self.parents[:, words] >> places.astype(np.uint64) & np.uint64(1), bool)

    def weights_for(self, favourites: Flags) -> Floats:
        """Return weights that favour the flagged items."""
        return np.where(favourites, self.favoured, 1.0)

    def random_weights(self, count: int) -> Floats:
        """Return weights for `count` epochs that favour random items, few or many."""
        draws = self.rng.random((self.items, count), np.float32)
        return self.weights_for(draws < self.rng.random(count, np.float32)).T

    def children(self, count: int) -> Floats:
        """Return weights for `count` epochs, each bred from two parents."""
        bits = _breed(self.parents, self.items, count, self._seed)
        return _as_weights(bits, self.items, self.favoured).T


@helper
def _random(seed: Words) -> np.uint64:
    """Return the next number of SplitMix64 (Steele, Lea and Flood), and advance the seed."""
    seed[0] += np.uint64(0x9E3779B97F4A7C15)
    word: np.uint64 = seed[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@helper
def _below(random: np.uint64, limit: int) -> np.uint64:
    return ((random & np.uint64(0xFFFFFFFF)) * np.uint64(limit)) >> np.uint64(32)


@helper
def _tournament(parents: int, seed: Words) -> np.uint64:
    """Return the better of two random parents. The parents are sorted from the best down."""
    random = _random(seed)
    return min(_below(random, parents), _below(random >> np.uint64(32), parents))


@kernel
def _breed(parents: Words, items: int, count: int, seed: Words) -> Words:
    """Breed children by binary tournaments, uniform crossover and one flipped bit."""
    bits = np.empty((parents.shape[1], count), np.uint64)
    for child in range(count):
        mother, father = _tournament(len(parents), seed), _tournament(len(parents), seed)
        for word in range(parents.shape[1]):
            mask = _random(seed)
            bits[word, child] = (parents[mother, word] & mask) | (parents[father, word] & ~mask)
        item = _below(_random(seed), items)
        bits[item >> np.uint64(6), child] ^= np.uint64(1) << (item & np.uint64(63))
    return bits


@kernel
def _as_weights(bits: Words, items: int, favoured: float) -> Floats:
    weights = np.empty((items, bits.shape[1]))
    for item in range(items):
        words, row, bit = bits[item // 64], weights[item], np.uint64(1) << np.uint64(item % 64)
        for child in range(len(row)):
            row[child] = favoured if words[child] & bit else 1.0
    return weights


@kernel
def _admit(packed: Flags, offered: Integers, keys: Integers, genes: Words, scores: Integers) -> int:
    """Let each child take its niche if it beats the holder, and return how many did.

    A child's genes are rewritten to its packing, so what the epoch repaired is inherited.
    """
    bits = np.zeros((genes.shape[1], len(offered)), np.uint64)
    for item in range(len(packed)):
        words, row, place = bits[item // 64], packed[item], np.uint64(item % 64)
        for child in range(len(row)):
            words[child] |= np.uint64(row[child]) << place
    niches = np.zeros(len(offered), np.int64)
    for item in keys:
        row = packed[item]
        for child in range(len(row)):
            niches[child] = 2 * niches[child] + row[child]
    taken = 0
    for child, niche in enumerate(niches):
        if offered[child] > scores[niche]:
            scores[niche] = offered[child]
            for word in range(len(bits)):
                genes[niche, word] = bits[word, child]
            taken += 1
    return taken
