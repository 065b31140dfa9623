"""Copies and groups become the paper's problem, and a packing is told in their terms."""

import itertools
import random

import numpy as np
import pytest

import augnet
from augnet.errors import LimitError
from augnet.problem.copies import expand_copies_and_groups, merge_copies, packed_names

VANS = augnet.Problem([10, 0.1], [[4, 0.1]], [9], items=["Van", "Bolt"])


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_is_that_of_every_choice_of_counts(seed):
    rng = random.Random(seed)
    values, weights = ([rng.randint(1, 20) for _ in range(4)] for _ in range(2))
    copies = [1, *(rng.choice([0, 1, 2, 3, 13]) for _ in range(3))]
    groups = [rng.choice(["", "A", "B"]) for _ in range(4)]
    allowed = [
        counts
        for counts in itertools.product(*(range(most + 1) for most in copies))
        if np.dot(counts, weights) <= 70
        and all(list(itertools.compress(groups, counts)).count(label) < 2 for label in "AB")
    ]
    problem = expand_copies_and_groups(augnet.Problem(values, [weights], [70]), copies, groups)
    assert augnet.prove(problem).value == max(np.dot(counts, values) for counts in allowed)


def test_bundles_make_every_count_and_no_more():
    problem = expand_copies_and_groups(VANS, [0, 11], ["", ""])
    packings = itertools.product((0, 1), repeat=problem.n)
    told = {name for x in packings for name in packed_names(problem, x)}
    assert (problem.n, told) == (4, {f"Bolt × {count}" for count in range(1, 12)})


def test_a_packing_is_told_with_counts_and_exact_totals():
    problem = expand_copies_and_groups(VANS, [2, 3], ["", ""])
    merged, x = merge_copies(problem, [0, 0, 1, 1, 1])
    assert (merged.items, merged.values.tolist()) == (("Van", "Bolt × 3"), [10, 0.3])
    assert x.tolist() == [False, True]
    assert packed_names(problem, [0, 1, 1, 1, 0], beyond=[1, 0, 0, 0, 1]) == ["Bolt × 1"]


def test_items_that_only_share_a_name_stay_apart():
    problem = augnet.Problem([1, 2], [[1, 1]], [2], items=["Van", "Van"])
    assert merge_copies(problem, [1, 1])[0] is problem
    assert packed_names(problem, [1, 1]) == ["Van", "Van"]


def test_very_many_copies_in_a_group_are_refused():
    with pytest.raises(LimitError):
        expand_copies_and_groups(VANS, [10**9, 1], ["A", "A"])
