"""Turn copies and groups of items into the paper's problem, and tell a packing in their terms.

The paper packs each item once or not at all. Several copies therefore become several items, named
"Van (copy 1)" or "Van (copies 2–3)". `Problem.origins` keeps the row that each came from.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from augnet.base.arrays import Flags
from augnet.base.limits import check_size
from augnet.errors import LimitError
from augnet.problem.integer_grid import as_written
from augnet.problem.problem import Problem
from augnet.problem.validation import Origin

MAX_SINGLE_COPIES = 10  # more than these are put into bundles of 1, 2, 4, … copies
MAX_COPIES_IN_GROUP = 1000  # in a group, every count is an item of its own


class OriginalItem(NamedTuple):
    """An item as its owner gave it, before its copies became items of their own."""

    name: str
    has_copies: bool
    counts: dict[int, int]  # how many copies each of the problem's items stands for

    def label(self, count: int) -> str:
        """Name so many of the item, as in "Van × 2"."""
        return f"{self.name} × {count}" if self.has_copies and count else self.name


def expand_copies_and_groups(
    problem: Problem, copies: Sequence[int], groups: Sequence[str]
) -> Problem:
    """Return the problem with up to `copies[i]` of item i, and at most one item of each group.

    `groups[i]` is the label of item i's group, or "" for none. Each group becomes a resource of
    capacity 1. The item that is chosen from a group may still be packed in several copies.
    """
    sizes = Counter(label for label, most in zip(groups, copies, strict=True) if label and most)
    labels = [label for label, size in sizes.items() if size > 1]
    names, rows, counts, origins = [], [], [], []
    for item, (name, most) in enumerate(zip(problem.items, copies, strict=True)):
        for first, last in _copy_ranges(name, most, is_grouped=sizes[groups[item]] > 1):
            numbers = f"copy {first}" if first == last else f"copies {first}–{last}"
            names.append(name if most == 1 else f"{name} ({numbers})")
            rows.append(item)
            counts.append(last - first + 1)
            origins.append(problem.origins[item] if most == 1 else Origin(item, name, counts[-1]))
        check_size(len(names), problem.m + len(labels))
    numbers_by_item = np.vstack([problem.values, problem.requirements]).T[rows]
    for row, count in zip(numbers_by_item, counts, strict=True):
        if count > 1:  # in decimals, so that 3 × 0.1 is 0.3
            row[:] = [float(as_written(number) * count) for number in row.tolist()]
    group_of_item = np.array(groups, dtype=object)[rows]
    return Problem(
        numbers_by_item[:, 0],
        np.vstack([numbers_by_item[:, 1:].T, *(group_of_item == label for label in labels)]),
        [*problem.capacities, *[1] * len(labels)],
        items=names,
        resources=[*problem.resources, *(f"one of {label}" for label in labels)],
        name=problem.name,
        origins=origins,
    )


def merge_copies(problem: Problem, x: ArrayLike) -> tuple[Problem, Flags]:
    """Return the problem and its packing `x` with the copies of each item as one item, to display.

    Packed copies become "Van × 2", with their totals. An item of which no copy is packed keeps the
    numbers of one. A problem without copies is returned as it is.
    """
    packed = np.asarray(x, dtype=bool)
    if not any(problem.origins):
        return problem, packed
    numbers = np.vstack([problem.values, problem.requirements])
    names, columns, flags = [], [], []
    for original in original_items(problem, range(problem.n)):
        counts = original.counts
        chosen = [item for item in counts if packed[item]]
        names.append(original.label(sum(counts[item] for item in chosen)))
        shown = numbers[:, chosen or [next(iter(counts))]].tolist()
        columns.append([float(sum(map(as_written, row))) for row in shown])
        flags.append(bool(chosen))
    values, *needs = zip(*columns, strict=True)
    limits, resources = problem.capacities, problem.resources
    merged = Problem(values, needs, limits, items=names, resources=resources, name=problem.name)
    return merged, np.array(flags)


def packed_names(problem: Problem, x: ArrayLike, beyond: ArrayLike = 0) -> list[str]:
    """Return the names of the items that `x` packs, with copies counted as in "Van × 2".

    With `beyond`, another packing, only what `x` has more of is named.
    """
    more = np.asarray(x, dtype=np.int64) - np.asarray(beyond, dtype=np.int64)
    names = []
    for original in original_items(problem, np.flatnonzero(more).tolist()):
        total = sum(count * int(more[item]) for item, count in original.counts.items())
        if total > 0:
            names.append(original.label(total))
    return names


def original_items(problem: Problem, items: Iterable[int]) -> list[OriginalItem]:
    """Gather those of `items` that are copies of one row."""
    found: dict[tuple[int, str] | int, OriginalItem] = {}
    for item in items:
        if origin := problem.origins[item]:
            row, name, copies = origin
            found.setdefault((row, name), OriginalItem(name, True, {})).counts[item] = copies
        else:
            found[item] = OriginalItem(problem.items[item], False, {item: 1})
    return list(found.values())


def _copy_ranges(name: str, most: int, is_grouped: bool) -> Iterator[tuple[int, int]]:
    """Yield the first and last copy in each of the items that stand for `most` copies."""
    if is_grouped:  # the group's resource lets only one of these be packed
        if most > MAX_COPIES_IN_GROUP:
            raise LimitError(
                f"{name} has {most:,} copies, and an item in a group may have up to "
                f"{MAX_COPIES_IN_GROUP:,}."
            )
        yield from ((1, last) for last in range(1, most + 1))
    elif most <= MAX_SINGLE_COPIES:
        yield from ((copy, copy) for copy in range(1, most + 1))
    else:
        yield from ((2**bit, min(2 * 2**bit - 1, most)) for bit in range(most.bit_length()))
