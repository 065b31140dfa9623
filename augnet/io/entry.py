"""What a reader returns: a problem, with notes on how it was read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from augnet.errors import InputError
from augnet.io.read_errors import Caution, short_list
from augnet.problem import Problem
from augnet.problem.copies import expand_copies_and_groups


@dataclass(frozen=True)
class Entry:
    """A problem as it was found in a file.

    Attributes
    ----------
    problem : Problem
        The problem.
    format : str
        The name of the format in which it was read.
    stated_optimum : float or None
        The optimum that the file states. It is kept here, so that the solver never sees it.
    notes : tuple of str
        What the reader assumed or left out. A note that could change the answer is a `Caution`.
    """

    problem: Problem
    format: str
    stated_optimum: float | None = None
    notes: tuple[str, ...] = ()


def packable_problem(
    source: str,
    unsigned: Problem,
    signed_values: ArrayLike,
    copies: Sequence[int] | None = None,
    groups: Sequence[str] | None = None,
) -> tuple[Problem, tuple[str, ...]]:
    """Return the paper's problem for a file's items, and notes on how it differs from the file.

    `unsigned` is the file's problem with the signs of the values dropped. Items of negative value
    are left out. `copies` and `groups` are as for `expand_copies_and_groups`.
    """
    is_negative = np.asarray(signed_values, dtype=np.float64) < 0
    if not is_negative.any() and copies is None and groups is None:
        return unsigned, ()
    if is_negative.all():
        raise InputError(
            f"{source}: every value is negative, so nothing would be packed. AugNN finds the "
            "greatest total value: give each item's gain as a positive number."
        )
    stated = np.array(copies or [1] * unsigned.n, dtype=np.int64)
    most = np.where(is_negative, 0, stated)
    if not most.any():
        raise InputError(f"{source}: no item has any copies, so nothing would be packed.")
    problem = expand_copies_and_groups(unsigned, most.tolist(), groups or [""] * unsigned.n)

    names, notes = np.array(unsigned.items, dtype=object), list[str]()
    if is_negative.any():
        left_out = short_list(names[is_negative])
        notes.append(Caution(f"An item of negative value is never packed. Left out: {left_out}."))
    if not stated.all():
        notes.append(f"Left out, as they have 0 copies: {short_list(names[stated == 0])}.")
    if most.max() > 1:
        notes.append(f"With their copies, these are {problem.n:,} items to pack or leave.")
    if added := short_list(problem.resources[unsigned.m :]):
        notes.append(f"Each group is a resource with a capacity of 1: {added}.")
    elif groups is not None:
        notes.append(Caution("No two items share a group's label, so the groups limit nothing."))
    return problem, tuple(notes)
