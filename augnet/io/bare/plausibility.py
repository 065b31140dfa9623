"""Measure how plausible a problem is, as evidence for the layout in which it was read."""

import math

import numpy as np

from augnet.base.arrays import Floats, subsets
from augnet.io.bare.layout_match import LayoutMatch, LineAgreement
from augnet.io.bare.layouts import SAC94
from augnet.io.entry import Entry
from augnet.problem import Problem

_FEW_ITEMS = 12


def optimum_is_possible(entry: Entry) -> bool:
    """Tell whether the stated optimum, if any, lies between a greedy packing and a bound."""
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
    """Return the most value that one resource allows, if an item may be packed in part."""
    shares = np.maximum(shares, 1e-100)
    order = np.argsort(-values / shares)
    left = 1 - np.append(0.0, shares[order].cumsum()[:-1])
    return float(values[order] @ np.clip(left / shares[order], 0, 1))


def optima_are_possible(match: LayoutMatch) -> bool:
    """Tell whether the stated optimum of every problem in a match is possible."""
    return all(map(optimum_is_possible, match.entries))


def optimum_is_true(entry: Entry) -> bool:
    """Tell whether the stated optimum is the best packing, where all of them can be tried."""
    problem, stated = entry.problem, entry.stated_optimum
    if stated is None or problem.n > _FEW_ITEMS or problem.m > 100:
        return True
    packings = subsets(problem.n)
    fit = (packings @ problem.requirements.T <= problem.capacities * (1 + 1e-12)).all(axis=1)
    return math.isclose((packings[fit] @ problem.values).max(), stated)


def fitting_share(match: LayoutMatch) -> float:
    """Return the share of items that fit alone. Capacities from the wrong place leave few."""
    return float(match.problem.fits_alone.mean())


def evenness(one: Problem, other: Problem) -> float:
    """Return how much more alike each row's numbers are in `one`. Chance gives about 1."""

    def spread(problem: Problem) -> float:  # minus the log-likelihood of a normal law for each row
        rows = np.vstack([problem.values, problem.requirements])
        return problem.n * float(np.log(rows.std(axis=1) + 0.02 * rows.std() + 1e-100).sum())

    return (spread(other) - spread(one)) / math.sqrt(one.m + 1)


def lines_contradict(match: LayoutMatch) -> bool:
    """Tell whether a file's line breaks speak against the layout in which it was read."""
    if match.layout.is_by_item:
        return match.lines < LineAgreement.ROWS
    has_item_lines = match.stream.counts_its_lines and match.stream.widths[-1] > 1
    if has_item_lines and len(match.stream.lines) == match.problem.n + 1:
        return match.lines < LineAgreement.EXACT
    return match.lines < LineAgreement.ROWS and not may_be_wrapped(match)


def may_be_wrapped(match: LayoutMatch) -> bool:
    """Tell whether each line that ends in the midst of a row is full, of numbers or letters."""
    stream = match.stream
    stray = [i for i, end in enumerate(stream.line_ends) if end not in match.line_ends]
    most = max(stream.widths[1:], default=0)
    if all(stream.widths[i] == most for i in stray):
        return True
    lengths = [len(" ".join(words)) for _, words in stream.lines]
    most = max(lengths)
    return all(lengths[i] + len(stream.lines[i + 1][1][0]) >= most for i in range(len(lengths) - 1))


def is_as_saved(match: LayoutMatch) -> bool:
    """Tell whether the lines are those that augnet writes, ending in a blank line and a 0."""
    if match.layout != SAC94 or match.lines != LineAgreement.EXACT:
        return False
    stream = match.stream
    first, before, last = (stream.lines[i][0] for i in (0, -2, -1))
    return last - before == 2 and last - first == len(stream.lines) and stream.words[-1] == "0"
