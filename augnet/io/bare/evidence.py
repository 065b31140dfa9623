"""What a reading's numbers say about whether it is the right one."""

import math
from itertools import accumulate, permutations

import numpy as np

from augnet.base.arrays import Floats
from augnet.io.bare.layouts import Reading, size_of
from augnet.io.entry import Entry
from augnet.problem import Problem


def optimum_is_possible(entry: Entry) -> bool:
    """Whether the stated optimum, if any, lies between a greedy packing and an upper bound."""
    if entry.stated_optimum is None:
        return True
    problem = entry.problem
    values = problem.values[problem.fits_alone]
    if not len(values):
        return False
    room = np.maximum(problem.capacities, 1e-100)[:, None]
    shares = problem.requirements[:, problem.fits_alone] / room
    mean = shares.mean(axis=0)
    order = np.argsort(-values / np.maximum(mean, 1e-100))
    packed = (shares[:, order].cumsum(axis=1) < 1).all(axis=0)
    # What is stated may be a best known value, or rounded.
    least = max(0.9 * values[order][packed].sum(), 0.999 * values.max())
    most = 1.001 * min(_fractional_value(values, row) for row in (mean, *shares[:200]))
    return bool(least <= entry.stated_optimum <= most)


def _fractional_value(values: Floats, shares: Floats) -> float:
    """The most that one resource allows, if an item may be packed in part."""
    shares = np.maximum(shares, 1e-100)
    order = np.argsort(-values / shares)
    left = 1 - np.append(0.0, shares[order].cumsum()[:-1])
    return float(values[order] @ np.clip(left / shares[order], 0, 1))


def fitting_share(reading: Reading) -> float:
    """The share of items that fit alone. Capacities read in the wrong place leave few."""
    return float(reading.entries[0].problem.fits_alone.mean())


def misfit_is_telling(reading: Reading) -> bool:
    """Whether more items are too large than a real problem is likely to have."""
    fits = reading.entries[0].problem.fits_alone
    return bool((~fits).sum() > 3 or not fits.any())


def evenness(one: Problem, other: Problem) -> float:
    """How much more alike the values, and each resource's numbers, are in `one`. Chance gives 1."""

    def spread(problem: Problem) -> float:  # minus the log-likelihood of a normal law for each row
        rows = np.vstack([problem.values, problem.requirements])
        return problem.n * float(np.log(rows.std(axis=1) + 0.02 * rows.std() + 1e-100).sum())

    return (spread(other) - spread(one)) / math.sqrt(one.m + 1)


def explains_every_line(reading: Reading) -> bool:
    """Whether each line is one part, row or item of the layout, and none is wrapped."""
    return reading.breaks >= len(reading.stream.lines)


def could_agree_by_chance(reading: Reading) -> bool:
    """Whether short lines end where the layout wants, but in other places too."""
    stream = reading.stream
    return not explains_every_line(reading) and 2.5 * len(stream.lines) > len(stream.words)


def lines_show_another_order(reading: Reading) -> bool:
    """Whether the lines fall into values, requirements and capacities in some unknown order."""
    stream, counted = reading.stream, int(reading.layout.counted)
    widths = stream.widths[counted:]
    may_be_wrapped = len(set(widths[1:-1])) == 1 and fitting_share(reading) == 1
    if len(widths) < 4 or widths[0] not in (2, 3) or may_be_wrapped:
        return False
    if 2 * len(stream.lines) > len(stream.words):
        return False
    start = counted + widths[0]
    first, second = (int(number) for number in stream.numbers[counted : counted + 2])
    orders = [
        *permutations(["values", "rows", "capacities"]),
        *permutations(["items", "capacities"]),
    ]
    for n, m in ((first, second), (second, first)):
        for order in orders:
            ends = list(accumulate((size_of(part, n, m) for part in order), initial=start))
            part, step = ("rows", n) if "rows" in order else ("items", m + 1)
            at = order.index(part)
            if stream.breaks_at(ends) and stream.breaks_at(range(ends[at], ends[at + 1], step)):
                return True
    return False
