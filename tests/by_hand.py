"""The sheet's rules in exact fractions, with no code of augnet's."""

import csv
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple


class Table(NamedTuple):
    values: dict
    needs: dict
    capacities: list


def read_table(text):
    _, *items, (_, _, *capacities) = csv.reader(text.splitlines())
    return Table(
        {row[0]: Fraction(row[1]) for row in items},
        {row[0]: [*map(Fraction, row[2:])] for row in items},
        [*map(Fraction, capacities)],
    )


def worth(table, items):
    return sum(table.values[item] for item in items)


def room(table, items):
    return [b - sum(table.needs[i][j] for i in items) for j, b in enumerate(table.capacities)]


def fits(table, items):
    return min(room(table, items)) >= 0


def subsets(table):
    return (s for size in range(len(table.values) + 1) for s in combinations(table.values, size))


def optimum(table):
    return max(worth(table, items) for items in subsets(table) if fits(table, items))


def exactly(number):
    return number


def three_digits(number):
    return Fraction(f"{float(number):.3g}")


def kmw(table, weights=None, keep=exactly):
    """The packing, and each pass's choice with the Gs that it was made among."""
    packed, passes = [], []
    while fitting := [i for i in table.values if i not in packed and fits(table, [*packed, i])]:
        left = room(table, packed)
        g = {
            i: keep(
                keep((weights or {}).get(i, 1) * table.values[i])
                / keep(sum(keep(a / rc) for a, rc in zip(table.needs[i], left, strict=True)))
            )
            for i in fitting
        }
        packed.append(max(g, key=g.get))
        passes.append((packed[-1], g))
    return set(packed), passes


def st(table, weights=None, keep=exactly, refill=True):
    packed, passes = list(table.values), []
    while not fits(table, packed):
        pairs = zip(room(table, packed), table.capacities, strict=True)
        overload = [(keep(max(0, -left / b)), b) for left, b in pairs]
        g = {}
        for i in packed:
            terms = zip(table.needs[i], overload, strict=True)
            burden = keep(sum(keep(cs * keep(a / b)) for a, (cs, b) in terms))
            g[i] = keep(keep((weights or {}).get(i, 1) * table.values[i]) / burden)
        passes.append((min(g, key=g.get), g))
        packed.remove(passes[-1][0])
    for item in sorted(table.values, key=table.values.get, reverse=True):
        if refill and item not in packed and fits(table, [*packed, item]):
            packed.append(item)
    return set(packed), passes


def least_lead(passes):
    """By what factor the closest choice was made."""
    ratios = [g[i] / g[chosen] for chosen, g in passes for i in g if i != chosen]
    return min(max(ratio, 1 / ratio) for ratio in ratios)


def bound(table):
    """The LP's value with two resources: the least that the dual takes at any of its corners."""
    lines = [(*table.needs[i], table.values[i]) for i in table.values] + [(1, 0, 0), (0, 1, 0)]
    corners = [
        (Fraction(c * e - b * f, a * e - b * d), Fraction(a * f - c * d, a * e - b * d))
        for (a, b, c), (d, e, f) in combinations(lines, 2)
        if a * e != b * d
    ]
    return min(
        u * table.capacities[0]
        + v * table.capacities[1]
        + sum(max(0, c - u * a - v * b) for a, b, c in lines)
        for u, v in corners
        if u >= 0 and v >= 0
    )


def updated(table, weights, alpha, value, draws):
    top, mean = bound(table), worth(table, table.values) / len(table.values)
    return {
        i: max(weights[i] + alpha * 750 * c / mean * (top - value) / top * r, Fraction(1, 10**6))
        for (i, c), r in zip(table.values.items(), draws, strict=True)
    }
