"""Hold layouts against what a file itself shows: its lines, a heading, an optimum or a packing.

How likely the numbers look in a layout never counts.
"""

import math
import re
from enum import IntEnum

import numpy as np

from augnet.base.arrays import subsets
from augnet.io.bare.layout_match import LayoutMatch
from augnet.io.bare.layouts import COUNTED_ORLIB, GK, ORLIB
from augnet.problem import Problem

_FEW_ITEMS, _SLACK = 12, 1 + 1e-12


class Lines(IntEnum):
    """How well a file's line breaks suit a layout."""

    CONTRADICT = 0
    WRAPPED = 1  # rows run into each other, but a line ends within one only when it is full
    RAGGED_ROWS = 2  # every row ends with a line, and some are broken anywhere
    SPLIT_ITEMS = 3  # every item ends with a line, and all are broken alike, as after the value
    ROWS = 4  # every row ends with a line, and is broken only where a line is full


def needs_no_rivals(match: LayoutMatch) -> bool:
    """Tell whether a named layout has just the file's lines, and its items are not like rows."""
    m, n = match.positions[0]["requirement"].shape
    return match.is_exact and not (match.layout.is_by_item and n == m + 1)


def rivals(named: list[LayoutMatch], unnamed: list[LayoutMatch]) -> list[LayoutMatch]:
    """Return the matches that compete. An unnamed one must suit the lines exactly, or best."""
    if counted := [one for one in named if one.layout == COUNTED_ORLIB and one.ends_rows]:
        return counted  # no other file has both its count of problems and its rows
    found = [one for one in named if not one.layout.is_by_item or _has_item_lines(one)]
    bar = max([Lines.WRAPPED, *map(_lines, found)])
    return found + [one for one in unnamed if one.is_exact or _lines(one) > bar]


def best_supported(matches: list[LayoutMatch], start: str) -> list[LayoutMatch]:
    """Return the matches that nothing in the file puts behind another. `start` is its top."""
    lines = {match: _lines(match) for match in matches}
    allowed = [match for match in matches if lines[match] > Lines.CONTRADICT]
    best = [match for match in allowed if lines[match] == max(lines.values())]
    best = [one for one in best if re.search(one.layout.heading or "(?!)", start)] or best
    sound = list(filter(claims_hold, allowed))
    return [match for match in best if match in sound] or best + sound


def is_proven(match: LayoutMatch, others: list[LayoutMatch]) -> bool:
    """Tell whether the only match that is left may be taken without asking."""
    if match.layout.format == "gk":
        # Its lines are also those of an OR-Library file that wraps at m + 1 numbers.
        wrapped = [one for one in others if one.layout == ORLIB and _lines(one)]
        return all(claims_hold(match) > claims_hold(one) for one in wrapped)
    has_optimum = "optimum" in match.layout.words and claims_hold(match)
    return bool(match.layout.format) and (has_optimum or match.parts_agreed == len(match.part_ends))


def _has_item_lines(match: LayoutMatch) -> bool:
    """Tell whether the lines are items. Lines that could as well be resources show nothing."""
    m, n = match.positions[0]["requirement"].shape
    if match.layout.format == "nm-by-item":
        return match.is_exact and m != n
    is_one_width = len(set(match.stream.widths[1:-1])) == 1 and match.layout != GK
    return match.is_exact or (match.ends_rows and not is_one_width)


def claims_hold(match: LayoutMatch) -> bool:
    """Tell whether every optimum and packing that the file states could be the best."""
    for entry, positions in zip(match.entries, match.positions, strict=True):
        problem, claims = entry.problem, [entry.stated_optimum]
        if "packing" in positions:
            found = {word: match.stream.numbers[places] for word, places in positions.items()}
            if (found["requirement"] @ found["packing"][0] > problem.capacities * _SLACK).any():
                return False
            claims.append(found["value"][0] @ found["packing"][0])
        if not all(_may_be_optimum(problem, claim) for claim in claims if claim):
            return False
    return True


def _may_be_optimum(problem: Problem, stated: float) -> bool:
    """Try every packing of a few items. With more, compare with a greedy packing and a bound."""
    if problem.n <= _FEW_ITEMS and problem.m <= 100:
        packings = subsets(problem.n)
        fit = (packings @ problem.requirements.T <= problem.capacities * _SLACK).all(axis=1)
        return math.isclose((packings[fit] @ problem.values).max(), stated)
    values, room = problem.values[problem.fits_alone], np.maximum(problem.capacities, 1e-100)
    shares = np.maximum(problem.requirements[:, problem.fits_alone] / room[:, None], 1e-100)
    order = np.argsort(-values / shares.mean(axis=0))
    greedy = values[order] @ (shares[:, order].cumsum(axis=1) < 1).all(axis=0)
    bound = np.inf
    for row in (shares.mean(axis=0), *shares[:200]):  # what each allows if an item may be cut
        order = np.argsort(-values / row)
        packed = np.clip((1 - row[order].cumsum()) / row[order] + 1, 0, 1)
        bound = min(bound, values[order] @ packed)
    # What is stated may be a best known value, or rounded.
    return bool(max(0.9 * greedy, 0.999 * values.max(initial=0)) <= stated <= 1.001 * bound)


def _lines(match: LayoutMatch) -> Lines:
    stream, (m, n) = match.stream, match.positions[0]["requirement"].shape
    if match.layout.is_by_item:
        has_other_lines = not match.ends_rows and stream.widths[1:].count(n) > m
    else:
        has_other_lines = stream.counts_its_lines and stream.widths[1:] == [m + 1] * n
    if has_other_lines and not match.is_exact:
        return Lines.CONTRADICT
    # A line is full of numbers, or else of letters.
    broken = [i for i, end in enumerate(stream.line_ends) if end in match.strays]
    widths = {stream.widths[i] for i in broken}
    is_wrapped = widths <= {max(stream.widths[1:], default=0)}
    if not is_wrapped:
        lengths = [len(" ".join(words)) for _, words in stream.lines]
        shortest = min(lengths[i] + len(stream.lines[i + 1][1][0]) for i in broken)
        is_wrapped = shortest >= max(lengths)
    if match.ends_rows:
        are_alike = match.layout.is_by_item and len(widths) < 3
        return Lines.ROWS if is_wrapped else Lines.SPLIT_ITEMS if are_alike else Lines.RAGGED_ROWS
    is_confirmed = not is_wrapped and match.entries[0].stated_optimum and claims_hold(match)
    return Lines.WRAPPED if is_wrapped or is_confirmed else Lines.CONTRADICT
