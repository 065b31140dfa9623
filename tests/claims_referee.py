"""KMW, ST and a calculator in exact fractions. It shares no code with augnet."""

import re
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import NamedTuple

NUMBER = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
SUM = re.compile(rf"(?:^|; )\S+ [=←] ((?:[-−+·/(), \d.e∞]|max|min)+) = (-?{NUMBER}|∞)(?=;|$)")


class Turn(NamedTuple):
    """One pass. `scores` are what the choice is made by, and `best` the items that tie for it."""

    packed: frozenset
    room: list
    scores: dict
    best: list
    item: int | None


class Referee:
    def __init__(self, values, needs, capacities, heuristic, reading):
        self.values, self.needs, self.capacities = values, needs, capacities  # needs[j][i]
        self.removes, self.printed = heuristic == "st", reading == "printed"
        self.items = range(len(values))

    def worth(self, packed):
        return sum(self.values[i] for i in packed)

    def room(self, packed):
        pairs = zip(self.needs, self.capacities, strict=True)
        return [capacity - sum(row[i] for i in packed) for row, capacity in pairs]

    def fits(self, packed):
        return min(self.room(packed)) >= 0

    def optimum(self):
        subsets = (s for size in range(len(self.items) + 1) for s in combinations(self.items, size))
        return max(self.worth(subset) for subset in subsets if self.fits(subset))

    def utility(self, item, weight, packed):
        divisor = 0
        for row, capacity, left in zip(self.needs, self.capacities, self.room(packed), strict=True):
            if not row[item] or (self.removes and left >= 0):
                continue
            if not (capacity if self.removes else left):
                return 0
            share = Fraction(-left, capacity**2) if self.removes else Fraction(1, left)
            divisor += row[item] * share
        return self.values[item] * on_paper(weight) / divisor if divisor else inf

    def turn(self, packed, weights):
        outside = [i for i in self.items if i not in packed]
        fitting = [i for i in outside if self.fits({*packed, i})]
        overfull = not self.fits(packed)
        if overfull:
            scores = {i: self.utility(i, weights[i], packed) for i in sorted(packed)}
        elif self.removes:
            scores = {} if self.printed else {i: self.values[i] for i in fitting}
        else:
            competing = outside if self.printed else fitting
            scores = {i: self.utility(i, weights[i], packed) for i in competing}
        top = (min if overfull else max)(scores.values(), default=None)
        best = [i for i in scores if scores[i] == top]
        item = best[0] if best and (overfull or best[0] in fitting) else None
        return Turn(packed, self.room(packed), scores, best, item)

    def epoch(self, weights, but=None):
        """Every pass, the last of which moves nothing. `but` has other weights for some passes."""
        packed, turns = frozenset(self.items if self.removes else ()), []
        while True:
            turns.append(self.turn(packed, (but or {}).get(len(turns) + 1, weights)))
            if turns[-1].item is None:
                return turns
            packed ^= {turns[-1].item}

    def packing(self, weights, but=None):
        return self.epoch(weights, but)[-1].packed


def on_paper(weight):
    """A weight as a pencil has it: 2.4, where floats gave 2.4000000000000004."""
    short = Fraction(f"{float(weight):.6g}")
    return short if abs(short - Fraction(weight)) < 1e-15 * weight else Fraction(weight)


def calculate(text):
    """A printed sum, keyed in digit for digit."""
    text = re.sub(NUMBER, r"F('\g<0>')", text.replace("·", "*").replace("−", "-"))
    return eval(text, {"F": Fraction})


def reads_as(number, text):
    """Whether a number, rounded to the text's last place or to three digits, gives the text."""
    if text == "∞" or number == inf:
        return text == "∞" and number == inf
    printed = Decimal(text)
    place = min(printed.as_tuple().exponent, printed.adjusted() - 2)
    return abs(number - Fraction(printed)) <= Fraction(10) ** place * Fraction(500_001, 1_000_000)
