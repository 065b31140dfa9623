"""The members of a population and how they breed. Importing this module loads Numba.

A member is a two-level weight vector, kept as one bit for each item of the core: set for the
favoured items. Arrays of many children are items × children, so the loops over children vectorise.
"""

import numpy as np
from numpy.typing import NDArray

from augnet.arrays import Flags, Floats, Integers
from augnet.jit import helper, kernel

Words = NDArray[np.uint64]
_VACANT = -1  # the score of a place that no packing has taken yet
_PROBES = 8
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Population:
    """A fixed number of different packings. The worst gives way to any better newcomer."""

    def __init__(self, size: int, items: int, rng: np.random.Generator) -> None:
        self.size, self.items, self.rng = size, items, rng
        self.genes = np.zeros((size, -(-items // 64)), np.uint64)
        self.scores = np.full(size, _VACANT)  # a heap, with the worst first
        self._known = np.full((4 * 2 ** size.bit_length() + _PROBES, 2), _VACANT)
        self._seed = rng.integers(2**63, size=1, dtype=np.uint64)

    @property
    def is_full(self) -> bool:
        """Whether as many different packings have turned up as there are places."""
        return bool(self.scores[0] != _VACANT)

    def strangers(self, count: int, favoured: float) -> Floats:
        """Weights for `count` epochs that favour items at random."""
        bits = self.rng.integers(2**64, size=(self.genes.shape[1], count), dtype=np.uint64)
        return _as_weights(bits, self.items, favoured).T

    def children(self, count: int, favoured: float, flips: int) -> Floats:
        """Weights for `count` epochs, each bred from two members."""
        bits = _breed(self.genes, self.scores, self.items, count, flips, self._seed)
        return _as_weights(bits, self.items, favoured).T

    def admit(self, packed: Flags, scores: Integers) -> int:
        """Offer a batch's packings, and return how many were taken."""
        by_item = np.ascontiguousarray(packed.T)
        return _admit(by_item, scores, self.genes, self.scores, self._known)


@helper
def _mixed(word: np.uint64) -> np.uint64:
    """The finaliser of SplitMix64 (Steele, Lea and Flood)."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@helper
def _random(seed: Words) -> np.uint64:
    seed[0] += _GOLDEN
    return _mixed(seed[0])


@helper
def _below(random: np.uint64, limit: int) -> np.uint64:
    return ((random & np.uint64(0xFFFFFFFF)) * np.uint64(limit)) >> np.uint64(32)


@helper
def _tournament(scores: Integers, seed: Words) -> np.uint64:
    random = _random(seed)
    one, other = _below(random, len(scores)), _below(random >> np.uint64(32), len(scores))
    return one if scores[one] >= scores[other] else other


@kernel
def _breed(genes: Words, scores: Integers, items: int, count: int, flips: int, seed: Words) -> Words:
    """Binary tournaments, uniform crossover, and from one to `flips` flipped bits."""
    bits = np.empty((genes.shape[1], count), np.uint64)
    for child in range(count):
        mother, father = _tournament(scores, seed), _tournament(scores, seed)
        for word in range(genes.shape[1]):
            mask = _random(seed)
            bits[word, child] = (genes[mother, word] & mask) | (genes[father, word] & ~mask)
        for _ in range(flips):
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
def _admit(packed: Flags, offered: Integers, genes: Words, scores: Integers, known: Integers) -> int:
    """A child's genes are rewritten to its packing, so what the sweep repaired is inherited."""
    bits = np.zeros((genes.shape[1], len(offered)), np.uint64)
    for item in range(len(packed)):
        words, row, place = bits[item // 64], packed[item], np.uint64(item % 64)
        for child in range(len(row)):
            words[child] |= np.uint64(row[child]) << place
    taken = 0
    for child in range(len(offered)):
        if offered[child] > scores[0] and _is_new(bits, child, offered[child], scores[0], known):
            _replace_worst(bits, child, offered[child], genes, scores)
            taken += 1
    return taken


@helper
def _is_new(bits: Words, child: int, score: int, worst: int, known: Integers) -> bool:
    """Look a packing up in a table of (hash, score), and enter it.

    A packing that has left the population is too poor to return, so its row can be reused.
    """
    digest = _GOLDEN
    for word in range(len(bits)):
        digest = _mixed(digest ^ bits[word, child])
    start = spare = np.int64(digest) & (len(known) - _PROBES - 1)
    for row in range(start, start + _PROBES):
        if known[row, 0] == np.int64(digest):
            return False
        if known[row, 1] <= worst:
            spare = row
    known[spare, 0], known[spare, 1] = np.int64(digest), score
    return True


@helper
def _replace_worst(bits: Words, child: int, score: int, genes: Words, scores: Integers) -> None:
    place = 0
    while 2 * place + 1 < len(scores):
        below = 2 * place + 1
        if below + 1 < len(scores):
            below += scores[below + 1] < scores[below]
        if scores[below] >= score:
            break
        scores[place] = scores[below]
        for word in range(len(bits)):
            genes[place, word] = genes[below, word]
        place = below
    scores[place] = score
    for word in range(len(bits)):
        genes[place, word] = bits[word, child]
