"""Both engines choose as exact fractions do, on problems that are full of ties."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from support import ENGINES, INPUTS, decimal, of_type, simulated

import augnet
from augnet.bound import Bound
from augnet.fast import FastEngine
from augnet.heuristics import BUILT_IN
from augnet.network import Network, events
from augnet.network.engine import NetworkEngine


def exact_epoch(problem, weights, heuristic, reading):
    """Return the packing in fractions, and how many passes a tie decided."""
    values, capacities = [*map(decimal, problem.values)], [*map(decimal, problem.capacities)]
    needs = [[*map(decimal, column)] for column in problem.requirements.T]
    adding, ties = heuristic == "kmw", 0
    packed = set() if adding else set(range(problem.n))

    def room():
        return [b - sum(needs[i][j] for i in packed) for j, b in enumerate(capacities)]

    def fitting(items):
        left = room()
        return [i for i in items if all(a <= r for a, r in zip(needs[i], left, strict=True))]

    def utility(item, left):
        total = Fraction()
        for a, r, b in zip(needs[item], left, capacities, strict=True):
            if a and (adding or r < 0):
                if not (r if adding else b):
                    return 0
                total += a / r if adding else -r / b * a / b
        return decimal(weights[item]) * values[item] / total if total else inf

    while adding or min(room()) < 0:
        rivals = sorted(set(range(problem.n)) - packed if adding else packed)
        left = room()
        g = {
            i: utility(i, left)
            for i in (fitting(rivals) if adding and reading == "tables" else rivals)
        }
        best = (max if adding else min)(g.values(), default=None)
        first = [i for i in g if g[i] == best]
        if not first or (adding and not fitting(first[:1])):
            break
        ties += len(first) > 1
        packed ^= {first[0]}
    if not adding and reading == "tables":
        for item in sorted(set(range(problem.n)) - packed, key=lambda i: (-values[i], i)):
            packed |= set(fitting([item]))
    return [item in packed for item in range(problem.n)], ties


def full_of_ties(rng, n, m):
    """Most items are multiples of a few patterns, in any order of the resources."""
    patterns, worths = rng.integers(0, 4, (2, m)) + (m > 9), rng.integers(1, 8, 2)
    kinds, factors = rng.integers(0, 2, n), rng.integers(1, 10, n)
    needs = rng.permuted(patterns[kinds], axis=1).T * factors
    values = worths[kinds] * factors + (rng.random(n) < 0.15)
    capacities = np.full(m, int(needs.sum() / m * rng.uniform(0.2, 0.7)))
    money, unit = rng.choice([1, 1, 10, 100], 2)
    return augnet.Problem(values / money, needs / unit, capacities / unit)


@pytest.mark.parametrize("reading", ["tables", "printed"])
@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize("rounds", [1, pytest.param(30, marks=pytest.mark.slow)])
def test_both_engines_pack_as_exact_fractions_do(heuristic, reading, rounds):
    rng, ties = np.random.default_rng(17), 0
    for n, m in rounds * (30 * [(5, 1), (6, 2), (7, 3)] + 2 * [(20, 2), (6, 30), (4, 150)]):
        problem = full_of_ties(rng, n, m)
        bound = Bound(inf, np.zeros(m), inf)
        network = NetworkEngine(Network(problem, bound, reading), BUILT_IN[heuristic])
        fast = FastEngine(problem, bound, BUILT_IN[heuristic], reading)
        for weights in (np.ones(n), rng.choice([0.7, 1.1], n)):
            expected, count = exact_epoch(problem, weights, heuristic, reading)
            ties += count
            for engine in (network, fast):
                assert engine.pack(weights)[0].tolist() == expected, (problem.to_dict(), weights)
    assert ties > 100


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("heuristic", "value"), [("kmw", 8), ("st", 9)])
def test_the_smallest_ties_go_to_the_lowest_number(engine, heuristic, value):
    problem = augnet.load(INPUTS / "claims" / f"tie-{heuristic}.csv")
    assert augnet.solve(problem, heuristic=heuristic, strategy="none", engine=engine).value == value


@pytest.mark.parametrize("engine", ENGINES)
def test_values_that_differ_in_their_fifteenth_digit_do_not_tie(engine):
    problem = augnet.Problem([4 * 10**14, 4 * 10**14 + 1], [[2, 2]], [3])
    assert augnet.solve(problem, heuristic="kmw", strategy="none", engine=engine).x.tolist() == [
        0,
        1,
    ]


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_ties_hold_with_hundreds_of_resources(heuristic):
    for capacity in range(20, 28):
        problem = augnet.Problem([7, 21, 35], np.tile([3, 9, 15], (400, 1)), [capacity - 1] * 400)
        trace = simulated(problem, heuristic=heuristic, strategy="none").trace
        assert of_type(trace, events.KnapsackActivation)[0].item == 0


def test_a_misfit_that_loses_a_tie_was_not_skipped():
    problem = augnet.Problem([3, 9], [[3, 9]], [7])
    first = of_type(simulated(problem, strategy="none").trace, events.KnapsackActivation)[0]
    assert (first.item, first.tables_only) == (0, False)
