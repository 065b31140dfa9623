"""A student who has only the page: exact fractions, rounded by hand, and no code of augnet's."""

import html
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

import by_hand

SLIPS = (
    "keeps the divisors of pass 1",
    "ranks by value",
    "leaves out a resource",
    "divides the gap by KV",
    "takes c for the scaled value",
    "drops the sign of r",
    "forgets the weights",
    "weights the packed value",
)


class Given(NamedTuple):
    table: by_hand.Table
    bound: Fraction
    alpha: Fraction
    scaled: list
    draws: list
    digits: int
    removes: bool


class Epoch(NamedTuple):
    moves: list
    utilities: list  # for each move, the G of every item that it was chosen among
    packed: set
    value: Fraction


class Work(NamedTuple):
    first: Epoch
    error: Fraction
    weights: dict
    second: Epoch

    @property
    def divergence(self):
        pairs = enumerate(zip(self.first.moves, self.second.moves, strict=False), start=1)
        return next(((t, old, new) for t, (old, new) in pairs if old != new), None)


def read_page(page):
    rows = [
        [html.unescape(cell).replace("−", "-") for cell in re.findall(r"<t[hd][^>]*>([^<]*)", row)]
        for row in re.findall("<tr.*?</tr>", page)
    ]
    end = next(i for i, row in enumerate(rows) if row[0] == "capacity (b)")
    table = by_hand.Table(
        {name: Fraction(value) for name, value, *_ in rows[2:end]},
        {name: [*map(Fraction, needs)] for name, _, *needs in rows[2:end]},
        [*map(Fraction, rows[end][1:])],
    )
    alpha, bound = map(Fraction, re.search(r"α = ([\d.]+), +UB = ([\d.]+)", page).groups())
    named = {row[0]: row[1:] for row in rows}
    scaled, draws = ([*map(Fraction, named[x])] for x in ("scaled value (c̃)", "random number (r)"))
    digits = int(re.search(r"(\d) significant digits", page)[1])
    return Given(table, bound, alpha, scaled, draws, digits, "Start with every item packed" in page)


def significant(number, digits=3):
    return Fraction(Context(digits, ROUND_HALF_UP).divide(number.numerator, number.denominator))


def decimals(number, places):
    exact = Decimal(number.numerator) / number.denominator
    return Fraction(exact.quantize(Decimal(10) ** -places, ROUND_HALF_UP))


@dataclass
class Worker:
    """By default, one who does just what the sheet says."""

    given: Given
    takes_the_shortcut: bool = True
    rounds_every_step: bool = False
    rounds_only_answers: bool = False
    slip: str = ""

    def work(self):
        given = self.given
        first = self.epoch(dict.fromkeys(given.table.values, 1), None)
        whole = first.value if self.slip == "divides the gap by KV" else given.bound
        error = self.step(given.bound - first.value) / whole
        step = self.step(given.alpha * self.written(error))
        weights = {}
        for item, scaled, draw in zip(given.table.values, given.scaled, given.draws, strict=True):
            value = given.table.values[item] if self.slip.startswith("takes c") else scaled
            sign = -1 if self.slip == "drops the sign of r" and draw < 0 else 1
            change = self.step(self.step(step * self.step(value)) * draw) * sign
            weights[item] = 1 + decimals(change, given.digits - 1)
        used = dict.fromkeys(weights, 1) if self.slip == "forgets the weights" else weights
        return Work(first, significant(error, given.digits), weights, self.epoch(used, first))

    def step(self, number):
        return significant(number, self.given.digits) if self.rounds_every_step else number

    def written(self, number):
        return number if self.rounds_only_answers else significant(number, self.given.digits)

    def epoch(self, weights, first):
        table, removes = self.given.table, self.given.removes
        packed, moves, passes = set(table.values) if removes else set(), [], []
        while candidates := self.candidates(packed):
            if first and self.takes_the_shortcut and {*first.moves[: len(moves)]} == {*moves}:
                exact = {i: first.utilities[len(moves)][i] * weights[i] for i in candidates}
            else:
                exact = {i: self.utility(i, weights[i], packed) for i in candidates}
            passes.append({i: significant(g, self.given.digits) for i, g in exact.items()})
            scores = table.values if self.slip == "ranks by value" else passes[-1]
            moves.append((min if removes else max)(candidates, key=scores.get))
            packed ^= {moves[-1]}
        for item in sorted(table.values, key=table.values.get, reverse=True):
            if by_hand.fits(table, packed | {item}):
                packed.add(item)
        factors = weights if self.slip == "weights the packed value" else {}
        return Epoch(
            moves, passes, packed, sum(table.values[i] * factors.get(i, 1) for i in packed)
        )

    def candidates(self, packed):
        table = self.given.table
        if self.given.removes:
            return [] if by_hand.fits(table, packed) else [i for i in table.values if i in packed]
        return [i for i in table.values if i not in packed and by_hand.fits(table, packed | {i})]

    def utility(self, item, weight, packed):
        table, terms = self.given.table, []
        if self.slip == "keeps the divisors of pass 1":
            packed = table.values if self.given.removes else []
        resources = zip(
            table.needs[item], by_hand.room(table, packed), table.capacities, strict=True
        )
        for need, room, capacity in resources:
            if self.given.removes:
                overload = self.written(Fraction(max(-room, 0)) / capacity)
                terms.append(self.step(overload * self.step(need / capacity)))
            else:
                terms.append(self.step(need / room))
        if self.slip == "leaves out a resource":
            terms.remove(max(terms))
        return self.step(weight * table.values[item]) / (
            self.step(sum(terms)) or Fraction(1, 10**9)
        )


def correct_workers(given):
    return [
        Worker(given, shortcut, **habit)
        for shortcut in (True, False)
        for habit in ({}, {"rounds_every_step": True}, {"rounds_only_answers": True})
    ]
